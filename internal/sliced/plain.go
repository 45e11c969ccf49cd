package sliced

import "github.com/racesat/racesat/internal/dense"

// Plain scores one candidate at a time, clause by clause. It is the yardstick of
// the tests and benchmarks, and no solver uses it otherwise.
type Plain struct {
	clauses [][]dense.Literal
	holds   []bool // by literal
	// Weights goes by the Scorer's clause numbers.
	Weights []int64
}

// NewPlain copies the Scorer's clauses, each with weight 1.
func NewPlain(s *Scorer) *Plain {
	p := &Plain{holds: make([]bool, len(s.truths.Words)/s.truths.Stride)}
	literals := make([]dense.Literal, 0, len(s.negations))
	for clause := range s.Clauses() {
		literals = s.AppendClause(literals[len(literals):], clause)
		p.clauses, p.Weights = append(p.clauses, literals), append(p.Weights, 1)
	}
	return p
}

// Score returns the number and the weight of a candidate's false clauses.
func (p *Plain) Score(s *Scorer, candidate int) (count, weight int64) {
	for literal := 0; literal < len(p.holds); literal += 2 {
		holds := s.Holds(candidate, dense.Literal(literal))
		p.holds[literal], p.holds[literal+1] = holds, !holds
	}
clauses:
	for index, clause := range p.clauses {
		for _, literal := range clause {
			if p.holds[literal] {
				continue clauses
			}
		}
		count, weight = count+1, weight+p.Weights[index]
	}
	return count, weight
}
