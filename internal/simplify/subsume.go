package simplify

import "github.com/racesat/racesat/internal/dense"

// Longer clauses hardly ever subsume, and longer lists take too long to scan.
const (
	subsumerLimit    = 100
	subsumeListLimit = 4000
)

// subsumeAll tries every clause against the others, short ones first, until the
// tick count reaches the limit. Duplicates go this way too.
func (s *Simplifier) subsumeAll(limit int64) {
	s.queue = s.queue[:0]
	for _, sizes := range [...][2]uint32{{2, 2}, {3, 4}, {5, subsumerLimit}} {
		for clause := range s.live() {
			if s.ticks >= limit || !s.Proceed() {
				return
			}
			if size := s.header(clause).size; size >= sizes[0] && size <= sizes[1] {
				s.subsumeWith(clause)
				s.subsumeQueued()
			}
		}
	}
}

// subsumeQueued follows up on new clauses and units until nothing changes.
func (s *Simplifier) subsumeQueued() {
	for s.propagate(); len(s.queue) > 0 && s.Proceed(); s.propagate() {
		clause := s.queue[len(s.queue)-1]
		s.queue = s.queue[:len(s.queue)-1]
		if header := s.header(clause); !header.removed && header.size <= subsumerLimit {
			s.subsumeWith(clause)
		}
	}
}

// subsumeWith removes the clauses that this one subsumes, and shortens those
// that it would subsume but for one opposite literal (Eén and Biere).
func (s *Simplifier) subsumeWith(clause reference) {
	literals := s.literals(clause)
	rarest, fewest := literals[0], ^uint32(0)
	for _, literal := range literals {
		if count := s.counts[literal] + s.counts[literal.Not()]; count < fewest {
			rarest, fewest = literal, count
		}
	}
	s.ticks += 2
	if fewest > subsumeListLimit {
		return
	}
	signature, suspects := signatureOf(literals), s.scratch.clauses[:0]
	for _, literal := range [...]dense.Literal{rarest, rarest.Not()} {
		list := s.occurrences.Of(literal)
		s.ticks += 1 + int64(len(list)/8)
		for _, entry := range list {
			if signature&^entry.signature == 0 && entry.clause != clause {
				suspects = append(suspects, entry.clause)
			}
		}
	}
	s.scratch.clauses = suspects
	for _, suspect := range suspects {
		s.ticks += 2
		if header := s.header(suspect); !header.removed && int(header.size) >= len(literals) {
			s.trySubsume(literals, suspect)
		}
	}
}

func (s *Simplifier) trySubsume(subsumer []dense.Literal, clause reference) {
	same, opposite, pivot := 0, 0, dense.None
	s.mark(subsumer, true)
	literals := s.literals(clause)
	s.ticks += int64(len(literals) / 4)
	for _, literal := range literals {
		same += int(dense.Bit(s.marks[literal]))
		if s.marks[literal.Not()] {
			opposite, pivot = opposite+1, literal
		}
	}
	s.mark(subsumer, false)
	if same+opposite < len(subsumer) || opposite > 1 {
		return
	}
	if opposite == 1 {
		s.scratch.resolvents = appendWithout(s.scratch.resolvents[:0], literals, pivot)
		s.deriveCleaned(s.scratch.resolvents)
	}
	s.remove(clause)
}

func appendWithout(to, clause []dense.Literal, omitted dense.Literal) []dense.Literal {
	for _, literal := range clause {
		if literal != omitted {
			to = append(to, literal)
		}
	}
	return to
}
