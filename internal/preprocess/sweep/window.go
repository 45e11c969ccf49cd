package sweep

import (
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/internal/sat/proof"
)

const (
	smallWindow, largeWindow = 16, 128 // gates
	hardestInWindow          = 100_000 // ticks
	windowTicks              = 8000    // about what both cost if they fail
)

// A window is some gates, with their variables numbered afresh for an engine.
type window struct {
	dense.Subset // of representatives
	gates        []uint32
	clause       []dense.Literal
}

// equalInWindow asks a new engine, which gets so many gates. If it says no, a wider view may not.
func (s *sweeper) equalInWindow(p pair, gates int) bool {
	w := &s.window
	w.Clear()
	w.gates = w.gates[:0]
	s.admit(w, s.signal(p.rank), s.signal(p.other))
	s.widen(w, 0, gates)
	log := s.Proof.Renamed(w.Names(s.Outer))
	defer log.Flush()
	solver := engine.NewSmall(len(w.Variables), hardestInWindow, log)
	s.load(w, solver)
	outcome := refuteAll(s.differences(w, p), solver, log)
	s.charge(solver.Ticks())
	return outcome == engine.Unsatisfiable
}

func (s *sweeper) load(w *window, solver *engine.Small) {
	for _, gate := range w.gates {
		for clause := range s.Clauses(s.Gates[gate]) {
			if local, satisfied := s.localize(w, clause...); !satisfied {
				solver.AddImplied(local)
			}
		}
	}
}

// differences lists the ways in which a pair could differ, as assumptions.
func (s *sweeper) differences(w *window, p pair) (ways [][]dense.Literal) {
	for side := range dense.Literal(2) {
		if clause, satisfied := s.localize(w, s.signal(p.rank).Not()^side, s.signal(p.other)^side); !satisfied {
			ways = append(ways, dense.Negated(clause))
		}
	}
	return ways
}

func refuteAll(ways [][]dense.Literal, solver *engine.Small, log *proof.Log) engine.Outcome {
	for _, assumptions := range ways {
		if outcome := solver.Try(assumptions...); outcome != engine.Unsatisfiable {
			return outcome
		}
		log.Add(dense.Negated(assumptions)...) // the next search may forget what this one needed
	}
	return engine.Unsatisfiable
}

func (s *sweeper) admit(w *window, literals ...dense.Literal) {
	for _, literal := range literals {
		literal = s.Find(literal)
		if !s.IsConstant(literal) {
			w.Admit(literal.Variable())
		}
	}
}

// widen adds the gates of the variables from a place on, breadth first, and reports whether so many were enough.
func (s *sweeper) widen(w *window, next, gates int) bool {
	for ; next < len(w.Variables); next++ {
		lowest := s.lowestOf(dense.Positive(w.Variables[next]))
		if lowest == none || s.defined[lowest] == none {
			continue
		}
		if len(w.gates) == gates {
			return false
		}
		w.gates = append(w.gates, s.defined[lowest])
		s.admit(w, s.Inputs(s.Gates[s.defined[lowest]])...)
	}
	return true
}

// localize writes a clause in the window's variables, valid until the next call.
func (s *sweeper) localize(w *window, clause ...dense.Literal) (local []dense.Literal, satisfied bool) {
	w.clause = w.clause[:0]
	for _, literal := range clause {
		literal = s.Find(literal)
		if literal == s.Truth {
			return nil, true
		} else if !s.IsConstant(literal) {
			w.clause = append(w.clause, w.Local(literal))
		}
	}
	return w.clause, false
}
