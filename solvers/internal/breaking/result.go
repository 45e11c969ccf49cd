package breaking

import (
	"iter"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/proof"
	"github.com/racesat/racesat/internal/sat/removal"
	"github.com/racesat/racesat/solvers/internal/automorphism"
)

// Result is a formula with its symmetries broken.
type Result struct {
	// Refuted says that there is no model. The rest then means nothing.
	Refuted bool
	// Bits is the binary logarithm of the number of symmetries used, roughly. It is
	// zero if they have too little Reach.
	Bits float64
	// Variables counts the formula's and the new ones.
	Variables int
	// Fixed counts the literals that symmetry made true, and Generators the symmetries found.
	Fixed, Generators int

	// Log, if there is a proof, has the clauses under their variables' numbers here.
	Log *proof.Log

	clauses *automorphism.Clauses
	added   [][]dense.Literal
	removed removal.Stack
}

// Size counts the clauses and their literals.
func (r *Result) Size() (clauses, literals int) {
	for _, clause := range r.added {
		literals += len(clause)
	}
	return int(r.clauses.Len()) + len(r.added), r.clauses.Size() + literals
}

// Drain yields the clauses, once, and lets go of them.
func (r *Result) Drain() iter.Seq[[]dense.Literal] {
	clauses, added := r.clauses, r.added
	r.clauses, r.added = nil, nil
	return func(yield func([]dense.Literal) bool) {
		for number := range clauses.Len() {
			if !yield(clauses.Clause(number)) {
				return
			}
		}
		for _, clause := range added {
			if !yield(clause) {
				return
			}
		}
	}
}

// Extend turns a model of the result, by variable, into one of the formula.
func (r *Result) Extend(values []dense.Value) { r.removed.Extend(values) }
