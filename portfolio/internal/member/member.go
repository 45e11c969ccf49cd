// Package member tells a call of portfolio.Solve or SolveFuzzy that it is one part of
// a race among many processes. It travels in the context, so that the public Options
// need not know of it.
//
// Cubes and clauses name the input's variables. Simplification only projects variables
// away, so they mean the same in every process, however far each has simplified.
package member

import (
	"context"

	"github.com/racesat/racesat/formula/cnf"
)

// Place is a process's part in a race. Calls that use the same Place, one after the
// other, must be for the same problem and options, and keep what was learned.
type Place struct {
	// Rank, of so many Ranks, decides which of the set's profiles run here.
	Rank, Ranks int
	// Cube restricts a Boolean formula. A Result that refutes only the Cube has Failed
	// literals. A model need not be within it.
	Cube []cnf.Literal
	// OnlyFactors ends the call after factoring, for a process that hands out the cubes.
	OnlyFactors bool
	// Searching is called when preprocessing is over.
	Searching func()
	// Send takes a batch of learned clauses, and must not wait. Inbox has the others' batches.
	Send  func([]Clause)
	Inbox <-chan []Clause

	// Instances is left by a call that OnlyFactors, unless its Result says why there are none.
	Instances [][]cnf.Literal
	// Split is left by a call that ends without an answer: a variable to divide the Cube on, or zero.
	Split cnf.Literal
	// Memo is the coordinator's state between calls. Dropping it frees the memory.
	Memo interface{ IsMemo() }
}

// Clause is a learned clause.
type Clause struct {
	Glue     int
	Literals []cnf.Literal
}

type key struct{}

// With puts the place in a context.
func With(ctx context.Context, place *Place) context.Context {
	return context.WithValue(ctx, key{}, place)
}

// Take returns the context's place, or nil, and a context without it. Solvers get that
// one, as a call that one of them makes is for another problem.
func Take(ctx context.Context) (context.Context, *Place) {
	place, _ := ctx.Value(key{}).(*Place)
	if place == nil {
		return ctx, nil
	}
	return With(ctx, nil), place
}
