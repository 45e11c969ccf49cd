// Package allsat lists a formula's models without a blocking clause, and so in constant memory.
//
// A worker's place in the list is a path of assumptions. At a model, the path is extended until it implies
// the values of all shown variables, so nothing below it is left to list. Then its last literal whose other
// side is still to come is flipped (Grumberg, Schuster and Yadgar). The engine keeps the trail of
// the common part, and what it learns holds whatever is assumed.
//
// A worker gives the highest open side of its path to one that is idle. It puts a path aside when
// that is hard, since others may have easy models.
package allsat

import (
	"context"
	"slices"

	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/engine"
)

// Worker is one goroutine's part of a listing.
type Worker struct {
	// Engine has the formula, with the Shown variables frozen.
	Engine *engine.Engine
	Shown  []bool
	Memory int64
	// Found gets what engine.Engine.Changes gives for each model. An error ends the listing.
	Found func(changes []dense.Literal) error
	// Pause is called about every millisecond, and before any wait.
	Pause func()

	path []dense.Literal
	open []int // the places whose other side is still to come
}

// Run lists models until the pool has no more. An error is the context's, Found's, or a lack of memory.
func (w *Worker) Run(ctx context.Context, pool *Pool) error {
	link := engine.Link{Memory: w.Memory, Spend: func(int64) bool {
		w.Pause()
		w.give(pool)
		return ctx.Err() == nil
	}}
	for {
		w.Pause()
		next, more := pool.take(ctx)
		if !more {
			return ctx.Err()
		}
		w.path, w.open, link.Conflicts = next.path, w.open[:0], next.patience
		if err := w.exhaust(ctx, pool, link); err != nil {
			return err
		}
		pool.finish()
	}
}

func (w *Worker) exhaust(ctx context.Context, pool *Pool, link engine.Link) error {
	for {
		switch w.Engine.Solve(w.path, link) {
		case engine.OutOfMemory:
			return pages.ErrMemory
		case engine.Interrupted:
			if ctx.Err() != nil {
				return ctx.Err()
			}
			if !pool.putAside(part{slices.Clone(w.path), 2 * link.Conflicts}) {
				continue
			}
		case engine.Satisfiable:
			if err := w.Found(w.Engine.Changes(false)); err != nil {
				return err
			}
			for _, literal := range w.Engine.Pin(w.Shown)[len(w.path):] {
				w.open, w.path = append(w.open, len(w.path)), append(w.path, literal)
			}
		case engine.Unsatisfiable:
		}
		if len(w.open) == 0 {
			return nil
		}
		last := w.open[len(w.open)-1]
		w.open, w.path = w.open[:len(w.open)-1], append(w.path[:last], w.path[last].Not())
	}
}

func (w *Worker) give(pool *Pool) {
	for len(w.open) > 0 && pool.hungry() {
		first := w.open[0]
		w.open = w.open[1:]
		pool.add(part{append(slices.Clone(w.path[:first]), w.path[first].Not()), firstPatience})
	}
}
