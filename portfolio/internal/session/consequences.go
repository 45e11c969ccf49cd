package session

import (
	"context"
	"errors"
	"slices"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/portfolio/internal/cnfrace"
	"github.com/racesat/racesat/portfolio/internal/race"
)

// minimise tries the failed assumptions without each in turn, and drops all that a refutation did
// not use. Those that are needed go first, so their part of the trail stays.
func (s *Session) minimise(ctx context.Context, query Query, result cnfrace.Result) (cnfrace.Result, error) {
	failed := slices.Compact(slices.Sorted(slices.Values(result.Failed)))
	for needed := 0; needed < len(failed) && result.Reason == ""; {
		query.Assumptions = slices.Concat(failed[:needed], failed[needed+1:])
		switch without, err := s.decide(ctx, &query); {
		case err != nil:
			return cnfrace.Result{}, err
		case without.Status == race.Satisfiable:
			needed++
		case without.Status == race.Unsatisfiable:
			slices.Sort(without.Failed)
			failed = slices.Compact(without.Failed)
			if without.Hearsay != "" {
				result.Hearsay = without.Hearsay
			}
		default:
			result.Reason = without.Reason
		}
	}
	result.Failed = failed
	return result, nil
}

// Implied is portfolio.Incremental's.
func (s *Session) Implied(assumptions []cnf.Literal) (implied []cnf.Literal, consistent bool, err error) {
	if err := s.admit("assumption", assumptions); err != nil || s.dead {
		return nil, false, err
	}
	s.busy, s.freezeAll = true, true
	defer s.release()
	query, f := &Query{Assumptions: assumptions}, &s.front
	tooLarge := func() error { return errors.New(s.plan.OutOfMemory().Reason) }
	switch fits, err := s.pose(query); {
	case err != nil:
		return nil, false, err
	case !fits:
		return nil, false, tooLarge()
	case !f.load(context.Background(), query):
		return nil, false, errNoLearner
	}
	switch found := f.engine.Reach(s.call.Assumptions, nil, f.link); {
	case s.bridge != nil && s.bridge.fault != nil:
		return nil, false, s.bridge.takeFault()
	case found == engine.OutOfMemory:
		return nil, false, tooLarge()
	case found == engine.Unsatisfiable:
		return nil, false, nil
	}
	for variable := range s.input.Names {
		positive := dense.Positive(uint32(variable))
		if literal := s.input.Named(positive) * cnf.Literal(f.engine.Assumed(positive)); literal != 0 {
			implied = append(implied, literal)
		}
	}
	return byVariable(implied), true, nil
}

func byVariable(literals []cnf.Literal) []cnf.Literal {
	slices.SortFunc(literals, func(a, b cnf.Literal) int { return a.Variable() - b.Variable() })
	return literals
}

// Backbone asks for a model that breaks any of the literals that all so far have had, until there is
// none (Biere, Froleyks and Wang). Its phases are against them all, so one model rules out many.
func (s *Session) Backbone(ctx context.Context, assumptions []cnf.Literal) ([]cnf.Literal, cnfrace.Result, error) {
	first, err := s.Ask(ctx, Query{Assumptions: assumptions})
	if first.Status != race.Satisfiable {
		return nil, first, err
	}
	own := s.call.Steering
	defer func() { s.call.Steering = own }()
	phases := make([]dense.Value, len(s.input.Names))
	if s.front.seat != nil {
		s.call.Steering.Phases, s.call.Steering.Order = phases, nil
	}
	var flips []cnf.Literal
	for variable := range phases {
		if literal := s.input.Named(dense.Positive(uint32(variable))); literal != 0 {
			phases[variable] = dense.ValueOf(!first.Model.Holds(literal))
			flips = append(flips, literal*cnf.Literal(phases[variable]))
		}
	}
	for len(flips) > 0 {
		other, err := s.Ask(ctx, Query{Assumptions: assumptions, Clause: flips})
		if other.Status == race.Unknown {
			return nil, other, err
		} else if other.Status == race.Unsatisfiable {
			first.Hearsay = other.Hearsay
			break
		}
		flips = slices.DeleteFunc(flips, func(flip cnf.Literal) bool {
			if other.Model.Holds(flip) {
				phases[s.input.Find(flip).Variable()] = dense.Unknown
			}
			return other.Model.Holds(flip)
		})
	}
	for index := range flips {
		flips[index] = -flips[index]
	}
	return byVariable(flips), first, nil
}
