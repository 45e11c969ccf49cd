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
	// Searching is called when preprocessing is over.
	Searching func()
	// Send takes a batch of learned clauses, and must not wait. Inbox has the others' batches.
	Send  func([]Clause)
	Inbox <-chan []Clause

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

// Of is the context's place, or nil.
func Of(ctx context.Context) *Place {
	place, _ := ctx.Value(key{}).(*Place)
	return place
}
