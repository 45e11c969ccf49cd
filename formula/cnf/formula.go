// Package cnf holds propositional formulas in conjunctive normal form, their
// models, and the DIMACS text format.
//
// A [Formula] is the record of what the user asked: it keeps clauses exactly
// as given, so that a model can be checked against it after any amount of
// simplification elsewhere. Its clauses lie in one flat slice without
// pointers, which the garbage collector never scans.
//
// [Read] accepts the forms of DIMACS that have one plain meaning, warns where
// a file is merely sloppy, and refuses, naming the line and the cause,
// whatever could be read as a different formula from the one intended.
package cnf

import (
	"fmt"
	"iter"
	"math"
	"slices"
)

// MaxVariable is the largest variable that a literal can name.
const MaxVariable = 1<<31 - 1

// Literal is a variable (positive) or its negation (negative), as in DIMACS.
type Literal int32

// Variable returns the literal's variable, counted from 1.
func (l Literal) Variable() int {
	return int(max(l, -l))
}

// mustBeValid panics on the two values that name no variable.
func (l Literal) mustBeValid() {
	if l == 0 || l == math.MinInt32 {
		panic(fmt.Sprintf("cnf: %d is not a literal: variables run from 1 to %d", l, MaxVariable))
	}
}

// Formula is a conjunction of clauses, kept exactly as given: with duplicate
// literals, tautologies and empty clauses. The zero value is the empty formula.
// Any number of goroutines may read a formula that none is changing.
type Formula struct {
	cells     []Literal // each clause is its length, then its literals
	clauses   int
	variables int
}

// Add appends a copy of the clause. It panics on 0 or math.MinInt32, which are
// not literals, and then leaves the formula as it was.
func (f *Formula) Add(clause ...Literal) {
	if len(clause) > math.MaxInt32 {
		panic(fmt.Sprintf("cnf: a clause of %d literals is too long", len(clause)))
	}
	variables := f.variables
	for _, literal := range clause {
		literal.mustBeValid()
		variables = max(variables, literal.Variable())
	}
	f.cells = append(append(f.cells, Literal(len(clause))), clause...)
	f.clauses++
	f.variables = variables
}

// Declare raises Variables to at least the given count, so that a model also
// covers variables that no clause uses. It panics above [MaxVariable].
func (f *Formula) Declare(variables int) {
	mustBeCount(variables)
	f.variables = max(f.variables, variables)
}

func mustBeCount(variables int) {
	if variables > MaxVariable {
		panic(fmt.Sprintf("cnf: %d variables are more than the limit of %d", variables, MaxVariable))
	}
}

// Grow reserves room for that many more clauses, holding that many literals in all.
func (f *Formula) Grow(clauses, literals int) {
	f.cells = slices.Grow(f.cells, max(clauses, 0)+max(literals, 0))
}

// Variables returns the largest variable declared or used.
func (f *Formula) Variables() int { return f.variables }

// Len returns the number of clauses.
func (f *Formula) Len() int { return f.clauses }

// Size returns the number of literals in all clauses.
func (f *Formula) Size() int { return len(f.cells) - f.clauses }

// Clauses yields the clauses in order. Each is a view into the formula, which
// the caller may keep but must not change.
func (f *Formula) Clauses() iter.Seq[[]Literal] {
	return func(yield func([]Literal) bool) {
		for rest := f.cells; len(rest) > 0; {
			end := 1 + int(rest[0])
			if !yield(rest[1:end:end]) {
				return
			}
			rest = rest[end:]
		}
	}
}
