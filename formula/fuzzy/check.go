package fuzzy

import (
	"fmt"
	"math/big"

	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/text/numeral"
)

// Check returns nil if the model gives every variable a degree and meets every
// bound, in exact arithmetic. If the goal is a proof, the model must also refute
// the conclusion. The error names the first broken bound by its line, or else by
// which call of [Problem.Bound] made it. Names that the problem lacks are ignored.
func (p *Problem) Check(model Model) error {
	degrees, err := p.evaluate(model)
	if err != nil {
		return err
	}
	graph := p.graph()
	for index, bound := range graph.Bounds {
		if degree := degrees.Of(bound.Formula); !bound.Holds(degree) {
			return broken(bound, p.box().Origin(index), degree)
		}
	}
	if graph.Goal != dag.Prove {
		return nil
	}
	if degree := degrees.Of(graph.Target.Formula); graph.Target.Holds(degree) {
		return fmt.Errorf("the conclusion has degree %s, which meets its bound of %s, so this is no countermodel",
			numeral.Format(degree), numeral.Format(graph.Target.Low))
	}
	return nil
}

func broken(bound dag.Bound, origin dag.Origin, degree rational.Number) error {
	subject, limit, demand := fmt.Sprintf("formula %d", origin.Number), bound.Low, "at least"
	if origin.Line > 0 {
		subject = fmt.Sprintf("the formula of line %d", origin.Line)
	}
	if origin.Label != "" {
		subject += " (" + origin.Label + ")"
	}
	switch {
	case bound.Strict:
		demand = "above"
	case origin.Upper:
		degree, limit, demand = degree.Complement(), limit.Complement(), "at most"
	}
	return fmt.Errorf("%s has degree %s, but must be %s %s", subject, numeral.Format(degree), demand, numeral.Format(limit))
}

// Degree computes a formula's degree exactly. The model must give every variable
// of the problem a degree, but need not meet the bounds. It is an error if
// products make a fraction longer than 2^18 bits.
func (p *Problem) Degree(f Formula, model Model) (*big.Rat, error) {
	query := p.query(dag.Satisfy, f)
	ref := query.Target.Formula
	degrees, err := p.evaluate(model, ref)
	if err != nil {
		return nil, err
	}
	return query.Scale.Of(degrees.Of(ref)).Big(), nil
}

func (p *Problem) evaluate(model Model, others ...dag.Ref) (dag.Degrees, error) {
	values, lacking, whole := p.graph().Values(model)
	switch {
	case whole:
		return p.graph().Evaluate(values, others...)
	case model[lacking] == nil:
		return nil, fmt.Errorf("the variable %s has no degree", lacking)
	}
	return nil, fmt.Errorf("the variable %s has degree %s, outside [0, 1]", lacking, model[lacking].RatString())
}
