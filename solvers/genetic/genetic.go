// Package genetic is the genetic algorithm of Moritz and Springer, "Solving
// Satisfiability with Ant Colony Optimization and Genetic Algorithms".
//
// Fitness is the number of true clauses, or their weight. A generation selects parents, breeds and
// mutates offspring, forces a false clause true in some, and lets them replace
// members outside the elite. When the population has become too alike, a
// catastrophe replaces all but the elite by random members.
//
// Where the paper is silent, this package chooses:
//   - The selection rate is the share of the population that is bred anew in a
//     generation, and those replaced are drawn at random from outside the elite.
//   - The mutation rate is the chance that an offspring has one gene flipped.
//   - Among equally fit members the younger rank first, so the elite can drift.
//   - The roulette wheel can be scaled: near a model all raw fitnesses are almost
//     equal, and the published wheel selects almost uniformly.
//
// The paper's two proposals are here too: uniform crossover, and guidance, by which
// a mutation or a forcing takes the flip of best effect among its candidates.
//
// Chromosomes are packed bits. The offspring are transposed and scored together by
// internal/sat/sliced.
package genetic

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
		Name:       "genetic",
		Help:       "a genetic algorithm with forcing and catastrophes",
		Takes:      contract.CNF,
		Can:        contract.Weigh,
		Parameters: parameters(),
		New:        func(settings solvers.Settings) adapter.Solver { return &solver{options: optionsOf(settings)} },
	}.Public()
}

type solver struct {
	options options
	tally   bridge.Tally
}

func (s *solver) Solve(_ context.Context, request contract.Request, race solvers.Race) (contract.Reply, error) {
	costs := bridge.NewCosts(&request)
	formula := request.Formula
	own := int64(s.options.size)*int64(formula.Variables()/4+64) + 8*int64(formula.Size()) + 20*int64(formula.Len())
	scorer, err := bridge.NewScorer(request, s.options.brood, own)
	if err != nil {
		return contract.Reply{}, err
	}
	p := newPopulation(s.options, formula, scorer, race)
	if costs != nil {
		p.weigh(costs, formula)
	}
	considered := int64(-1)
	for going := p.found(); len(p.members) > 0; {
		switch loss := int64(p.members[0].Key()); {
		case costs == nil:
			s.tally.Saw(int(loss), race)
			if loss == 0 {
				return contract.Reply{Satisfied: true, Values: p.fittest()}, nil
			}
		case loss != considered:
			going, considered = costs.Consider(p.fittest(), race) && going, loss
		default:
			going = going && costs.Open()
		}
		if race.Tracing() {
			race.Trace(p.sample(""))
		}
		switch {
		case !going:
			return contract.Reply{}, nil
		case p.catastropheDue():
			s.tally.Event(p.sample("catastrophe"), race)
			going = p.catastrophe()
		default:
			going = p.generation()
		}
	}
	return contract.Reply{}, nil
}
