package sweep

import (
	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/preprocess/circuit"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/lists"
)

const none = ^uint32(0)

// How well the gates define a variable. The least defined become inputs first.
const (
	undefined uint8 = iota
	onlyXor         // which has no direction
	patterned
	directed
)

func definitionBy(gate circuit.Gate) uint8 {
	switch {
	case gate.Directed:
		return directed
	case gate.Kind == circuit.Xor:
		return onlyXor
	}
	return patterned
}

func (s *sweeper) classOf(literal dense.Literal) uint32 { return s.Find(literal).Variable() }

// arrange gives representatives a defining gate, without a cycle. When no gate has all
// its inputs, another variable becomes an input of the circuit.
func (s *sweeper) arrange() {
	var readers lists.Lists[uint32]
	counts, missing, definitions := pages.Zeros[uint32](s.Variables+1), pages.Zeros[uint32](len(s.Gates)), pages.Zeros[uint8](s.Variables+1)
	for number, gate := range s.Gates {
		missing[number] = uint32(len(s.Inputs(gate)))
		output := s.classOf(gate.Output)
		definitions[output] = max(definitions[output], definitionBy(gate))
		for _, input := range s.Inputs(gate) {
			counts[s.classOf(input)]++
		}
		if !s.spend(3) {
			return
		}
	}
	readers.Extend(s.Variables + 1)
	readers.Reset(counts, 0)
	for number, gate := range s.Gates {
		for _, input := range s.Inputs(gate) {
			readers.Push(dense.Literal(s.classOf(input)), uint32(number))
		}
		if !s.spend(3) {
			return
		}
	}
	s.order = pages.Make[uint32](0, s.Variables+1)
	s.ranks, s.defined = pages.Zeros[uint32](s.Variables+1), pages.Zeros[uint32](s.Variables+1)
	place := func(variable, gate uint32) {
		if s.ranks[variable] == 0 {
			s.order = append(s.order, variable)
			s.ranks[variable], s.defined[variable] = uint32(len(s.order)), gate
		}
	}
	place(s.Truth.Variable(), none)
	for _, source := range s.Sources {
		place(s.classOf(dense.Positive(source)), none)
	}
	done := 0
	for definition := range directed + 1 {
		for variable := range uint32(s.Variables) {
			if definitions[variable] == definition && s.classOf(dense.Positive(variable)) == variable {
				place(variable, none)
			}
			for ; done < len(s.order); done++ {
				gates := readers.Of(dense.Literal(s.order[done]))
				for _, gate := range gates {
					missing[gate]--
					if output := s.classOf(s.Gates[gate].Output); missing[gate] == 0 && (s.Gates[gate].Directed || definitions[output] < directed) {
						place(output, gate)
					}
				}
				if !s.spend(1 + 2*int64(len(gates))) {
					return
				}
			}
		}
	}
}
