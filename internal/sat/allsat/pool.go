package allsat

import (
	"context"
	"sync/atomic"

	"github.com/racesat/racesat/internal/sat/dense"
)

const (
	// firstPatience is in conflicts.
	firstPatience = 2000
	// So many hard parts may wait. Past that, workers keep at theirs.
	mostAside = 64
)

// A part is the models of some assumptions.
type part struct {
	path     []dense.Literal
	patience int64
}

// Pool holds the parts that no worker has.
type Pool struct {
	parts      chan part
	unfinished atomic.Int64
	idle       atomic.Int64
}

// NewPool starts with the whole formula, for so many workers.
func NewPool(workers int) *Pool {
	// Each worker may add one part after it has seen room, and so none ever waits to add.
	p := &Pool{parts: make(chan part, mostAside+2*workers)}
	p.add(part{patience: firstPatience})
	return p
}

func (p *Pool) add(next part) {
	p.unfinished.Add(1)
	p.parts <- next
}

func (p *Pool) hungry() bool { return p.idle.Load() > int64(len(p.parts)) }

func (p *Pool) putAside(hard part) (taken bool) {
	taken = len(p.parts) < mostAside
	if taken {
		p.add(hard)
	}
	return taken
}

func (p *Pool) take(ctx context.Context) (next part, more bool) {
	p.idle.Add(1)
	defer p.idle.Add(-1)
	select {
	case next, more = <-p.parts:
	case <-ctx.Done():
	}
	return next, more
}

func (p *Pool) finish() {
	if p.unfinished.Add(-1) == 0 {
		close(p.parts)
	}
}
