// Package cardinality finds the constraints "at most so many of these literals"
// that a formula's clauses encode, and reasons with their sums.
//
// Detect finds them as cliques of literals that exclude each other, directly or by
// propagation, and as complete sets of short clauses. A Relaxation lets variables
// take fractions: when even that fails, it has weights under which the constraints
// add up to a contradiction. Floating point only suggests the weights; the sum
// is checked in integers. Equations gives what exact counts say modulo two, and
// Cover searches a system that is nothing but counts of exactly one.
package cardinality

import (
	"cmp"
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/knapsack"
	"github.com/racesat/racesat/solvers/internal/parity"
)

// Spend is told of ticks of work, often, and returns false from the moment that it should stop.
type Spend = parity.Spend

// Constraint says that at most Bound of the literals are true.
type Constraint struct {
	Literals []dense.Literal // ascending, each on its own variable
	Bound    int
}

// System has exactly the models of the formula that it was detected in.
type System struct {
	Variables   int
	Constraints []Constraint
	Absorbed    int // clauses that a stronger constraint replaces
	Stronger    int // constraints that say more than a clause
}

// compare puts the strongest constraint on the same literals first.
func compare(a, b Constraint) int {
	return cmp.Or(slices.Compare(a.Literals, b.Literals), a.Bound-b.Bound)
}

// Equations says, for each set of literals whose count is bounded from both sides
// to one number, whether that number is odd.
func (s *System) Equations(spend Spend) (equations []parity.Equation) {
	for _, upper := range s.Constraints {
		if !spend(20 + len(upper.Literals)) {
			break
		}
		lower := upper.converse()
		if !s.has(lower) || compare(upper, lower) > 0 {
			continue
		}
		equation := parity.Odd(upper.Literals)
		equation.Odd = equation.Odd == (upper.Bound&1 == 1)
		equations = append(equations, equation)
	}
	return equations
}

// Include adds cardinality constraints that hold beside the formula.
func (s *System) Include(counts []knapsack.Constraint, spend Spend) {
	for _, count := range counts {
		s.Constraints = append(s.Constraints, Constraint{slices.Sorted(slices.Values(knapsack.Literals(count.Terms))), int(count.Limit)})
	}
	if len(counts) > 0 {
		s.Stronger += len(counts)
		s.sort(spend)
	}
}

// converse says that at least Bound of the literals are true.
func (c Constraint) converse() Constraint {
	return Constraint{dense.Negated(c.Literals), len(c.Literals) - c.Bound}
}

// sort orders the constraints, and keeps the strongest of those on the same literals.
// If it is cut short, has may miss a constraint, which is safe.
func (s *System) sort(spend Spend) {
	slices.SortFunc(s.Constraints, func(a, b Constraint) int {
		if !spend(2) {
			return 0 // equal items sort quickly
		}
		return compare(a, b)
	})
	s.Constraints = slices.CompactFunc(s.Constraints, func(a, b Constraint) bool { return slices.Equal(a.Literals, b.Literals) })
}

func (s *System) has(constraint Constraint) bool {
	_, found := slices.BinarySearchFunc(s.Constraints, constraint, compare)
	return found
}
