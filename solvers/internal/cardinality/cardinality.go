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

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/dense"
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

// detector holds each clause negated, as the literals that are not all true.
type detector struct {
	System
	cells       []dense.Literal
	starts      []int32 // of each clause in cells, and of the end
	absorbed    []bool
	occurrences [][]int32         // clauses of three or more, by literal
	excluded    [][]dense.Literal // by literal: its partners in clauses of two, ascending
}

// Detect reads a formula in which no clause names a variable twice. Each method of
// detection gets a budget of ticks, and keeps what it has when that runs out. The
// result is nil if spend says to stop.
func Detect(formula *cnf.Formula, budget int, spend Spend) *System {
	d := &detector{System: System{Variables: formula.Variables()}}
	if !d.load(formula, spend) {
		return nil
	}
	within := func() Spend {
		left := budget
		return func(ticks int) bool {
			left -= ticks
			return spend(ticks) && left > 0
		}
	}
	direct := newGraph(d.excluded)
	d.findCliques(direct, within())
	d.findHiddenCliques(direct, within())
	d.findBinomials(within())
	for number, absorbed := range d.absorbed {
		if clause := d.clause(int32(number)); absorbed || len(clause) == 2 && direct.isCovered(clause[0], clause[1]) {
			d.Absorbed++
		} else {
			d.Constraints = append(d.Constraints, Constraint{slices.Clone(clause), len(clause) - 1})
		}
		if !spend(4) {
			return nil
		}
	}
	d.sort(spend)
	for _, constraint := range d.Constraints {
		d.Stronger += int(dense.Bit(constraint.Bound < len(constraint.Literals)-1))
	}
	system := d.System
	return &system
}

// compare puts the strongest constraint on the same literals first.
func compare(a, b Constraint) int {
	return cmp.Or(slices.Compare(a.Literals, b.Literals), a.Bound-b.Bound)
}

func (d *detector) load(formula *cnf.Formula, spend Spend) bool {
	d.cells, d.starts = make([]dense.Literal, 0, formula.Size()), make([]int32, 1, formula.Len()+1)
	d.absorbed = make([]bool, formula.Len())
	d.occurrences, d.excluded = make([][]int32, 2*d.Variables), make([][]dense.Literal, 2*d.Variables)
	for signed := range formula.Clauses() {
		number := int32(len(d.starts) - 1)
		for _, literal := range signed {
			d.cells = append(d.cells, dense.FromDIMACS(-literal))
		}
		d.starts = append(d.starts, int32(len(d.cells)))
		clause := d.clause(number)
		slices.Sort(clause)
		for index, literal := range clause {
			if len(clause) == 2 {
				d.excluded[literal] = append(d.excluded[literal], clause[1-index])
			} else if len(clause) > 2 {
				d.occurrences[literal] = append(d.occurrences[literal], number)
			}
		}
		if !spend(3 * len(clause)) {
			return false
		}
	}
	return tidy(d.excluded, spend)
}

// tidy sorts each list and drops its repeats, unless it is stopped.
func tidy(lists [][]dense.Literal, spend Spend) bool {
	for index, list := range lists {
		slices.Sort(list)
		if lists[index] = slices.Compact(list); !spend(1 + 3*len(list)) {
			return false
		}
	}
	return true
}

func (d *detector) clause(number int32) []dense.Literal {
	return d.cells[d.starts[number]:d.starts[number+1]]
}

func (d *detector) add(literals []dense.Literal, bound int) {
	d.Constraints = append(d.Constraints, Constraint{slices.Sorted(slices.Values(literals)), bound})
}

// negated keeps the order of literals on different variables.
func negated(literals []dense.Literal) []dense.Literal {
	opposites := make([]dense.Literal, len(literals))
	for index, literal := range literals {
		opposites[index] = literal.Not()
	}
	return opposites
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
		equation := parity.Equation{Odd: upper.Bound&1 == 1}
		for _, literal := range upper.Literals {
			equation.Variables = append(equation.Variables, literal.Variable())
			equation.Odd = equation.Odd != (literal.Sign() == dense.False)
		}
		equations = append(equations, equation)
	}
	return equations
}
