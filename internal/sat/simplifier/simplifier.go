// Package simplifier is what the engine and the simplifier agree on.
//
// The simplifier belongs to package preprocess, and uses small engines for sweeping. An
// engine in turn simplifies as it searches. So that imports still run one way, an engine
// knows only this interface, and is given the constructor in its options.
package simplifier

import (
	"iter"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/proof"
	"github.com/racesat/racesat/internal/sat/removal"
)

// Simplifier takes clauses through Add, then Run once, and gives what is left.
type Simplifier interface {
	// Add takes a clause that is already in the proof, in any shape.
	Add(clause []dense.Literal, ownership proof.Ownership)
	// Run applies the passes.
	Run(Effort) Report

	// Refuted reports whether the clauses were found unsatisfiable.
	Refuted() bool
	// Value is the truth of a literal under the units that were found.
	Value(dense.Literal) dense.Value
	// Occurs reports whether the variable is in a clause that is left.
	Occurs(variable uint32) bool
	// Image is what stands for the literal now: itself, an equivalent literal, or
	// dense.None if its variable was eliminated.
	Image(dense.Literal) dense.Literal
	// Clauses yields the clauses that are left, none of them a unit.
	Clauses() iter.Seq2[[]dense.Literal, proof.Ownership]
	// Size counts the clauses that are left, and their literals.
	Size() (clauses, literals int)
}

// Setting is what a Simplifier works within.
type Setting struct {
	// Outer names each variable as Stack and Proof know it. Its length is the
	// number of variables.
	Outer []uint32
	// ExpectedClauses and ExpectedLiterals are what to make room for.
	ExpectedClauses, ExpectedLiterals int
	// Frozen, if not nil, tells the variables that must stay.
	Frozen func(variable uint32) bool
	// Fresh names a variable that no clause has, if it can. Effort.Addition needs it.
	Fresh func() (outer uint32, available bool)
	Stack *removal.Stack
	Proof *proof.Log
	// Spend is told of work done, and returns false to stop all passes.
	Spend func(ticks int64) bool
}

// Effort bounds one Run.
type Effort struct {
	// Ticks is the budget for elimination; the other passes get shares of it.
	// With none, only units are propagated.
	Ticks int64
	// Growth is how many more clauses an elimination may add than it removes.
	Growth int
	// Densest, if not zero, is the clauses to a variable past which no elimination may add
	// literals. Such formulas are mostly at-most-one constraints, which local search and
	// added variables need whole.
	Densest int
	// Choosy skips subsumption and all after it, unless a sample shows that elimination would
	// reach a fair part of the literals. They take most of the time and memory.
	Choosy bool
	// Gates merges equal gates first, and GateSweep is the budget for then proving more
	// of their signals equal.
	Gates     bool
	GateSweep int64
	// Workers is how many goroutines that may take.
	Workers int
	// Merged, if not nil, is called when equal literals have been merged, before any pass that
	// treats like clauses differently.
	Merged func()
	// Sweep, if not nil, looks for equalities that no gate shows.
	Sweep *Sweep
	// Addition is the budget for adding variables, which comes before elimination.
	// Each must save more clauses than Growth, or it would only be taken out again.
	Addition int64
}

// Report says what a Run achieved.
type Report struct {
	// Complete says that elimination ran out of candidates rather than of budget.
	Complete bool
	// Substituted counts the variables that gave way to an equal literal, and Added
	// those that came, which are numbered after the others.
	Substituted, Added int
	Swept              Swept
}

// Sweep looks for equalities and constants among nearby clauses, with a solver
// (Biere, Fazekas, Fleury and Froleyks, "Clausal Equivalence Sweeping"). Unlike the
// gates, it needs no particular encoding, and sees what constraints imply.
type Sweep struct {
	// Examine returns what variable zero is in all models of the clauses, which are in the log.
	Examine func(variables int, clauses iter.Seq[[]dense.Literal], log *proof.Log) Finding
	// Ticks is the budget. Each find earns more, up to Most in all.
	Ticks, Most int64
	// Clauses is the size of a neighbourhood.
	Clauses int
	// First is the variable to start at.
	First uint32
}

// Swept is how a Sweep went.
type Swept struct {
	// Next is the variable to go on at, which is past the last if it got round.
	Next  uint32
	Found int
	Ticks int64
}

// Finding is a Value, or else an Equal literal, or neither. It follows from the
// clauses and the log by unit propagation.
type Finding struct {
	Value dense.Value
	Equal dense.Literal // or dense.None
	Ticks int64
}
