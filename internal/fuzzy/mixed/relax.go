package mixed

import (
	"math"

	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/lp"
)

// Ranges from floating point are rounded outwards to this grid, which keeps their fractions short.
const grid = 1 << 20

// A relaxer bounds a sum by putting a line in the place of each clamp below it, from the last column
// down to the variables. That is how verifiers bound neural networks (Zhang and others' CROWN).
type relaxer struct {
	clamps  map[int]clamp // by column
	weights []float64
	budget  int // of steps
}

// A clamp is what a column is the clamp of.
type clamp struct {
	terms             []lp.Entry
	offset, low, high float64
}

func newRelaxer(size int) relaxer {
	const leastSteps, stepsPerSize = 20_000_000, 100
	return relaxer{clamps: map[int]clamp{}, budget: leastSteps + stepsPerSize*size}
}

func (r *relaxer) note(column int, sum Form, span dag.Range) {
	r.clamps[column] = clamp{sum.Entries(), sum.Offset.Float(), span.Low.Float(), span.High.Float()}
}

// Entries is the terms in floating point.
func (f Form) Entries() []lp.Entry {
	entries := make([]lp.Entry, len(f.Terms))
	for index, term := range f.Terms {
		entries[index] = lp.Entry{Index: int32(term.Variable), Value: term.Weight.Float()}
	}
	return entries
}

// narrow tightens a range of a sum, and shortens its ends.
func (r *relaxer) narrow(span dag.Range, sum Form, columns []Column) dag.Range {
	const longBits, largest = 40, 1 << 30
	isDeep := false
	for _, term := range sum.Terms {
		_, isClamp := r.clamps[int(term.Variable)]
		isDeep = isDeep || isClamp
	}
	if !isDeep || r.budget < 0 {
		return span
	}
	entries := sum.Entries()
	for _, sign := range []float64{1, -1} {
		most := math.Ceil(r.most(entries, sum.Offset.Float(), sign, columns) * grid)
		if math.Abs(most) < largest*grid { // and so a number
			if end := rational.New(int64(most), grid); end.Less(span.High) || span.High.Bits() > longBits && !span.High.Clamp().Equal(span.High) {
				span.High = end
			}
		}
		span = span.Times(rational.Whole(-1))
	}
	return span
}

// most is safely above a multiple of a sum. Rounding errs by less than the steps times the
// sizes of all products, as every column lies in [0, 1].
func (r *relaxer) most(entries []lp.Entry, offset, sign float64, columns []Column) float64 {
	r.weights = append(r.weights, make([]float64, len(columns)-len(r.weights))...)
	total, mass, steps := sign*offset, math.Abs(offset), int(entries[len(entries)-1].Index)
	add := func(entries []lp.Entry, times float64) {
		for _, entry := range entries {
			r.weights[entry.Index] += float64(times * entry.Value)
			mass += math.Abs(times * entry.Value)
		}
		steps += len(entries)
	}
	add(entries, sign)
	for column := int(entries[len(entries)-1].Index); column >= 0; column-- {
		weight := r.weights[column]
		if weight == 0 {
			continue
		}
		r.weights[column], mass = 0, mass+math.Abs(weight)
		c, isClamp := r.clamps[column]
		slope, height := c.line(weight > 0)
		switch {
		case isClamp && slope > 0:
			add(c.terms, weight*slope)
			total += float64(weight * (float64(slope*c.offset) + height))
			mass += math.Abs(weight) * (1 + math.Abs(c.offset) + math.Abs(c.low) + math.Abs(c.high))
		case weight > 0:
			total += float64(weight * columns[column].High.Float())
		default:
			total += float64(weight * columns[column].Low.Float())
		}
	}
	r.budget -= steps
	return total + lp.RoundingError(steps, mass)
}

// line lies above or below the clamp over the sum's range. A flat one is left to the column's range.
func (c clamp) line(above bool) (slope, height float64) {
	low, high := c.low, c.high
	if !above {
		low, high = 1-high, 1-low
	}
	switch top := min(high, 1); {
	case low+high > 2:
		return 0, 0
	case low >= 0:
		return 1, 0
	default:
		slope = top / (top - low)
		height = -slope * low
	}
	if !above {
		height = 1 - slope - height
	}
	return slope, height
}
