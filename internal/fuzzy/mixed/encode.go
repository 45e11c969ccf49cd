package mixed

import (
	"slices"

	"github.com/racesat/racesat/internal/base/equations"
	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
)

const (
	// A sum of so few columns stands for itself wherever it is used.
	shortForm = 2
	// A longer one that is used once does too, but a deep nest must not take quadratic time.
	longestNested = 1000
	// So few operands of a maximum are compared with each other.
	fewOperands = 4
)

type encoder struct {
	*Program
	graph *dag.Graph
	plain bool

	uses    []int32 // by node
	wanted  []bool  // by reference: that it be high
	forms   []Form  // by node
	spans   []dag.Range
	demands []demand
	relaxer relaxer
}

// A demand is a bound that must hold where its guard is 1.
type demand struct {
	dag.Bound
	guard Form
	// inner says that it is on a sum before its clamp.
	inner bool
	name  Name
}

// Encode gives nil for a problem that is not piecewise linear. A plain program is for a certificate.
// Like all exact work on a graph, it ends through the graph's Watch.
func Encode(graph *dag.Graph, plain bool) *Program {
	e := &encoder{
		Program: &Program{}, graph: graph, plain: plain, uses: make([]int32, len(graph.Nodes)), wanted: make([]bool, 2*len(graph.Nodes)),
		forms: make([]Form, len(graph.Nodes)), spans: make([]dag.Range, len(graph.Nodes)), relaxer: newRelaxer(graph.Size()),
	}
	for _, span := range graph.Ranges() {
		// Bounds that cross are still rows, and refute themselves.
		e.newColumn(Column{Range: dag.Range{Low: span.Low, High: span.High.Max(span.Low)}})
	}
	if !e.countUses() {
		return nil
	}
	e.pushBounds()
	e.spreadWants()
	for index := range graph.Nodes {
		if plain := dag.RefTo(index); e.wanted[plain] || e.wanted[plain.Not()] {
			e.build(index)
		}
	}
	for _, d := range e.demands {
		e.meet(d)
	}
	if graph.Goal != dag.Satisfy {
		e.Objective = e.form(graph.Target.Formula)
	}
	return e.Program
}

// linear is a node as a Sum, a Minimum or Gödel's implication, if it is one. Otherwise it stays as it is.
func (e *encoder) linear(index int) dag.Node {
	node := e.graph.Nodes[index]
	if node.Operator != dag.Times && node.Operator != dag.Goguen {
		return node
	}
	scaled := func(place int, weight rational.Number) dag.Node {
		return dag.Node{Operator: dag.Sum, Operands: node.Operands[place : place+1], Weights: []rational.Number{weight}}
	}
	left, leftIsFixed := e.graph.ConstantOf(node.Operands[0])
	switch right, rightIsFixed := e.graph.ConstantOf(node.Operands[1]); {
	case node.Operator == dag.Times && leftIsFixed:
		return scaled(1, left)
	case node.Operator == dag.Times && rightIsFixed:
		return scaled(0, right)
	case node.Operator == dag.Goguen && leftIsFixed && !left.IsZero():
		return scaled(1, rational.One().Div(left))
	case node.Operator == dag.Goguen && (leftIsFixed || rightIsFixed && right.IsZero()):
		node.Operator = dag.Goedel
	}
	return node
}

func (e *encoder) countUses() (isLinear bool) {
	for _, bound := range e.graph.Bounds {
		e.uses[bound.Formula.Node()]++
	}
	if e.graph.Goal != dag.Satisfy {
		e.uses[e.graph.Target.Formula.Node()]++
		e.wanted[e.graph.Target.Formula] = true
	}
	for index := len(e.uses) - 1; index >= 0; index-- {
		if e.uses[index] == 0 {
			continue
		}
		node := e.linear(index)
		if node.Operator == dag.Times || node.Operator == dag.Goguen {
			return false
		}
		for _, operand := range node.Operands {
			e.uses[operand.Node()]++
		}
	}
	return true
}

