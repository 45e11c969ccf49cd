package cnfrace

import (
	"context"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/portfolio/internal/race"
)

// Origin is the constraints that a formula encodes. The solvers that can take them get them as they are.
type Origin struct {
	// Shape, if not empty, stands for the one that the clauses have.
	Shape race.Shape
	Suits func(*race.Entrant) bool
	// Attempt returns a model, or nil and whether there is none.
	Attempt func(context.Context, *race.Entrant) (model *cnf.Model, refuted bool, err error)
	// Check stands for the formula's, since such a model need not fit the encoding's own variables.
	Check func(*cnf.Model) error
}

// SolveEncoding is Solve without a proof, for a formula with an Origin.
func SolveEncoding(ctx context.Context, plan *race.Plan, input *cnf.Formula, origin *Origin) (Result, error) {
	p := &problem{plan: plan, input: input, origin: origin}
	outcome, err := race.Solve(ctx, plan, p)
	return p.result(outcome), err
}

func (p *problem) attemptOrigin(ctx context.Context, e *race.Entrant) (race.Verdict, error) {
	switch model, refuted, err := p.origin.Attempt(ctx, e); {
	case err != nil:
		return race.Verdict{}, err
	case model != nil:
		return p.accept(model)
	case refuted:
		return p.refuted(e, nil), nil
	}
	return race.Verdict{}, nil
}

func (p *problem) check(model *cnf.Model) error {
	if p.origin != nil {
		return p.origin.Check(model)
	}
	return p.input.Check(model)
}

func (p *problem) shape() race.Shape {
	if p.origin != nil && p.origin.Shape != "" {
		return p.origin.Shape
	}
	return shapeOf(packed.View{Formula: p.input})
}
