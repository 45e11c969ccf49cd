// Package task holds a weighted problem as optimisers get it: in dense literals, preprocessed,
// and with a cost that fits 64 bits.
package task

import (
	"iter"
	"math"
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/knapsack"
	"github.com/racesat/racesat/internal/sat/packed"
)

// NoCost is above every cost, and is the upper bound until there is a model.
const NoCost = math.MaxUint64

// Task is constraints and a cost. It is shared, and must not change.
type Task struct {
	// Hard declares every variable but the soft clauses' own. No clause of it is empty or
	// names a variable twice.
	Hard *packed.Formula
	// Knapsacks are Simplified, and none is a clause.
	Knapsacks []knapsack.Constraint
	// Soft has clauses of two literals or more. Each has a variable of its own, numbered on from
	// Hard's, which is true exactly if the clause is false.
	Soft *packed.Formula
	// Objective has a term for some of Hard's variables, and then one for each soft clause.
	Objective []knapsack.Term
	// IsMaxSAT says that the problem came as WCNF, which an outside program then gets too.
	IsMaxSAT bool
}

// Plain is the Task of finding any model of some clauses.
func Plain(formula *packed.Formula) *Task { return &Task{Hard: formula, Soft: &packed.Formula{}} }

// Variables counts those of Hard and of the soft clauses.
func (t *Task) Variables() int { return t.Hard.Variables() + t.Soft.Len() }

// Units is the terms of the Objective that are no soft clause's.
func (t *Task) Units() []knapsack.Term { return t.Objective[:len(t.Objective)-t.Soft.Len()] }

// SoftClauses yields each with its term.
func (t *Task) SoftClauses() iter.Seq2[knapsack.Term, []dense.Literal] {
	return func(yield func(knapsack.Term, []dense.Literal) bool) {
		index := len(t.Units())
		for clause := range t.Soft.Clauses() {
			if !yield(t.Objective[index], clause) {
				return
			}
			index++
		}
	}
}

// Size counts all literals and terms.
func (t *Task) Size() int {
	size := t.Hard.Size() + t.Soft.Size() + len(t.Objective)
	for _, constraint := range t.Knapsacks {
		size += len(constraint.Terms)
	}
	return size
}

// IsModel reports whether values for Hard's variables meet the constraints.
func (t *Task) IsModel(values []dense.Value) bool {
	for clause := range t.Hard.Clauses() {
		if !Satisfies(values, clause) {
			return false
		}
	}
	return !slices.ContainsFunc(t.Knapsacks, func(c knapsack.Constraint) bool { return knapsack.Count(c.Terms, values) > c.Limit })
}

// Cost is that of values for Hard's variables.
func (t *Task) Cost(values []dense.Value) uint64 {
	cost := knapsack.Count(t.Units(), values)
	for term, clause := range t.SoftClauses() {
		if !Satisfies(values, clause) {
			cost += term.Weight
		}
	}
	return cost
}

// Cheapest has, by variable, the value that costs nothing, or dense.Unknown.
func (t *Task) Cheapest() []dense.Value {
	values := make([]dense.Value, t.Variables())
	for _, term := range t.Objective {
		values[term.Literal.Variable()] = term.Literal.Not().Sign()
	}
	return values
}

// Complete appends to values for Hard's variables those of the soft clauses'.
func (t *Task) Complete(values []dense.Value) []dense.Value {
	for clause := range t.Soft.Clauses() {
		values = append(values, dense.ValueOf(!Satisfies(values, clause)))
	}
	return values
}

// Satisfies reports whether a literal of the clause is true under values by variable.
func Satisfies(values []dense.Value, clause []dense.Literal) bool {
	return slices.ContainsFunc(clause, func(literal dense.Literal) bool { return values[literal.Variable()] == literal.Sign() })
}
