package cores

import (
	"cmp"
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/knapsack"
)

// Looking for exclusions may take so many ticks, and so many more for each literal of the task.
const exclusionTicks, exclusionTicksPerLiteral = 5_000_000, 20

// findExclusions looks for sets of costs of which all but one must be paid, as when one value is
// chosen out of many. Cores would find that out a pair at a time (Ignatiev, Morgado and
// Marques-Silva's intrinsic at-most-one constraints).
func (s *search) findExclusions() {
	budget := exclusionTicks + exclusionTicksPerLiteral*int64(s.Task.Size())
	rivals, spend := s.rivals(budget), s.Work.Within(budget)
	var seeds []int32
	for place, list := range rivals {
		if len(list) > 0 {
			seeds = append(seeds, int32(place))
		}
	}
	// A cost with few rivals has few sets to be in, and chooses first.
	order := func(a, b int32) int { return cmp.Compare(len(rivals[a]), len(rivals[b])) }
	slices.SortStableFunc(seeds, order)
	for _, seed := range seeds {
		slices.SortStableFunc(rivals[seed], order)
	}
	met := make([]int, len(rivals)) // by how many of the set
	for _, seed := range seeds {
		for s.costs[seed].Weight > 0 && s.Going() {
			set, work := s.exclusiveSet(seed, rivals, met)
			if len(set) == 1 || !spend(work) {
				break
			}
			// All but one are paid now, and the last if they all are true.
			weight, all := s.pay(set, len(set)-1), s.Fresh()
			s.Add(append(dense.Negated(set), all)...)
			s.addCost(cost{Term: knapsack.Term{Weight: weight, Literal: all}})
		}
	}
}

// rivals lists, for each cost, those that propagation shows to be paid when it is not.
func (s *search) rivals(budget int64) [][]int32 {
	rivals := make([][]int32, len(s.costs))
	var implied []dense.Literal
	for place, end := 0, s.Ticks()+budget; place < len(rivals) && s.Ticks() < end && s.Going(); place++ {
		own, consistent := s.costs[place].Literal, false
		implied, consistent = s.AppendImplied(implied[:0], own.Not())
		if !consistent {
			s.Add(own)
			s.pay([]dense.Literal{own}, 1)
		}
		for _, literal := range implied {
			if int(literal.Variable()) < len(s.places) && s.costOf(literal).Literal == literal {
				other := s.places[literal.Variable()]
				rivals[place], rivals[other] = append(rivals[place], other), append(rivals[other], int32(place))
				end -= 4
			}
		}
		s.Work.Count(4 + int64(len(implied)))
	}
	for place, list := range rivals {
		slices.Sort(list)
		rivals[place] = slices.Compact(list)
	}
	return rivals
}

// exclusiveSet grows a clique of rivals that still have weight.
func (s *search) exclusiveSet(seed int32, rivals [][]int32, met []int) (set []dense.Literal, work int) {
	set, work = []dense.Literal{s.costs[seed].Literal}, len(rivals[seed])
	for _, other := range rivals[seed] {
		met[other] = 1
	}
	for _, other := range rivals[seed] {
		if met[other] == len(set) && s.costs[other].Weight > 0 {
			for _, third := range rivals[other] {
				met[third] += int(dense.Bit(met[third] == len(set)))
			}
			set, work = append(set, s.costs[other].Literal), work+len(rivals[other])/4
		}
	}
	for _, other := range rivals[seed] {
		met[other] = 0
	}
	return set, work
}
