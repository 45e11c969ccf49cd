package lower

import (
	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/encode"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/weighted/stated"
	"github.com/racesat/racesat/internal/weighted/task"
)

// Past so many clauses for each term, a constraint is encoded with adders.
const clausesPerTerm = 200

// Clauses is a formula as an encode.Sink.
type Clauses struct{ *packed.Formula }

// Fresh is that of encode.Sink.
func (c Clauses) Fresh() dense.Literal {
	c.Declare(c.Variables() + 1)
	return dense.Positive(uint32(c.Variables() - 1))
}

// Copy has the same clauses and variables.
func (c Clauses) Copy() Clauses {
	copied := Clauses{&packed.Formula{}}
	copied.Declare(c.Variables())
	copied.Grow(c.Len(), c.Size())
	for clause := range c.Clauses() {
		copied.Add(clause...)
	}
	return copied
}

// Constraints is a task's hard clauses and its knapsack constraints, all as clauses. Their new
// variables are numbered on from a count.
func Constraints(t *task.Task, variables int) Clauses {
	clauses := Clauses{t.Hard}.Copy()
	clauses.Declare(variables)
	for _, constraint := range t.Knapsacks {
		encode.Any(clauses, constraint, clausesPerTerm*len(constraint.Terms))
	}
	return clauses
}

// Encoding is Constraints in which a soft clause's variable is true if the clause is false.
func Encoding(t *task.Task) *packed.Formula {
	clauses := Constraints(t, t.Variables())
	var relaxed []dense.Literal
	for term, clause := range t.SoftClauses() {
		relaxed = append(append(relaxed[:0], clause...), term.Literal)
		clauses.Add(relaxed...)
	}
	return clauses.Formula
}

// constraintsOf lowers the sums of a problem, and keeps its variables' numbers.
func constraintsOf(from *stated.Problem) *Problem {
	p := &Problem{Clauses: Clauses{packed.Copy(&from.Clauses)}, stated: from}
	p.Clauses.Declare(from.Variables())
	for index := range from.Sums {
		p.addSum(&from.Sums[index])
	}
	return p
}

// AllClauses is a problem's constraints as clauses, with new variables after its own.
func AllClauses(from *stated.Problem) *packed.Formula {
	p := constraintsOf(from)
	for literals := range from.Parities.Clauses() {
		encode.Parity(p.Clauses, p.convert(literals))
	}
	return Constraints(&task.Task{Hard: p.Clauses.Formula, Knapsacks: p.Knapsacks}, 0).Formula
}

// Counts is a problem's clauses and sums, as clauses and as sums with coefficients of one.
func Counts(from *stated.Problem) (clauses *packed.Formula, counts []stated.Sum) {
	p := constraintsOf(from)
	var builder stated.SumBuilder
	for _, constraint := range p.Knapsacks {
		if !constraint.IsCardinality() {
			encode.Any(p.Clauses, constraint, clausesPerTerm*len(constraint.Terms))
			continue
		}
		for _, term := range constraint.Terms {
			builder.Add(1, nil, cnf.Literal(term.Literal.Not().DIMACS()))
		}
		counts = append(counts, builder.Finish(stated.AtLeast, int64(len(constraint.Terms))-int64(constraint.Limit), nil))
	}
	return p.Clauses.Formula, counts
}
