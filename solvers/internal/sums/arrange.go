package sums

import (
	"cmp"
	"slices"

	"github.com/racesat/racesat/internal/base/ranking"
)

// arrange orders the constraints, and ranks the variables by when they first come. The next
// constraint is the one that leaves the fewest variables open, and of those the one that has waited
// longest, so that a grid is swept by a line. It returns none if stopped.
func arrange(constraints []Constraint, spend func(ticks int) bool) (ordered []Constraint) {
	type state struct {
		holders    []uint32 // the constraints that have the variable
		left, rank int      // of those, the ones to come; from one
	}
	states := map[uint32]*state{}
	var next ranking.Heap
	next.Extend(len(constraints))
	for index, c := range constraints {
		for _, t := range c.terms {
			states[t.variable] = cmp.Or(states[t.variable], &state{})
			s := states[t.variable]
			s.holders, s.left = append(s.holders, uint32(index)), s.left+1
		}
		// One that touches nothing open comes last.
		next.Set(uint32(index), -float64(len(c.terms)+len(constraints)))
		next.Push(uint32(index))
	}
	touched, ranks := make([]bool, len(constraints)), 0
	for !next.Empty() {
		c := constraints[next.Pop()]
		c.terms = slices.Clone(c.terms)
		for index, t := range c.terms {
			s, gain := states[t.variable], 0.0
			s.left--
			if s.rank == 0 {
				ranks++
				s.rank, gain = ranks, 1 // it is no longer theirs to open
			}
			if s.left == 1 {
				gain++ // the last one closes it
			}
			for _, holder := range s.holders {
				score := next.Score(holder) + gain
				if !touched[holder] {
					score += float64(len(constraints)) - float64(len(ordered))/float64(len(constraints))
				}
				touched[holder] = true
				next.Set(holder, score)
			}
			c.terms[index].rank = s.rank
			if !spend(10 + 4*len(s.holders)) {
				return nil
			}
		}
		slices.SortFunc(c.terms, func(a, b term) int { return cmp.Compare(a.rank, b.rank) })
		ordered = append(ordered, c)
	}
	return ordered
}
