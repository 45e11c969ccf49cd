package breaking

import (
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/solvers/internal/automorphism"
)

// Most symmetric formulas are matrices whose rows are interchangeable, such as the holes of
// pigeons or the colours of vertices (Anders, Brenner and Rattan). Fixing a literal spoils only
// its own row, so the swaps of the others serve for a whole diagonal, without a new search.

// With fewer rows, a search for each costs little.
const fewestRows = 6

// swapsOfRows may miss some, and may return symmetries that are no swaps.
func (b *breaker) swapsOfRows(finder *automorphism.Finder, c candidate, shuffles []automorphism.Permutation) []automorphism.Permutation {
	const movesPerLiteral = 4
	if len(c.rivals) < fewestRows {
		return nil
	}
	rival := c.rivals[slices.IndexFunc(c.rivals, func(rival dense.Literal) bool { return rival != c.literal })]
	swap := finder.Map(c.literal, rival, automorphism.Sparse)
	if swap == nil {
		return nil
	}
	return finder.Conjugates(swap, shuffles, movesPerLiteral*b.clauses.Size())
}

// fixDiagonal goes on from a literal that has just been fixed. It fixes one of each clause whose
// open literals the remaining swaps exchange.
func (b *breaker) fixDiagonal(fixed dense.Literal, swaps []automorphism.Permutation) {
	var choices []uint32 // long clauses that may yet serve
	for number := range b.clauses.Len() {
		if len(swaps) > 0 && len(b.clauses.Clause(number)) >= fewestRows {
			choices = append(choices, number)
		}
	}
	clauseOf := make([]uint32, b.literals())
	for len(choices) > 0 && b.propagate() && b.running() {
		swaps = slices.DeleteFunc(swaps, func(swap automorphism.Permutation) bool {
			return slices.ContainsFunc(swap, func(move automorphism.Move) bool { return move.From == fixed })
		})
		orbits := automorphism.NewOrbits(b.clauses.Variables())
		for _, swap := range swaps {
			orbits.Join(swap)
			b.Meter.Charge(len(swap) / 2)
		}
		clear(clauseOf)
		choices = slices.DeleteFunc(choices, func(number uint32) bool { return !b.isFreeChoice(number, orbits, clauseOf) })
		b.Meter.Charge(len(clauseOf) / 2)
		// As in clique, the next is the one that keeps most of the others in line.
		most, open := -1, 0
		for _, number := range choices {
			own := b.openLiterals(number)
			degree := 0
			for range b.conflicts(own[0], clauseOf) {
				degree++
			}
			if degree > most {
				fixed, most, open = own[0], degree, len(own)
			}
		}
		if most >= 0 {
			b.Fixed++
			b.gain(open)
			b.assign(fixed)
		}
	}
}

// isFreeChoice reports whether a clause is still open, has lost a literal to those fixed, and has the
// rest in one orbit. If so, it enters them in clauseOf.
func (b *breaker) isFreeChoice(number uint32, orbits *automorphism.Orbits, clauseOf []uint32) bool {
	open := b.openLiterals(number)
	b.Meter.Charge(len(open))
	stray := func(literal dense.Literal) bool {
		return b.values[literal] == dense.True || !orbits.Same(literal, open[0])
	}
	if len(open) == 0 || len(open) == len(b.clauses.Clause(number)) || slices.ContainsFunc(open, stray) {
		return false
	}
	for _, literal := range open {
		clauseOf[literal] = number + 1
	}
	return true
}

// openLiterals lists those that are not false, until the next call.
func (b *breaker) openLiterals(number uint32) []dense.Literal {
	isFalse := func(literal dense.Literal) bool { return b.values[literal] == dense.False }
	b.scratch = slices.DeleteFunc(append(b.scratch[:0], b.clauses.Clause(number)...), isFalse)
	return b.scratch
}
