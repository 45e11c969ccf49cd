package logarithm

import (
	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
)

// An image is a degree's, with a formula that is 1 if that is above zero and else 0.
type image struct {
	degree, positive dag.Ref
	// weight bounds its cost, in units of the highest that a column may have.
	weight rational.Number
}

// Image is a piecewise linear problem.
type Image struct {
	*dag.Graph
	space *Space
	// An image above zero is 1 less its cost, times the unit and the scale, over the norm.
	unit, norm rational.Number
}

// A Request says what an Image asks beyond the problem's bounds.
type Request struct {
	// Bits is how closely it knows the logarithms.
	Bits int
	// Beyond, if not nil, is a degree of the goal's product that a model must improve on.
	Beyond *Degree
	// Scale, if not zero, is fixed. That leaves out models with tiny degrees, but lets the image have the goal.
	Scale rational.Number
}

type summand struct {
	formula dag.Ref
	weight  rational.Number
}

// sum is the clamp of an offset and some multiples, of either sign.
func (m *Image) sum(offset rational.Number, summands ...summand) dag.Ref {
	node := dag.Node{Operator: dag.Sum, Offset: offset}
	for _, next := range summands {
		if next.weight.Sign() < 0 {
			next, node.Offset = summand{next.formula.Not(), next.weight.Neg()}, node.Offset.Add(next.weight)
		}
		node.Operands, node.Weights = append(node.Operands, next.formula), append(node.Weights, next.weight)
	}
	if len(summands) == 0 {
		return m.AddConstant(offset.Clamp())
	}
	return m.Add(node)
}

func (m *Image) implies(a, b dag.Ref) dag.Ref {
	return m.Add(dag.Node{Operator: dag.Sum, Operands: []dag.Ref{a.Not(), b}})
}

func (m *Image) least(operands ...dag.Ref) dag.Ref {
	return m.Add(dag.Node{Operator: dag.Minimum, Operands: operands})
}

// Image makes one.
func (s *Space) Image(request Request) *Image {
	// The unit follows from the weights, which a first reading gives.
	_, heaviest := s.imageIn(rational.One(), request)
	m, _ := s.imageIn(rational.One().Div(heaviest.Add(heaviest)), request)
	return m
}

func (s *Space) imageIn(unit rational.Number, request Request) (m *Image, heaviest rational.Number) {
	m, heaviest = &Image{Graph: &dag.Graph{Names: s.names(), Watch: s.graph.Watch}, space: s, unit: unit}, rational.One()
	weighed := func(own image) image {
		heaviest = heaviest.Max(own.weight)
		return own
	}
	of := read(s, reading[image]{
		variable: m.variable,
		constant: func(degree rational.Number) image { return weighed(m.fixed(s.degreeOf(degree))) },
		binary:   func(operator dag.Operator, a, b image) image { return weighed(m.binary(operator, a, b)) },
		delta:    m.delta,
		extreme:  m.extreme,
	})
	require := func(formula dag.Ref, level Degree, strict bool) {
		high, low := of(s.plains[formula.Node()]).degree, weighed(m.fixed(level)).degree
		if s.isTurned(formula) {
			high, low = low, high
		}
		bound := dag.Bound{Formula: m.implies(low, high), Low: rational.One()}
		if strict {
			bound = dag.Bound{Formula: m.implies(high, low).Not(), Strict: true}
		}
		m.Bounds = append(m.Bounds, bound)
	}
	for _, bound := range s.graph.Bounds {
		require(bound.Formula, s.degreeOf(s.level(bound)), bound.Strict)
	}
	goal := s.graph.Target.Formula
	if request.Beyond != nil {
		require(goal, *request.Beyond, true)
	}
	if s.graph.Goal != dag.Satisfy && !request.Scale.IsZero() {
		m.Goal, m.Target.Formula = dag.Maximize, of(s.plains[goal.Node()]).degree^goal^s.plains[goal.Node()]
	}
	m.holdBases(request)
	return m, heaviest
}

func (m *Image) variable(index int) image {
	own := m.AddVariable(index)
	nearOne := m.sum(m.unit, summand{own, rational.One()})
	m.Bounds = append(m.Bounds, dag.Bound{Formula: m.least(own, nearOne.Not()).Not(), Low: rational.One()})
	return image{own, m.sum(rational.Number{}, summand{own, rational.Whole(2)}), rational.One()}
}

func (m *Image) fixed(degree Degree) image {
	if degree.isZero {
		return image{degree: m.AddConstant(rational.Number{}), positive: m.AddConstant(rational.Number{})}
	}
	var summands []summand
	var weight rational.Number
	for _, term := range degree.cost {
		summands, weight = append(summands, summand{m.AddVariable(int(term.Variable)), term.Weight.Mul(m.unit).Neg()}), weight.Add(term.Weight.Abs())
	}
	return image{m.sum(rational.One(), summands...), m.AddConstant(rational.One()), weight}
}

func (m *Image) binary(operator dag.Operator, a, b image) image {
	if operator == dag.Times {
		return image{m.implies(a.degree, b.degree.Not()).Not(), m.least(a.positive, b.positive), a.weight.Add(b.weight)}
	}
	positive := m.least(a.positive, b.positive.Not()).Not()
	if operator == dag.Goedel {
		return image{m.Add(dag.Node{Operator: dag.Goedel, Operands: []dag.Ref{a.degree, b.degree}}), positive, b.weight}
	}
	return image{m.least(m.implies(a.degree, b.degree), positive), positive, b.weight}
}

func (m *Image) delta(a image) image {
	whole := m.Add(dag.Node{Operator: dag.Goedel, Operands: []dag.Ref{a.degree.Not(), m.AddConstant(rational.Number{})}})
	return image{degree: whole, positive: whole}
}

func (m *Image) extreme(operands []image, greatest bool) (own image) {
	sign := dag.Ref(0)
	if greatest {
		sign = 1
	}
	var degrees, positives []dag.Ref
	for _, operand := range operands {
		degrees, positives, own.weight = append(degrees, operand.degree^sign), append(positives, operand.positive^sign), own.weight.Max(operand.weight)
	}
	own.degree, own.positive = m.least(degrees...)^sign, m.least(positives...)^sign
	return own
}

// holdBases keeps each base's variable near the scale times its logarithm, over a norm above them all.
func (m *Image) holdBases(request Request) {
	s, scale := m.space, m.AddVariable(len(m.Names)-1)
	m.norm = rational.One()
	for _, base := range s.bases {
		m.norm = m.norm.Max(rational.Whole(base.BitLen()))
	}
	for index, base := range s.bases {
		own, span := m.AddVariable(len(s.graph.Names)+index), logarithmOf(base, request.Bits).Times(rational.One().Div(m.norm))
		m.Bounds = append(m.Bounds,
			dag.Bound{Formula: m.sum(rational.One(), summand{own, rational.One()}, summand{scale, span.Low.Neg()}), Low: rational.One()},
			dag.Bound{Formula: m.sum(rational.One(), summand{own, rational.Whole(-1)}, summand{scale, span.High}), Low: rational.One()})
	}
	m.Bounds = append(m.Bounds, dag.Bound{Formula: scale, Low: request.Scale, Strict: request.Scale.IsZero()})
	if !request.Scale.IsZero() {
		m.Bounds = append(m.Bounds, dag.Bound{Formula: scale.Not(), Low: request.Scale.Complement()})
	}
}

// ScaleAt is that of one of its models.
func (m *Image) ScaleAt(values []rational.Number) rational.Number { return values[len(values)-1] }
