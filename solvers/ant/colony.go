package ant

import (
	"math"

	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/sat/sliced"
	"github.com/racesat/racesat/solvers"
	"github.com/racesat/racesat/solvers/internal/bridge"
)

type colony struct {
	options
	formula *packed.Formula
	costs   *bridge.Costs
	scorer  *sliced.Scorer
	score   func() // fills counts and losses; benchmarks replace it with a plain loop
	random  random.Source

	pheromones  []float64 // by literal
	attractions []float64 // by variable: (negative / positive occurrences)^beta
	totalWeight float64

	counts, losses []int64 // by ant: the number and the weight of its false clauses
	falses         []int

	iteration, unweighted int // unweighted counts evaluations since weights last rose
	record                int64
	recordAt              int
}

func newColony(options options, formula *packed.Formula, scorer *sliced.Scorer, seed uint64) *colony {
	c := &colony{
		options: options, formula: formula, scorer: scorer, random: random.New(seed),
		pheromones: make([]float64, 2*formula.Variables()), attractions: make([]float64, formula.Variables()),
		counts: make([]int64, 64*scorer.Words()), losses: make([]int64, 64*scorer.Words()),
	}
	c.score = func() {
		scorer.Evaluate()
		scorer.WeighFalse(c.counts, c.losses)
	}
	occurrences := make([]float64, len(c.pheromones))
	for clause := range formula.Clauses() {
		for _, literal := range clause {
			occurrences[literal]++
		}
	}
	for variable := range c.attractions {
		c.attractions[variable] = math.Pow(max(occurrences[2*variable+1], 0.5)/max(occurrences[2*variable], 0.5), c.beta)
	}
	c.restart()
	return c
}

func (c *colony) restart() {
	c.totalWeight, c.iteration, c.record, c.recordAt = float64(c.costs.Weigh(c.scorer, c.formula)), 0, math.MaxInt64, 0
	_, ceiling := c.limits()
	for literal := range c.pheromones {
		c.pheromones[literal] = ceiling
	}
}

func (c *colony) limits() (floor, ceiling float64) {
	ceiling = max(c.totalWeight, 1) / c.evaporation
	return ceiling * min(c.floor/float64(len(c.attractions)), 0.5), ceiling
}

func (c *colony) ticks() int64 {
	return 2*c.scorer.Ticks() + int64(len(c.attractions)*(1+c.scorer.Words()/2))
}

func (c *colony) stagnant() bool { return c.stagnation > 0 && c.iteration-c.recordAt >= c.stagnation }

// iterate sends out the ants and learns from the first so many. It returns the one
// with the fewest false clauses or, if there are costs, the best.
func (c *colony) iterate(ants int) (nearest int) {
	c.iteration++
	c.draw()
	c.score()
	best := 0
	for ant, loss := range c.losses[:ants] {
		if loss < c.losses[best] {
			best = ant
		}
		if c.counts[ant] < c.counts[nearest] {
			nearest = ant
		}
	}
	distance := c.counts[nearest]
	if c.costs != nil {
		nearest, distance = best, c.losses[best]
	}
	if distance < c.record {
		c.record, c.recordAt = distance, c.iteration
	}
	c.deposit(best)
	c.reweigh(best, ants)
	if c.blurPeriod > 0 && c.iteration%c.blurPeriod == 0 {
		c.blur()
	}
	return nearest
}

func (c *colony) draw() {
	words := c.scorer.Words()
	for variable, attraction := range c.attractions {
		against := c.pheromones[2*variable+1] / c.pheromones[2*variable]
		if c.alpha != 1 {
			against = math.Pow(against, c.alpha)
		}
		chance := uint32(min(0x1p32/(1+against*attraction), math.MaxUint32))
		for word := range words {
			c.scorer.SetWord(variable, word, c.random.Coins(chance))
		}
	}
}

func (c *colony) deposit(best int) {
	floor, ceiling := c.limits()
	score, kept := c.totalWeight-float64(c.losses[best]), 1-c.evaporation
	for literal := dense.Literal(0); int(literal) < len(c.pheromones); literal += 2 {
		taken := literal ^ dense.Literal(dense.Bit(!c.scorer.Holds(best, literal)))
		c.pheromones[taken] = clamp(c.pheromones[taken]*kept+score, floor, ceiling)
		c.pheromones[taken.Not()] = clamp(c.pheromones[taken.Not()]*kept, floor, ceiling)
	}
}

// clamp spares the care that min and max take over NaN.
func clamp(value, floor, ceiling float64) float64 {
	if value < floor {
		return floor
	}
	if value > ceiling {
		return ceiling
	}
	return value
}

func (c *colony) reweigh(best, ants int) {
	c.unweighted += ants
	if c.weightPeriod == 0 || c.unweighted < c.weightPeriod {
		return
	}
	c.falses = c.scorer.AppendFalse(c.falses[:0], best)
	for ; c.unweighted >= c.weightPeriod; c.unweighted -= c.weightPeriod {
		for _, clause := range c.falses {
			c.totalWeight += float64(dense.Bit(c.scorer.Raise(clause)))
		}
	}
}

func (c *colony) blur() {
	reach := c.blurBase * math.Exp(-float64(c.iteration)/c.blurDecline)
	if reach < 0x1p-53 {
		return // it would change no value
	}
	floor, ceiling := c.limits()
	for literal, pheromone := range c.pheromones {
		c.pheromones[literal] = clamp(pheromone*(1+reach*(2*c.random.Float()-1)), floor, ceiling)
	}
}

func (c *colony) sample(ants int, event string) solvers.Sample {
	sample := bridge.SampleOfCounts(c.scorer.Clauses(), c.counts[:ants], c.scorer.Diversity())
	sample.Event = event
	return sample
}
