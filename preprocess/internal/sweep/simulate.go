package sweep

import (
	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/base/radix"
	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/lists"
	"github.com/racesat/racesat/preprocess/internal/circuit"
)

const (
	none             = ^uint32(0)
	simulationRounds = 16 // of 64 assignments
)

// How well the gates define a variable. The least defined become inputs first.
const (
	undefined uint8 = iota
	onlyXor         // which has no direction
	directed
)

func (s *sweeper) classOf(literal dense.Literal) uint32 { return s.Find(literal).Variable() }

// arrange gives representatives a defining gate, without a cycle. When no gate has all
// its inputs, another variable becomes an input of the circuit.
func (s *sweeper) arrange() {
	var readers lists.Lists[uint32]
	counts, missing, definitions := pages.Zeros[uint32](s.Variables+1), pages.Zeros[uint32](len(s.Gates)), pages.Zeros[uint8](s.Variables+1)
	for number, gate := range s.Gates {
		missing[number] = uint32(len(s.Inputs(gate)))
		output, definition := s.classOf(gate.Output), directed
		if gate.Kind == circuit.Xor && !gate.Directed {
			definition = onlyXor
		}
		definitions[output] = max(definitions[output], definition)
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
					if missing[gate] == 0 {
						place(s.classOf(s.Gates[gate].Output), gate)
					}
				}
				if !s.spend(1 + 2*int64(len(gates))) {
					return
				}
			}
		}
	}
}

// simulate links each variable to the last before it in the order that took the
// same values, or the opposite ones; one that never changed is linked to Truth.
// Signs tells which literals agreed.
func (s *sweeper) simulate() (earlier []uint32, signs []dense.Literal) {
	ranked := s.inOrder()
	hashes, firstValues := s.hashValues(ranked)
	if s.stopped {
		return nil, nil
	}
	earlier, signs = pages.Zeros[uint32](s.Variables+1), pages.Zeros[dense.Literal](s.Variables+1)
	sorted := pages.Zeros[radix.Pair](len(s.order))
	for rank, variable := range s.order {
		signs[variable] = dense.Literal(dense.Bit(!firstValues[rank]))
		sorted[rank] = radix.NewPair(uint32(hashes[rank]), uint32(rank))
	}
	new(radix.Sorter).Sort(sorted)
	for index, pair := range sorted {
		switch rank, variable := pair.Payload(), s.order[pair.Payload()]; {
		case hashes[rank] == 0:
			earlier[variable] = s.Truth.Variable()
		case index > 0 && hashes[sorted[index-1].Payload()] == hashes[rank]:
			earlier[variable] = s.order[sorted[index-1].Payload()]
		default:
			earlier[variable] = none
		}
	}
	earlier[s.Truth.Variable()] = none
	return earlier, signs
}

// inOrder copies the defining gates, with places in the order for variables. Each round of
// the simulation then reads memory from front to back.
func (s *sweeper) inOrder() *circuit.Circuit {
	ranked := &circuit.Circuit{Gates: pages.Make[circuit.Gate](0, len(s.order))}
	place := func(literal dense.Literal) dense.Literal {
		literal = s.Find(literal)
		return dense.Positive(s.ranks[literal.Variable()]-1) | literal&1
	}
	for _, variable := range s.order {
		if s.defined[variable] == none || !s.spend(4) {
			continue
		}
		ranked.AddRenamed(s.Circuit, s.Gates[s.defined[variable]], place)
	}
	return ranked
}

// hashValues sums up, by place in the order, where each variable differs from its first value.
func (s *sweeper) hashValues(ranked *circuit.Circuit) (hashes []uint64, firstValues []bool) {
	source, words := random.New(1), pages.Zeros[uint64](len(s.order))
	hashes, firstValues = pages.Zeros[uint64](len(s.order)), pages.Zeros[bool](len(s.order))
	value := func(literal dense.Literal) uint64 { return words[literal.Variable()] ^ -uint64(literal&1) }
	words[0], firstValues[0] = ^uint64(0), true
	for round := 0; round < simulationRounds && s.spend(int64(len(words))); round++ {
		gates := ranked.Gates
		for rank := 1; rank < len(words); rank++ {
			if len(gates) > 0 && int(gates[0].Output.Variable()) == rank {
				words[rank], gates = ranked.Evaluate(gates[0], value)^-uint64(gates[0].Output&1), gates[1:]
			} else {
				words[rank] = biased(&source, round)
			}
			if round == 0 {
				firstValues[rank] = words[rank]&1 == 1
			}
			if changes := words[rank] ^ -uint64(dense.Bit(firstValues[rank])); changes != 0 {
				hashes[rank] += random.Mix(changes + uint64(round)<<56)
			}
		}
	}
	return hashes, firstValues
}

// biased makes ones or zeros rare in some rounds, which wakes wide conjunctions and long carries.
func biased(source *random.Source, round int) uint64 {
	word := source.Uint64()
	for range round % 4 {
		word &= source.Uint64()
	}
	return word ^ -uint64(round>>2&1)
}
