package relaxation

import (
	"cmp"
	"math"
	"slices"

	"github.com/racesat/racesat/internal/base/checked"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/internal/sat/knapsack"
)

// sumSize bounds all that a sum of rows adds up, far enough below 2^63 for any error in estimating it.
const sumSize = 1 << 58

// summing is a sum of rows in integers, which every better model meets.
type summing struct {
	sum       []int64 // by variable
	sumLimit  int64
	rootBound uint64

	spent            []knapsack.Term
	because, implied []dense.Literal
}

func (t *theory) startSum() {
	clear(t.sum)
	t.sumLimit = 0
	t.ticks += int64(len(t.sum) / 2)
}

func (t *theory) addRow(r *row, times int64) {
	if times == 0 {
		return
	}
	for _, e := range r.entries {
		t.sum[e.variable] += times * e.weight
	}
	t.sumLimit += times * r.limit
	t.ticks += int64(1 + len(r.entries)/4)
}

// sumRows adds up the rows by the program's multipliers, and returns that of the costs.
func (t *theory) sumRows(withCosts bool) (costTimes int64) {
	size, costMultiplier := 1e-9, float64(dense.Bit(withCosts))/t.costScale
	size += float64(costMultiplier * t.costs.size)
	for index, r := range t.rows {
		size += float64(t.program.Multiplier(index) / r.largest * r.size)
	}
	t.startSum()
	if math.IsNaN(size) || math.IsInf(size, 0) {
		return 0
	}
	scale := sumSize / size
	if withCosts && len(t.costs.entries) > 0 {
		costTimes = int64(costMultiplier * scale)
		scale = float64(costTimes) / costMultiplier
		t.addRow(t.costs, costTimes)
	}
	for index, r := range t.rows {
		times := int64(t.program.Multiplier(index) / r.largest * scale)
		checked.That(times >= 0, "no row is subtracted")
		t.addRow(r, times)
	}
	return costTimes
}

// conclude propagates the sum of rows under the values.
func (t *theory) conclude(withCosts bool) engine.Finding {
	costTimes := t.sumRows(withCosts)
	slack := t.sumLimit
	t.spent = t.spent[:0]
	for variable, weight := range t.sum {
		slack -= min(weight, 0)
		if term := termOf(variable, weight); term.Weight > 0 && t.values[variable] == term.Literal.Sign() {
			slack -= int64(term.Weight)
			if t.levels[variable] > 0 {
				t.spent = append(t.spent, term)
			}
		}
	}
	if slack < 0 {
		return engine.Finding{Rejected: true, Because: t.explain(uint64(-slack - 1))}
	}
	if t.level == 0 && costTimes > 0 {
		// A model that costs less than the limit by more than this would break the sum.
		t.rootBound = max(t.rootBound, uint64(max(0, t.costs.limit-t.offset-slack/costTimes))<<t.costShift)
		t.Raise(t.rootBound)
	}
	t.implied = t.implied[:0]
	lightest := uint64(math.MaxUint64)
	for variable, weight := range t.sum {
		if term := termOf(variable, weight); term.Weight > uint64(slack) && t.values[variable] == dense.Unknown {
			t.implied, lightest = append(t.implied, term.Literal.Not()), min(lightest, term.Weight)
		}
	}
	if len(t.implied) == 0 {
		return engine.Finding{Settled: true}
	}
	return engine.Finding{Implied: t.implied, Because: t.explain(lightest - uint64(slack) - 1)}
}

// termOf puts a negative weight on the negated variable, which raises a limit by as much.
func termOf(variable int, weight int64) knapsack.Term {
	return knapsack.Term{Weight: uint64(max(weight, -weight)), Literal: dense.WithValue(uint32(variable), dense.ValueOf(weight >= 0))}
}

// explain negates the terms that are true, but for the lightest, up to a surplus of weight.
func (t *theory) explain(surplus uint64) []dense.Literal {
	slices.SortFunc(t.spent, func(a, b knapsack.Term) int { return cmp.Compare(a.Weight, b.Weight) })
	t.ticks += 6 * int64(len(t.spent))
	t.because = t.because[:0]
	for _, term := range t.spent {
		if term.Weight <= surplus {
			surplus -= term.Weight
		} else {
			t.because = append(t.because, term.Literal.Not())
		}
	}
	return t.because
}
