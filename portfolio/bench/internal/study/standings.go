package study

import (
	"cmp"
	"maps"
	"math/big"
	"slices"

	"github.com/racesat/racesat/portfolio/bench/internal/statistics"
	"github.com/racesat/racesat/portfolio/internal/trial"
)

// Part compares the contenders on the files of one kind.
type Part struct {
	Experiment
	Kind string
	// Hardest lists the files that have runs, by falling mean PAR-2.
	Hardest []string
	// Least has the lowest cost that was reached on each file.
	Least map[string]*big.Int
	// Standings are by rising PAR-2, and then by falling Score.
	Standings []Standing
	// VirtualBest has the best run for each file and seed.
	VirtualBest Standing
}

// Standing sums up a contender's runs.
type Standing struct {
	Contender
	Runs   []Run
	Solved int
	PAR2   float64
	// Score is the mean of Part.Score.
	Score float64
	// Evaluations is the mean over the solved runs, or NaN.
	Evaluations float64
	// Wins counts the pairs of a file and a seed that it solved first, and Alone those that no other contender solved.
	Wins, Alone int
	// Doubted counts the answers that do not count, by the reason.
	Doubted map[Doubt]int
	// Usage has the mean processor time and the highest memory, of the runs that have them.
	trial.Usage
	// Marginal is how much the virtual best's PAR-2 would rise without this contender.
	Marginal float64
}

// Parts has a Part for each kind of problem that has runs.
func (s Study) Parts() (parts []Part) {
	for _, kind := range []string{Boolean, Weighted, Fuzzy} {
		if runs := slices.DeleteFunc(slices.Clone(s.Runs), func(run Run) bool { return run.Kind != kind }); len(runs) > 0 {
			parts = append(parts, newPart(s.Experiment, kind, runs))
		}
	}
	return parts
}

func newPart(experiment Experiment, kind string, runs []Run) Part {
	p := Part{Experiment: experiment, Kind: kind, Least: leastCosts(runs)}
	byContender, byFile := map[string][]Run{}, map[string][]Run{}
	for _, run := range runs {
		byContender[run.Contender] = append(byContender[run.Contender], run)
		byFile[run.File] = append(byFile[run.File], run)
	}
	hardness := map[string]float64{}
	for file, runs := range byFile {
		hardness[file] = statistics.Mean(p.Costs(runs))
	}
	p.Hardest = slices.SortedFunc(maps.Keys(byFile), func(a, b string) int { return cmp.Or(cmp.Compare(hardness[b], hardness[a]), cmp.Compare(a, b)) })
	best, alone, saved := p.contributions(runs)
	p.VirtualBest = p.standing(Contender{Name: "virtual best"}, best)
	wins := map[string]int{}
	for _, run := range best {
		if p.Solved(run) {
			wins[run.Contender]++
		}
	}
	for _, contender := range p.Contenders {
		if runs := byContender[contender.Name]; len(runs) > 0 {
			standing := p.standing(contender, runs)
			standing.Wins, standing.Alone, standing.Marginal = wins[contender.Name], alone[contender.Name], saved[contender.Name]/float64(len(best))
			p.Standings = append(p.Standings, standing)
		}
	}
	slices.SortStableFunc(p.Standings, func(a, b Standing) int { return cmp.Or(cmp.Compare(a.PAR2, b.PAR2), cmp.Compare(b.Score, a.Score)) })
	return p
}

// Costs has the Cost of each run.
func (e Experiment) Costs(runs []Run) (costs []float64) {
	for _, run := range runs {
		costs = append(costs, e.Cost(run))
	}
	return costs
}

func (p Part) standing(contender Contender, runs []Run) Standing {
	s := Standing{Contender: contender, Runs: runs, PAR2: statistics.Mean(p.Costs(runs)), Score: p.meanScore(runs), Doubted: map[Doubt]int{}}
	var evaluations, spent []float64
	for _, run := range runs {
		if p.Solved(run) {
			evaluations = append(evaluations, float64(run.Evaluations))
		} else if run.Doubt != NoDoubt {
			s.Doubted[run.Doubt]++
		}
		if run.Usage != (trial.Usage{}) {
			spent, s.PeakBytes, s.Shared = append(spent, run.CPUSeconds), max(s.PeakBytes, run.PeakBytes), s.Shared || run.Shared
		}
	}
	s.Solved, s.Evaluations, s.CPUSeconds = len(evaluations), statistics.Mean(evaluations), statistics.Mean(spent)
	return s
}

// contributions finds the best run for each file and seed, and credits its contender
// with its lead over the second.
func (p Part) contributions(runs []Run) (best []Run, alone map[string]int, saved map[string]float64) {
	alone, saved = map[string]int{}, map[string]float64{}
	slices.SortStableFunc(runs, func(a, b Run) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Seed, b.Seed), cmp.Compare(p.Cost(a), p.Cost(b)), cmp.Compare(p.Score(b), p.Score(a)))
	})
	rivals := func(a, b Run) bool { return a.File == b.File && a.Seed == b.Seed }
	for index, run := range runs {
		if index > 0 && rivals(run, runs[index-1]) {
			continue
		}
		var second Run // a miss
		if index+1 < len(runs) && rivals(run, runs[index+1]) {
			second = runs[index+1]
		}
		best = append(best, run)
		saved[run.Contender] += p.Cost(second) - p.Cost(run)
		if p.Solved(run) && !p.Solved(second) {
			alone[run.Contender]++
		}
	}
	return best, alone, saved
}
