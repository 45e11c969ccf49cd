// Package cmaes is Hansen's covariance matrix adaptation evolution strategy, as Brys,
// De Hauwere, De Cock and Nowé apply it in "Solving Satisfiability in Fuzzy Logics with
// Evolution Strategies".
//
// A generation is drawn from a Gaussian with a full covariance matrix. The mean moves
// to a weighted average of the best points, the matrix learns from their steps (rank
// mu) and from the mean's path (rank one), and a second path steers the step size. The
// constants are those of Hansen's tutorial, with positive weights. A point outside the
// box is neither scored nor repaired, but costs a penalty.
//
// The matrix is decomposed by Cholesky's method, every few generations, and not into
// eigenvectors. The samples have the same distribution, and the step-size path adds up
// their normal numbers directly (Krause, Arbonès and Igel). That takes a small part
// of the arithmetic, runs on the vector kernels, allocates nothing, and can pause after
// any row to let the race go on, which a library's routine cannot.
//
// Where the papers are silent, this package chooses:
//   - The first mean is uniform in the box.
//   - A point outside the box counts as an evaluation, so that a limit always ends a run.
//   - An improvement is a cost below the least since the last restart.
//   - The convergence tests have the tutorial's forms at float32's resolution, which is
//     that of the costs, and take the Cholesky factor's columns for the principal axes.
//   - A growing population (IPOP) works with either policy and keeps its share of
//     parents. It stops growing at a limit, or at the memory budget.
//   - In an exchange the mean takes over the variables of the bounds that another
//     searcher's point meets and it does not. The paths are forgotten, the matrix is kept.
//
// The landscape package scores the points, and turns them into exact models.
package cmaes

import (
	"context"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/solvers"
	"github.com/racesat/racesat/solvers/internal/bridge"
	"github.com/racesat/racesat/solvers/internal/landscape"
)

// Algorithm describes the solver and its parameters.
func Algorithm() solvers.Algorithm {
	return adapter.Algorithm{
		Name:  "cmaes",
		Help:  "covariance matrix adaptation evolution strategy on a fuzzy problem's degrees",
		Takes: contract.Fuzzy,
		Parameters: []solvers.Parameter{
			{Name: "population", Kind: solvers.Integer, Min: 2, Max: 65536, Default: "10", Help: "points in a generation (lambda)"},
			{Name: "parents", Kind: solvers.Integer, Min: 1, Max: 65536, Default: "5", Help: "best points, at most all but one, that the distribution learns from (mu)"},
			{Name: "step", Kind: solvers.Real, Min: 1e-6, Max: 10, Default: "0.3", Help: "standard deviation of a coordinate after a start or restart"},
			{Name: "penalty", Kind: solvers.Real, Min: 4, Max: 1e12, Default: "10000", Help: "cost of a point outside the box, per squared distance of its outside coordinates from 0.5"},
			{Name: "restart-policy", Kind: solvers.Choice, Choices: []string{"none", "convergence", "stagnation"}, Default: "stagnation", Help: "what makes the search start afresh"},
			{Name: "stagnation", Kind: solvers.Integer, Min: 0, Max: 1e9, Default: "1000", When: "restart-policy == stagnation", Help: "generations without a new best before a restart for stagnation; 0 for never"},
			{Name: "flat-cost", Kind: solvers.Real, Min: 0, Max: 1, Default: "1e-9", Help: "spread of recent costs at which the search has converged"},
			{Name: "least-step", Kind: solvers.Real, Min: 0, Max: 1, Default: "1e-7", Help: "standard deviation at which the search has converged"},
			{Name: "growth", Kind: solvers.Real, Min: 1, Max: 10, Default: "1", When: "restart-policy != none", Help: "factor by which a restart enlarges the population; 2 for IPOP"},
			{Name: "largest-population", Kind: solvers.Integer, Min: 2, Max: 65536, Default: "1280", When: "restart-policy != none", Help: "size at which the population stops growing"},
			{Name: "exchange-period", Kind: solvers.Integer, Min: 0, Max: 1e9, Default: "0", Help: "generations between exchanges of solved variables with other searchers; 0 for none"},
		},
		New: func(settings solvers.Settings) adapter.Solver { return &solver{options: optionsOf(settings)} },
	}.Public()
}

type options struct {
	population, parents, stagnation, largestPopulation, exchangePeriod int
	step, penalty, flatCost, leastStep, growth                         float64
	policy                                                             policy
}

func optionsOf(s solvers.Settings) options {
	return options{
		population: s.Integer("population"), parents: min(s.Integer("parents"), s.Integer("population")-1), stagnation: s.Integer("stagnation"),
		largestPopulation: s.Integer("largest-population"), exchangePeriod: s.Integer("exchange-period"),
		step: s.Real("step"), penalty: s.Real("penalty"), flatCost: s.Real("flat-cost"), leastStep: s.Real("least-step"), growth: s.Real("growth"),
		policy: policy(s.Choice("restart-policy")),
	}
}

type solver struct {
	options options
	tally   bridge.Tally
}

func (s *solver) Solve(_ context.Context, request contract.Request, race solvers.Race) (contract.Reply, error) {
	return landscape.Search(request, race, func(land *landscape.Landscape) error {
		if !land.Fits(footprint(s.options.population, land.Dimensions())) {
			return contract.ErrMemory
		}
		e := newStrategy(s.options, land, race.Seed())
		race.Count("population", int64(e.members))
		for e.generation(land.Evaluate(e.members)) {
			if race.Tracing() {
				race.Trace(e.ranking.Sample(e.points, ""))
			}
			switch {
			case e.restartDue():
				s.tally.Event(e.ranking.Sample(e.points, "restart"), race)
				e.grow()
				e.restart()
				race.Count("population", int64(e.members))
			case e.exchangeDue() && e.exchange():
				s.tally.Event(e.ranking.Sample(e.points, "exchange"), race)
			}
		}
		return nil
	})
}
