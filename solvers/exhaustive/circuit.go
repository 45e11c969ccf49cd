package exhaustive

import (
	"slices"

	"github.com/racesat/racesat/internal/base/meter"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/solvers/internal/backdoor"
	"github.com/racesat/racesat/solvers/internal/muxes"
)

// A circuit computes each variable from the inputs, and says whether the clauses then hold.
type circuit struct {
	*muxes.Graph
	signals    []muxes.Signal // by variable
	conditions []muxes.Signal
	marks      []bool // by literal
}

// newCircuit returns nil if the work is stopped.
func newCircuit(formula *packed.Formula, order *backdoor.Order, work *meter.Meter) *circuit {
	c := &circuit{Graph: muxes.NewGraph(len(order.Inputs)), signals: make([]muxes.Signal, formula.Variables()), marks: make([]bool, 2*formula.Variables())}
	ending, inputs := clausesByLastLiteral(formula, order), 0
	for _, step := range order.Steps {
		literal, before := step.Literal, c.Len()
		forcing, denying := ending[literal], ending[literal.Not()]
		if step.Input {
			c.signals[literal.Variable()] = c.Input(inputs) ^ literal&1
			c.require(literal, forcing)
			inputs++
		} else {
			c.signals[literal.Variable()] = c.forces(forcing, literal) ^ literal&1
			denying = slices.DeleteFunc(denying, func(clause []dense.Literal) bool { return c.cannotClash(clause, forcing, literal, work) })
		}
		c.require(literal.Not(), denying)
		if !work.Charge(15*(len(forcing)+len(denying)) + 20*(c.Len()-before)) {
			return nil
		}
	}
	return c
}

func clausesByLastLiteral(formula *packed.Formula, order *backdoor.Order) [][][]dense.Literal {
	ranks := make([]int, formula.Variables())
	for rank, step := range order.Steps {
		ranks[step.Literal.Variable()] = rank
	}
	ending := make([][][]dense.Literal, 2*len(ranks))
	for clause := range formula.Clauses() {
		last := slices.MaxFunc(clause, func(a, b dense.Literal) int { return ranks[a.Variable()] - ranks[b.Variable()] })
		ending[last] = append(ending[last], clause)
	}
	return ending
}

// forces is true when one of the clauses has nothing left but the literal.
func (c *circuit) forces(clauses [][]dense.Literal, last dense.Literal) muxes.Signal {
	cubes := make([][]muxes.Signal, len(clauses))
	for index, clause := range clauses {
		for _, literal := range clause {
			if literal != last {
				cubes[index] = append(cubes[index], literal.Not().Substituted(c.signals))
			}
		}
	}
	return c.Cover(cubes)
}

// require makes conditions of the clauses that end in a literal.
func (c *circuit) require(last dense.Literal, clauses [][]dense.Literal) {
	if holds := c.Or(last.Substituted(c.signals), c.forces(clauses, last).Not()); holds != muxes.True {
		c.conditions = append(c.conditions, holds)
	}
}

// cannotClash reports whether a clause never denies a literal that one of the others forces,
// as in the two halves of a gate. It then holds by itself.
func (c *circuit) cannotClash(clause []dense.Literal, forcing [][]dense.Literal, forced dense.Literal, work *meter.Meter) bool {
	const mostCompared = 256
	if len(forcing) > mostCompared {
		return false
	}
	work.Count(int64(len(forcing)))
	mark := func(marked bool) {
		for _, literal := range clause {
			c.marks[literal] = marked
		}
	}
	mark(true)
	defer mark(false)
	opposed := func(literal dense.Literal) bool { return literal != forced && c.marks[literal.Not()] }
	return !slices.ContainsFunc(forcing, func(other []dense.Literal) bool { return !slices.ContainsFunc(other, opposed) })
}

// model is the values of all variables under some inputs.
func (c *circuit) model(inputs uint64) []dense.Value {
	value, values := c.Evaluate(inputs), make([]dense.Value, len(c.signals))
	for variable, signal := range c.signals {
		values[variable] = dense.ValueOf(value(signal))
	}
	return values
}
