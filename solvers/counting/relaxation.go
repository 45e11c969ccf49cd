package counting

import (
	"math"

	"github.com/racesat/racesat/internal/base/meter"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/solvers/internal/cardinality"
	"github.com/racesat/racesat/solvers/internal/sums"
)

// overfull returns weights under which the constraints add up to a contradiction, or nil. When there
// are such, the excess levels off above zero, which earns a full share if the formula is mostly counts.
func overfull(system *cardinality.System, request contract.Request, work *meter.Meter) []int64 {
	const stepsPerProof, firstReview = 16, 64
	claim, mostlyCounts, scales := request.Claim, 4*system.Absorbed > 3*request.Formula.Len() || request.Counts != nil, []float64{1 << 30}
	if request.Proof != nil {
		scales = []float64{1, 2, 3, 4, 6, 12, 24} // the proof grows with the weights
	}
	defer claim(0)
	relaxation := cardinality.NewRelaxation(system.Variables)
	relaxation.Load(system.Constraints)
	// Even one pigeon too many, spread over all constraints, leaves far more than this.
	met := 1e-3 / float64(6*relaxation.Ticks())
	start, limit := work.Ticks(), int64(relaxationTicks)
	earlier, review := math.Inf(1), firstReview
	for step := 1; work.Charge(relaxation.Ticks()) && work.Ticks()-start < limit; step++ {
		relaxation.Step()
		if relaxation.Excess < met {
			return nil
		}
		for index := 0; step%stepsPerProof == 0 && index < len(scales); index++ {
			if weights := relaxation.Refutation(scales[index]); weights != nil {
				return weights
			}
		}
		if step == review {
			claim(0)
			if mostlyCounts && relaxation.Excess > 0.6*earlier {
				claim(1)
				limit = promisingTicks
			}
			earlier, review = relaxation.Excess, 2*review
		}
	}
	return nil
}

// refutes reports whether the constraints, which must be as they were detected, are overfull. It logs why.
func refutes(system *cardinality.System, request contract.Request, work *meter.Meter) bool {
	if system.Stronger == 0 {
		return false
	}
	weights := overfull(system, request, work)
	if weights == nil || request.Proof == nil {
		return weights != nil
	}
	request.Claim(1)
	defer request.Claim(0)
	var counts []sums.Constraint
	for index, constraint := range system.Constraints {
		if weights[index] > 0 {
			counts = append(counts, sums.AtMost(constraint.Bound, constraint.Literals, int(weights[index])))
		}
	}
	return sums.Refute(request.Proof, counts, work.Charge)
}
