package prepare

import (
	"maps"
	"slices"

	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/packed"
)

// A table by variable is used unless it would have so many entries a literal, and is not small.
const sparseRatio, smallTable = 4, 1024

// Closing rarer gaps than this saves less than a look at the table for each literal costs.
const variablesPerGap = 16

// numbering counts the used variables from zero, in their order, which often
// reflects the problem's structure. It is a table unless they are spread thinly.
type numbering struct {
	table     []uint32
	sparse    map[uint32]uint32
	names     []uint32
	converted []dense.Literal
}

// number may leave a few unused variables in, if they will be dropped later.
func number(input packed.Source, setting packed.Setting, gapsAllowed bool) *numbering {
	largest, assumed := input.Variables(), slices.Clip(setting.Assumed)
	for variable, frozen := range setting.Frozen {
		if frozen {
			assumed = append(assumed, dense.Positive(uint32(variable)))
		}
	}
	for _, literal := range assumed {
		largest = max(largest, int(literal.Variable())+1)
	}
	clauses := func(yield func([]dense.Literal) bool) {
		if yield(assumed) {
			input.Clauses()(yield)
		}
	}
	n := &numbering{}
	if largest > sparseRatio*(input.Size()+len(assumed))+smallTable {
		n.sparse = map[uint32]uint32{}
		for clause := range clauses {
			for _, literal := range clause {
				n.sparse[literal.Variable()] = 0
			}
		}
		n.names = slices.Sorted(maps.Keys(n.sparse))
		for variable, name := range n.names {
			n.sparse[name] = uint32(variable)
		}
		return n
	}
	used := pages.Zeros[bool](largest)
	for clause := range clauses {
		for _, literal := range clause {
			used[literal.Variable()] = true
		}
	}
	gaps := 0
	for _, isUsed := range used {
		gaps += int(dense.Bit(!isUsed))
	}
	n.names = make([]uint32, 0, largest)
	for name := range used {
		if used[name] || gapsAllowed && gaps <= largest/variablesPerGap {
			n.names = append(n.names, uint32(name))
		}
	}
	if len(n.names) < largest {
		n.table = pages.Zeros[uint32](largest)
		for variable, name := range n.names {
			n.table[name] = uint32(variable)
		}
	}
	return n
}

// convert returns the clause renumbered, valid until the next call.
func (n *numbering) convert(clause []dense.Literal) []dense.Literal {
	n.converted = append(n.converted[:0], clause...)
	switch {
	case n.table != nil:
		n.converted = dense.AppendRenamed(n.converted[:0], n.converted, n.table)
	case n.sparse != nil:
		for index, literal := range n.converted {
			n.converted[index] = dense.Positive(n.sparse[literal.Variable()]) | literal&1
		}
	}
	return n.converted
}
