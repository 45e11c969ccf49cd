// Package weightedwalk is local search for weighted problems, with dynamic weights (Lei and Cai's
// SATLike; Chu, Cai and Luo's NuWLS).
//
// It flips a variable that lowers the weight of what is false, the best of a sample. Where there is
// none, the false constraints gain weight, and so do the false soft clauses if the assignment is no
// better than the best. It thus keeps crossing the edge of the hard constraints, where the good
// models are. A sum counts by how far it is over its limit.
package weightedwalk

import (
	"context"

	"github.com/racesat/racesat/internal/base/meter"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/weighted/task"
	"github.com/racesat/racesat/solvers"
)

// Algorithm describes the solver and its parameters.
func Algorithm() solvers.Algorithm {
	return adapter.Algorithm{
		Name:  "weighted-walk",
		Help:  "local search for weighted problems, with dynamic clause weights",
		Takes: contract.Weighted,
		Can:   contract.Weigh | contract.Optimise,
		Parameters: []solvers.Parameter{
			{Name: "sample", Kind: solvers.Integer, Min: 1, Max: 1e4, Default: "50", Help: "improving variables of which the best is flipped"},
			{Name: "hard-step", Kind: solvers.Real, Min: 0.01, Max: 1000, Default: "1", Help: "gain of a false constraint, in mean soft weights"},
			{Name: "soft-ceiling", Kind: solvers.Integer, Min: 1, Max: 1e6, Default: "300", Help: "most times its own weight that a soft clause can have"},
			{Name: "smoothing", Kind: solvers.Real, Min: 0, Max: 1, Default: "0.003", Help: "chance that true clauses lose weight, instead of false ones gaining"},
			{Name: "restart-flips", Kind: solvers.Integer, Min: 1, Max: 1e12, Default: "100000", Help: "flips without a better model before it starts again from the best"},
			{Name: "variation", Kind: solvers.Real, Min: 1, Max: 1000, Default: "8", Help: "most factor by which a new start changes the hard step and the smoothing"},
		},
		New: func(settings solvers.Settings) adapter.Solver {
			return solver{
				sample: settings.Integer("sample"), hardStep: max(1, int64(unit*settings.Real("hard-step"))), ceiling: int64(settings.Integer("soft-ceiling")),
				smoothing: settings.Real("smoothing"), patience: int64(settings.Integer("restart-flips")), variation: settings.Real("variation"),
			}
		},
	}.Public()
}

type solver struct {
	sample                      int
	hardStep, ceiling, patience int64
	smoothing, variation        float64
}

const (
	// A batch has at most so many flips.
	batch = 256
	// A model is offered only when the walk has done so many times the work that checking it takes.
	workPerOffer                                      = 4
	bytesPerLiteral, bytesPerClause, bytesPerVariable = 24, 56, 64
)

func (s solver) Solve(_ context.Context, request contract.Request, race solvers.Race) (contract.Reply, error) {
	t, ledger := request.Task, request.Ledger
	if bytesPerLiteral*int64(t.Size())+bytesPerClause*int64(t.Hard.Len()+len(t.Objective))+bytesPerVariable*int64(t.Variables()) > request.Memory {
		return contract.Reply{}, nil
	}
	work := &meter.Meter{Spend: race.Spend}
	defer work.Flush()
	// Where most clauses are soft, nothing else improves a first model as fast.
	request.Claim(float64(dense.Bit(t.Soft.Len() > t.Hard.Len())))
	w := newWalk(s, t, race.Seed())
	if !work.Charge(3 * t.Size()) {
		return contract.Reply{}, nil
	}
	bounds, offered, restarts := ledger.Bounds(), int64(0), int64(0)
	w.restart(bounds.Values)
	for record := int64(0); !bounds.Closed() && work.Charge(w.takeTicks()); {
		flips := race.Evaluate(batch)
		before := w.bestCost
		w.run(flips)
		if w.bestCost < before {
			record = w.flips
		}
		race.Count("flips", w.flips)
		if w.bestCost < bounds.Upper && (w.bestCost <= bounds.Lower || work.Ticks()-offered > workPerOffer*int64(t.Size())) {
			ledger.Offer(w.best)
			work.Count(int64(t.Size()))
			offered = work.Ticks()
		}
		if flips == 0 {
			break
		}
		bounds = ledger.Bounds()
		// It has a full share for as long again as it took to find its last model that led the race.
		if work.Ticks() > 2*workPerOffer*int64(t.Size()) {
			request.Claim(float64(dense.Bit(work.Ticks() < 2*offered)))
		}
		lost := w.bestCost == task.NoCost && bounds.Values != nil && restarts == 0
		if lost || w.flips-record > s.patience && w.bestCost >= bounds.Upper {
			restarts, record = restarts+1, w.flips
			race.Count("restarts", restarts)
			w.vary(s)
			w.restart(bounds.Values)
		}
	}
	if w.bestCost < bounds.Upper {
		ledger.Offer(w.best)
	}
	return contract.Reply{}, nil
}
