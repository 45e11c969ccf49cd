package sliced

import (
	"iter"

	"github.com/racesat/racesat/internal/sat/dense"
)

// MaxWeight is the most that a clause can weigh.
const MaxWeight = 1 << weightBits

const weightBits = 20

// A weightBit lists the clauses in whose extra weight, beyond 1, a bit is set. A
// weighted sum is then one count for each bit, over just those clauses.
type weightBit struct {
	rows   []uint32
	places []uint32 // by clause: one more than its place in rows, or zero
}

// Raise adds 1 to the clause's weight, and reports whether it was below the limit.
func (s *Scorer) Raise(clause int) bool {
	lowest := 0
	for lowest < len(s.weights) && s.weights[lowest].places[clause] != 0 {
		lowest++
	}
	if lowest == weightBits {
		return false
	}
	for index := range s.weights[:lowest] {
		bit := &s.weights[index]
		place, last := bit.places[clause], bit.rows[len(bit.rows)-1]
		bit.rows[place-1], bit.places[last/uint32(s.falses.Stride)] = last, place
		bit.rows, bit.places[clause] = bit.rows[:len(bit.rows)-1], 0
	}
	s.setBit(lowest, clause)
	return true
}

// ResetWeights sets every weight back to 1.
func (s *Scorer) ResetWeights() {
	for index := range s.weights {
		clear(s.weights[index].places)
		s.weights[index].rows = s.weights[index].rows[:0]
	}
}

// WeighFalse is CountFalse that also sums the weights of each candidate's false clauses.
func (s *Scorer) WeighFalse(counts, weights []int64) {
	s.CountFalse(counts)
	for shift, bit := range s.weights {
		s.add(bit.rows, shift)
	}
	s.counter.read(weights)
}

// SetWeights replaces weights of 1 by these, up to MaxWeight, for the clauses that New was given.
func (s *Scorer) SetWeights(clauses iter.Seq[[]dense.Literal], weights []int64) {
	next := map[int]int{} // by length
	for _, group := range s.groups {
		next[group.length] = group.first
	}
	for literals := range clauses {
		for shift, extra := 0, weights[0]-1; extra>>shift > 0; shift++ {
			if extra>>shift&1 == 1 {
				s.setBit(shift, next[len(literals)])
			}
		}
		next[len(literals)]++
		weights = weights[1:]
	}
}

func (s *Scorer) setBit(shift, clause int) {
	for len(s.weights) <= shift {
		s.weights = append(s.weights, weightBit{make([]uint32, 0, s.Clauses()), make([]uint32, s.Clauses())})
	}
	bit := &s.weights[shift]
	bit.rows = append(bit.rows, s.everyRow[clause])
	bit.places[clause] = uint32(len(bit.rows))
}
