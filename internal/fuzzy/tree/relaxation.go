package tree

import (
	"math"
	"slices"

	"github.com/racesat/racesat/internal/base/equations"
	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/fuzzy/mixed"
	"github.com/racesat/racesat/internal/lp"
)

// relaxation is a program in floating point, beside the exact one.
type relaxation struct {
	graph   *dag.Graph
	program *mixed.Program
	simplex *lp.Program
	cases   []int32
	margin  int // the column after the program's, or -1 if there is a goal
	ticks   int64

	// Rows and costs are scaled by powers of two, and turned to be at most a limit and to be minimised.
	rows          []row
	costs         []float64
	scale, offset float64
	lows, highs   []float64

	// These are of the last sum of rows.
	residuals, pressures []float64
	multipliers          []rational.Number // by row, if it was exact
}

type row struct {
	entries      []lp.Entry
	limit, scale float64
}

func newRelaxation(graph *dag.Graph, program *mixed.Program) *relaxation {
	if program == nil {
		return nil
	}
	r := &relaxation{graph: graph, program: program, margin: -1, offset: program.Objective.Offset.Float()}
	columns, objective := slices.Clip(program.Columns), program.Objective.Entries()
	if graph.Goal == dag.Satisfy {
		r.margin, columns = len(columns), append(columns, mixed.Column{Range: dag.Range{High: rational.One()}})
		objective = []lp.Entry{{Index: int32(r.margin), Value: 1}}
	}
	r.costs, r.scale = make([]float64, len(columns)), turn(objective)
	for _, entry := range objective {
		r.costs[entry.Index] = entry.Value
	}
	r.simplex, r.lows, r.highs = lp.New(r.costs), make([]float64, len(columns)), make([]float64, len(columns))
	r.residuals, r.pressures = make([]float64, len(columns)), make([]float64, len(columns))
	for index, column := range columns {
		r.setBounds(int32(index), column.Low.Float(), column.High.Float())
		if column.IsCase {
			r.cases = append(r.cases, int32(index))
		}
	}
	for _, exact := range program.Rows {
		own := row{entries: exact.Entries()}
		if exact.Strict && r.margin >= 0 {
			own.entries = append(own.entries, lp.Entry{Index: int32(r.margin), Value: -1})
		}
		own.scale = turn(own.entries)
		own.limit = exact.Offset.Float() * own.scale
		if math.IsNaN(own.limit+r.scale) || math.IsInf(own.limit, 0) {
			return nil
		}
		r.rows = append(r.rows, own)
		r.simplex.AddRow(own.entries, own.limit)
	}
	return r
}

// turn negates entries and brings the largest near one. It returns the factor's size, or NaN if that is extreme.
func turn(entries []lp.Entry) float64 {
	const extreme = 1e100
	largest := 0.0
	for _, entry := range entries {
		largest = max(largest, math.Abs(entry.Value))
	}
	if largest > extreme || largest < 1/extreme && len(entries) > 0 {
		return math.NaN()
	}
	_, exponent := math.Frexp(largest)
	scale := math.Ldexp(1, 1-exponent)
	for index := range entries {
		entries[index].Value *= -scale
	}
	return scale
}

func (r *relaxation) setBounds(column int32, low, high float64) {
	r.lows[column], r.highs[column] = low, high
	r.simplex.SetBounds(int(column), low, high)
}

// value is the objective at the simplex method's point.
func (r *relaxation) value() float64 { return r.offset - r.simplex.Objective()/r.scale }

func (r *relaxation) cutOff(floor dag.Bound) float64 {
	return (r.offset - floor.Low.Float() + closeness) * r.scale
}

func (r *relaxation) point() []float64 {
	point := make([]float64, len(r.graph.Names))
	for column := range point {
		point[column] = min(max(r.simplex.Value(column), r.lows[column]), r.highs[column])
	}
	return point
}

func (r *relaxation) roundedPoint() (values []rational.Number) {
	const nearness = 1e-10
	for column, value := range r.point() {
		span := r.program.Columns[column]
		values = append(values, rational.Near(value, nearness).Max(span.Low).Min(span.High))
	}
	return values
}

// least is safely below the costs, or zero without them, plus the simplex method's multiples of
// each row less its limit. At a solution, those add nothing above zero.
func (r *relaxation) least(costs []float64) float64 {
	clear(r.residuals)
	clear(r.pressures)
	copy(r.residuals, costs)
	r.multipliers = nil
	total, mass, steps := 0.0, 0.0, len(r.rows)+len(r.residuals)
	for index, own := range r.rows {
		if times := r.simplex.Multiplier(index); times > 0 {
			total, mass = total-float64(times*own.limit), mass+times*(1+math.Abs(own.limit))
			for _, entry := range own.entries {
				r.residuals[entry.Index] += float64(times * entry.Value)
				r.pressures[entry.Index] += math.Abs(times * entry.Value)
			}
			r.ticks += int64(len(own.entries) / 2)
		}
	}
	for column, residual := range r.residuals {
		total += min(float64(residual*r.lows[column]), float64(residual*r.highs[column]))
		mass += r.pressures[column] + math.Abs(r.costs[column])
	}
	r.ticks += int64(steps / 2)
	return total - lp.RoundingError(steps, mass)
}

