package fuzzyrace

import (
	"errors"

	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/portfolio/internal/race"
)

// aim is what incomplete solvers must reach. Each step ends a race, so by creeping they could keep
// the complete ones from ever finishing. The more steps they have taken, the longer the next must be.
func (p *problem) aim() rational.Number {
	const freeSteps, shortest = 3, 12 // the first stride is the rest of the way, halved so often
	if p.strides <= freeSteps {
		return p.better.Low
	}
	stride := p.better.Low.Complement().Mul(rational.New(1, 2<<max(0, shortest+freeSteps-p.strides)))
	return p.better.Low.Add(stride)
}

// step takes the outcome of a race for a better model. It returns the whole problem's, or
// else raises the bound for the next race.
func (p *problem) step(outcome race.Outcome) (*race.Outcome, error) {
	best := &p.result
	if outcome.Status != race.Satisfiable && best.Model == nil {
		return &outcome, nil
	}
	best.Reason = outcome.Reason
	if outcome.Winner != nil {
		best.Winner = outcome.Winner
	}
	switch {
	case outcome.Status == race.Unknown:
		return &best.Outcome, nil
	case outcome.Status == race.Unsatisfiable && p.better.Strict:
		best.Status = race.Optimum
		return &best.Outcome, nil
	case outcome.Status == race.Unsatisfiable:
		best.Limit = reported(p.input, p.better.Low)
		return &best.Outcome, nil
	}
	model, err := p.checkedModel()
	if err != nil {
		return nil, err
	}
	degree, err := Degree(p.input, model)
	if err != nil {
		return nil, err
	}
	reached := oriented(p.input, p.input.Scale.Inverse(degree))
	if !p.better.Holds(reached) {
		return nil, errors.New("checking the model: it is no better than the last")
	}
	best.Status, best.Model, best.Degree = race.Satisfiable, model, degree.Big()
	p.Improved(model, best.Degree)
	if p.found.bySearcher && p.lineup.Count(contract.Refute) > 0 && !p.whole.Graph.HasProducts() {
		p.strides++
	}
	switch supremum := p.found.supremum; {
	case reached.IsOne():
		best.Status = race.Optimum
		return &best.Outcome, nil
	case supremum != nil && reached.Less(*supremum):
		// Without this jump, the steps towards a degree that is only approached would never end.
		p.better = &dag.Bound{Low: *supremum}
	default:
		p.better = &dag.Bound{Low: reached, Strict: true}
	}
	return nil, nil
}
