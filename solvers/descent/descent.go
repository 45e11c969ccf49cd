// Package descent is the solution-improving optimiser. It asks the clause-learning engine for a model
// that costs less than the best, again and again, until there is none.
//
// The bound is a knapsack constraint, which propagates without an encoding. Decisions follow the best
// model (Demirović and Stuckey), but always try the side that costs nothing first (Nadel). Between
// searches of the whole problem, it searches large neighbourhoods of the best model, whoever found it.
package descent

import (
	"context"
	"slices"

	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/internal/sat/knapsack"
	"github.com/racesat/racesat/internal/weighted/task"
	"github.com/racesat/racesat/solvers"
	"github.com/racesat/racesat/solvers/internal/learning"
	"github.com/racesat/racesat/solvers/internal/optimising"
)

// Algorithm describes the solver and its parameters.
func Algorithm() solvers.Algorithm {
	return adapter.Algorithm{
		Name:  "descent",
		Help:  "solution-improving search, of the whole problem and of large neighbourhoods",
		Takes: contract.Weighted,
		Can:   contract.Refute | contract.Share | contract.Weigh | contract.Optimise,
		Parameters: []solvers.Parameter{
			learning.Mode("focused-first"),
			optimising.Encoding("50"),
			{Name: "guided", Kind: solvers.Switch, Default: "true", Help: "decide as the best model has it, except to save a cost"},
			{Name: "neighbourhood-effort", Kind: solvers.Real, Min: 0, Max: 100, Default: "1", Help: "search of neighbourhoods, as a multiple of that of the whole problem"},
			{Name: "neighbourhood-conflicts", Kind: solvers.Integer, Min: 1, Max: 1e8, Default: "100", Help: "most conflicts in one neighbourhood at first"},
		},
		New: func(settings solvers.Settings) adapter.Solver { return solver{settings} },
	}.Public()
}

type solver struct{ settings solvers.Settings }

// A turn of the whole problem has so many conflicts.
const turnConflicts = 1000

type search struct {
	*optimising.Searcher
	race   contract.Race
	random random.Source

	objective int    // the engine's number for the bound
	upper     uint64 // that the engine is held below
	best      []dense.Value
	guided    bool
	phases    []dense.Value
}

func (s solver) Solve(_ context.Context, request contract.Request, race solvers.Race) (contract.Reply, error) {
	setting := optimising.Setting{Options: learning.ModeOptions(s.settings, request, race), Encoding: s.settings.Integer("encoding"), Exact: true}
	setting.Phase = engine.PhaseFalse
	t := request.Task
	d := &search{
		Searcher: optimising.New(setting, request, race), race: race, random: random.New(race.Seed()),
		upper: task.NoCost, guided: s.settings.Switch("guided"), phases: t.Cheapest(),
	}
	d.Impatient = true
	d.objective = d.Constrain(knapsack.Constraint{Terms: t.Objective, Limit: knapsack.Total(t.Objective)})
	d.Prefer(d.phases)
	effort, local := s.settings.Real("neighbourhood-effort"), int64(0)
	var neighbours *neighbourhoods
	for d.Going() {
		d.follow()
		if d.best == nil || float64(local) >= effort*float64(d.Ticks()-local) {
			d.Try(nil, turnConflicts)
			continue
		}
		if neighbours == nil {
			neighbours = newNeighbourhoods(d, int64(s.settings.Integer("neighbourhood-conflicts")))
		}
		before := d.Ticks()
		neighbours.searchOne()
		local += 1 + d.Ticks() - before
	}
	return d.Reply()
}

// follow holds the engine below the best model.
func (s *search) follow() {
	if s.Bounds.Upper == s.upper {
		return
	}
	s.upper = s.Bounds.Upper
	s.Tighten(s.objective, s.upper-1)
	s.best = s.Task.Complete(slices.Clone(s.Bounds.Values))
	s.Work.Count(int64(s.Task.Soft.Size() + len(s.best)/4))
	if !s.guided {
		s.Prefer(nil)
		return
	}
	copy(s.phases, s.best)
	for _, term := range s.Task.Objective {
		s.phases[term.Literal.Variable()] = term.Literal.Not().Sign()
	}
}
