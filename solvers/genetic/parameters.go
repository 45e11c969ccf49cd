package genetic

import (
	"math"

	"github.com/racesat/racesat/solvers"
)

const (
	roulette = iota
	uniformSelection
	scaledRoulette
)

const (
	onePoint = iota
	uniformCrossover
)

func parameters() []solvers.Parameter {
	return []solvers.Parameter{
		{Name: "population", Kind: solvers.Integer, Min: 2, Max: 65536, Default: "64", Help: "chromosomes"},
		{Name: "elite-share", Kind: solvers.Real, Min: 0, Max: 1, Default: "0", Help: "share of the fittest that is never replaced"},
		{Name: "selection-rate", Kind: solvers.Real, Min: 0, Max: 1, Default: "1", Help: "share of the population bred anew in a generation"},
		{Name: "selection", Kind: solvers.Choice, Choices: []string{"roulette", "uniform", "scaled"}, Default: "scaled",
			Help: "how parents are drawn; scaled is a wheel on which each false clause divides the chance by pressure"},
		{Name: "pressure", Kind: solvers.Real, Min: 1, Max: 1000, Default: "4", When: "selection == scaled", Help: "see selection"},
		{Name: "crossover", Kind: solvers.Choice, Choices: []string{"one-point", "uniform"}, Default: "uniform", Help: "how two parents' genes are mixed"},
		{Name: "mutation-rate", Kind: solvers.Real, Min: 0, Max: 1, Default: "1", Help: "chance that an offspring has a gene flipped"},
		{Name: "guidance", Kind: solvers.Real, Min: 0, Max: 1, Default: "0", Help: "chance that a mutation or forcing takes the flip of best effect"},
		{Name: "guided-genes", Kind: solvers.Integer, Min: 1, Max: 1000, Default: "3", When: "guidance != 0", Help: "genes that a guided mutation compares"},
		{Name: "random-offspring", Kind: solvers.Integer, Min: 0, Max: 65536, Default: "0", Help: "offspring in a generation that are random, not bred"},
		{Name: "forced", Kind: solvers.Integer, Min: 0, Max: 65536, Default: "64", Help: "offspring in which a false clause is made true"},
		{Name: "seeded", Kind: solvers.Integer, Min: 0, Max: 65536, Default: "0", Help: "first chromosomes made by simulated annealing"},
		{Name: "seed-sweeps", Kind: solvers.Integer, Min: 1, Max: 1e6, Default: "5", When: "seeded != 0", Help: "passes over the variables in that annealing"},
		{Name: "catastrophes", Kind: solvers.Switch, Default: "true", Help: "now and then replace all but the elite by random chromosomes"},
		{Name: "catastrophe-deviation", Kind: solvers.Real, Min: 0, Max: 1e6, Default: "2.3", When: "catastrophes == true", Help: "one strikes when the fitness's standard deviation is below this"},
		{Name: "catastrophe-pause", Kind: solvers.Integer, Min: 1, Max: 1e9, Default: "60", When: "catastrophes == true", Help: "but not within so many generations of the last"},
		{Name: "catastrophe-period", Kind: solvers.Integer, Min: 1, Max: 1e9, Default: "800", When: "catastrophes == true", Help: "and at least once in so many"},
	}
}

type options struct {
	size, elites, brood                          int
	selection, crossover                         int
	pressure, mutationRate, guidance             float64
	guidedGenes, randoms, forced, seeded, sweeps int
	catastrophes                                 bool
	deviation                                    float64
	pause, period                                int
}

func optionsOf(s solvers.Settings) options {
	o := options{
		size: s.Integer("population"), selection: s.Choice("selection"), crossover: s.Choice("crossover"),
		pressure: s.Real("pressure"), mutationRate: s.Real("mutation-rate"), guidance: s.Real("guidance"), guidedGenes: s.Integer("guided-genes"),
		randoms: s.Integer("random-offspring"), forced: s.Integer("forced"), seeded: s.Integer("seeded"), sweeps: s.Integer("seed-sweeps"),
		catastrophes: s.Switch("catastrophes"), deviation: s.Real("catastrophe-deviation"),
		pause: s.Integer("catastrophe-pause"), period: s.Integer("catastrophe-period"),
	}
	portion := func(name string) int { return int(math.Round(s.Real(name) * float64(o.size))) }
	// There is always room for one offspring, and always one to fill it.
	o.elites = min(portion("elite-share"), o.size-1)
	o.brood = min(max(portion("selection-rate"), 1), o.size-o.elites)
	return o
}
