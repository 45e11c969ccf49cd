package models

import (
	"context"
	"errors"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/portfolio/internal/cnfrace"
	"github.com/racesat/racesat/portfolio/internal/race"
	"github.com/racesat/racesat/portfolio/internal/session"
)

// block is for a set without a clause learner. It races again for each model, with a clause against the last.
func (l *listing) block(ctx context.Context, found cnfrace.Result) (_ race.Outcome, err error) {
	solver := session.New(l.plan)
	for clause := range l.Formula.Clauses() {
		err = errors.Join(err, solver.Add(clause))
	}
	for err == nil && found.Status == race.Satisfiable {
		model, against := cnf.NewModel(l.variables), []cnf.Literal(nil)
		for number, shown := range l.shown {
			literal := l.input.Named(dense.Positive(uint32(number)))
			literal *= cnf.Literal(dense.ValueOf(found.Model.Holds(literal)))
			model.Set(literal)
			if shown {
				against = append(against, -literal)
			}
		}
		if !l.yieldVariants(ctx, model) {
			if l.last != nil {
				return found.Outcome, nil
			}
			return race.Stopped(ctx), nil
		}
		if err := solver.Add(against); err != nil {
			return race.Outcome{}, err
		}
		found, err = solver.Ask(ctx, session.Query{})
	}
	return found.Outcome, err
}
