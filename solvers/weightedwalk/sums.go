package weightedwalk

import (
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/knapsack"
)

// A sum's penalty is its weight for each mean term by which it is over its limit (Chu, Cai, Luo, Lei
// and Peng's NuPBO).
type sum struct {
	knapsack.Constraint
	used    uint64
	weight  int64
	perUnit float64 // one over the mean weight of a term
}

// A term is a variable's place in a sum.
type term struct{ sum, place uint32 }

func (w *walk) addSums() {
	for number, constraint := range w.task.Knapsacks {
		if w.terms == nil {
			w.terms = make([][]term, len(w.values))
		}
		w.sums = append(w.sums, sum{Constraint: constraint, perUnit: float64(len(constraint.Terms)) / float64(knapsack.Total(constraint.Terms))})
		for place, each := range constraint.Terms {
			w.terms[each.Literal.Variable()] = append(w.terms[each.Literal.Variable()], term{uint32(number), uint32(place)})
		}
	}
}

func (w *walk) restartSums() {
	w.falseSums.reset(len(w.sums))
	for number := range w.sums {
		s := &w.sums[number]
		s.used, s.weight = knapsack.Count(s.Terms, w.values), w.hardStep
		w.scoreSum(s, 1)
		if s.used > s.Limit {
			w.falseSums.add(uint32(number))
		}
	}
}

func (s *sum) penalty(used uint64) int64 {
	if used <= s.Limit {
		return 0
	}
	return 1 + int64(float64(used-s.Limit)*s.perUnit*float64(s.weight))
}

// scoreSum adds what the sum gives its variables' scores, times a sign.
func (w *walk) scoreSum(s *sum, sign int64) {
	now := s.penalty(s.used)
	for _, each := range s.Terms {
		if now == 0 && each.Weight <= s.Limit-s.used {
			break // the rest are lighter still
		}
		used := s.used + each.Weight
		if w.holds(each.Literal) {
			used = s.used - each.Weight
		}
		w.raise(each.Literal.Variable(), sign*(now-s.penalty(used)))
		w.visits += 2
	}
}

// flipInSums follows a flip of the variable's value.
func (w *walk) flipInSums(variable uint32) {
	for _, place := range w.terms[variable] {
		s := &w.sums[place.sum]
		each, wasFalse := s.Terms[place.place], s.used > s.Limit
		w.values[variable] = -w.values[variable]
		w.scoreSum(s, -1)
		w.values[variable] = -w.values[variable]
		if w.holds(each.Literal) {
			s.used += each.Weight
		} else {
			s.used -= each.Weight
		}
		w.scoreSum(s, 1)
		if isFalse := s.used > s.Limit; isFalse && !wasFalse {
			w.falseSums.add(place.sum)
		} else if wasFalse && !isFalse {
			w.falseSums.remove(place.sum)
		}
	}
	w.visits += int64(4 * len(w.terms[variable]))
}

func (w *walk) reweighSum(s *sum, change int64) {
	w.scoreSum(s, -1)
	s.weight += change
	w.scoreSum(s, 1)
}

// bestInSum is the best variable that lightens a sum which is over its limit.
func (w *walk) bestInSum(s *sum) uint32 {
	best := dense.None.Variable()
	for _, each := range s.Terms {
		if variable := each.Literal.Variable(); w.holds(each.Literal) && (best == dense.None.Variable() || w.isBetter(variable, best)) {
			best = variable
		}
	}
	w.visits += int64(len(s.Terms))
	return best
}