// pushBounds takes each bound through the minima and maxima that nothing else uses.
func (e *encoder) pushBounds() {
	var pending []demand
	for index, bound := range slices.Backward(e.graph.Bounds) {
		pending = append(pending, demand{Bound: bound, guard: constant(rational.One()), name: Name{Place: int32(index), IsBound: true}})
	}
	for len(pending) > 0 {
		d := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		node, sign := e.linear(d.Formula.Node()), d.Formula&1
		switch {
		case d.Holds(rational.Number{}):
		case e.plain || !d.Holds(rational.One()) || e.uses[d.Formula.Node()] > 1 || node.Operator != dag.Sum && node.Operator != dag.Minimum:
			e.wanted[d.Formula], e.demands = true, append(e.demands, d)
		case node.Operator == dag.Sum:
			for _, operand := range node.Operands {
				e.wanted[operand^sign] = true
			}
			d.inner = true
			e.demands = append(e.demands, d)
		default:
			guards := slices.Repeat([]Form{d.guard}, len(node.Operands))
			if d.Formula.Negated() {
				guards = e.choose(d.guard, len(guards), d.Formula)
			}
			for place, operand := range node.Operands {
				d.Formula, d.guard = operand^sign, guards[place]
				pending = append(pending, d)
			}
		}
	}
}

func (e *encoder) choose(whole Form, count int, formula dag.Ref) []Form {
	choices, rest := e.choices(whole, count, formula)
	e.require(rest)
	return choices
}

func (e *encoder) spreadWants() {
	for formula := dag.Ref(len(e.wanted)); formula > 0; {
		formula--
		if !e.wanted[formula] {
			continue
		}
		node := e.linear(formula.Node())
		for place := range node.Operands {
			e.wanted[node.Rising(place)^formula&1] = true
		}
	}
}

func (e *encoder) form(formula dag.Ref) Form {
	if formula.Negated() {
		return e.forms[formula.Node()].complement()
	}
	return e.forms[formula.Node()]
}

func (e *encoder) span(formula dag.Ref) dag.Range {
	if formula.Negated() {
		return e.spans[formula.Node()].Not()
	}
	return e.spans[formula.Node()]
}

// reach is the range of a form over the columns' own.
func (e *encoder) reach(f Form) dag.Range {
	span := dag.Range{Low: f.Offset, High: f.Offset}
	for _, term := range f.Terms {
		span = span.Plus(e.Columns[term.Variable].Times(term.Weight)).Watched(e.graph.Watch)
	}
	return span
}

// require leaves out a row that always holds.
func (e *encoder) require(row Row) {
	if !(dag.Bound{Strict: row.Strict}).Holds(e.reach(row.Form).Low) {
		e.Rows = append(e.Rows, row)
	}
}

// unclamped is what a Sum is the clamp of, with its range.
func (e *encoder) unclamped(node *dag.Node) (sum Form, span dag.Range) {
	sum, span = constant(node.Offset), dag.Range{Low: node.Offset, High: node.Offset}
	for place, operand := range node.Operands {
		sum.add(e.form(operand), node.Weight(place))
		span = span.Plus(e.span(operand).Times(node.Weight(place))).Watched(e.graph.Watch)
	}
	sum.Terms = equations.Merged(sum.Terms)
	if !e.plain && (span.Low.Sign() < 0 || rational.One().Less(span.High)) {
		span = e.relaxer.narrow(span.Within(e.reach(sum)), sum, e.Columns)
	}
	return sum, span
}

func (e *encoder) build(index int) {
	switch node := e.linear(index); node.Operator {
	case dag.Constant:
		e.forms[index], e.spans[index] = constant(node.Offset), dag.Range{Low: node.Offset, High: node.Offset}
	case dag.Variable:
		e.forms[index], e.spans[index] = columnForm(node.Index), e.Columns[node.Index].Range
	case dag.Sum:
		e.buildSum(index, &node)
	case dag.Minimum:
		span := dag.Range{Low: rational.One(), High: rational.One()}
		for _, operand := range node.Operands {
			span = dag.Range{Low: span.Low.Min(e.span(operand).Low), High: span.High.Min(e.span(operand).High)}
		}
		e.cap(index, span, func(formula dag.Ref) { e.capMinimum(formula, &node) })
	default:
		e.cap(index, dag.Range{Low: e.span(node.Operands[1]).Low, High: rational.One()}, func(formula dag.Ref) { e.capGoedel(formula, &node) })
	}
}

