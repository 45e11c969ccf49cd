package simplify

import (
	"slices"

	"github.com/racesat/racesat/internal/preprocess/circuit"
	"github.com/racesat/racesat/internal/preprocess/sweep"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/proof"
)

// Peeling takes longer than finding gates by their patterns. Past the first size, in words, it is
// done only if those leave many clauses unexplained, and past the second not at all.
const alwaysPeeled, mostPeeled = 200_000, 2_000_000

// mergeGates adds the equalities that the gates show. It comes first, since every other
// pass disguises gates, and each copy of one differently.
func (s *Simplifier) mergeGates(sweepTicks int64, workers int) {
	implications := s.implications()
	if !s.Proceed() {
		return
	}
	clauses := func(yield func([]dense.Literal) bool) {
		for clause := range s.live() {
			if !yield(s.literals(clause)) {
				return
			}
		}
	}
	found := circuit.Extract(len(s.images), clauses, &implications.Table, s.spend)
	mapped := len(s.arena) <= mostPeeled && found.Unexplained > len(s.images)/10
	if sweepTicks > 0 && (len(s.arena) <= alwaysPeeled || mapped) && s.Proceed() {
		found.Peel(clauses, func(ticks int) bool { return s.spend(int64(ticks)) })
	}
	if len(found.Gates) == 0 || !s.Proceed() {
		return
	}
	closure := circuit.NewClosure(found, s.Proof, s.Outer, s.spend)
	if !s.Proceed() {
		return
	}
	implications.components(func(class []dense.Literal) {
		for _, literal := range class[1:] {
			closure.Merge(class[0], literal)
		}
	})
	known := len(closure.Facts) // substitution will find these again
	closure.Close()
	s.refuteBy(closure)
	if sweepTicks > 0 && s.Proceed() {
		sweep.Run(closure, sweepTicks, workers)
		s.refuteBy(closure)
	}
	// A contradiction comes last, and needs none of the rest.
	for _, fact := range slices.Backward(closure.Facts[known:]) {
		if !s.Proceed() {
			return
		}
		s.Add(fact[:], proof.Owned)
	}
	s.propagate()
}

// refuteBy looks for a clause of constants, as the output of a miter becomes. That spares
// sweeping, and storing and substituting all the equalities.
func (s *Simplifier) refuteBy(closure *circuit.Closure) {
	mayHold := func(literal dense.Literal) bool { return closure.Find(literal) != closure.Truth.Not() }
	for clause := range s.live() {
		if !s.spend(1) {
			return
		}
		if !slices.ContainsFunc(s.literals(clause), mayHold) {
			s.derive(nil)
		}
	}
}
