package tune

import (
	"math"
	"slices"

	"github.com/racesat/racesat/internal/base/random"
)

const (
	leastTimeouts     = 20 // in a budget
	leastFiles        = 4  // two to train on and two to keep aside
	mostHeldOutSeeds  = 100
	mostTrainingSeeds = 5
	choiceShare       = 0.08 // of the budget, which the search gives up if the files differ in a feature
	leastSeconds      = 1e-6 // keeps a logarithm finite
)

// plan divides the files and the budget. Times are in seconds from the start.
type plan struct {
	method  method
	seed    uint64
	heldOut int
	timeout float64

	searchEnd, choiceEnd, heldOutEnd, trainingEnd, budget float64
}

func newPlan(options Options, r round, files int) plan {
	p := plan{method: r.method, seed: options.Seed + r.salt, budget: r.budget.Seconds(), timeout: r.timeout.Seconds()}
	p.heldOut = min(max(int(math.Round(options.HoldOut*float64(files))), leastFiles/2), files-leastFiles/2)
	if p.timeout == 0 {
		// Both sets may time out on every file kept aside, up to 30, in a quarter of the budget.
		p.timeout = p.budget / 8 / float64(min(max(p.heldOut, 15), 30))
	}
	reserve := func(least float64) float64 { return min(max(2*float64(p.heldOut)*p.timeout, least), p.budget*0.45) }
	switch {
	case options.Shards > 0:
		p.searchEnd = p.budget
	case p.method == racing:
		p.heldOutEnd, p.trainingEnd = p.budget*0.95, p.budget
		p.searchEnd = p.heldOutEnd - reserve(p.budget/4)
	default:
		p.heldOutEnd, p.trainingEnd = p.budget*0.89, p.budget*0.92
		p.searchEnd = p.heldOutEnd - reserve(p.budget/6)
	}
	p.choiceEnd = p.searchEnd
	return p
}

// split keeps aside one file from each stretch of the list. Names tend to sort by
// family and size, so both parts get some of each.
func split(files, aside int, seed uint64) (training, heldOut []int) {
	source := random.New(seed)
	for stretch := range aside {
		first, end := stretch*files/aside, (stretch+1)*files/aside
		picked := first + int(source.Below(uint32(end-first)))
		for file := first; file < end; file++ {
			if file != picked {
				training = append(training, file)
			}
		}
		heldOut = append(heldOut, picked)
	}
	return training, heldOut
}

func shuffled(files []int, source *random.Source) []int {
	files = slices.Clone(files)
	for index := range files {
		other := source.Below(uint32(index + 1))
		files[index], files[other] = files[other], files[index]
	}
	return files
}
