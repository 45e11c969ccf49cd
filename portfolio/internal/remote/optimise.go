package remote

import (
	"context"
	"math/big"
	"sync"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/portfolio/internal/cnfrace"
	"github.com/racesat/racesat/portfolio/internal/race"
	"github.com/racesat/racesat/portfolio/internal/weightedrace"
)

// optimisePart races on a weighted problem. Each better model goes to the coordinator, and to the other
// workers in the place of a clause: its true literals. They check it, and then have its cost as their bound.
func (w *worker) optimisePart(ctx context.Context, a *attendance, plan *race.Plan, p problem.Problem, asked part, send func(report)) (report, error) {
	var exchange cnfrace.Part
	asked.Channel, asked.Channels = 0, 1 // everyone needs every model
	leave, err := w.joinExchange(a, asked, &exchange)
	if err != nil {
		return report{}, err
	}
	defer leave()
	var beside sync.WaitGroup
	defer beside.Wait()
	ctx, end := context.WithCancel(ctx)
	defer end()
	hints := make(chan *cnf.Model)
	beside.Go(func() { passHints(ctx, exchange.Inbox, hints, p.Weighted.Variables()) })
	forward := forwardImprovements(ctx, &beside, func(r report) {
		exchange.Send([]cnfrace.Clause{{Literals: r.Trues}})
		send(r)
	})
	found, err := weightedrace.Solve(ctx, plan, p.Stated(), weightedrace.Link{Hints: hints, Improved: func(model *cnf.Model, _ *big.Int) {
		forward(report{Ending: improving, Status: portfolio.Satisfiable, Trues: truesOf(p, model)})
	}})
	r := reportOf(found.Outcome)
	r.Trues, r.LowerBound = truesOf(p, found.Model), found.LowerBound
	return r, err
}

func passHints(ctx context.Context, inbox <-chan []cnfrace.Clause, hints chan<- *cnf.Model, variables int) {
	var latest *cnf.Model
	for {
		waiting := hints
		if latest == nil {
			waiting = nil
		}
		select {
		case batch := <-inbox:
			if len(batch) == 1 {
				latest, _ = modelOf(batch[0].Literals, variables)
			}
		case waiting <- latest:
			latest = nil
		case <-ctx.Done():
			return
		}
	}
}

// keepCheaper is keep for a weighted problem.
func (s *solving) keepCheaper(result portfolio.Result) {
	best := &s.best
	if result.LowerBound != nil && (best.LowerBound == nil || result.LowerBound.Cmp(best.LowerBound) > 0) {
		best.LowerBound = result.LowerBound
	}
	improved := result.Cost != nil && (best.Cost == nil || result.Cost.Cmp(best.Cost) < 0)
	if improved {
		best.Status, best.Model, best.Cost = portfolio.Satisfiable, result.Model, result.Cost
	}
	if best.Cost != nil && best.LowerBound != nil && best.LowerBound.Cmp(best.Cost) > 0 {
		best.LowerBound = best.Cost
	}
	if improved {
		s.emit(portfolio.Event{Kind: portfolio.Improved, Model: best.Model, Cost: best.Cost, LowerBound: best.LowerBound})
	}
}
