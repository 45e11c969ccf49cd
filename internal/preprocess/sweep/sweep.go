// Package sweep proves signals of a circuit equal that congruence cannot, because
// different gates compute them (Kuehlmann's SAT sweeping; Mishchenko and others'
// FRAIGs).
//
// The gates are put in an order and simulated on random inputs. Signals that always agree are
// candidates. From the inputs upwards, each pair goes to a small engine with the gates just below
// it, and failing that to one that has all below it. Every success makes those above easier, and
// earns more work. Inputs on which a pair differs are simulated in turn, and part others like it.
// Such hard pairs wait until each worker has one, while the signals that do not depend on them go
// ahead. The simulation is only a guess, so no answer rests on it.
package sweep

import (
	"slices"
	"sync"

	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/preprocess/circuit"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/engine"
)

const (
	// A signal is compared with at most so many earlier ones.
	mostCandidates = 3
	// An equality costs the budget nothing and adds so much to it, so that sweeping goes on where it pays.
	ticksPerFind = 50_000
	// But the race waits meanwhile, so all the work stays within so many first budgets.
	mostBudgets = 200
	// Hard pairs wait no longer than until so many signals wait for them.
	mostWaiting = 256
	// Few circuits have more hard pairs side by side.
	mostWorkers = 16
)

type sweeper struct {
	*circuit.Closure
	order      []uint32 // Truth and the first representatives, each after the inputs of its definition
	ranks      []uint32 // by variable: its place in order, from one
	defined    []uint32 // by variable: its gate, or none for an input
	lowest     []uint32 // by representative: the first variable of its class in the order
	simulation *simulation
	window     window
	provers    []prover // a worker's each
	asked      int      // the provers that have a pair
	waiting    []uint32 // the places of those pairs, and of the signals above them
	waits      []bool   // by place
	tries      []uint8  // by place
	wasted     int64    // ticks on pairs that differ, since the simulation was refined
	budget     int64
	left       int64 // of all ticks, those for equalities too
	stopped    bool
}

// Run merges what it can prove within a budget of ticks, on so many goroutines. The result
// depends on their number, but not on their speed.
func Run(closure *circuit.Closure, budget int64, workers int) {
	s := &sweeper{Closure: closure, budget: budget, left: mostBudgets * budget, provers: make([]prover, min(max(workers, 1), mostWorkers))}
	s.arrange()
	if s.stopped {
		return
	}
	s.lowest, s.window.Subset = pages.Zeros[uint32](s.Variables+1), dense.NewSubset(s.Variables)
	for _, variable := range s.order {
		s.lowest[variable] = variable
	}
	s.simulation, s.waits, s.tries = s.newSimulation(), make([]bool, len(s.order)), make([]uint8, len(s.order))
	var again []uint32 // the next one last
	for next := uint32(0); !s.stopped && s.budget > 0 && s.left > 0 && !s.Contradictory; {
		done := len(again) == 0 && int(next) == len(s.order)
		switch {
		case s.asked == len(s.provers) || s.asked > 0 && (done || len(s.waiting) > mostWaiting):
			s.settle()
			for _, rank := range slices.Backward(s.waiting) {
				again, s.waits[rank] = append(again, rank), false
			}
			s.waiting = s.waiting[:0]
		case done:
			return
		case len(again) > 0:
			s.visit(again[len(again)-1])
			again = again[:len(again)-1]
		default:
			s.visit(next)
			next++
		}
	}
}

// signal is the literal of a place in the order that was true in the first simulation.
func (s *sweeper) signal(rank uint32) dense.Literal {
	return dense.WithValue(s.order[rank], dense.ValueOf(s.simulation.firsts[rank]))
}

// visit looks for an earlier signal that equals the one at a place.
func (s *sweeper) visit(rank uint32) {
	variable, m := s.order[rank], s.simulation
	if s.defined[variable] == none || s.tries[rank] == mostCandidates || s.lowestOf(dense.Positive(variable)) != variable {
		return
	}
	if s.asked > 0 && slices.ContainsFunc(s.Inputs(s.Gates[s.defined[variable]]), s.isWaiting) {
		s.waiting, s.waits[rank] = append(s.waiting, rank), true
		return
	}
	other := m.earlier[rank]
	for other != none && other != 0 && s.lowestOf(s.signal(other)) != s.order[other] {
		other = m.earlier[other]
		s.budget--
	}
	m.earlier[rank] = other
	if other == none || s.classOf(s.signal(rank)) == s.classOf(s.signal(other)) {
		return
	}
	s.tries[rank]++
	pair, before := pair{rank, other}, s.budget
	if s.equalInWindow(pair, smallWindow) || s.equalInWindow(pair, largeWindow) {
		s.budget = before
		s.merge(pair)
	} else if s.provers[s.asked].load(s, pair) {
		s.waiting, s.waits[rank] = append(s.waiting, rank), true
		s.asked++
	}
}

// A pair is two places in the order whose signals may be equal, the later first.
type pair struct{ rank, other uint32 }

func (s *sweeper) isWaiting(literal dense.Literal) bool {
	lowest := s.lowestOf(literal)
	return lowest != none && s.ranks[lowest] > 0 && s.waits[s.ranks[lowest]-1]
}

// settle has the provers work side by side, and then takes their results in order.
func (s *sweeper) settle() {
	asked, m := s.provers[:s.asked], s.simulation
	s.asked = 0
	s.Proof.Flush()
	var others sync.WaitGroup
	for index := range asked[1:] {
		others.Go(asked[1+index].prove)
	}
	asked[0].prove()
	others.Wait()
	for index := range asked {
		p := &asked[index]
		switch ticks := p.takeTicks(); p.outcome {
		case engine.Unsatisfiable:
			s.spend(ticks)
			s.merge(p.pair)
		case engine.Satisfiable:
			s.charge(ticks)
			s.wasted += ticks + windowTicks
			m.examples, m.earlier[p.rank] = append(m.examples, p.example(s)), m.earlier[p.other]
		default:
			s.charge(ticks)
			s.tries[p.rank] = mostCandidates
		}
	}
	// A round costs as much however few examples it has, so on a large circuit they wait.
	if len(m.examples) > lanes-mostWorkers || len(m.examples) > 0 && s.wasted >= m.refinementTicks() {
		m.refine()
		s.charge(m.refinementTicks())
		s.wasted = 0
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

func (s *sweeper) merge(p pair) {
	known := len(s.Facts)
	s.budget += ticksPerFind
	s.Merge(s.signal(p.rank), s.signal(p.other))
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
	s.left -= ticks
	s.stopped = !s.Spend(ticks) || s.stopped
	return !s.stopped
}

// charge is spend for work that counts against the budget.
func (s *sweeper) charge(ticks int64) {
	s.budget -= ticks
	s.spend(ticks)
}
