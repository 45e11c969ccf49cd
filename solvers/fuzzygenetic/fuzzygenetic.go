// Package fuzzygenetic is the algorithm of Saray Villamizar, Badr and Abraham, "An
// Enhanced Fuzzy-Genetic Algorithm to Solve Satisfiability Problems".
//
// It searches a Boolean formula with real genes in [0, 1], rounded at a half to
// read a candidate. Fitness is the formula's value under the product norm, kept as
// a logarithm, with a clause the probabilistic sum of its literals. The variables
// are cut into chunks, and a round evolves one chunk while the rest stand still.
// No gene may lie within sigma of a half, where genes would stall.
//
// The paper solves only a conjunction of literals. For any formula, this package chooses:
//   - The next chunk is one with a variable of a false clause, so a chunk is repeated
//     until it is solved, and revisited when a neighbour's change breaks a shared clause.
//   - A round ends early when its fittest member makes all of the chunk's clauses true.
//   - Crossover cuts each gene's 32 bits at a point of its own, mutation draws a gene
//     anew, and selection is by tournament.
//   - Two additions get it out of local optima, and the published profile turns both
//     off: a chunk can be gathered around the false clause instead of being fixed,
//     and a clause that a round leaves false can gain weight, an exponent in the product.
package fuzzygenetic

import (
	"context"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/internal/sat/walk"
	"github.com/racesat/racesat/solvers"
	"github.com/racesat/racesat/solvers/internal/bridge"
)

// Algorithm describes the solver and its parameters.
func Algorithm() solvers.Algorithm {
	return adapter.Algorithm{
		Name:  "fuzzy-genetic",
		Help:  "a genetic algorithm on real genes under the product norm, chunk by chunk",
		Takes: contract.CNF,
		Can:   contract.Weigh,
		Parameters: []solvers.Parameter{
			{Name: "population", Kind: solvers.Integer, Min: 2, Max: 4096, Default: "12", Help: "chromosomes"},
			{Name: "generations", Kind: solvers.Integer, Min: 1, Max: 1e6, Default: "3", Help: "most generations in a round on one chunk"},
			{Name: "chunk", Kind: solvers.Integer, Min: 1, Max: 1024, Default: "4", Help: "variables in a chunk"},
			{Name: "chunking", Kind: solvers.Choice, Choices: []string{"fixed", "gathered"}, Default: "gathered", Help: "runs of consecutive variables, or neighbours of a false clause"},
			{Name: "crossover-rate", Kind: solvers.Real, Min: 0, Max: 1, Default: "0.85", Help: "chance that a gene is crossed"},
			{Name: "mutation-rate", Kind: solvers.Real, Min: 0, Max: 1, Default: "0.01", Help: "chance that a gene is drawn anew"},
			{Name: "clones", Kind: solvers.Integer, Min: 0, Max: 4096, Default: "1", Help: "copies of the fittest in the next generation"},
			{Name: "tournament", Kind: solvers.Integer, Min: 1, Max: 64, Default: "2", Help: "a parent is the fittest of so many"},
			{Name: "sigma", Kind: solvers.Real, Min: 0, Max: 0.5, Default: "0.4", Help: "genes are kept this far from a half"},
			{Name: "weight-step", Kind: solvers.Real, Min: 0, Max: 100, Default: "1", Help: "weight gained by a clause that a round leaves false"},
		},
		New: func(settings solvers.Settings) adapter.Solver { return &solver{options: optionsOf(settings)} },
	}.Public()
}

type options struct {
	size, generations, chunk, clones, tournament   int
	gathered                                       bool
	crossoverRate, mutationRate, sigma, weightStep float64
}

func optionsOf(s solvers.Settings) options {
	return options{
		size: s.Integer("population"), generations: s.Integer("generations"), chunk: s.Integer("chunk"), gathered: s.Choice("chunking") == 1,
		clones: min(s.Integer("clones"), s.Integer("population")-1), tournament: s.Integer("tournament"),
		crossoverRate: s.Real("crossover-rate"), mutationRate: s.Real("mutation-rate"), sigma: s.Real("sigma"), weightStep: s.Real("weight-step"),
	}
}

type solver struct {
	options options
	tally   bridge.Tally
}

func (s *solver) Solve(_ context.Context, request contract.Request, race solvers.Race) (contract.Reply, error) {
	costs := bridge.NewCosts(&request)
	formula := request.Formula
	search := newSearch(s.options, walk.New(formula.Variables(), formula.Clauses()), race.Seed())
	if costs != nil {
		search.minimise(costs, race)
		return contract.Reply{}, nil
	}
	var rounds int64
	return s.tally.WalkBy(func() int64 { return int64(s.options.size) }, search.state, race, func(candidates int64) {
		if candidates == int64(s.options.size) && search.step() {
			rounds++
			race.Count("rounds", rounds)
		}
		if race.Tracing() {
			race.Trace(search.sample())
		}
	}), nil
}
