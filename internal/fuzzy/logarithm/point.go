package logarithm

import (
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/racesat/racesat/internal/base/equations"
	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
)

// Point is a model of the problem, checked exactly.
type Point struct {
	// Values encloses each variable's degree, and Goal the goal's. A fraction is both ends of its range.
	Values []dag.Range
	Goal   dag.Range
	// Reached is the goal's product, for a Request to go beyond. It is nil if that is not fixed by the constants.
	Reached *Degree
}

// Fractions is the model, or nil if some of it is irrational.
func (p *Point) Fractions() []rational.Number {
	values := []rational.Number{}
	for _, span := range p.Values {
		if !span.Low.Equal(span.High) {
			return nil
		}
		values = append(values, span.Low)
	}
	return values
}

func difference(a, b []equations.Term) []equations.Term {
	return equations.Merged(equations.AppendTimes(slices.Clone(a), b, rational.Whole(-1)))
}

// A judge compares degrees, given the sign of any cost.
type judge func(cost []equations.Term) int

func (sign judge) compare(a, b Degree) int {
	switch {
	case a.isZero && b.isZero:
		return 0
	case a.isZero:
		return -1
	case b.isZero:
		return 1
	}
	return sign(difference(b.cost, a.cost))
}

func (sign judge) binary(operator dag.Operator, a, b Degree) Degree {
	switch {
	case operator == dag.Times && (a.isZero || b.isZero):
		return Degree{isZero: true}
	case operator == dag.Times:
		return Degree{cost: equations.Merged(slices.Concat(a.cost, b.cost))}
	case sign.compare(a, b) <= 0:
		return Degree{}
	case operator == dag.Goedel || b.isZero:
		return b
	}
	return Degree{cost: difference(b.cost, a.cost)}
}

func (sign judge) delta(a Degree) Degree { return Degree{isZero: sign.compare(a, Degree{}) < 0} }

func (sign judge) extreme(operands []Degree, greatest bool) Degree {
	if greatest {
		return slices.MaxFunc(operands, sign.compare)
	}
	return slices.MinFunc(operands, sign.compare)
}

// meets evaluates the problem, and gives the goal's product. It makes every comparison, even after one has failed.
func (s *Space) meets(variables []Degree, sign judge) (goal Degree, holds bool) {
	of := read(s, reading[Degree]{func(index int) Degree { return variables[index] }, s.degreeOf, sign.binary, sign.delta, sign.extreme})
	holds = true
	for _, degree := range variables {
		holds = sign.compare(degree, Degree{}) <= 0 && holds
	}
	for _, bound := range s.graph.Bounds {
		order := sign.compare(of(s.plains[bound.Formula.Node()]), s.degreeOf(s.level(bound)))
		if s.isTurned(bound.Formula) {
			order = -order
		}
		holds = holds && (order > 0 || order == 0 && !bound.Strict)
	}
	if s.graph.Goal != dag.Satisfy {
		goal = of(s.plains[s.graph.Target.Formula.Node()])
	}
	return goal, holds
}

// Decode turns one of the image's models into one of the problem, if it can.
func (m *Image) Decode(values []rational.Number) *Point {
	s, count := m.space, len(m.space.graph.Names)
	costs, variables := slices.Clone(values), make([]Degree, count)
	highest := 0.0
	for index := range variables {
		// A variable that is in no formula may have any image.
		costs[index] = values[index].Complement().Div(m.unit)
		variables[index] = Degree{isZero: rational.One().Less(costs[index]), cost: []equations.Term{{Variable: uint32(index), Weight: rational.One()}}}
		if !variables[index].isZero {
			highest = max(highest, costs[index].Float())
		}
	}
	var ties [][]equations.Term
	s.meets(variables, func(cost []equations.Term) int {
		var total rational.Number
		for _, term := range cost {
			total = total.Add(term.Weight.Mul(costs[term.Variable]))
		}
		if total.IsZero() {
			ties = append(ties, cost)
		}
		return total.Sign()
	})
	forms := equations.Solve(ties, count, func(int64) bool {
		s.graph.Watch.Check()
		return true
	}).Forms()
	for index := range variables {
		variables[index].cost = forms[index]
	}
	factor := m.norm.Div(m.ScaleAt(values)).Float()
	if !s.HasBases() {
		factor = 2 / highest // any will do
	}
	for _, digits := range []int{1, 2, 4, 8, 15} {
		if point := s.pointAt(variables, s.columnsAt(variables, func(index int) float64 { return factor * costs[index].Float() }, digits)); point != nil {
			return point
		}
	}
	return nil
}

// columnsAt gives each column its degree. A free variable's is a power of a short decimal, so
// that those which are roots of it are fractions too.
func (s *Space) columnsAt(variables []Degree, cost func(index int) float64, digits int) []rational.Number {
	const highestPower = 64
	columns, powers := make([]rational.Number, len(variables)), slices.Repeat([]int64{1}, len(variables))
	for _, degree := range variables {
		for _, term := range degree.cost {
			if int(term.Variable) < len(powers) {
				powers[term.Variable] = max(powers[term.Variable], term.Weight.CommonDenominator(powers[term.Variable], highestPower))
			}
		}
	}
	for index, power := range powers {
		root, isNumber := new(big.Rat).SetString(strconv.FormatFloat(math.Exp(-cost(index)/float64(power)), 'e', digits-1, 64))
		columns[index] = rational.One()
		for ; isNumber && root.Sign() > 0 && power > 0; power-- {
			columns[index] = columns[index].Mul(rational.FromBig(root))
		}
	}
	for _, base := range s.bases {
		columns = append(columns, rational.FromBig(new(big.Rat).SetFrac(big.NewInt(1), base)))
	}
	return columns
}

func (s *Space) pointAt(variables []Degree, columns []rational.Number) *Point {
	isKnown := true
	exactly := func(cost []equations.Term) radical {
		own := radicalOf(cost, columns)
		if own.root == 0 {
			own, isKnown = radical{big.NewRat(1, 1), 1}, false
		}
		return own
	}
	enclose := func(degree Degree) dag.Range {
		if degree.isZero {
			return dag.Range{}
		}
		return exactly(degree.cost).enclosure()
	}
	goal, holds := s.meets(variables, func(cost []equations.Term) int { return big.NewRat(1, 1).Cmp(exactly(cost).power) })
	if !holds {
		return nil
	}
	point := &Point{Goal: enclose(goal)}
	for _, degree := range variables {
		point.Values = append(point.Values, enclose(degree))
	}
	if s.graph.Goal != dag.Satisfy && s.isTurned(s.graph.Target.Formula) {
		point.Goal = point.Goal.Not()
	}
	if goal.isZero || !slices.ContainsFunc(goal.cost, func(term equations.Term) bool { return int(term.Variable) < len(variables) }) {
		point.Reached = &goal
	}
	if !isKnown {
		return nil
	}
	return point
}
