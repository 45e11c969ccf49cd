// Package ddfw is a local search that weighs clauses: Ishtaiwi, Thornton, Sattar and
// Pham's "divide and distribute fixed weights", with the linear transfer of Chowdhury,
// Codel and Heule. It flips the variable that gains most weight, and where none
// gains, each false clause takes weight from its heaviest true neighbour.
//
// On a small formula, part of the work goes to short tries: from random starts, and
// from starts that are sampled under guesses at how a model may have been hidden.
package ddfw

import (
	"context"

	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/sat/walk"
	"github.com/racesat/racesat/solvers"
	"github.com/racesat/racesat/solvers/internal/bridge"
)

const batchVisits = walk.VisitsPerTick << 16

// Algorithm describes the solver and its parameters.
func Algorithm() solvers.Algorithm {
	return adapter.Algorithm{
		Name:  "ddfw",
		Help:  "local search that moves weight from true clauses to false ones",
		Takes: contract.CNF,
		Parameters: []solvers.Parameter{
			{Name: "first-transfer", Kind: solvers.Real, Min: 0.01, Max: 1, Default: "0.2", Help: "the share of its weight that a clause gives the first time"},
			{Name: "transfer-rate", Kind: solvers.Real, Min: 0, Max: 1, Default: "0.05", Help: "the share of its weight that it gives later"},
			{Name: "transfer-base", Kind: solvers.Real, Min: 0.01, Max: 1, Default: "0.1", Help: "what it gives on top of that, in starting weights"},
			{Name: "stranger", Kind: solvers.Real, Min: 0, Max: 1, Default: "0.2", Help: "the chance that a random clause gives, not the heaviest neighbour"},
			{Name: "neighbours", Kind: solvers.Integer, Min: 1, Max: 1e6, Default: "1000", Help: "the clauses of each literal among which the heaviest is sought"},
			{Name: "restart-interval", Kind: solvers.Integer, Min: 0, Max: 1e6, Default: "5000", Help: "steps a variable between restarts, times Luby's sequence; 0 for never"},
			{Name: "scout-effort", Kind: solvers.Real, Min: 0, Max: 1, Default: "0.5", Help: "the share of the early work that goes to short tries from random and sampled starts"},
		},
		New: func(settings solvers.Settings) adapter.Solver { return &solver{settings: settings} },
	}.Public()
}

type solver struct {
	settings solvers.Settings
	tally    bridge.Tally
}

func (s *solver) Solve(_ context.Context, request contract.Request, race solvers.Race) (contract.Reply, error) {
	formula := request.Formula
	if formula.Variables() > walk.MaxWeightedVariables || footprint(formula) > request.Memory {
		return contract.Reply{}, contract.ErrMemory
	}
	source := random.New(race.Seed())
	state := walk.NewWeighted(bridge.NewWalk(formula, &source))
	transfer := &walk.Transfer{
		First: s.settings.Real("first-transfer"), Rate: s.settings.Real("transfer-rate"), Base: s.settings.Real("transfer-base"),
		Stranger: s.settings.Real("stranger"), Neighbours: s.settings.Integer("neighbours"),
	}
	scout := newScout(formula, s.settings.Real("scout-effort"), transfer, &source)
	restarts := schedule{unit: int64(s.settings.Integer("restart-interval")) * int64(formula.Variables())}
	// A batch counts in full, so it is sized to end by its steps about when its visits run out.
	steps := int64(1)
	return s.tally.WalkBy(func() int64 { return steps }, state.State, race, func(allowed int64) {
		if scout.due(state.Visits) {
			scout.advance(state, allowed)
			return
		}
		taken := state.DDFW(transfer, &source, allowed, state.Visits+batchVisits)
		steps = taken + 1 + taken/16
		if restarts.due(taken) && len(state.False()) > 0 {
			s.tally.Restart(state.State, &source, race)
			state.Reset()
		}
	}), nil
}

func footprint(formula *packed.Formula) int64 {
	bytes := 10*int64(formula.Size()) + 26*int64(formula.Len()) + 24*int64(formula.Variables())
	if formula.Size() <= largestScouted {
		return 2 * bytes
	}
	return bytes
}
