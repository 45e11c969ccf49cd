// Package probsat is the local search of Balint and Schöning, "Choosing
// Probability Distributions for Stochastic Local Search and the Role of Make
// versus Break": take a false clause at random, and flip one of its variables
// with a probability that falls with the number of clauses the flip would break.
//
// It trades phases with clause learning. Its best assignments steer the cdcl
// workers' decisions, and when it has not improved for long it starts again from
// theirs, which have the long implication chains right that flipping cannot find.
package probsat

import (
	"context"
	"slices"

	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/internal/sat/exchange"
	"github.com/racesat/racesat/internal/sat/walk"
	"github.com/racesat/racesat/solvers"
	"github.com/racesat/racesat/solvers/internal/bridge"
)

const (
	automatic = iota
	polynomial
	exponential
)

// Algorithm describes the solver and its parameters.
func Algorithm() solvers.Algorithm {
	return adapter.Algorithm{
		Name:  "probsat",
		Help:  "local search that flips by the number of clauses broken",
		Takes: contract.CNF,
		Parameters: []solvers.Parameter{
			{Name: "distribution", Kind: solvers.Choice, Choices: []string{"auto", "polynomial", "exponential"}, Default: "auto",
				Help: "how a flip's weight falls with its breaks; auto is polynomial up to three literals a clause"},
			{Name: "exponent", Kind: solvers.Real, Min: 0, Max: 20, Default: "2.06", When: "distribution != exponential", Help: "polynomial weight: (offset + breaks)^-exponent"},
			{Name: "offset", Kind: solvers.Real, Min: 0.01, Max: 10, Default: "0.9", When: "distribution != exponential", Help: "see exponent"},
			{Name: "base", Kind: solvers.Real, Min: 0, Max: 100, Default: "0", When: "distribution != polynomial", Help: "exponential weight: base^-breaks; under 1 chooses by clause length"},
			{Name: "patience", Kind: solvers.Integer, Min: 0, Max: 1e9, Default: "1000",
				Help: "flips a variable without a new best before it takes cdcl's phases; 0 for never"},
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
	source, port := random.New(race.Seed()), request.Port
	state := bridge.NewWalk(formula, &source)
	weights := s.distribution(state.MeanLength())
	patience := int64(s.settings.Integer("patience")) * int64(formula.Variables())
	var improvedAt int64
	record, unsent := formula.Len()+1, false
	return s.tally.Walk(state, race, func(flips int64) {
		state.ProbSAT(weights, &source, flips)
		best, falses := state.Best()
		if falses < record {
			record, improvedAt, unsent = falses, state.Flips, true
			return
		}
		// A best is sent once the descent has slowed, as each costs a copy.
		if unsent && port != nil && state.Flips-improvedAt > int64(len(best)) {
			port.Suggest(exchange.LocalSearch, slices.Clone(best))
			unsent = false
		}
		if patience > 0 && state.Flips-improvedAt > patience {
			improvedAt = state.Flips
			if phases := port.Suggestion(exchange.ClauseLearning); len(phases) == len(best) && len(state.False()) > 0 {
				s.tally.Event(bridge.SampleOf(state, "restart"), race)
				state.Assign(phases)
				record = formula.Len() + 1
			}
		}
	}), nil
}

func (s *solver) distribution(meanLength float64) *walk.Distribution {
	kind, base := s.settings.Choice("distribution"), s.settings.Real("base")
	if kind == polynomial || kind == automatic && meanLength < 3.3 && base < 1 {
		return walk.Polynomial(s.settings.Real("offset"), s.settings.Real("exponent"))
	}
	if base < 1 {
		base = walk.BaseFor(meanLength)
	}
	return walk.Exponential(base)
}
