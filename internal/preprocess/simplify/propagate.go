package simplify

import (
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/lists"
)

// propagate removes satisfied clauses and false literals. A few passes over the clauses
// mostly end it, in less time and far less memory than occurrence lists would take.
func (s *Simplifier) propagate() {
	const mostPasses = 3
	for pass := 0; !s.connected && s.propagated < len(s.units) && s.Proceed(); pass++ {
		if pass < mostPasses {
			s.rewriteAll()
		} else {
			s.connect()
		}
	}
	for s.connected && !s.refuted {
		switch waiting := s.scratch.waiting; {
		case s.propagated < len(s.units):
			s.propagated++
			s.applyUnit(s.units[s.propagated-1])
		case len(waiting) > 0:
			s.scratch.waiting = waiting[1:]
			if !s.header(waiting[0]).removed {
				s.supersede(waiting[0], s.literals(waiting[0]))
			}
		default:
			return
		}
	}
}

// applyUnit has a long clause wait until the units run out, or a chain of them would copy
// it once for each.
func (s *Simplifier) applyUnit(unit dense.Literal) {
	const longClause = 32
	for _, entry := range s.containing(unit) {
		s.remove(entry.clause)
	}
	// No new clause has the false literal, so its list stands still.
	for _, entry := range s.containing(unit.Not()) {
		switch header := s.header(entry.clause); {
		case header.size < longClause:
			s.premise(s.literals(entry.clause)...)
			s.supersede(entry.clause, s.literals(entry.clause))
		case !header.waiting:
			header.waiting, s.scratch.waiting = true, append(s.scratch.waiting, entry.clause)
		}
	}
}

// rewriteAll puts the units and substitutes into the clauses, and closes the arena over
// the removed ones. No clause grows, so what is stored never overtakes what is read. It
// cannot be stopped halfway, as a substitute might then seem to be in no clause.
func (s *Simplifier) rewriteAll() {
	s.disconnect()
	old, known := Simplifier{arena: s.arena}, len(s.units)
	s.arena, s.garbage, s.graph = s.arena[:0], 0, nil
	for clause := range old.live() {
		literals := old.literals(clause)
		s.spend(1 + int64(len(literals)/2))
		if s.isSettled(literals) {
			s.arena = append(s.arena, old.arena[clause:][:headerWords+len(literals)]...)
			continue
		}
		ownership, rewritten := old.header(clause).ownership, s.scratch.resolvents[:0]
		s.scratch.former = append(s.scratch.former[:0], literals...)
		for _, literal := range literals {
			s.counts[literal]--
			rewritten = append(rewritten, literal.Substituted(s.images))
		}
		s.scratch.resolvents = rewritten
		s.rewritten(s.scratch.former)
		s.deriveCleaned(rewritten)
		s.logDrop(s.scratch.former, ownership)
	}
	s.propagated = known
}

func (s *Simplifier) isSettled(clause []dense.Literal) bool {
	for _, literal := range clause {
		if s.values[literal] != dense.Unknown || literal.Substituted(s.images) != literal {
			return false
		}
	}
	return true
}

func (s *Simplifier) disconnect() {
	s.occurrences, s.queue, s.connected = lists.Lists[occurrence]{}, nil, false
}
