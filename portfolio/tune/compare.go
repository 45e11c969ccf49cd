package tune

import (
	"context"
	"errors"
	"time"

	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/profiles"
)

// duel races a set against an earlier one, as solve would run them.
type duel struct {
	runner *runner
	plan   plan
	names  [2]string
	sets   [2]*profiles.Set
	number uint64 // keeps the seeds of two duels apart
}

// pair is the PAR-2 of the starting and the tuned set on one file and seed.
type pair struct {
	file  int
	costs [2]float64
}

// compare makes passes through the files with new seeds, for as long as a pair is sure to fit.
func (d duel) compare(ctx context.Context, stage string, files []int, seeds int, end float64) (Comparison, error) {
	runner, source := d.runner, random.New(d.plan.seed+2+d.number)
	runner.note = "racing the sets on " + stage + " files"
	files = shuffled(files, &source)
	var pairs []pair
	for number := 0; number < seeds*len(files) && runner.elapsed+2*d.plan.timeout <= end; number++ {
		pass, place := number/len(files), number%len(files)
		next, seed := pair{file: files[place]}, uint32(source.Uint64())
		for turn := range 2 {
			side := (pass + place + turn) % 2 // each goes first as often, on every file
			wanted := job{Stage: stage, Contender: d.names[side], File: next.file, Seed: seed, Limit: microseconds(d.plan.timeout)}
			outcome, err := runner.run(ctx, wanted, d.sets[side], runner.options.Workers, d.plan.budget)
			if errors.Is(err, errOutOfTime) {
				return summarize(pairs, d.plan.timeout, &source), nil
			} else if err != nil {
				return Comparison{}, err
			}
			next.costs[side] = outcome.PAR2(time.Duration(d.plan.timeout * float64(time.Second)))
		}
		pairs = append(pairs, next)
	}
	return summarize(pairs, d.plan.timeout, &source), nil
}

// summarize weighs files equally, though the last pass may not have reached them all.
func summarize(pairs []pair, timeout float64, source *random.Source) Comparison {
	counts, gains := map[int]float64{}, map[int]float64{}
	for _, p := range pairs {
		counts[p.file]++
	}
	c := Comparison{Files: len(counts), Runs: len(pairs)}
	var differences []float64
	for _, p := range pairs {
		weight := 1 / counts[p.file] / float64(len(counts))
		c.StartPAR2 += weight * p.costs[0]
		c.TunedPAR2 += weight * p.costs[1]
		if p.costs[0] <= timeout {
			c.StartSolved++
		}
		if p.costs[1] <= timeout {
			c.TunedSolved++
		}
		differences = append(differences, weight*(p.costs[0]-p.costs[1]))
		gains[p.file] += p.costs[0] - p.costs[1]
	}
	for _, gain := range gains {
		if gain > 0 {
			c.FilesFaster++
		}
	}
	c.Chance = chanceOf(differences, source)
	return c
}

// chanceOf is a one-sided randomization test, which assumes nothing about tails: how
// often is the sum as large when the two sides of each pair are swapped at random?
func chanceOf(differences []float64, source *random.Source) float64 {
	const draws = 1999
	observed, asLarge := sum(differences), 1.0
	for range draws {
		total := 0.0
		for _, difference := range differences {
			total += difference * float64(source.Sign())
		}
		if total >= observed {
			asLarge++
		}
	}
	return asLarge / (draws + 1)
}