// cap gives a node its column, and each side that is wanted its rows.
func (e *encoder) cap(index int, span dag.Range, rows func(formula dag.Ref)) {
	e.forms[index], e.spans[index] = e.newColumn(Column{Range: span}), span
	for _, formula := range []dag.Ref{dag.RefTo(index), dag.RefTo(index).Not()} {
		if e.wanted[formula] {
			rows(formula)
		}
	}
}

// atMost says that a formula's column is at most a form.
func (e *encoder) atMost(formula dag.Ref, place int, most Form) {
	e.require(Row{Form: most.minus(e.form(formula)), Name: Name{Formula: formula, Place: int32(place)}})
}

func (e *encoder) buildSum(index int, node *dag.Node) {
	sum, inner := e.unclamped(node)
	span := dag.Range{Low: inner.Low.Clamp(), High: inner.High.Clamp()}
	isUnclamped := span.Low.Equal(inner.Low) && span.High.Equal(inner.High)
	switch {
	case e.plain:
	case span.Low.Equal(span.High):
		e.forms[index], e.spans[index] = constant(span.Low), span
		return
	case isUnclamped && (len(sum.Terms) <= shortForm || e.uses[index] == 1 && (len(sum.Terms) <= longestNested || index == e.graph.Target.Formula.Node())):
		e.forms[index], e.spans[index] = sum, span
		return
	default:
		e.relaxer.note(len(e.Columns), sum, inner)
	}
	e.cap(index, span, func(formula dag.Ref) {
		own, least := sum, inner.Low
		if formula.Negated() {
			own, least = sum.complement(), inner.High.Complement()
		}
		if least.Sign() >= 0 {
			e.atMost(formula, 0, own)
			return
		}
		positive := e.newCase(Name{Formula: formula})
		e.atMost(formula, 0, own.plus(positive.complement(), least.Neg()))
		e.atMost(formula, 1, Form{}.plus(positive, e.span(formula).High))
	})
}

func (e *encoder) capMinimum(formula dag.Ref, node *dag.Node) {
	if !formula.Negated() {
		for place, operand := range node.Operands {
			e.atMost(formula, place, e.form(operand))
		}
		return
	}
	for place, chosen := range e.choose(constant(rational.One()), len(node.Operands), formula) {
		operand := node.Operands[place].Not()
		gap := e.span(formula).High.Sub(e.span(operand).Low)
		if !e.plain && len(node.Operands) <= fewOperands {
			var widest rational.Number
			for _, other := range node.Operands {
				widest = widest.Max(e.reach(e.form(other.Not()).minus(e.form(operand))).High)
			}
			gap = gap.Min(widest)
		}
		e.atMost(formula, place, e.form(operand).plus(chosen.complement(), gap))
	}
}

// capGoedel has a case for the comparison that makes the formula high.
func (e *encoder) capGoedel(formula dag.Ref, node *dag.Node) {
	a, b, holds := e.form(node.Operands[0]), e.form(node.Operands[1]), e.newCase(Name{Formula: formula})
	if !formula.Negated() {
		e.atMost(formula, 0, b.plus(holds, rational.One()))
		e.require(Row{Form: b.minus(a).plus(holds.complement(), rational.One()), Name: Name{Formula: formula, Place: 1}})
		return
	}
	e.atMost(formula, 0, b.complement())
	e.atMost(formula, 1, holds)
	e.require(Row{Form: a.minus(b).plus(holds.complement(), rational.Whole(2)), Strict: true, Name: Name{Formula: formula, Place: 2}})
}

func (e *encoder) meet(d demand) {
	var degree Form
	var span dag.Range
	if d.inner {
		node := e.linear(d.Formula.Node())
		degree, span = e.unclamped(&node)
		if d.Formula.Negated() {
			degree, span = degree.complement(), span.Not()
		}
	} else {
		degree, span = e.form(d.Formula), e.span(d.Formula)
	}
	slack := d.Low.Sub(span.Low).Max(rational.Number{})
	if d.Strict {
		slack = slack.Add(rational.One())
	}
	e.require(Row{degree.minus(constant(d.Low)).plus(d.guard.complement(), slack), d.Strict, d.name})
}
