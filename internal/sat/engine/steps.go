package engine

import (
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/knapsack"
)

// A step is a reason that is no clause: some false literals, from which a knapsack constraint or
// the Theory has implied others. It lasts as long as its level.
type step struct {
	because []knapsack.Term
	// surplus is the weight that can be left out of because.
	surplus uint64
	level   uint32

	row      *row // if not nil, its count of assigned terms was this before
	assigned int

	written []dense.Literal // in this analysis
}

type steps struct {
	all      []step
	conflict []dense.Literal
	text     []dense.Literal // holds what is written
	opened   []uint32        // the steps that are written
}

// A reason with these bits has the number of a step in the others. They make it look binary,
// which keeps the test for it out of the path of long clauses.
const stepBits = binaryBit | binaryBit>>1

func (r reason) isStep() bool { return r >= stepBits }

// rejected stands in a conflict for steps.conflict.
const rejected reference = 1

// takeStep returns a step as a reason, and its place, which lasts until the next.
func (e *Engine) takeStep(next step) (reason, *step) {
	next.level = e.level()
	e.steps.all = append(e.steps.all, next)
	last := len(e.steps.all) - 1
	return stepBits | reason(last), &e.steps.all[last]
}

// reject makes a step that implies a contradiction the conflict.
func (e *Engine) reject(by step) {
	e.steps.conflict = by.appendTo(e.steps.conflict[:0])
	e.conflict = conflict{clause: rejected}
}

// appendTo spends the surplus on the latest literals, as a clause without them jumps further back.
func (s *step) appendTo(literals []dense.Literal) []dense.Literal {
	surplus := s.surplus
	for _, term := range slices.Backward(s.because) {
		if term.Weight <= surplus {
			surplus -= term.Weight
		} else {
			literals = append(literals, term.Literal)
		}
	}
	return literals
}

// explain writes a step out. The literals last until the analysis is cleared.
func (e *Engine) explain(why reason) []dense.Literal {
	all, number := &e.steps, uint32(why&^stepBits)
	s := &all.all[number]
	if s.written == nil {
		start := len(all.text)
		all.text, all.opened = s.appendTo(all.text), append(all.opened, number)
		s.written = all.text[start:]
	}
	e.ticks += int64(len(s.written) / 4)
	return s.written
}

func (s *steps) close() {
	for _, number := range s.opened {
		s.all[number].written = nil
	}
	s.text, s.opened = s.text[:0], s.opened[:0]
}

// retreat takes back the steps above a level.
func (s *steps) retreat(level uint32) {
	for ; len(s.all) > 0 && s.all[len(s.all)-1].level > level; s.all = s.all[:len(s.all)-1] {
		if last := &s.all[len(s.all)-1]; last.row != nil {
			last.row.assigned = last.assigned
		}
	}
}
