package remote

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"math/big"
	"sync"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/portfolio/internal/cnfrace"
	"github.com/racesat/racesat/portfolio/internal/fuzzyrace"
	"github.com/racesat/racesat/portfolio/internal/race"
	"github.com/racesat/racesat/portfolio/internal/trial"
)

var errSliceOver = errors.New("the slice is over")

func timeRun(ctx context.Context, p problem.Problem, options portfolio.Options, asked run) report {
	var trace bytes.Buffer
	if asked.Trace {
		options.Trace = &trace
	}
	outcome, result, err := trial.RunWithResult(ctx, p, options, asked.Timeout)
	if err != nil {
		return failure(err)
	}
	return report{
		Ending: finished, Status: result.Status, Trues: truesOf(p, result.Model), FuzzyModel: result.FuzzyModel,
		Limit: result.Limit, Reason: result.Reason, Outcome: outcome, Trace: trace.Bytes(),
	}
}

func (w *worker) solvePart(a *attendance, p problem.Problem, options portfolio.Options, j job, send func(report)) report {
	asked := *j.Part
	for _, other := range w.attended() {
		if other != a {
			other.node = nil // the memory is for one problem at a time
		}
	}
	var beside sync.WaitGroup
	defer beside.Wait()
	ctx, end := context.WithCancelCause(a.life)
	defer end(nil)
	own := raceOptions(options)
	own.Rank, own.Ranks = asked.Rank, max(1, asked.Ranks)
	plan, err := race.NewPlan(own, p.Kind(), p.Size())
	err = cmp.Or(options.Validate(), err)
	if err != nil {
		return failure(err)
	}
	afresh, searching := a.node == nil, func() { beside.Go(func() { watchSlice(ctx, a, asked, end) }) }
	var r report
	switch {
	case p.Boolean != nil && j.Proof != nil:
		searching()
		r, err = provePart(ctx, plan, p.Boolean, *j.Proof)
	case p.Boolean != nil:
		if afresh {
			a.node = cnfrace.NewNode(plan, p.Boolean)
		}
		r, err = w.searchPart(ctx, a, p.Boolean, asked, cnfrace.Part{Rank: own.Rank, Ranks: own.Ranks, Cube: asked.Cube, Searching: searching})
	case p.Weighted != nil:
		searching()
		r, err = w.optimisePart(ctx, a, plan, p, asked, send)
	default:
		searching()
		forward := forwardImprovements(ctx, &beside, send)
		var found fuzzyrace.Result
		found, err = fuzzyrace.Solve(ctx, plan, p.Fuzzy, fuzzyrace.Setting{Improved: func(model fuzzy.Model, _ *big.Rat) {
			forward(report{Ending: improving, Status: portfolio.Satisfiable, FuzzyModel: model})
		}})
		r = reportOf(found.Outcome)
		r.FuzzyModel, r.Limit, r.Nearest = found.Model, found.Limit, found.Nearest
	}
	if err != nil {
		return failure(err)
	}
	r.Afresh = afresh
	if r.Reason != "" && errors.Is(context.Cause(ctx), errSliceOver) && !r.TooLarge {
		r.Ending = handedBack
	}
	return r
}

func (w *worker) searchPart(ctx context.Context, a *attendance, formula *cnf.Formula, asked part, own cnfrace.Part) (report, error) {
	leave, err := w.joinExchange(a, asked, &own)
	if err != nil {
		return report{}, err
	}
	defer leave()
	found, err := a.node.Search(ctx, own)
	r := reportOf(found.Outcome)
	r.Trues, r.CubeOnly, r.Split = truesOf(problem.Problem{Boolean: formula}, found.Model), found.CubeOnly, found.Split
	return r, err
}

// watchSlice ends a cube's job after its slice. A racer then goes on until a job has
// waited for a while, or until it has more ranks to rely on than there are workers.
func watchSlice(ctx context.Context, a *attendance, asked part, end context.CancelCauseFunc) {
	for wait := asked.Slice; pause(ctx, wait); wait = beat {
		if asked.IsCube || a.crowding.Load() > 1 || int64(asked.Ranks) > a.workers.Load() {
			end(errSliceOver)
		}
	}
}

// forwardImprovements sends the latest model whenever the last has arrived, so that the search never waits.
func forwardImprovements(ctx context.Context, beside *sync.WaitGroup, send func(report)) func(report) {
	latest := make(chan report, 1)
	beside.Go(func() {
		for {
			select {
			case r := <-latest:
				send(r)
			case <-ctx.Done():
				return
			}
		}
	})
	return func(improvement report) {
		select {
		case <-latest:
		default:
		}
		latest <- improvement
	}
}
