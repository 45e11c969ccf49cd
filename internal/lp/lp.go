// Package lp solves linear programs in floating point, by the dual simplex method with bounds.
//
// It is made for branch and bound: bounds change and rows come and go between calls, and each call
// goes on from the last basis. Every column has finite bounds, so any basis is made dual feasible by
// moving columns to their other bound, and there is no first phase. The basis is held as a sparse LU
// factorisation with a file of updates. Pricing is by dual steepest edge (Forrest and Goldfarb), and
// the ratio test flips bounds (Koberstein).
//
// Nothing that it returns is exact. Callers take its multipliers as a proposal, and check the
// sum of rows that they stand for in exact numbers.
package lp

import (
	"math"
	"slices"
)

// Entry is a coefficient, in a row or in a column.
type Entry struct {
	Index int32
	Value float64
}

// Status is how a Solve ended.
type Status uint8

// The ends.
const (
	Unfinished Status = iota
	Optimal
	// Infeasible leaves Multipliers under which the rows cannot hold.
	Infeasible
	// CutOff means that the objective has passed the cut-off.
	CutOff
)

const (
	primalTolerance = 1e-7
	dualTolerance   = 1e-9
	leastPivot      = 1e-7
	negligible      = 1e-12
)

// A variable is a column, or the slack of a row, which is numbered after the columns.
type variable struct {
	low, high, value float64
	cost, reduced    float64
	norm             float64 // if basic, that of its row of the inverse, squared
	row              int32   // whose basic variable it is, or nonbasic
}

const nonbasic = -1

// Program minimises a cost over columns within bounds, and rows that stay below their limits.
type Program struct {
	// Ticks is the work so far, and Pivots the steps.
	Ticks, Pivots int64

	variables []variable
	columns   [][]Entry
	rows      [][]Entry
	limits    []float64
	basics    []int32 // by row

	factors  factors
	factored bool      // the factors are of this basis
	moved    bool      // some nonbasic value is not yet in the basic ones
	ray      []float64 // by row, after Infeasible
	step     step
}

// New has columns from zero to one with these costs, and no rows.
func New(costs []float64) *Program {
	p := &Program{columns: make([][]Entry, len(costs)), moved: true}
	for _, cost := range costs {
		p.variables = append(p.variables, variable{high: 1, cost: cost, reduced: cost, row: nonbasic})
	}
	return p
}

// Rows counts them.
func (p *Program) Rows() int { return len(p.rows) }

// AddRow says that a sum of columns is at most a limit. It keeps the entries, the largest of
// which should be about one.
func (p *Program) AddRow(entries []Entry, limit float64) {
	row := int32(len(p.rows))
	for _, entry := range entries {
		p.columns[entry.Index] = append(p.columns[entry.Index], Entry{row, entry.Value})
	}
	p.basics = append(p.basics, int32(len(p.variables)))
	p.variables = append(p.variables, variable{high: math.Inf(1), norm: 1, row: row})
	p.rows, p.limits, p.factored = append(p.rows, entries), append(p.limits, limit), false
	p.Ticks += int64(len(entries))
}

// IsLoose reports whether a row has no part in the last solution, so that it may be removed.
func (p *Program) IsLoose(row int) bool { return p.variables[len(p.columns)+row].row != nonbasic }

// IsBasic reports whether a column's value follows from the rows, rather than lying at a bound.
func (p *Program) IsBasic(column int) bool { return p.variables[column].row != nonbasic }

// RoundingError is safely more than rounding does to a sum of so many products, whose sizes add up to
// a mass, even if each factor is a few units off in its last place or has underflowed.
func RoundingError(steps int, mass float64) float64 {
	const unit, perProduct, underflow = 0x1p-52, 64, 1e-150
	return float64(steps+perProduct)*unit*mass + underflow
}

// RemoveRows takes out loose rows. The others keep their order.
func (p *Program) RemoveRows(unwanted func(row int) bool) {
	rows, limits, slacks := p.rows, p.limits, slices.Clone(p.variables[len(p.columns):])
	p.rows, p.limits, p.basics, p.variables = rows[:0], limits[:0], p.basics[:0], p.variables[:len(p.columns)]
	for column := range p.columns {
		p.columns[column] = p.columns[column][:0]
	}
	for row, slack := range slacks {
		if !unwanted(row) {
			p.AddRow(rows[row], limits[row])
			p.variables[len(p.variables)-1] = slack
		}
	}
	p.factored = false
}

