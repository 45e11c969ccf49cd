// Package cores is the core-guided optimiser: OLL (Andres, Kaufmann, Matheis and Schaub; for MaxSAT,
// Morgado, Dodaro and Marques-Silva).
//
// It assumes that nothing costs anything. Each set of assumptions that fails is a core: one of its
// literals must be paid for, so their least weight moves into the lower bound, and a totalizer
// charges for any further one. The cost of every model stays the same, while ever more of it is in
// the bound. It works from below, and so suits problems whose optimum breaks few wishes.
package cores

import (
	"context"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/solvers"
	"github.com/racesat/racesat/solvers/internal/learning"
	"github.com/racesat/racesat/solvers/internal/optimising"
)

// Algorithm describes the solver and its parameters.
func Algorithm() solvers.Algorithm {
	return adapter.Algorithm{
		Name:  "cores",
		Help:  "core-guided optimisation, which raises the lower bound",
		Takes: contract.Weighted,
		Can:   contract.Refute | contract.Share | contract.Weigh | contract.Optimise,
		Parameters: []solvers.Parameter{
			learning.Mode("focused-first"),
			optimising.Encoding("50"),
			{Name: "stratum-ratio", Kind: solvers.Real, Min: 1, Max: 1e19, Default: "2", Help: "ratio of the heaviest weight to the lightest among those that are first assumed together"},
			{Name: "minimise-effort", Kind: solvers.Real, Min: 0, Max: 100, Default: "4", Help: "shrinking and exhausting cores, as a multiple of the other work"},
			{Name: "exclusions", Kind: solvers.Switch, Default: "true", Help: "first find sets of wishes of which only one can be met"},
			{Name: "delay", Kind: solvers.Switch, Default: "true", Help: "encode cores only when no more are found without them"},
		},
		New: func(settings solvers.Settings) adapter.Solver { return solver{settings} },
	}.Public()
}

type solver struct{ settings solvers.Settings }

func (s solver) Solve(_ context.Context, request contract.Request, race solvers.Race) (contract.Reply, error) {
	setting := optimising.Setting{Options: learning.ModeOptions(s.settings, request, race), Encoding: s.settings.Integer("encoding")}
	setting.Phase = engine.PhaseFalse
	search := newSearch(optimising.New(setting, request, race), race, options{
		ratio: s.settings.Real("stratum-ratio"), effort: s.settings.Real("minimise-effort"),
		exclusions: s.settings.Switch("exclusions"), delay: s.settings.Switch("delay"), shuffle: request.Copy > 0,
	})
	search.run()
	return search.Reply()
}

type options struct {
	ratio, effort              float64
	exclusions, delay, shuffle bool
}
