package fuzzyrace

import (
	"context"
	"math/big"
	"slices"

	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/fuzzy/logarithm"
	"github.com/racesat/racesat/portfolio/internal/race"
	"github.com/racesat/racesat/profiles"
)

// Where an irrational model is known, a search for fractions gets so many epochs.
const fractionEpochs = 100

// A translation decides a problem of product logic by races on its image in logarithms.
type translation struct {
	*problem
	space   *logarithm.Space
	request logarithm.Request
	best    *logarithm.Point
	last    race.Outcome
}

// translate returns nil unless the problem has an image, and the race a solver that can refute one.
func (p *problem) translate() *translation {
	refutes := func(profile profiles.Profile) bool {
		return profile.Algorithm.Complete && adapter.Takes(profile.Algorithm, contract.Fuzzy)
	}
	if p.plan.NoPreprocess || !slices.ContainsFunc(p.plan.Profiles.Profiles, refutes) {
		return nil
	}
	space := logarithm.NewSpace(question(p.input))
	if space == nil {
		return nil
	}
	p.plan.Note("the products are sums of logarithms, which makes the problem linear")
	return &translation{problem: p, space: space}
}

// decide reports whether it has the answer, or has met a limit. An answer is the last outcome
// if there is no best point, and else that point, which is optimal after Unsatisfiable.
func (t *translation) decide(ctx context.Context) (ended bool, err error) {
	for _, bits := range []int{24, 80, 400} {
		for t.request.Bits = bits; ; {
			point, err := t.improve(ctx)
			if err != nil || t.last.Status != race.Satisfiable {
				return true, err
			} else if point == nil || t.best != nil && !t.best.Goal.High.Less(point.Goal.Low) {
				break
			}
			t.best, t.request.Beyond = point, point.Reached
			if t.input.Goal != dag.Maximize && t.input.Goal != dag.Minimize {
				return true, nil
			} else if point.Reached == nil {
				return false, nil
			}
		}
	}
	return false, nil
}

func (t *translation) race(ctx context.Context, image *logarithm.Image) (race.Outcome, []rational.Number, error) {
	found, err := t.aside(ctx, image.Graph, t.Epochs)
	values, _, _ := image.Values(found.Model)
	return found.Outcome, values, err
}

// improve looks for any model, and then for a good one at a fixed scale. The point is nil if none could be decoded.
func (t *translation) improve(ctx context.Context) (point *logarithm.Point, err error) {
	image := t.space.Image(t.request)
	var values []rational.Number
	t.last, values, err = t.race(ctx, image)
	if t.last.Status != race.Satisfiable {
		return nil, err
	}
	// The first scale gives plain numbers, and the second leaves an optimum room.
	scales := []rational.Number{rational.New(1, 2), rational.New(1, 64)}
	if t.input.Goal == dag.Maximize || t.input.Goal == dag.Minimize {
		scales = []rational.Number{image.ScaleAt(values).Min(scales[1])}
	} else if point := image.Decode(values); point != nil && (!t.space.HasBases() || !image.ScaleAt(values).Less(scales[0])) {
		return point, nil
	}
	for _, scale := range scales {
		fixed := t.request
		fixed.Scale = scale
		scaled := t.space.Image(fixed)
		if _, better, err := t.race(ctx, scaled); err != nil {
			return nil, err
		} else if better != nil && point == nil {
			point = scaled.Decode(better)
		}
		if point != nil {
			return point, nil
		}
	}
	return image.Decode(values), nil
}

// solveProducts reports whether it has left the Result, which it does not for a point that it may not enclose.
func (p *problem) solveProducts(ctx context.Context) (solved bool, err error) {
	t := p.translate()
	if t == nil {
		return false, nil
	}
	if ended, err := t.decide(ctx); !ended || err != nil {
		return false, err
	}
	p.result.Outcome = t.last
	if t.best == nil {
		return true, nil
	}
	optimises := p.input.Goal == dag.Maximize || p.input.Goal == dag.Minimize
	p.result.Status = race.Satisfiable
	if optimises && t.last.Status == race.Unsatisfiable {
		p.result.Status = race.Optimum
	}
	model := t.best.Fractions()
	if model == nil && t.best.Goal.Low.Equal(t.best.Goal.High) {
		model, err = t.findFractions(ctx, optimises)
	}
	switch {
	case err != nil:
		return false, err
	case model != nil:
		return true, p.takeFractions(model, optimises)
	case !p.Enclose:
		p.result = Result{}
		return false, nil
	}
	p.result.Enclosure = map[string]Interval{}
	for index, name := range p.input.Names {
		p.result.Enclosure[name] = Interval{t.best.Values[index].Low.Big(), t.best.Values[index].High.Big()}
	}
	if optimises {
		p.result.Interval = ordered(reported(p.input, t.best.Goal.Low), reported(p.input, t.best.Goal.High))
	}
	return true, nil
}

func ordered(a, b *big.Rat) *Interval {
	if a.Cmp(b) > 0 {
		a, b = b, a
	}
	return &Interval{a, b}
}

// findFractions tries the problem as it is, since a corner of its models may be irrational where others are not.
func (t *translation) findFractions(ctx context.Context, optimises bool) ([]rational.Number, error) {
	graph := *question(t.input)
	if optimises {
		graph.Goal, graph.Bounds = dag.Satisfy, append(slices.Clip(graph.Bounds), dag.Bound{Formula: graph.Target.Formula, Low: t.best.Goal.Low})
	}
	direct := newProblem(t.plan.Quiet(), boxed(&graph), Setting{Epochs: fractionEpochs})
	outcome, err := race.Solve(ctx, direct.plan, direct)
	if outcome.Status != race.Satisfiable {
		return nil, err
	}
	values, _, _ := graph.Values(direct.result.Model)
	return values, err
}

func (p *problem) takeFractions(values []rational.Number, optimises bool) error {
	model := fuzzy.Model(p.input.Model(values))
	if err := p.stated.Check(model); err != nil {
		return err
	}
	if optimises {
		degree, err := Degree(p.input, model)
		if err != nil {
			return err
		}
		p.result.Degree = degree.Big()
		p.Improved(model, p.result.Degree)
	}
	p.result.Model = model
	return nil
}
