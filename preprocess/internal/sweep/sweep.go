// Package sweep proves signals of a circuit equal that congruence cannot, because
// different gates compute them (Kuehlmann's SAT sweeping; Mishchenko and others'
// FRAIGs).
//
// The gates are put in an order and simulated on random inputs. Signals that always agree are
// candidates. From the inputs upwards, each pair goes to a small engine with the gates just below
// it, and failing that to one that has all below it. Every success makes those above easier, and
// earns more work. Inputs on which a pair differs are simulated in turn, and part others like it.
// The simulation is only a guess, so no answer rests on it.
package sweep

import (
	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/preprocess/internal/circuit"
)

const (
	// A signal is compared with at most so many earlier ones.
	mostCandidates = 3
	// An equality costs the budget nothing and adds so much to it, so that sweeping goes on where it pays.
	ticksPerFind = 50_000
)

type sweeper struct {
	*circuit.Closure
	order      []uint32 // Truth and the first representatives, each after the inputs of its definition
	ranks      []uint32 // by variable: its place in order, from one
	defined    []uint32 // by variable: its gate, or none for an input
	lowest     []uint32 // by representative: the first variable of its class in the order
	simulation *simulation
	window     window
	cones      cones
	wasted     int64 // ticks on pairs that differ, since the simulation was refined
	budget     int64
	stopped    bool
}

// Run merges what it can prove within a budget of ticks.
func Run(closure *circuit.Closure, budget int64) {
	s := &sweeper{Closure: closure, budget: budget}
	s.arrange()
	if s.stopped {
		return
	}
	s.lowest, s.window.Subset = pages.Zeros[uint32](s.Variables+1), dense.NewSubset(s.Variables)
	for _, variable := range s.order {
		s.lowest[variable] = variable
	}
	s.simulation = s.newSimulation()
	for rank, variable := range s.order {
		if s.stopped || s.budget <= 0 || s.Contradictory {
			return
		}
		if s.defined[variable] != none && s.lowestOf(dense.Positive(variable)) == variable {
			s.findEqual(uint32(rank))
		}
	}
}

// signal is the literal of a place in the order that was true in the first simulation.
func (s *sweeper) signal(rank uint32) dense.Literal {
	return dense.WithValue(s.order[rank], dense.ValueOf(s.simulation.firsts[rank]))
}

func (s *sweeper) findEqual(rank uint32) {
	m := s.simulation
	for tries, other := 0, m.earlier[rank]; other != none && tries < mostCandidates && s.budget > 0; {
		s.budget--
		if other != 0 && s.lowestOf(s.signal(other)) != s.order[other] {
			other = m.earlier[other]
			continue
		}
		tries++
		before := s.budget
		switch s.compare(s.signal(rank), s.signal(other)) {
		case equal:
			s.merge(s.signal(rank), s.signal(other))
			m.earlier[rank], s.budget = other, before+ticksPerFind
			return
		case undecided:
			return
		case different:
			s.wasted += before - s.budget
		}
		other = m.earlier[other]
		// A round costs as much however few examples it has, so on a large circuit they wait.
		if len(m.examples) == lanes || len(m.examples) > 0 && s.wasted >= m.refinementTicks() {
			m.refine()
			s.charge(m.refinementTicks())
			s.wasted, other = 0, m.earlier[rank]
		}
	}
}

// lowestOf is the first variable known to be in the literal's class, or none for a constant.
func (s *sweeper) lowestOf(literal dense.Literal) uint32 {
	literal = s.Find(literal)
	if s.IsConstant(literal) {
		return none
	}
	return s.lowest[literal.Variable()]
}

type comparison uint8

const (
	equal comparison = iota
	different
	undecided
)

func (s *sweeper) compare(first, second dense.Literal) comparison {
	first, second = s.Find(first), s.Find(second)
	if first.Variable() == second.Variable() {
		return undecided
	}
	for _, gates := range [...]int{smallWindow, largeWindow} {
		if s.equalInWindow(first, second, gates) {
			return equal
		}
	}
	return s.compareCones(first, second)
}

func (s *sweeper) merge(first, second dense.Literal) {
	known := len(s.Facts)
	s.Merge(first, second)
	s.Close()
	for _, fact := range s.Facts[known:] {
		for _, literal := range fact {
			lowest := &s.lowest[s.Find(literal).Variable()]
			if own := s.lowest[literal.Variable()]; s.ranks[own] < s.ranks[*lowest] {
				*lowest = own
			}
		}
	}
}

func (s *sweeper) spend(ticks int64) bool {
	s.stopped = !s.Spend(ticks) || s.stopped
	return !s.stopped
}

// charge is spend for work that counts against the budget.
func (s *sweeper) charge(ticks int64) {
	s.budget -= ticks
	s.spend(ticks)
}
