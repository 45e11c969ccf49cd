package minimal

import (
	"context"
	"errors"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/engine"
)

var errStopped = errors.New("the search was stopped")

type worker struct {
	*board
	engine        *engine.Engine
	memory        int64
	view, applied []state // as the board had them; as the engine has them
	assumptions   []dense.Literal
	enough        []bool
	rotation      rotation
}

func newWorker(b *board, setting Setting, rank int) *worker {
	options := setting.Options
	options.Seed += uint64(rank)
	return &worker{
		board: b, engine: engine.New(options, nil), memory: setting.Memory,
		view: make([]state, b.Count), applied: make([]state, b.Count), enough: make([]bool, b.Count),
	}
}

func (w *worker) selector(part int) dense.Literal {
	return dense.Positive(uint32(w.Formula.Variables() + part))
}

func (w *worker) load(ctx context.Context) {
	const clausesPerLook = 1 << 14
	w.engine.Declare(w.Formula.Variables()+w.Count, w.Formula.Size()+4*w.Formula.Len())
	var guarded []dense.Literal
	for number, clause := range w.index.Clauses {
		guarded = append(guarded[:0], clause...)
		if part := w.Parts[number]; part != Always {
			guarded = append(guarded, w.selector(part).Not())
		}
		w.engine.Add(guarded)
		if number%clausesPerLook == 0 && ctx.Err() != nil {
			return
		}
	}
}

func (w *worker) run(ctx context.Context) error {
	w.load(ctx)
	link := engine.Link{Memory: w.memory, Spend: func(int64) bool { return ctx.Err() == nil }}
	for ctx.Err() == nil {
		part, found := w.take(w.view)
		if !found {
			return nil
		}
		switch w.engine.Solve(w.without(part), link) {
		case engine.Satisfiable:
			w.need(w.rotate(part, w.engine.Model()))
		case engine.Unsatisfiable:
			w.refuted(part, w.used(part))
		default:
			return errStopped
		}
	}
	return nil
}

// without settles in the engine what the board has, and assumes the open parts but one. The rest
// has a model only where that part is false, so a lone clause is assumed false, which is much
// easier to find (van Maaren and Wieringa).
func (w *worker) without(tried int) []dense.Literal {
	w.assumptions = append(w.assumptions[:0], w.selector(tried).Not())
	for part, state := range w.view {
		switch {
		case state != w.applied[part]:
			w.engine.Add([]dense.Literal{w.selector(part) ^ dense.Literal(dense.Bit(state == dropped))})
			w.applied[part] = state
		case state == open && part != tried:
			w.assumptions = append(w.assumptions, w.selector(part))
		}
	}
	if members := w.members[tried]; len(members) == 1 {
		for _, literal := range w.index.Clauses[members[0]] {
			w.assumptions = append(w.assumptions, literal.Not())
		}
	}
	return w.assumptions
}

// used tells the open parts that a refutation rests on. One that leans on the tried clause being
// false shows only that all the others together imply it.
func (w *worker) used(tried int) []bool {
	clear(w.enough)
	for _, literal := range w.engine.Failed() {
		if part := int(literal.Variable()) - w.Formula.Variables(); part >= 0 {
			w.enough[part] = true
			continue
		}
		for part, state := range w.view {
			w.enough[part] = state == open
		}
		break
	}
	w.enough[tried] = false
	return w.enough
}
