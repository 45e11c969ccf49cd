package simplify

import (
	"math/bits"
	"slices"

	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/lists"
)

const (
	// Longer clauses seldom differ in just one literal.
	longestIndexed = 5
	// The index takes several times the clauses' memory, and for more would take seconds to make.
	mostIndexedWords = 1 << 22
)

// A remainder is a clause less one literal. The index joins each literal to the remainders
// that it completes to a clause, leaving out those that only one literal completes.
type remainderIndex struct {
	numbers     map[uint64]uint32 // by hash
	examples    []edge            // by remainder: a clause, and the literal that is not in the remainder
	byRemainder lists.Lists[edge] // to literals
	byLiteral   lists.Lists[edge] // to remainders
}

type edge struct {
	to     uint32
	clause reference
}

func hashOf(clause []dense.Literal) (hash uint64) {
	for _, literal := range clause {
		hash += random.Mix(uint64(literal))
	}
	return hash
}

func (s *Simplifier) indexRemainders() *remainderIndex {
	index := &remainderIndex{numbers: map[uint64]uint32{}}
	index.byLiteral.Extend(len(s.counts))
	// Counting hashes first keeps nearly all lone remainders out of the map.
	tallies := make([]uint8, 2<<bits.Len(uint(len(s.arena)-s.garbage)))
	slot := func(hash uint64) *uint8 { return &tallies[hash&uint64(len(tallies)-1)] }
	for clause := range s.live() {
		literals := s.literals(clause)
		if len(literals) > longestIndexed {
			continue
		}
		if !s.spend(int64(len(literals))) {
			continue
		}
		whole := hashOf(literals)
		for _, literal := range literals {
			count := slot(whole - random.Mix(uint64(literal)))
			*count = min(*count+1, 2)
		}
	}
	for clause := range s.live() {
		if !s.Proceed() {
			break
		}
		s.linkRemainders(index, clause, func(hash uint64) bool { return *slot(hash) == 2 })
	}
	return index
}

func (s *Simplifier) linkRemainders(index *remainderIndex, clause reference, wanted func(hash uint64) bool) {
	literals := s.literals(clause)
	if len(literals) > longestIndexed {
		return
	}
	whole := hashOf(literals)
	for _, literal := range literals {
		hash := whole - random.Mix(uint64(literal))
		s.work.Count(1)
		if !wanted(hash) {
			continue
		}
		s.work.Count(6)
		remainder, known := index.numbers[hash]
		if !known {
			remainder = uint32(len(index.examples))
			index.numbers[hash], index.examples = remainder, append(index.examples, edge{uint32(literal), clause})
			index.byRemainder.Extend(len(index.examples))
		} else if !s.hasRemainder(literals, literal, index.examples[remainder]) {
			continue
		}
		index.byRemainder.Push(dense.Literal(remainder), edge{uint32(literal), clause})
		index.byLiteral.Push(literal, edge{remainder, clause})
	}
}

// hasRemainder guards against hashes that collide.
func (s *Simplifier) hasRemainder(clause []dense.Literal, omitted dense.Literal, example edge) bool {
	others := s.literals(example.clause)
	return len(others) == len(clause) && !slices.ContainsFunc(clause, func(literal dense.Literal) bool {
		return literal != omitted && (uint32(literal) == example.to || !slices.Contains(others, literal))
	})
}

// liveEdges drops the edges of removed clauses from a list, and returns it.
func (s *Simplifier) liveEdges(edges *lists.Lists[edge], of dense.Literal) []edge {
	list := edges.Of(of)
	s.work.Count(1 + int64(len(list)/2))
	list = slices.DeleteFunc(list, func(e edge) bool { return s.header(e.clause).removed })
	edges.Truncate(of, len(list))
	return list
}