// SetBounds changes a column's.
func (p *Program) SetBounds(column int, low, high float64) {
	v := &p.variables[column]
	v.low, v.high = low, high
	if v.row == nonbasic {
		p.placeAtBound(v)
	}
}

// placeAtBound puts a nonbasic column where its reduced cost wants it.
func (p *Program) placeAtBound(v *variable) {
	before := v.value
	if v.reduced < -dualTolerance || v.reduced <= dualTolerance && v.value >= v.high {
		v.value = v.high
	} else {
		v.value = v.low
	}
	p.moved = p.moved || v.value != before
}

// Value is a column's in the last solution.
func (p *Program) Value(column int) float64 { return p.variables[column].value }

// Objective is the cost of the last solution. Before that is Optimal, it is a lower bound.
func (p *Program) Objective() (objective float64) {
	for index := range p.columns {
		objective += float64(p.variables[index].cost * p.variables[index].value)
	}
	p.Ticks += int64(len(p.columns) / 8)
	return objective
}

// Multiplier is a row's in the sum that gives the last bound, or that shows it Infeasible.
func (p *Program) Multiplier(row int) float64 {
	if p.ray != nil {
		return max(0, p.ray[row])
	}
	return max(0, p.variables[len(p.columns)+row].reduced)
}

// Tableau is, by row, the multipliers that add up to the equation for a column, with the rows'
// slacks. It is nil unless the column is basic, and lasts until the next call.
func (p *Program) Tableau(column int) []float64 {
	if row := p.variables[column].row; row != nonbasic && p.factored {
		return p.inverseRow(row)
	}
	return nil
}

// Solve takes steps until it ends, or has taken so many ticks.
func (p *Program) Solve(cutOff float64, ticks int64) Status {
	const stepsPerLook = 8
	p.ray = nil
	for steps, end := 0, p.Ticks+ticks; steps == 0 || p.Ticks < end; steps++ {
		if !p.factored || p.factors.isWorn() {
			p.factorise()
		}
		if p.moved {
			p.computeValues()
		}
		if steps%stepsPerLook == 0 && p.Objective() > cutOff {
			return CutOff
		}
		row := p.chooseRow()
		if row == nonbasic {
			return Optimal
		}
		if !p.pivot(row) {
			return Infeasible
		}
	}
	return Unfinished
}

// addColumn adds a multiple of a variable's column to a vector by row.
func (p *Program) addColumn(to []float64, index int32, times float64) {
	if int(index) >= len(p.columns) {
		to[int(index)-len(p.columns)] += times
		return
	}
	scatter(to, p.columns[index], times)
}

func (p *Program) computeValues() {
	rest := append(p.step.column[:0], p.limits...)
	for column, entries := range p.columns {
		if v := &p.variables[column]; v.row == nonbasic && v.value != 0 {
			scatter(rest, entries, -v.value)
			p.Ticks += int64(len(entries) / 4)
		}
	}
	p.forward(rest)
	for row, value := range rest {
		p.variables[p.basics[row]].value = value
	}
	p.step.column, p.moved = rest, false
	p.Ticks += int64(len(p.variables) / 4)
}

// computeReduced rids the reduced costs of the errors that updates have gathered.
func (p *Program) computeReduced() {
	duals := p.zeros(&p.step.inverse)
	for row, basic := range p.basics {
		duals[row] = p.variables[basic].cost
	}
	p.backward(duals)
	for index := range p.variables {
		switch v := &p.variables[index]; {
		case v.row != nonbasic:
			v.reduced = 0
		case index < len(p.columns):
			v.reduced = v.cost - dot(duals, p.columns[index])
			p.placeAtBound(v)
			p.Ticks += int64(1 + len(p.columns[index])/4)
		default:
			v.reduced, v.value = max(0, -duals[index-len(p.columns)]), 0 // it has no other bound to go to
		}
	}
	p.moved = true
}

func (p *Program) zeros(vector *[]float64) []float64 {
	*vector = append((*vector)[:0], make([]float64, len(p.rows))...)
	return *vector
}

// Products are converted before they are added, which keeps the compiler from fusing the two, and
// so makes every machine take the same steps.

func scatter(to []float64, entries []Entry, times float64) {
	for _, entry := range entries {
		to[entry.Index] += float64(times * entry.Value)
	}
}

func dot(vector []float64, entries []Entry) (sum float64) {
	for _, entry := range entries {
		sum += float64(vector[entry.Index] * entry.Value)
	}
	return sum
}
