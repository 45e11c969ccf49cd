package simplify

import (
	"iter"
	"math"
	"unsafe"

	"github.com/racesat/racesat/internal/base/checked"
	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/proof"
)

// A reference is the place of a clause's header in the arena. A stored clause
// never changes: a shorter form is a new clause, as it is in the proof.
type reference uint32

type header struct {
	size      uint32
	removed   bool
	waiting   bool // to lose its false literals
	ownership proof.Ownership
}

const headerWords = 2

func (s *Simplifier) header(clause reference) *header {
	return (*header)(unsafe.Pointer(&s.arena[clause]))
}

func (s *Simplifier) literals(clause reference) []dense.Literal {
	start := uint32(clause) + headerWords
	return s.arena[start : start+s.header(clause).size]
}

// live yields the clauses not removed, of those stored before the call.
func (s *Simplifier) live() iter.Seq[reference] {
	return func(yield func(reference) bool) {
		for clause, end := reference(0), reference(len(s.arena)); clause < end; {
			header := *s.header(clause)
			if !header.removed && !yield(clause) {
				return
			}
			clause += headerWords + reference(header.size)
		}
	}
}

// clean copies the clause to scratch space without false and repeated literals.
func (s *Simplifier) clean(clause []dense.Literal) (cleaned []dense.Literal, satisfied bool) {
	cleaned = s.scratch.clause[:0]
	for _, literal := range clause {
		if s.values[literal] == dense.True || s.marks[literal.Not()] {
			satisfied = true
			break
		}
		if s.values[literal] == dense.Unknown && !s.marks[literal] {
			s.marks[literal] = true
			cleaned = append(cleaned, literal)
		}
	}
	s.mark(cleaned, false)
	s.scratch.clause = cleaned
	return cleaned, satisfied
}

// isShortAndTidy spares most clauses the marks, which in a huge formula miss the cache.
func isShortAndTidy(clause []dense.Literal) bool {
	switch len(clause) {
	case 2:
		return clause[0]^clause[1] > 1
	case 3:
		return min(clause[0]^clause[1], clause[0]^clause[2], clause[1]^clause[2]) > 1
	}
	return false
}

func (s *Simplifier) mark(clause []dense.Literal, marked bool) {
	for _, literal := range clause {
		s.marks[literal] = marked
	}
}

// derive logs and stores a clean clause that follows from the others.
func (s *Simplifier) derive(clause []dense.Literal) {
	if s.Proof != nil && !s.refuted {
		s.Proof.Hint(s.scratch.hints)
		s.Proof.Add(s.outer(clause)...)
	}
	s.scratch.hints = s.scratch.hints[:0]
	s.store(clause, proof.Owned)
}

// deriveCleaned is derive for a clause in any shape.
func (s *Simplifier) deriveCleaned(clause []dense.Literal) {
	if cleaned, satisfied := s.clean(clause); !satisfied {
		s.derive(cleaned)
	}
	s.scratch.hints = s.scratch.hints[:0]
}

// supersede replaces a clause by one that rests on it, in the order that a proof needs.
func (s *Simplifier) supersede(old reference, clause []dense.Literal) {
	if checked.Enabled {
		s.checkPremise(old)
	}
	s.deriveCleaned(clause)
	s.remove(old)
}

func (s *Simplifier) store(literals []dense.Literal, ownership proof.Ownership) {
	if checked.Enabled {
		s.checkActive(literals)
	}
	switch len(literals) {
	case 0:
		s.refuted = true
		return
	case 1:
		s.values[literals[0]], s.values[literals[0].Not()] = dense.True, dense.False
		s.units = append(s.units, literals[0])
		return
	case 2:
		s.graph = nil
	}
	if uint64(len(s.arena)+headerWords+len(literals)) > math.MaxUint32 {
		panic("the clauses take more than 2^32 words")
	}
	clause := reference(len(s.arena))
	s.arena = append(append(pages.Reserve(s.arena, headerWords+len(literals)), 0, 0), literals...)
	*s.header(clause) = header{size: uint32(len(literals)), ownership: ownership}
	for _, literal := range literals {
		s.counts[literal]++
	}
	if s.connected {
		s.list(clause)
		s.queue = append(s.queue, clause)
	}
}

// compact closes the arena over removed clauses when it or the lists are about to
// outgrow their memory. The cursor is the only reference that may be in use; its
// new value is returned.
func (s *Simplifier) compact(cursor reference) reference {
	worthwhile, nearlyFull := s.garbage >= len(s.arena)/6, len(s.arena) >= cap(s.arena)/16*15
	if !worthwhile || !nearlyFull && !s.occurrences.Crowded() {
		return cursor
	}
	size, moved := 0, reference(0)
	for clause := range s.live() {
		size += copy(s.arena[size:], s.arena[clause:clause+headerWords+reference(s.header(clause).size)])
		if clause < cursor {
			moved = reference(size)
		}
	}
	s.arena, s.garbage = s.arena[:size], 0
	s.connect()
	return moved
}

func (s *Simplifier) remove(clause reference) {
	header, literals := s.header(clause), s.literals(clause)
	if checked.Enabled {
		checked.That(!header.removed, droppedOnce)
	}
	header.removed = true
	if len(literals) == 2 {
		s.graph = nil
	}
	s.garbage += headerWords + len(literals)
	s.logDrop(literals, header.ownership)
	for _, literal := range literals {
		s.counts[literal]--
		s.reconsider(literal.Variable())
	}
	s.work.Count(int64(len(literals)))
}

func (s *Simplifier) outer(clause []dense.Literal) []dense.Literal {
	s.scratch.outer = dense.AppendRenamed(s.scratch.outer[:0], clause, s.Outer)
	return s.scratch.outer
}

func (s *Simplifier) logDrop(clause []dense.Literal, ownership proof.Ownership) {
	if s.Proof != nil && !s.refuted {
		s.Proof.Drop(s.outer(clause), ownership)
	}
}
