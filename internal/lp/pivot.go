package lp

import "math"

// step is the scratch space of a pivot.
type step struct {
	inverse, column, norms, flips []float64 // by row

	slopes     []float64 // by variable: its coefficient in the leaving row
	touched    []int32
	candidates []candidate
	flipped    []int32
}

// A candidate may enter the basis, once the duals have moved by its ratio.
type candidate struct {
	index        int32
	slope, ratio float64
}

func (v *variable) excess() float64 {
	switch {
	case v.value < v.low-primalTolerance:
		return v.value - v.low
	case v.value > v.high+primalTolerance:
		return v.value - v.high
	}
	return 0
}

func (p *Program) chooseRow() int32 {
	best, highest := int32(nonbasic), 0.0
	for row, basic := range p.basics {
		v := &p.variables[basic]
		if excess := v.excess(); excess*excess > highest*v.norm {
			best, highest = int32(row), excess*excess/v.norm
		}
	}
	p.Ticks += int64(len(p.basics) / 4)
	return best
}

func (p *Program) inverseRow(row int32) []float64 {
	inverse := p.zeros(&p.step.inverse)
	inverse[row] = 1
	p.backward(inverse)
	return inverse
}

// pivot takes a row's basic variable to the bound that it has passed, and reports whether that is possible.
func (p *Program) pivot(row int32) bool {
	s, leaving := &p.step, &p.variables[p.basics[row]]
	excess := leaving.excess()
	sign, inverse := math.Copysign(1, excess), p.inverseRow(row)
	p.computeSlopes(inverse)
	defer s.clearSlopes()
	entering := p.chooseColumn(sign, math.Abs(excess))
	if entering == nonbasic {
		for index := range inverse {
			inverse[index] *= -sign
		}
		p.ray = inverse
		return false
	}
	column := p.zeros(&s.column)
	p.addColumn(column, entering, 1)
	p.forward(column)
	const mostError = 1e-6
	if math.Abs(column[row]-s.slopes[entering]) > mostError*math.Abs(column[row]) && p.factors.hasUpdates() {
		p.factored = false
		return true
	}
	p.flip()
	p.updateNorms(row, entering)
	v, bound := &p.variables[entering], leaving.low
	if sign > 0 {
		bound = leaving.high
	}
	dual, primal := sign*max(0, sign*v.reduced/s.slopes[entering]), (leaving.value-bound)/column[row]
	for _, index := range s.touched {
		if other := &p.variables[index]; other.row == nonbasic {
			other.reduced -= float64(dual * s.slopes[index])
		}
	}
	for index, slope := range column {
		if slope != 0 {
			p.variables[p.basics[index]].value -= float64(primal * slope)
		}
	}
	leaving.value, leaving.reduced, leaving.row = bound, -dual, nonbasic
	v.value, v.reduced, v.row, p.basics[row] = v.value+primal, 0, row, entering
	p.factors.update(row, column)
	p.Pivots++
	p.Ticks += int64(20 + len(s.touched) + len(column)/2)
	return true
}

func (p *Program) computeSlopes(inverse []float64) {
	s := &p.step
	s.slopes = append(s.slopes, make([]float64, max(0, len(p.variables)-len(s.slopes)))...)
	for row, times := range inverse {
		if math.Abs(times) < negligible {
			continue
		}
		slack := int32(len(p.columns) + row)
		s.slopes[slack], s.touched = times, append(s.touched, slack)
		for _, entry := range p.rows[row] {
			slope := &s.slopes[entry.Index]
			if *slope == 0 {
				s.touched = append(s.touched, entry.Index)
			}
			*slope += float64(times * entry.Value)
			if *slope == 0 {
				*slope = negligible * negligible // so that it is not listed again
			}
		}
		p.Ticks += int64(1 + len(p.rows[row])/4)
	}
}

func (s *step) clearSlopes() {
	for _, index := range s.touched {
		s.slopes[index] = 0
	}
	s.touched = s.touched[:0]
}

// chooseColumn passes over the candidates whose move to their other bound leaves some excess, and lists
// them to be flipped. Of those that tie within the tolerance it takes the largest pivot (Harris).
func (p *Program) chooseColumn(sign, excess float64) int32 {
	s := &p.step
	candidates := s.candidates[:0]
	for _, index := range s.touched {
		v := &p.variables[index]
		if v.row != nonbasic || v.low == v.high {
			continue
		}
		slope, reduced := sign*s.slopes[index], v.reduced
		if v.value == v.high {
			slope, reduced = -slope, -reduced
		}
		if slope > leastPivot {
			candidates = append(candidates, candidate{index, slope, max(reduced, 0) / slope})
		}
	}
	s.candidates, s.flipped = candidates, s.flipped[:0]
	for len(candidates) > 0 {
		p.Ticks += int64(len(candidates) / 2)
		reach := math.Inf(1)
		for _, next := range candidates {
			if far := next.ratio + dualTolerance/next.slope; far < reach {
				reach = far
			}
		}
		passed, later, best := len(s.flipped), candidates[:0], candidate{}
		for _, next := range candidates {
			if next.ratio > reach {
				later = append(later, next)
				continue
			}
			if next.slope > best.slope {
				best = next
			}
			s.flipped = append(s.flipped, next.index)
			excess -= float64(next.slope * (p.variables[next.index].high - p.variables[next.index].low))
		}
		if excess < primalTolerance {
			s.flipped = s.flipped[:passed]
			return best.index
		}
		candidates = later
	}
	return nonbasic
}

func (p *Program) flip() {
	if len(p.step.flipped) == 0 {
		return
	}
	changes := p.zeros(&p.step.flips)
	for _, index := range p.step.flipped {
		v := &p.variables[index]
		before := v.value
		v.value = v.high
		if before == v.high {
			v.value = v.low
		}
		p.addColumn(changes, index, v.value-before)
	}
	p.forward(changes)
	for row, change := range changes {
		p.variables[p.basics[row]].value -= change
	}
}

func (p *Program) updateNorms(row, entering int32) {
	const leastNorm = 1e-4
	s, norm := &p.step, 0.0
	for _, value := range s.inverse {
		norm += float64(value * value)
	}
	s.norms = append(s.norms[:0], s.inverse...)
	p.forward(s.norms)
	pivot := s.column[row]
	for index, slope := range s.column {
		if slope != 0 {
			v, ratio := &p.variables[p.basics[index]], slope/pivot
			v.norm = max(v.norm+float64(ratio*(float64(ratio*norm)-2*s.norms[index])), leastNorm)
		}
	}
	p.variables[entering].norm = max(norm/(pivot*pivot), leastNorm)
}
