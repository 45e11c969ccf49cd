// Package ant is the MAX-MIN ant colony of Moritz and Springer, "Solving
// Satisfiability with Ant Colony Optimization and Genetic Algorithms".
//
// Each literal has a pheromone. An ant draws each variable in proportion to
// pheromone^alpha * occurrences^beta of its two literals. After an iteration the
// pheromone evaporates, and the best ant adds its score, the weight of its true
// clauses, to its literals. Clauses that stay false gain weight, and a fading blur
// shakes the pheromone early on.
//
// Where the paper is silent or wrong, this package chooses:
//   - Occurrences are counted by literal, as the authors' program does; the
//     paper's count by variable would cancel out. A literal in no clause counts
//     as a half, so that neither value is ever impossible.
//   - The ceiling is where a literal settles that a perfect ant always takes, and
//     the floor is a share of it that falls with the number of variables.
//   - The clauses that gain weight are those false under the iteration's best ant.
//   - In a weighted problem, clauses start at their own weights.
//   - A colony may restart when it stops improving. The published one never does.
//
// The ants are drawn and scored together, a bit each, by internal/sat/sliced.
package ant

import (
	"context"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/solvers"
	"github.com/racesat/racesat/solvers/internal/bridge"
)

// Algorithm describes the solver and its parameters.
func Algorithm() solvers.Algorithm {
	return adapter.Algorithm{
		Name:  "ant",
		Help:  "ant colony optimisation with clause weights",
		Takes: contract.CNF,
		Can:   contract.Weigh,
		Parameters: []solvers.Parameter{
			{Name: "ants", Kind: solvers.Integer, Min: 1, Max: 65536, Default: "256", Help: "candidates in an iteration"},
			{Name: "alpha", Kind: solvers.Real, Min: 0, Max: 10, Default: "1", Help: "exponent of the pheromone in an ant's choice"},
			{Name: "beta", Kind: solvers.Real, Min: 0, Max: 10, Default: "0", Help: "exponent of a literal's occurrences in it"},
			{Name: "evaporation", Kind: solvers.Real, Min: 0.001, Max: 1, Default: "0.9", Help: "share of the pheromone lost in an iteration"},
			{Name: "floor", Kind: solvers.Real, Min: 0.001, Max: 1000, Default: "1.5", Help: "least pheromone, as ceiling * floor / variables"},
			{Name: "weight-period", Kind: solvers.Integer, Min: 0, Max: 1e9, Default: "128", Help: "evaluations between gains in the weight of false clauses; 0 for none"},
			{Name: "blur-period", Kind: solvers.Integer, Min: 0, Max: 1e9, Default: "3", Help: "iterations between blurs; 0 for none"},
			{Name: "blur-base", Kind: solvers.Real, Min: 0, Max: 1, Default: "0.9", When: "blur-period != 0", Help: "largest relative change of a blur at the start"},
			{Name: "blur-decline", Kind: solvers.Real, Min: 1, Max: 1e9, Default: "50", When: "blur-period != 0", Help: "iterations in which the blur fades by a factor of e"},
			{Name: "stagnation", Kind: solvers.Integer, Min: 0, Max: 1e9, Default: "0", Help: "iterations without a new best before a restart; 0 for never"},
		},
		New: func(settings solvers.Settings) adapter.Solver { return &solver{options: optionsOf(settings)} },
	}.Public()
}

type options struct {
	ants, weightPeriod, blurPeriod, stagnation             int
	alpha, beta, evaporation, floor, blurBase, blurDecline float64
}

func optionsOf(s solvers.Settings) options {
	return options{
		ants: s.Integer("ants"), weightPeriod: s.Integer("weight-period"), blurPeriod: s.Integer("blur-period"), stagnation: s.Integer("stagnation"),
		alpha: s.Real("alpha"), beta: s.Real("beta"), evaporation: s.Real("evaporation"), floor: s.Real("floor"),
		blurBase: s.Real("blur-base"), blurDecline: s.Real("blur-decline"),
	}
}

type solver struct {
	options options
	tally   bridge.Tally
}

func (s *solver) Solve(_ context.Context, request contract.Request, race solvers.Race) (contract.Reply, error) {
	costs := bridge.NewCosts(&request)
	formula := request.Formula
	scorer, err := bridge.NewScorer(request, s.options.ants, 32*int64(formula.Variables()))
	if err != nil {
		return contract.Reply{}, err
	}
	c := newColony(s.options, formula, scorer, race.Seed())
	if costs != nil {
		c.costs = costs
		c.restart()
	}
	for race.Spend(c.ticks()) {
		ants := int(race.Evaluate(int64(c.ants)))
		if ants == 0 {
			break
		}
		best := c.iterate(ants)
		s.tally.Saw(int(c.counts[best]), race)
		if costs != nil && !costs.Consider(scorer.Values(best), race) {
			break
		} else if costs == nil && c.counts[best] == 0 {
			return contract.Reply{Satisfied: true, Values: scorer.Values(best)}, nil
		}
		if race.Tracing() {
			race.Trace(c.sample(ants, ""))
		}
		if c.stagnant() {
			s.tally.Event(c.sample(ants, "restart"), race)
			c.restart()
		}
	}
	return contract.Reply{}, nil
}
