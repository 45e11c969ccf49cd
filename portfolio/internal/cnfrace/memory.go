package cnfrace

import (
	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/preprocess/prepare"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/portfolio/internal/race"
)

// What each step takes at its peak: so many copies of the clauses, and so many bytes a variable.
const (
	renumberingCopies, renumberingBytes     = 2, 24
	preprocessingCopies, preprocessingBytes = 14, 120
	factoringCopies, factoringBytes         = 6, 64
	bytesPerInstance                        = 256
	// What preprocessing removed is kept, and is about the size of the input.
	heldCopies = 2
)

func bytesOf(formula packed.Source, copies, perVariable int) int64 {
	const wordBytes = 4
	return wordBytes*int64(copies)*int64(formula.Size()+formula.Len()) + int64(perVariable)*int64(usedVariables(formula))
}

// usedVariables bounds those that are in some clause.
func usedVariables(formula packed.Source) int { return min(formula.Variables(), formula.Size()) }

// fitPreprocessing chooses how much preprocessing the budget allows, and reports
// whether it allows any.
func fitPreprocessing(plan *race.Plan, formula *cnf.Formula) (prepare.Depth, bool) {
	input := packed.View{Formula: formula}
	least := bytesOf(input, renumberingCopies, renumberingBytes)
	if plan.Factor > 0 {
		least += bytesOf(input, factoringCopies, factoringBytes) + bytesPerInstance<<plan.Factor
	}
	fits := plan.Fits(least) && usedVariables(input) <= engine.MaxVariables
	if fits && plan.Preprocesses(least+bytesOf(input, preprocessingCopies, preprocessingBytes)) {
		return prepare.Full, true
	}
	return prepare.Renumber, fits
}

// lineUp seats solvers for the shared formula, each with room for an engine.
func lineUp(plan *race.Plan, shape race.Shape, input, shared packed.Source) (*race.Lineup, error) {
	held := bytesOf(input, heldCopies, 0) + bytesOf(shared, 1, 0)
	return plan.LineUp(shape, held, engine.Footprint(shared.Variables(), shared.Len(), shared.Size()))
}