// isEmpty follows lp.Infeasible.
func (r *relaxation) isEmpty() bool { return r.least(nil) > 0 }

// excludes reports whether every solution is safely below the floor.
func (r *relaxation) excludes(floor dag.Bound) bool {
	return r.offset-r.least(r.costs)/r.scale+lp.RoundingError(0, 2+math.Abs(r.offset)) < floor.Low.Float()
}

// spend keeps exact work within the graph's Watch.
func (r *relaxation) spend(ticks int64) bool {
	r.ticks += ticks
	r.graph.Watch.Check()
	return true
}

// exactRow has the margin in it, but not the offset.
func (r *relaxation) exactRow(index int) []equations.Term {
	own := &r.program.Rows[index]
	if own.Strict && r.margin >= 0 {
		return append(slices.Clip(own.Terms), equations.Term{Variable: uint32(r.margin), Weight: rational.Whole(-1)})
	}
	return own.Terms
}

func (r *relaxation) exactObjective() mixed.Form {
	if r.margin >= 0 {
		return mixed.Form{Terms: []equations.Term{{Variable: uint32(r.margin), Weight: rational.One()}}}
	}
	return r.program.Objective
}

func (r *relaxation) exactRange(column uint32) dag.Range {
	if int(column) == r.margin || r.program.Columns[column].IsCase {
		return dag.Range{Low: rational.Whole(int(r.lows[column])), High: rational.Whole(int(r.highs[column]))}
	}
	return r.program.Columns[column].Range
}

// excludesExactly solves for the multipliers that leave nothing of any basic column. Whatever
// they are, the sum that they give is a bound.
func (r *relaxation) excludesExactly(floor dag.Bound) bool {
	const negligible = 1e-11
	var used []int
	for index := range r.rows {
		if r.simplex.Multiplier(index) > negligible {
			used = append(used, index)
		}
	}
	sum, places, balances := r.exactObjective(), map[uint32]int{}, [][]equations.Term(nil)
	for unknown := range len(used) + 1 {
		terms := sum.Terms
		if unknown < len(used) {
			terms = r.exactRow(used[unknown])
		}
		for _, term := range terms {
			if !r.simplex.IsBasic(int(term.Variable)) {
				continue
			}
			if _, known := places[term.Variable]; !known {
				places[term.Variable], balances = len(balances), append(balances, nil)
			}
			own := &balances[places[term.Variable]]
			*own = append(*own, equations.Term{Variable: uint32(unknown), Weight: term.Weight})
		}
	}
	values := append(make([]rational.Number, len(used)), rational.One())
	equations.Solve(balances, len(used), r.spend).Fill(values)
	r.multipliers, sum.Terms = make([]rational.Number, len(r.rows)), slices.Clone(sum.Terms)
	for unknown, index := range used {
		times := values[unknown].Max(rational.Number{})
		r.multipliers[index] = times
		sum.Terms, sum.Offset = equations.AppendTimes(sum.Terms, r.exactRow(index), times), sum.Offset.Add(r.program.Rows[index].Offset.Mul(times))
	}
	r.spend(20 * int64(len(sum.Terms)))
	for _, term := range equations.Merged(sum.Terms) {
		sum.Offset = r.graph.Watch.Look(sum.Offset.Add(r.exactRange(term.Variable).Times(term.Weight).High))
	}
	return !floor.Holds(sum.Offset)
}

// exactPoint is the vertex of the simplex method's basis.
func (r *relaxation) exactPoint() []rational.Number {
	one, tight := uint32(len(r.lows)), [][]equations.Term(nil)
	values := append(make([]rational.Number, one), rational.One())
	for column := range one {
		span, value := r.exactRange(column), r.simplex.Value(int(column))
		values[column] = span.Low
		if value-r.lows[column] > r.highs[column]-value {
			values[column] = span.High
		}
	}
	for index := range r.rows {
		if r.simplex.IsLoose(index) {
			continue
		}
		var terms []equations.Term
		rest := r.program.Rows[index].Offset
		for _, term := range r.exactRow(index) {
			if r.simplex.IsBasic(int(term.Variable)) {
				terms = append(terms, term)
			} else {
				rest = rest.Add(term.Weight.Mul(values[term.Variable]))
			}
		}
		tight = append(tight, equations.Merged(append(terms, equations.Term{Variable: one, Weight: rest})))
	}
	equations.Solve(tight, int(one), r.spend).Fill(values)
	return values[:len(r.graph.Names)]
}
