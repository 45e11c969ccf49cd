package portfolio

import (
	"context"
	"errors"

	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/internal/dag"
	"github.com/racesat/racesat/internal/narrow"
	"github.com/racesat/racesat/internal/rational"
)

// optimize races for a model, then for a better one, and so on until there is none.
// So all workers share the bound, any solver can raise it, and each step is checked.
func (s *fuzzySolving) optimize(ctx context.Context, part narrow.Part) (Result, error) {
	var best Result
	// asAsked converts a degree of the formula that is maximized to the user's, and back.
	asAsked := func(degree rational.Number) rational.Number {
		if s.input.Goal == dag.Minimize {
			return degree.Complement()
		}
		return degree
	}
	for better := (dag.Bound{}); ; {
		if err := s.race(ctx, part, &better); err != nil || s.last.Status != Satisfiable && best.FuzzyModel == nil {
			return s.last, err
		}
		best.Workers, best.Reason = s.last.Workers, s.last.Reason
		if s.last.Winner != nil {
			best.Winner = s.last.Winner
		}
		switch {
		case s.last.Status == Unknown:
			return best, nil
		case s.last.Status == Unsatisfiable && better.Strict:
			best.Status = Optimum
			return best, nil
		case s.last.Status == Unsatisfiable:
			best.Limit = asAsked(better.Low).Big()
			return best, nil
		}
		model, degree, err := s.checkedDegree()
		if err != nil {
			return Result{}, err
		}
		if !better.Holds(asAsked(degree)) {
			return Result{}, errors.New("checking the model: it is no better than the last")
		}
		best.Status, best.FuzzyModel, best.Degree = Satisfiable, model, degree.Big()
		s.plan.emit(Event{Kind: Improved, FuzzyModel: model, Degree: best.Degree})
		if better = (dag.Bound{Low: asAsked(degree), Strict: true}); better.Low.IsOne() {
			best.Status = Optimum
			return best, nil
		}
		// Without this jump, the steps towards a degree that is only approached would never end.
		if supremum := s.job.outcome(s.last).supremum; supremum != nil && better.Low.Less(*supremum) {
			better = dag.Bound{Low: *supremum}
		}
	}
}

// checkedDegree is checkedModel, with the degree of the goal's formula.
func (s *fuzzySolving) checkedDegree() (fuzzy.Model, rational.Number, error) {
	model, err := s.checkedModel()
	if err != nil {
		return nil, rational.Number{}, err
	}
	values, _, _ := s.input.Values(model)
	degrees, err := s.input.Evaluate(values)
	if err != nil {
		return nil, rational.Number{}, err
	}
	return model, degrees.Of(s.input.Target.Formula), nil
}
