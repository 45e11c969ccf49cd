package fuzzy

import (
	"fmt"
	"math/big"

	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
)

// Term is a multiple of a formula's degree.
type Term struct {
	Weight  *big.Rat
	Formula Formula
}

type term struct {
	weight  rational.Number
	formula dag.Ref
}

// Sum returns a linear sum, with weights of any size and sign. Its value may lie outside [0, 1], so only
// a goal can take it, and anything else panics.
func (p *Problem) Sum(terms ...Term) Formula {
	formula, scale := linear(p.graph(), p.termsOf(terms))
	return Formula{p, formula, &scale}
}

// Mean returns the weighted mean of the degrees. To maximize that of some rules makes them soft.
// It panics unless the weights are at least zero, and some are above it.
func (p *Problem) Mean(terms ...Term) Formula {
	formula, scale := linear(p.graph(), p.termsOf(terms))
	if !scale.Offset.IsZero() || !hasWeight(p.termsOf(terms)) {
		panic("fuzzy: a mean needs a weight above zero, and none below")
	}
	return Formula{problem: p, ref: formula}
}

func hasWeight(terms []term) bool {
	for _, next := range terms {
		if !next.weight.IsZero() {
			return true
		}
	}
	return false
}

func (p *Problem) termsOf(terms []Term) (own []term) {
	for _, next := range terms {
		if next.Weight == nil {
			panic("fuzzy: a weight is nil")
		}
		own = append(own, term{rational.FromBig(next.Weight), p.own(next.Formula)})
	}
	return own
}

// linear gives a sum as a formula that never saturates, and the scale between the two.
func linear(graph *dag.Graph, terms []term) (dag.Ref, dag.Scale) {
	var scale dag.Scale
	for _, next := range terms {
		scale = dag.Scale{Factor: scale.Factor.Add(next.weight.Abs()), Offset: scale.Offset.Add(next.weight.Min(rational.Number{}))}
	}
	if scale.Factor.IsZero() {
		return graph.AddConstant(rational.Number{}), dag.Scale{}
	}
	var parts []dag.Ref
	for _, next := range terms {
		if next.weight.Sign() < 0 {
			next.formula = next.formula.Not()
		}
		if share := next.weight.Abs().Div(scale.Factor); !share.IsOne() {
			next.formula = join(graph, dag.Times, graph.AddConstant(share), next.formula)
		}
		parts = append(parts, next.formula)
	}
	return join(graph, dag.Sum, parts...), scale
}

// Maximize asks for the model that gives f its highest degree. Like every goal, it replaces any earlier one since NextQuery.
func (p *Problem) Maximize(f Formula) { p.box().Ask(p.query(dag.Maximize, f)) }

// Minimize asks for the model that gives f its lowest degree.
func (p *Problem) Minimize(f Formula) { p.box().Ask(p.query(dag.Minimize, f)) }

// Range asks for the narrowest interval that holds f's degree in every model.
func (p *Problem) Range(f Formula) {
	query := p.query(dag.Maximize, f)
	query.IsRange = true
	p.box().Ask(query)
}

// Prove asks whether f has at least the degree in every model. It panics unless the degree is in [0, 1], or f is a Sum.
func (p *Problem) Prove(f Formula, degree *big.Rat) { p.prove(f, degree, false) }

// ProveAtMost is Prove for an upper bound.
func (p *Problem) ProveAtMost(f Formula, degree *big.Rat) { p.prove(f, degree, true) }

func (p *Problem) prove(f Formula, degree *big.Rat, upper bool) {
	if f.scale == nil || degree == nil {
		mustBeDegree(degree)
	}
	p.box().Ask(proving(p.graph(), p.query(dag.Prove, f), rational.FromBig(degree), upper))
}

// proving completes a query with the value that its sum is to reach, or not to pass.
func proving(graph *dag.Graph, query dag.Query, value rational.Number, upper bool) dag.Query {
	query.Target.Low, query.Scale = query.Scale.Inverse(value), dag.Scale{}
	if upper {
		query.Target = dag.Bound{Formula: query.Target.Formula.Not(), Low: query.Target.Low.Complement()}
	}
	if rational.One().Less(query.Target.Low) {
		query.Target.Formula = graph.AddConstant(rational.Number{})
	}
	query.Target.Low = query.Target.Low.Clamp()
	return query
}

func (p *Problem) query(goal dag.Goal, f Formula) (query dag.Query) {
	if f.scale != nil {
		query.Scale, f.scale = *f.scale, nil
	}
	query.Goal, query.Target.Formula = goal, p.own(f)
	return query
}

// NextQuery keeps the goal, so that the next one is a further query about the same bounds.
func (p *Problem) NextQuery() { p.box().Keep() }

// Queries returns a problem for each goal, in order, or else the problem itself. Each has all the bounds.
// Formulas do not carry over to them.
func (p *Problem) Queries() (problems []*Problem) {
	for _, query := range p.box().Queries() {
		problems = append(problems, (*Problem)(p.box().Asking(query)))
	}
	if problems == nil {
		return []*Problem{p}
	}
	return problems
}

// Label names the latest Bound, for messages and in a written file. It panics if there is none.
func (p *Problem) Label(label string) {
	if p.box().Stated() == 0 {
		panic(fmt.Sprintf("fuzzy: there is no bound to label %q", label))
	}
	p.box().Label(label)
}
