// Package relaxation is branch and cut: the clause-learning engine, with the problem's linear
// relaxation as its theory. It suits covering, packing and assignment, and sums that cannot all hold
// by counting.
//
// Rows join the linear program only when its solution breaks them. At the root, cliques and
// mixed-integer rounding cuts strengthen it. Its fractional variables are the decisions, chosen
// by pseudo-costs. When its bound passes the best model, the engine learns from the literals that the
// bound rests on (Achterberg's conflict analysis).
//
// Floating point only proposes multipliers. Each cut, bound and conflict is the sum of rows that they
// give in integers (Neumaier and Shcherbina; Devriendt, Gleixner and Nordström).
package relaxation

import (
	"context"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/internal/sat/knapsack"
	"github.com/racesat/racesat/internal/weighted/task"
	"github.com/racesat/racesat/solvers"
	"github.com/racesat/racesat/solvers/internal/optimising"
)

// Algorithm describes the solver and its parameters.
func Algorithm() solvers.Algorithm {
	return adapter.Algorithm{
		Name:  "relaxation",
		Help:  "branch and cut on the linear relaxation, with clause learning; gives up on large problems",
		Takes: contract.Weighted,
		Can:   contract.Refute | contract.Share | contract.Weigh | contract.Optimise,
		Parameters: []solvers.Parameter{
			{Name: "max-literals", Kind: solvers.Integer, Min: 0, Max: 1e8, Default: "1000000", Help: "most literals in a problem that is searched"},
			{Name: "cut-rounds", Kind: solvers.Integer, Min: 0, Max: 1e4, Default: "50", Help: "most rounds of cuts at the root"},
			{Name: "restart-conflicts", Kind: solvers.Integer, Min: 1, Max: 1e6, Default: "200", Help: "conflicts in the shortest run between restarts"},
		},
		New: func(settings solvers.Settings) adapter.Solver { return solver{settings} },
	}.Public()
}

type solver struct{ settings solvers.Settings }

func (s solver) Solve(_ context.Context, request contract.Request, race solvers.Race) (contract.Reply, error) {
	const bytesPerLiteral, bytesPerVariable = 300, 400
	t := request.Task
	if t.Size() > s.settings.Integer("max-literals") || bytesPerLiteral*int64(t.Size())+bytesPerVariable*int64(t.Variables()) > request.Memory {
		return contract.Reply{}, nil
	}
	setting := optimising.Setting{Options: engine.Plain(), Exact: true}
	setting.Mode, setting.ReluctantPeriod = engine.Stable, int64(s.settings.Integer("restart-conflicts"))
	setting.ShareGlue, setting.ShareSize = 2, 8
	searcher := optimising.New(setting, request, race)
	searcher.Impatient = true
	objective := searcher.Constrain(knapsack.Constraint{Terms: t.Objective, Limit: knapsack.Total(t.Objective)})
	theory := newTheory(searcher, request, race, s.settings.Integer("cut-rounds"))
	variables := make([]uint32, t.Variables())
	for variable := range variables {
		variables[variable] = uint32(variable)
	}
	searcher.Attach(theory, variables)
	for searcher.Going() {
		if upper := searcher.Bounds.Upper; upper != task.NoCost {
			searcher.Tighten(objective, upper-1)
			theory.tighten(upper - 1)
		}
		searcher.Try(nil, 0)
	}
	return searcher.Reply()
}
