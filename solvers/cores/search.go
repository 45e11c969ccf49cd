package cores

import (
	"cmp"
	"slices"

	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/solvers/internal/optimising"
)

// In a search, a model costs the lower bound, the weights of its true costs, and what the
// totalizers have yet to charge for.
type search struct {
	*optimising.Searcher
	options
	race   contract.Race
	random random.Source

	costs   []cost
	places  []int32 // in costs, by variable
	lower   uint64
	waiting []core // without a totalizer
	found   int64
	// unassumed says that there are costs that gather has not seen.
	unassumed bool

	threshold   uint64          // the least weight that is assumed
	assumptions []dense.Literal // the negations of costs
	hardened    uint64          // the gap between the bounds when that was last done
	polishing   int64           // ticks spent on minimising and exhausting
}

func newSearch(searcher *optimising.Searcher, race contract.Race, options options) *search {
	s := &search{Searcher: searcher, options: options, race: race, random: random.New(race.Seed()), hardened: searcher.Bounds.Upper}
	for _, term := range s.Task.Objective {
		s.addCost(cost{Term: term})
	}
	for index := 0; s.shuffle && index < len(s.costs); index++ {
		other := s.random.Below(uint32(index + 1))
		s.costs[index], s.costs[other] = s.costs[other], s.costs[index]
	}
	s.index()
	return s
}

func (s *search) run() {
	if s.exclusions {
		s.findExclusions()
	}
	s.lowerThreshold(func(cost) bool { return true })
	for s.Going() {
		s.gather()
		s.harvest()
		s.extract()
		switch {
		case !s.Going():
		case len(s.waiting) > 0:
			s.relaxWaiting()
		case !s.unassumed:
			s.lowerThreshold(func(c cost) bool { return s.Holds(c.Literal) })
		}
	}
}

// lowerThreshold goes on to the stratum of the heaviest cost that is paid (Ansótegui, Bonet, Gabàs and Levy).
func (s *search) lowerThreshold(paid func(cost) bool) {
	heaviest := uint64(0)
	for _, c := range s.costs {
		if c.Weight > heaviest && paid(c) {
			heaviest = c.Weight
		}
	}
	s.threshold = min(heaviest, uint64(min(float64(heaviest)/s.ratio, 1<<63))+1)
}

// gather assumes the costs of the stratum away, the heaviest first.
func (s *search) gather() {
	s.costs = slices.DeleteFunc(s.costs, func(c cost) bool { return c.Weight == 0 })
	slices.SortStableFunc(s.costs, func(a, b cost) int { return cmp.Compare(b.Weight, a.Weight) })
	s.index()
	s.assumptions, s.unassumed = s.assumptions[:0], false
	for _, c := range s.costs {
		if c.Weight >= s.threshold {
			s.assumptions = append(s.assumptions, c.Literal.Not())
		}
	}
	s.Work.Count(4 * int64(len(s.costs)))
}

// prune stops assuming the costs that have become too light.
func (s *search) prune() {
	s.hardenCosts()
	s.assumptions = slices.DeleteFunc(s.assumptions, s.isLight)
	s.Work.Count(int64(len(s.assumptions) / 2))
}

func (s *search) isLight(assumption dense.Literal) bool {
	return s.costOf(assumption).Weight < max(s.threshold, 1)
}

// harvest takes the cores that propagation alone finds, many at a time. With thousands of
// assumptions, a call for each would spend its time on assuming them again.
func (s *search) harvest() {
	for found := true; found && s.Going(); {
		s.prune()
		var cores [][]dense.Literal
		taken := map[dense.Literal]bool{}
		s.Clashes(s.assumptions, func(failed []dense.Literal) bool {
			if !slices.ContainsFunc(failed, func(literal dense.Literal) bool { return taken[literal] }) {
				cores = append(cores, slices.Clone(failed))
				for _, literal := range failed {
					taken[literal] = true
				}
			}
			return s.Work.Charge(len(failed))
		})
		for _, failed := range cores {
			s.take(failed)
		}
		found = len(cores) > 0 && s.delay
	}
}

// extract takes cores until the assumptions that are left have a model. Their totalizers wait
// until then (Berg and Järvisalo's weight-aware extraction).
func (s *search) extract() {
	const leastPatience = 1000 // conflicts
	for s.Going() && (s.delay || len(s.waiting) == 0) {
		s.prune()
		// The wait ends if that turns out harder than all so far.
		patience := int64(min(len(s.waiting), 1)) * (leastPatience + s.Conflicts)
		if s.Try(s.assumptions, patience) != engine.Unsatisfiable || !s.Going() {
			return
		}
		s.take(slices.Clone(s.Failed()))
	}
}

// hardenCosts forbids each cost that no better model can pay.
func (s *search) hardenCosts() {
	gap := s.Bounds.Upper - s.lower
	if !s.Going() || gap >= s.hardened {
		return
	}
	s.hardened = gap
	for index := range s.costs {
		if c := &s.costs[index]; c.Weight >= gap {
			s.Add(c.Literal.Not())
			s.Share([]dense.Literal{c.Literal.Not()})
			c.Weight = 0
		}
	}
	s.Work.Count(int64(len(s.costs) / 4))
}
