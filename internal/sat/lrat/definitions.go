package lrat

import (
	"slices"

	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/dense"
)

// A lemma that does not follow by propagation defines an added variable, which is its first
// literal. Its hints must cover every clause with the opposite literal. All of a variable's
// defining clauses come before any other use of it, so only those need to be kept at hand.

// A definition is all the clauses so far that name a variable, by its sign in them.
type definition [2][]partner

type partner struct {
	number number
	rest   []dense.Literal // without the variable
}

func (f *follower) noteAdded(literal dense.Literal, clause []dense.Literal, own number, defining bool) {
	variable := literal.Variable()
	f.closed = pages.Extend(f.closed, int(variable)+1, false)
	switch {
	case f.closed[variable]:
	case defining:
		if f.definitions[variable] == nil {
			f.definitions[variable] = &definition{}
		}
		side := &f.definitions[variable][literal&1]
		*side = append(*side, partner{own, slices.Clone(clause[1:])})
	default:
		f.closed[variable] = true
		delete(f.definitions, variable)
	}
}

// resolveOnFirst finds the hints of f.clause as part of a definition.
func (f *follower) resolveOnFirst() (redundant bool) {
	if len(f.clause) == 0 {
		return false
	}
	pivot := f.clause[0]
	variable := pivot.Variable()
	if f.nameOf(pivot).Variable() < f.firstAdded || int(variable) < len(f.closed) && f.closed[variable] || f.values[pivot] == dense.True {
		return false
	}
	f.hints = f.hints[:0]
	if f.definitions[variable] == nil {
		return true
	}
	for _, other := range f.definitions[variable][pivot.Not()&1] {
		resolvent := append(f.clause, other.rest...) //nolint:gocritic // f.clause keeps its length
		f.hints, redundant = f.appendRefutation(append(f.hints, other.number|partnerBit), resolvent)
		if !redundant {
			return false
		}
	}
	return true
}
