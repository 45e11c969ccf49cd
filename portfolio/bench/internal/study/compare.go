package study

import (
	"math"
	"slices"

	"github.com/racesat/racesat/portfolio/bench/internal/statistics"
)

// Comparison sets two contenders side by side. The First has the lower PAR-2.
type Comparison struct {
	First, Second string
	// Pairs has their mean PAR-2 on each file, or with one file on each seed. Seeds on a
	// file are not independent evidence about other files, so they are not pooled.
	Pairs [][2]float64
	// Ratio is the geometric mean of the Second's cost over the First's.
	Ratio float64
	// SignedRank tests the logarithms of those ratios, so that slow files weigh no more.
	statistics.SignedRank
	// Adjusted is P after Holm's correction for all the pairs of contenders.
	Adjusted float64
}

// Comparisons has every pair of contenders, beginning with those of the best. Only
// files and seeds that both have run are compared.
func (p Part) Comparisons() (comparisons []Comparison) {
	var chances []float64
	for place, first := range p.Standings {
		for _, second := range p.Standings[place+1:] {
			pairs := p.pair(first.Runs, second.Runs)
			var differences []float64
			for _, pair := range pairs {
				differences = append(differences, math.Log(pair[1])-math.Log(pair[0]))
			}
			test := statistics.Wilcoxon(differences)
			chances = append(chances, test.P)
			comparisons = append(comparisons, Comparison{First: first.Name, Second: second.Name, Pairs: pairs, Ratio: math.Exp(statistics.Mean(differences)), SignedRank: test})
		}
	}
	for index, adjusted := range statistics.Holm(chances) {
		comparisons[index].Adjusted = adjusted
	}
	return comparisons
}

func (p Part) pair(first, second []Run) (pairs [][2]float64) {
	others := map[Key]float64{}
	for _, run := range second {
		others[Key{File: run.File, Seed: run.Seed}] = p.Cost(run)
	}
	var counts []float64
	places := map[Key]int{}
	for _, run := range first {
		unit := Key{File: run.File, Seed: run.Seed}
		other, both := others[unit]
		if !both {
			continue
		}
		if len(p.Hardest) > 1 {
			unit.Seed = 0
		}
		place, known := places[unit]
		if !known {
			place, places[unit] = len(pairs), len(pairs)
			pairs, counts = append(pairs, [2]float64{}), append(counts, 0)
		}
		pairs[place] = [2]float64{pairs[place][0] + p.Cost(run), pairs[place][1] + other}
		counts[place]++
	}
	for place, count := range counts {
		pairs[place] = [2]float64{pairs[place][0] / count, pairs[place][1] / count}
	}
	return pairs
}

// Effect is how one parameter of the grid bears on time.
type Effect struct {
	Parameter     string
	Bases, Values []string
	// Means has, by base and value, the geometric mean PAR-2 over all the other
	// parameters, files and seeds. It is NaN where there is no run.
	Means [][]float64
}

// Effects has an Effect for each parameter that was varied in this Part.
func (p Part) Effects() (effects []Effect) {
	runs := map[string][]Run{}
	for _, standing := range p.Standings {
		runs[standing.Name] = standing.Runs
	}
	for _, parameter := range p.Parameters() {
		effect, costs := Effect{Parameter: parameter}, map[[2]string][]float64{}
		for _, contender := range p.Contenders {
			if value, varied := contender.Grid[parameter]; varied && len(runs[contender.Name]) > 0 {
				effect.Bases, effect.Values = Including(effect.Bases, contender.Base), Including(effect.Values, value)
				cell := [2]string{contender.Base, value}
				costs[cell] = append(costs[cell], p.Costs(runs[contender.Name])...)
			}
		}
		for _, base := range effect.Bases {
			var means []float64
			for _, value := range effect.Values {
				means = append(means, statistics.GeometricMean(costs[[2]string{base, value}]))
			}
			effect.Means = append(effect.Means, means)
		}
		if len(costs) > 0 {
			effects = append(effects, effect)
		}
	}
	return effects
}

// Including appends an item that the list lacks.
func Including(list []string, item string) []string {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}
