package hillclimb

import (
	"math"

	"github.com/racesat/racesat/solvers"
	"github.com/racesat/racesat/solvers/internal/landscape"
)

type climber struct {
	options
	land     *landscape.Landscape
	random   *landscape.Sampler
	progress landscape.Progress

	point, trial []float64
	cost         float64
	placed       bool // the point has been drawn and scored
}

func newClimber(options options, land *landscape.Landscape, seed uint64) *climber {
	c := &climber{
		options: options, land: land, random: landscape.NewSampler(seed),
		point: make([]float64, land.Dimensions()), trial: make([]float64, land.Dimensions()),
	}
	c.restart()
	return c
}

func (c *climber) restart() {
	c.steps.Restart()
	c.progress.Restart()
	c.placed = false
}

// step evaluates one point.
func (c *climber) step() {
	if c.placed {
		c.propose()
	} else {
		c.random.Uniform(c.trial)
	}
	cost := c.land.Cost(c.trial)
	if !c.placed || cost <= c.cost || c.random.Float() < c.acceptWorse {
		c.point, c.trial, c.cost, c.placed = c.trial, c.point, cost, true
	}
	c.progress.Saw(cost)
}

// propose scales independent normal numbers, which point in every direction alike.
func (c *climber) propose() {
	var noise [1]float64
	c.random.Normals(noise[:])
	c.random.Normals(c.trial)
	squares := 1e-300 // never zero
	for _, x := range c.trial {
		squares += x * x
	}
	scale := c.steps.Next() * (1 + c.noise*noise[0]) / math.Sqrt(squares)
	trial := c.trial[:len(c.point)]
	for dimension, x := range c.point {
		trial[dimension] = landscape.Clamp(x + scale*trial[dimension])
	}
}

// sample gives the best score since the last restart, and the current one as the mean.
func (c *climber) sample(event string) solvers.Sample {
	return solvers.Sample{Best: 1 - min(c.progress.Record, c.cost), Mean: 1 - c.cost, Event: event}
}
