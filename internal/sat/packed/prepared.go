package packed

import (
	"context"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/proof"
)

// Prepared is preprocess.Simplified as the coordinator sees it, in dense literals.
type Prepared struct {
	Formula *Formula
	Refuted bool
	// Names has the input's variable behind each of Formula's. Preprocessing keeps their order.
	Names []uint32
	// Extend turns a model of Formula, whose missing values are false, into one of the input.
	Extend func(values []dense.Value) *cnf.Model
	// Merged, if not nil, is the formula from when many equal literals had been merged, and
	// no variable eliminated. Its structure is the input's, without the copies.
	Merged *Prepared
	// Factor gives the two lists of a preprocess.Factoring.
	Factor func(ctx context.Context, depth int) (instances, others [][]dense.Literal, err error)
}

// Setting is what preprocessing may be given beside the formula.
type Setting struct {
	Assumed []dense.Literal
	// Frozen, if not nil, tells by variable those that stay unless they are fixed.
	Frozen []bool
	Proof  *proof.Writer
	// Workers is how many goroutines it may take. The result depends on it.
	Workers int
}
