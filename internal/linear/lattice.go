package linear

import (
	"slices"

	"github.com/racesat/racesat/internal/dag"
	"github.com/racesat/racesat/internal/dense"
	"github.com/racesat/racesat/internal/rational"
)

type kind uint8

const (
	leaf     kind = iota
	least         // of the children
	greatest      // of the children
	guarded       // the first child or, if the guard holds, the greater of the two
)

// A lattice is an immutable piecewise linear function.
type lattice struct {
	kind       kind
	expression Expression
	children   []*lattice
	guard      []dense.Literal // a clause
	span       dag.Range
	leaves     int
	mass       int // terms in all leaves
}

func (s *System) leaf(e Expression) *lattice {
	return &lattice{expression: e, span: s.rangeOf(e), leaves: 1, mass: 1 + len(e.terms)}
}

func (s *System) constant(value rational.Number) *lattice { return s.leaf(Expression{offset: value}) }

// join is the least or the greatest of some lattices, without those that the ranges
// show to have no say.
func join(kind kind, children []*lattice) *lattice {
	// outer is the end of a range that lies towards the join's choice.
	order, outer, inner := 1, func(l *lattice) rational.Number { return l.span.High }, func(l *lattice) rational.Number { return l.span.Low }
	if kind == least {
		order, outer, inner = -1, inner, outer
	}
	surest := slices.MaxFunc(children, func(a, b *lattice) int { return order * inner(a).Compare(inner(b)) })
	joined := &lattice{kind: kind, span: surest.span}
	for _, child := range children {
		if child != surest && order*outer(child).Compare(inner(surest)) <= 0 {
			continue
		}
		joined.adopt(child)
		if kind == least {
			joined.span.Low = joined.span.Low.Min(child.span.Low)
		} else {
			joined.span.High = joined.span.High.Max(child.span.High)
		}
	}
	if len(joined.children) == 1 {
		return joined.children[0]
	}
	return joined
}

func (l *lattice) adopt(child *lattice) {
	l.children, l.leaves, l.mass = append(l.children, child), l.leaves+child.leaves, l.mass+child.mass
}

func guard(otherwise *lattice, clause []dense.Literal, then *lattice) *lattice {
	l := &lattice{kind: guarded, guard: clause, span: dag.Range{Low: otherwise.span.Low, High: otherwise.span.High.Max(then.span.High)}}
	l.adopt(otherwise)
	l.adopt(then)
	return l
}

// rebuilt is the same connective over changed children.
func (l *lattice) rebuilt(change func(*lattice) *lattice) *lattice {
	children := make([]*lattice, len(l.children))
	for index, child := range l.children {
		children[index] = change(child)
	}
	if l.kind == guarded {
		return guard(children[0], l.guard, children[1])
	}
	return join(l.kind, children)
}

// times is a positive multiple.
func (s *System) times(l *lattice, weight rational.Number) *lattice {
	switch {
	case weight.IsOne():
		return l
	case l.kind == leaf:
		return s.leaf(l.expression.Times(weight))
	}
	return l.rebuilt(func(child *lattice) *lattice { return s.times(child, weight) })
}

// plus distributes a sum, with a "least" outermost, since clauses are conjunctions first.
func (s *System) plus(a, b *lattice) *lattice {
	if a.kind == leaf && b.kind == leaf {
		return s.leaf(a.expression.plus(b.expression))
	}
	if a.kind == leaf || b.kind == least && a.kind != least {
		a, b = b, a
	}
	return a.rebuilt(func(child *lattice) *lattice { return s.plus(child, b) })
}

// A conjunction is clauses, which its holder may change. None at all is truth.
type conjunction [][]dense.Literal

func falsehood() conjunction { return conjunction{nil} }

func (c conjunction) isFalse() bool { return len(c) == 1 && len(c[0]) == 0 }

func (c conjunction) and(other conjunction) conjunction {
	if c.isFalse() || other.isFalse() {
		return falsehood()
	}
	return append(c, other...)
}

// mostDistributed is how many clauses a disjunction may multiply out to before a
// gate is worth its variable.
const mostDistributed = 8

func (s *System) or(a, b conjunction) conjunction {
	if len(a) < len(b) {
		a, b = b, a
	}
	switch {
	case len(b) == 0:
		return nil
	case b.isFalse():
		return a
	case len(a)*len(b) > mostDistributed:
		return s.or(conjunction{s.asClause(a)}, b)
	case len(a) == 1:
		return conjunction{append(a[0], b[0]...)}
	}
	var product conjunction
	for _, first := range a {
		for _, second := range b {
			product = append(product, slices.Concat(first, second))
		}
	}
	return product
}

// asClause is one clause that implies a conjunction, which is not truth.
func (s *System) asClause(c conjunction) []dense.Literal {
	if len(c) == 1 {
		return c[0]
	}
	gate := s.newGate()
	for _, clause := range c {
		s.Clauses = append(s.Clauses, append(clause, gate.Not()))
	}
	return []dense.Literal{gate}
}

func (s *System) nonNegative(e Expression, strict bool) conjunction {
	switch literal, truth := s.Literal(e, strict); {
	case literal != dense.None:
		return conjunction{{literal}}
	case truth:
		return nil
	}
	return falsehood()
}

// atLeast says that the lattice is at least, or above, a floor.
func (s *System) atLeast(l *lattice, floor *lattice, strict bool) (c conjunction) {
	switch {
	case dag.Bound{Low: floor.span.High, Strict: strict}.Holds(l.span.Low):
		return nil
	case !dag.Bound{Low: floor.span.Low, Strict: strict}.Holds(l.span.High):
		return falsehood()
	}
	switch l.kind {
	case leaf:
		return s.nonNegative(l.expression.plus(floor.expression.negated()), strict)
	case guarded:
		then := conjunction{slices.Clone(l.guard)}.and(s.atLeast(l.children[1], floor, strict))
		return s.or(s.atLeast(l.children[0], floor, strict), then)
	case least:
		for _, child := range l.children {
			c = c.and(s.atLeast(child, floor, strict))
		}
	case greatest:
		c = falsehood()
		for _, child := range l.children {
			c = s.or(c, s.atLeast(child, floor, strict))
		}
	}
	return c
}
