// Package breaking turns a symmetric formula into one with fewer models, which has
// a model exactly if the first has. It works in three passes:
//
//   - uncover.go, with blocked.go, binary.go and duplicates.go, undoes encodings
//     that hide symmetry.
//   - fix.go makes a literal true if some literal of its orbit must be, simplifies,
//     and starts again on what is left. rows.go fixes many at once where it can.
//   - chain.go finds generators of the remaining symmetries along a stabiliser
//     chain, and lexleader.go keeps only models that none of them makes greater, all
//     under one order of the literals.
//
// prove.go logs the fixing in DRAT.
//
// Every step uses symmetries of the very formula that it changes,
// so no step needs to agree with another. Variables keep their numbers throughout.
package breaking

import (
	"math"

	"github.com/racesat/racesat/internal/base/meter"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/proof"
	"github.com/racesat/racesat/solvers/internal/automorphism"
)

// Work is limited to a floor, which lets small formulas finish, and so many ticks a
// literal. The numbers in calls of Charge are a step's rough cost in ticks.
const (
	roundsFloor, roundsEffort                    = 50_000_000, 2000 // all rounds of fixing
	chainFloor, chainEffort                      = 5_000_000, 200   // finding generators
	heuristicFloor                               = 200_000
	blockedEffort, candidateEffort, cliqueEffort = 30, 4, 8
)

// Setting is what Break works within.
type Setting struct {
	Meter *meter.Meter
	// Reach is the least share of the formula's literals that the symmetries must move.
	Reach float64
	// Promising is called once refinement suggests more than a few swaps, before the
	// work of finding them.
	Promising func()
	// Proof, if not nil, has the clauses by propagation. Only fixing is then done, and logged.
	Proof *proof.Log
}

type breaker struct {
	Setting
	*Result
	values  []dense.Value // by literal; unknown between steps
	trail   []dense.Literal
	scratch []dense.Literal
	marks   []bool // by literal; false between steps
	copies  copies
}

// Break takes over indexed clauses. The Result is of no use if the work has stopped.
func Break(clauses *automorphism.Clauses, setting Setting) *Result {
	literals := 2 * clauses.Variables()
	b := &breaker{
		Setting: setting, Result: &Result{Variables: clauses.Variables(), clauses: clauses},
		values: make([]dense.Value, literals), marks: make([]bool, literals),
	}
	b.uncover()
	// A round costs as much as the formula is long, and may fix only one literal.
	limit := b.Meter.Ticks() + roundsFloor + roundsEffort*int64(b.clauses.Size())
	for b.running() && b.clauses.Len() > 0 {
		finder := automorphism.New(b.clauses, b.Meter)
		if !b.running() || !b.reaches(func(literal dense.Literal) bool { return len(finder.Cell(literal)) > 1 }) {
			break
		}
		if b.Bits == 0 && b.reaches(func(literal dense.Literal) bool { return len(finder.Cell(literal)) > 2 }) {
			b.Promising()
		}
		if b.Meter.Ticks() > limit || !b.fix(finder) {
			if b.Proof == nil {
				b.breakByOrder(finder)
			}
			break
		}
	}
	if b.Proof != nil {
		b.concludeProof()
	}
	return b.Result
}

func (b *breaker) running() bool { return !b.Refuted && !b.Meter.Stopped() }

func (b *breaker) literals() dense.Literal { return dense.Literal(len(b.values)) }

// reaches reports whether enough of the formula moves. Once a step has shown the
// formula to be symmetric, any little is enough.
func (b *breaker) reaches(moves func(dense.Literal) bool) bool {
	moved := 0
	for literal := range b.literals() {
		if count := len(b.clauses.With(literal)); count > 0 && moves(literal) {
			moved += count
		}
	}
	b.Meter.Charge(len(b.values) / 2)
	return moved > 0 && (b.Bits > 0 || float64(moved) >= b.Reach*float64(b.clauses.Size()))
}

// gain records that one choice stands for so many.
func (b *breaker) gain(choices int) { b.Bits += math.Log2(float64(choices)) }

// allowance is the tick at which a heuristic that starts now should end.
func (b *breaker) allowance(perLiteral int64) int64 {
	return b.Meter.Ticks() + heuristicFloor + perLiteral*int64(b.clauses.Size())
}

func (b *breaker) within(limit int64) bool { return b.running() && b.Meter.Ticks() < limit }
