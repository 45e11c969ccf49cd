// Package parity finds and solves the linear equations modulo two in a formula.
//
// Detect reads equations off groups of clauses on the same variables. Eliminate
// removes variables from them, on sparse rows while that is cheap and then on
// rows of bits. What is left ties together variables that other clauses name too:
// a Propagator keeps it true during clause learning, and a Decoder looks for its
// solutions near a given point.
//
// Whatever may take long reports its work to a Spend, and stops when that says so.
package parity

import (
	"iter"
	"math/bits"

	"github.com/racesat/racesat/internal/sat/dense"
)

// Spend is told of ticks of work, often, and returns false from the moment that it should stop.
type Spend func(ticks int) bool

// Equation says whether the number of true variables is odd.
type Equation struct {
	Variables []uint32 // ascending
	Odd       bool
}

// Odd is the Equation that says so of the number of true literals, which are in ascending order.
func Odd(literals []dense.Literal) Equation {
	equation := Equation{Odd: true}
	for _, literal := range literals {
		equation.Variables = append(equation.Variables, literal.Variable())
		equation.Odd = equation.Odd != (literal.Sign() == dense.False)
	}
	return equation
}

// Clauses yields the direct encoding, whose size doubles with each variable. Each
// clause is valid until the next.
func (e Equation) Clauses() iter.Seq[[]dense.Literal] {
	return func(yield func([]dense.Literal) bool) {
		clause := make([]dense.Literal, len(e.Variables))
		for row := range 1 << len(clause) {
			if isOdd(row) == e.Odd {
				continue
			}
			for index, variable := range e.Variables {
				clause[index] = dense.Positive(variable) | dense.Literal(row>>index&1)
			}
			if !yield(clause) {
				return
			}
		}
	}
}

// holds reports whether the values, by variable, meet the equation.
func (e Equation) holds(values []dense.Value) bool {
	odd := false
	for _, variable := range e.Variables {
		odd = odd != (values[variable] == dense.True)
	}
	return odd == e.Odd
}

func isOdd(row int) bool { return bits.OnesCount(uint(row))&1 == 1 }
