package simplify

import "github.com/racesat/racesat/internal/sat/dense"

// An occurrence carries a one-word summary of its clause's variables, which
// settles most subsumption tests without a visit to the clause (Eén and Biere's signature).
type occurrence struct {
	clause    reference
	signature uint32
}

// listSlack is the fraction by which a new list can grow before it must move.
const listSlack = 0.2

// golden is 2^32 over the golden ratio, which scatters neighbouring variables.
const golden = 0x9e3779b1

func signatureOf(clause []dense.Literal) (signature uint32) {
	for _, literal := range clause {
		signature |= 1 << (literal.Variable() * golden >> 27)
	}
	return signature
}

func (s *Simplifier) list(clause reference) {
	literals := s.literals(clause)
	entry := occurrence{clause, signatureOf(literals)}
	for _, literal := range literals {
		// Dropping removed clauses, if they are over an eighth, is cheaper than moving the list.
		if span := s.occurrences.Spans[literal]; span.Size == span.Capacity && s.counts[literal] < span.Size-span.Size/8 {
			s.containing(literal)
		}
		s.occurrences.Push(literal, entry)
	}
	s.work.Count(int64(len(literals)))
}

// connect builds all occurrence lists at once, when their sizes are known.
func (s *Simplifier) connect() {
	s.occurrences.Extend(len(s.counts))
	s.occurrences.Reset(s.counts, listSlack)
	s.connected = false
	for clause := range s.live() {
		if !s.Proceed() {
			return
		}
		s.list(clause)
	}
	s.connected = true
}

// containing drops removed clauses from the literal's list, and returns it.
func (s *Simplifier) containing(literal dense.Literal) []occurrence {
	list := s.occurrences.Of(literal)
	if len(list) == int(s.counts[literal]) {
		return list
	}
	s.work.Count(int64(len(list)))
	kept := list[:0]
	for _, entry := range list {
		if !s.header(entry.clause).removed {
			kept = append(kept, entry)
		}
	}
	s.occurrences.Truncate(literal, len(kept))
	return kept
}
