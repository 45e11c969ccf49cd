package simplify

import (
	"slices"

	"github.com/racesat/racesat/internal/base/checked"
	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/dense"
)

// Longer clauses hardly ever subsume, and longer lists take too long to scan. A very long
// clause has every signature, so all its neighbours would read it and use up the budget.
const (
	subsumerLimit    = 100
	subsumedLimit    = 1000
	subsumeListLimit = 4000
)

// subsumeAll tries every clause against the others, short ones first, until the
// tick count reaches the limit. Duplicates go this way too.
func (s *Simplifier) subsumeAll(limit int64) {
	s.queue = s.queue[:0]
	for _, sizes := range [...][2]uint32{{2, 2}, {3, 4}, {5, subsumerLimit}} {
		for clause := reference(0); int(clause) < len(s.arena) && s.work.Ticks() < limit && s.Proceed(); {
			header := *s.header(clause)
			next := clause + headerWords + reference(header.size)
			if !header.removed && header.size >= sizes[0] && header.size <= sizes[1] {
				s.subsumeWith(clause)
				s.subsumeQueued()
				next = s.compact(next)
			}
			clause = next
		}
	}
}

// subsumeQueued follows up on new clauses and units until nothing changes.
func (s *Simplifier) subsumeQueued() {
	s.propagate()
	for len(s.queue) > 0 && s.Proceed() {
		clause := s.queue[len(s.queue)-1]
		s.queue = s.queue[:len(s.queue)-1]
		if header := s.header(clause); !header.removed && header.size <= subsumerLimit {
			s.subsumeWith(clause)
		}
		s.propagate()
	}
}

// subsumeWith removes the clauses that this one subsumes, and shortens those
// that it would subsume but for one opposite literal (Eén and Biere's backward
// subsumption and self-subsuming resolution).
func (s *Simplifier) subsumeWith(clause reference) {
	literals := s.literals(clause)
	rarest, fewest := literals[0], ^uint32(0)
	for _, literal := range literals {
		if count := s.counts[literal] + s.counts[literal.Not()]; count < fewest {
			rarest, fewest = literal, count
		}
	}
	s.work.Count(2)
	if fewest > subsumeListLimit {
		return
	}
	signature, matches := signatureOf(literals), s.scratch.clauses[:0]
	for _, literal := range [...]dense.Literal{rarest, rarest.Not()} {
		list := s.occurrences.Of(literal)
		s.work.Count(1 + int64(len(list)/8))
		for _, entry := range list {
			if signature&^entry.signature == 0 && entry.clause != clause {
				matches = append(matches, entry.clause)
			}
		}
	}
	s.scratch.clauses = matches
	s.mark(literals, true)
	for _, match := range matches {
		s.work.Count(2)
		if header := s.header(match); !header.removed && int(header.size) >= len(literals) && header.size <= subsumedLimit {
			if checked.Enabled {
				s.checkPremise(clause)
			}
			s.trySubsume(literals, match)
		}
	}
	s.mark(literals, false)
}

// trySubsume expects the subsumer's literals marked, and leaves them so.
func (s *Simplifier) trySubsume(subsumer []dense.Literal, clause reference) {
	literals, marks := s.literals(clause), s.marks
	var same, opposite uint32
	for _, literal := range literals {
		same += dense.Bit(*pages.At(marks, literal))
		opposite += dense.Bit(*pages.At(marks, literal.Not()))
	}
	s.work.Count(int64(len(literals) / 4))
	if int(same+opposite) < len(subsumer) || opposite > 1 {
		return
	}
	if opposite == 0 {
		s.remove(clause)
		return
	}
	pivot := literals[slices.IndexFunc(literals, func(literal dense.Literal) bool { return marks[literal.Not()] })]
	s.scratch.resolvents = appendWithout(s.scratch.resolvents[:0], literals, pivot)
	s.mark(subsumer, false)
	s.premise(subsumer...)
	s.premise(literals...)
	s.supersede(clause, s.scratch.resolvents)
	s.mark(subsumer, true)
}

func appendWithout(to, clause []dense.Literal, omitted dense.Literal) []dense.Literal {
	for _, literal := range clause {
		if literal != omitted {
			to = append(to, literal)
		}
	}
	return to
}
