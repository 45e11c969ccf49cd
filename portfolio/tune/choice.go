package tune

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/racesat/racesat/internal/files/features"
)

const (
	leastSide       = 3    // training files on each side of a rule
	leastRuleGain   = 1.25 // on the training files, for a rule to be tried on the others
	mostOutsiders   = 4    // candidates beside the chosen that a rule may use
	mostChoiceSeeds = 5
)

// A rule divides problems by one feature, and has profiles for those below its threshold and for the rest.
type rule struct {
	feature   string
	threshold float64
	sides     [2][]candidate
}

// findRules lists the thresholds that lie in a clear gap between the training files' features.
func (s *search) findRules() {
	const leastGap = 1.02
	s.features = map[int]map[string]float64{}
	for _, file := range s.training {
		s.features[file] = features.Of(s.runner.files[file].problem)
	}
	for _, name := range features.Names() {
		var values []float64
		for _, file := range s.training {
			values = append(values, s.features[file][name])
		}
		slices.Sort(values)
		side := max(leastSide, len(values)/8)
		for place := side; place <= len(values)-side; place++ {
			if low, high := values[place-1], values[place]; high > leastGap*low {
				s.rules = append(s.rules, rule{feature: name, threshold: numberOf(strconv.FormatFloat((low+high)/2, 'g', 4, 64))})
			}
		}
	}
}

// noteFavourites remembers each file's fastest candidate. Races drop one that is good only on some files.
func (s *search) noteFavourites() {
	fastest := map[int]observation{}
	for _, o := range s.sortedObservations() {
		if best, known := fastest[o.file]; !o.capped && (!known || o.cost < best.cost) {
			fastest[o.file] = o
		}
	}
	votes := map[string]int{}
	for _, file := range slices.Sorted(maps.Keys(fastest)) {
		votes[fastest[file].Name]++
		s.favourites = with(s.favourites, fastest[file].candidate)
	}
	slices.SortStableFunc(s.favourites, func(a, b candidate) int { return cmp.Compare(votes[b.Name], votes[a.Name]) })
}

// outsiders takes the favourites that were not chosen, those of other solvers first.
func (s *search) outsiders() []candidate {
	pool := with(nil, s.chosen...)
	most := len(pool) + mostOutsiders
	for _, c := range s.favourites {
		if !slices.ContainsFunc(pool, func(other candidate) bool { return other.Algorithm.Name == c.Algorithm.Name }) {
			pool = append(pool, c)
		}
	}
	pool = with(pool, s.favourites...)
	return pool[:min(len(pool), most)]
}

// bestRule is nil unless one gains much on the training files.
func (s *search) bestRule(ctx context.Context) (best *rule, err error) {
	pool := s.outsiders()
	if len(s.rules) == 0 || len(pool) < 2 {
		return nil, nil
	}
	s.runner.note = "choosing by instance"
	tasks, err := s.measure(ctx, "choice", pool, mostChoiceSeeds, s.plan.choiceEnd)
	_, least := bestTeam(pool, tasks, len(s.chosen))
	least /= leastRuleGain
	for _, next := range s.rules {
		below := slices.DeleteFunc(slices.Clone(tasks), func(t measured) bool { return s.features[t.file][next.feature] >= next.threshold })
		above := slices.DeleteFunc(slices.Clone(tasks), func(t measured) bool { return s.features[t.file][next.feature] < next.threshold })
		var costs [2]float64
		next.sides[0], costs[0] = bestTeam(pool, below, len(s.chosen))
		next.sides[1], costs[1] = bestTeam(pool, above, len(s.chosen))
		if min(len(below), len(above)) >= leastSide && costs[0]+costs[1] < least {
			best, least = &next, costs[0]+costs[1]
		}
	}
	return best, err
}

// bestTeam adds the candidate that gains most, for as long as one gains.
func bestTeam(pool []candidate, tasks []measured, size int) (team []candidate, cost float64) {
	fastest, cost := slices.Repeat([]float64{math.Inf(1)}, len(tasks)), math.Inf(1)
	for range size {
		best, before := -1, slices.Clone(fastest)
		for member := range pool {
			joined := slices.Clone(before)
			for index, t := range tasks {
				joined[index] = min(joined[index], t.costs[member])
			}
			if sum(joined) < cost {
				best, cost, fastest = member, sum(joined), joined
			}
		}
		if best >= 0 {
			team = append(team, pool[best])
		}
	}
	return team, cost
}

// assembleBy is assemble for both sides of a rule.
func (s *space) assembleBy(r rule, workers int) assembly {
	whole := assembly{members: map[int]candidate{}}
	threshold := strconv.FormatFloat(r.threshold, 'g', -1, 64)
	for side, word := range []string{"below", "from"} {
		part := s.assemble(r.sides[side], workers)
		for place, member := range part.members {
			whole.members[len(whole.set.Profiles)+place] = member
		}
		for index, profile := range part.set.Profiles {
			profile.Name, profile.Values["when-feature"], profile.Values["when-"+word] = word+"-"+profile.Name, r.feature, threshold
			whole.set.Profiles = append(whole.set.Profiles, profile)
			whole.comments = append(whole.comments, fmt.Sprintf("For %s %s %s. %s", r.feature, word, threshold, part.comments[index]))
		}
	}
	return whole
}
