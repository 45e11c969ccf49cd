package cores

import (
	"slices"

	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/encode"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/internal/sat/knapsack"
)

// A cost is a term of the objective as it now stands.
type cost struct {
	knapsack.Term
	// If the literal is a totalizer's highest output so far, this is the one after it.
	next *excess
}

// An excess is the weight that is due if so many of a core's literals are true, and again for each further one.
type excess struct {
	totalizer *encode.Totalizer
	count     int
	weight    uint64
}

// A core is literals of which one has been paid for, at a weight.
type core struct {
	literals []dense.Literal
	weight   uint64
}

// The first so many ticks of minimising need not be earned.
const freeTicks = 3_000_000

// Minimising ends once it would take so many times the credit.
const hopeless = 8

func (s *search) addCost(c cost) {
	s.places = pages.Extend(s.places, int(c.Literal.Variable())+1, 0)
	s.places[c.Literal.Variable()] = int32(len(s.costs))
	s.costs = append(s.costs, c)
}

func (s *search) index() {
	for place, c := range s.costs {
		s.places[c.Literal.Variable()] = int32(place)
	}
}

func (s *search) costOf(literal dense.Literal) *cost { return &s.costs[s.places[literal.Variable()]] }

// take pays for assumptions that cannot all hold.
func (s *search) take(failed []dense.Literal) {
	literals := dense.Negated(s.minimise(failed))
	if !s.Going() {
		return
	}
	s.Add(literals...)
	s.Share(literals)
	weight := s.pay(literals, 1)
	if len(literals) > 1 {
		s.waiting = append(s.waiting, core{literals, weight})
	}
}

// pay takes the least weight off some costs, of which so many must be true.
func (s *search) pay(literals []dense.Literal, times int) (weight uint64) {
	weight = s.costOf(literals[0]).Weight
	for _, literal := range literals {
		weight = min(weight, s.costOf(literal).Weight)
	}
	for _, literal := range literals {
		c := s.costOf(literal)
		c.Weight -= weight
		if next := c.next; next != nil {
			c.next = nil
			s.charge(*next)
		}
	}
	s.lower += uint64(times) * weight
	s.found++
	s.race.Count("cores", s.found)
	s.Raise(s.lower)
	return weight
}

// charge makes an excess a cost, and returns its literal.
func (s *search) charge(due excess) dense.Literal {
	c := cost{Term: knapsack.Term{Weight: due.weight, Literal: due.totalizer.AtLeast(s, due.count)}}
	if due.count < due.totalizer.Size() {
		c.next = &excess{due.totalizer, due.count + 1, due.weight}
	}
	s.addCost(c)
	s.unassumed = true
	return c.Literal
}

// relaxWaiting charges for the second literal of each waiting core. While even that one must be
// true, it is paid at once (Ansótegui, Bonet, Gabàs and Levy's cover optimisation).
func (s *search) relaxWaiting() {
	for _, waiting := range s.waiting {
		slices.Sort(waiting.literals) // neighbours in the file are often related, and then share a subtree
		literal := s.charge(excess{encode.NewTotalizer(waiting.literals), 2, waiting.weight})
		for s.mayPolish() && s.polish([]dense.Literal{literal.Not()}) == engine.Unsatisfiable && s.Going() {
			last := s.costOf(literal).next == nil
			s.Add(literal)
			s.pay([]dense.Literal{literal}, 1)
			if last {
				break
			}
			literal = s.costs[len(s.costs)-1].Literal
		}
		if !s.Going() {
			return
		}
	}
	s.waiting = s.waiting[:0]
}

// credit is the ticks that are left for minimising and exhausting.
func (s *search) credit() float64 {
	return min(s.effort, 1)*freeTicks + s.effort*float64(s.Ticks()-s.polishing) - float64(s.polishing)
}

func (s *search) mayPolish() bool { return s.credit() > 0 && s.Going() }

func (s *search) polish(assumptions []dense.Literal) engine.Outcome {
	before := s.Ticks()
	const mostConflicts = 500 // a core that is hard to shrink is kept as it is
	outcome := s.Try(assumptions, mostConflicts)
	s.polishing += s.Ticks() - before
	return outcome
}

// minimise tries to do without each assumption, the lightest first. Those before it keep their
// place, so the engine keeps their levels.
func (s *search) minimise(failed []dense.Literal) []dense.Literal {
	slices.SortFunc(failed, func(a, b dense.Literal) int { return int(s.places[a.Variable()] - s.places[b.Variable()]) })
	var rest []dense.Literal
	began := s.polishing
	for index, tries := len(failed)-1, 0; index >= 0 && len(failed) > 1 && s.mayPolish(); index, tries = index-1, tries+1 {
		// A core that the credit could hardly begin on is better taken as it is.
		if float64(s.polishing-began)*float64(index) > hopeless*s.credit()*float64(tries) {
			break
		}
		rest = append(append(rest[:0], failed[:index]...), failed[index+1:]...)
		if s.polish(rest) != engine.Unsatisfiable {
			continue
		}
		needed := slices.Sorted(slices.Values(s.Failed()))
		isSpare := func(literal dense.Literal) bool {
			_, found := slices.BinarySearch(needed, literal)
			return !found
		}
		untried, tried := slices.DeleteFunc(failed[:index], isSpare), slices.DeleteFunc(failed[index+1:], isSpare)
		failed, index = append(untried, tried...), len(untried)
	}
	return failed
}
