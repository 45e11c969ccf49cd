package proof

import (
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
)

// Scope is for lemmas and definitions that are needed only for a while. It takes clauses with
// repeated or opposite literals, as arguments about fixed patterns make them.
type Scope struct {
	Log     *Log
	clauses [][]dense.Literal
}

// Add logs a clause as Log.Add does, unless it is always true.
func (s *Scope) Add(literals ...dense.Literal) {
	clause := make([]dense.Literal, 0, len(literals))
	for _, literal := range literals {
		if slices.Contains(clause, literal.Not()) {
			return
		} else if !slices.Contains(clause, literal) {
			clause = append(clause, literal)
		}
	}
	s.Log.Add(clause...)
	s.clauses = append(s.clauses, clause)
}

// Choice defines a new variable as high if the selector is true, and else low.
func (s *Scope) Choice(selector, high, low dense.Literal) dense.Literal {
	chosen := s.Log.Fresh()
	s.Add(chosen, selector.Not(), high.Not())
	s.Add(chosen, selector, low.Not())
	s.Add(chosen.Not(), selector.Not(), high)
	s.Add(chosen.Not(), selector, low)
	return chosen
}

// End deletes the clauses, and the Scope can be used again.
func (s *Scope) End() {
	for _, clause := range s.clauses {
		s.Log.Forget(clause)
	}
	s.clauses = s.clauses[:0]
}

// Fresh is AddVariable for a caller that cannot do without. It panics if there is no number left.
func (l *Log) Fresh() dense.Literal {
	if !l.AddVariable() {
		panic("the proof has run out of variables")
	}
	return dense.Positive(uint32(len(l.names) - 1))
}

// Forget deletes a clause that this Log has added, even a binary one.
func (l *Log) Forget(clause []dense.Literal) {
	if len(clause) > 1 {
		l.steps = l.appendStep(l.steps, 'd', clause)
		l.flushIfFull()
	}
}
