// Package definition finds clauses that make a variable a function of others, whatever the
// function and its encoding. A Definer tests given clauses, and Peel takes a whole circuit
// apart from its outputs down.
package definition

import (
	"iter"
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/lists"
)

// Spend is told of ticks of work, and returns false to stop it.
type Spend func(ticks int) bool

// Index is clauses, none of which names a variable twice, with their occurrence lists.
type Index struct {
	Clauses     [][]dense.Literal
	Variables   int
	occurrences lists.Lists[uint32]
}

// NewIndex keeps the slices that it is given.
func NewIndex(variables int, clauses iter.Seq[[]dense.Literal], spend Spend) *Index {
	x, counts := &Index{Variables: variables}, make([]uint32, 2*variables)
	count := 0
	for clause := range clauses {
		count++
		for _, literal := range clause {
			counts[literal]++
		}
	}
	x.Clauses = slices.AppendSeq(make([][]dense.Literal, 0, count), clauses)
	x.occurrences.Extend(len(counts))
	x.occurrences.Reset(counts, 0)
	for number, clause := range x.Clauses {
		for _, literal := range clause {
			x.occurrences.Push(literal, uint32(number))
		}
		spend(1 + len(clause))
	}
	return x
}

// With lists the clauses that have the literal.
func (x *Index) With(literal dense.Literal) []uint32 { return x.occurrences.Of(literal) }

// Weight counts the clauses that name the variable.
func (x *Index) Weight(variable uint32) int {
	return len(x.With(dense.Positive(variable))) + len(x.With(dense.Positive(variable).Not()))
}
