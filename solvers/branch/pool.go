package branch

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/sat/dense"
)

// A pool divides one tree among the solver and its helpers. One that has nothing to do asks, and
// another gives away the largest subtree that it has not begun.
type pool struct {
	hungry atomic.Int32

	lock       sync.Mutex
	waiting    []subtree
	unfinished int
	runners    int
	done       float64 // the part of the tree, if both sides of a branch were alike
	ticks      int64
}

type subtree struct {
	literals []dense.Literal
	part     float64
}

// A fork is the second side of a branch that is being searched.
type fork struct {
	assigned int // the length of the trail before it
	literal  dense.Literal
	part     float64
	given    bool
}

// run searches subtrees until there is none. Whoever finishes the last has the refutation.
func (t *tree) run() contract.Reply {
	const idleTicks = 1 << 16
	p, root := t.pool, t.mark()
	p.hungry.Add(1)
	for t.work.Charge(0) {
		next, found := p.take()
		if !found {
			t.work.Count(idleTicks)
			t.counted += idleTicks
			continue
		}
		p.hungry.Add(-1)
		for _, literal := range next.literals {
			t.assign(literal)
		}
		t.search(next.part)
		t.undo(root)
		if !t.work.Stopped() && p.finish() {
			return contract.Reply{Refuted: true}
		}
		p.hungry.Add(1)
	}
	return contract.Reply{}
}

func (p *pool) take() (next subtree, found bool) {
	p.lock.Lock()
	defer p.lock.Unlock()
	if len(p.waiting) == 0 {
		return next, false
	}
	next, p.waiting = p.waiting[0], p.waiting[1:]
	return next, true
}

// finish reports whether that was the last subtree.
func (p *pool) finish() bool {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.unfinished--
	return p.unfinished == 0
}

// report gives the pool the progress, and a subtree if one is wanted. It returns the ticks that
// each runner still needs, or zero if that is not known.
func (t *tree) report() (expected float64) {
	p := t.pool
	p.lock.Lock()
	defer p.lock.Unlock()
	p.done, p.ticks = p.done+t.done, p.ticks+t.work.Ticks()-t.counted
	t.done, t.counted = 0, t.work.Ticks()
	if first := slices.IndexFunc(t.forks, func(f fork) bool { return !f.given }); first >= 0 && int(p.hungry.Load()) > len(p.waiting) {
		f := &t.forks[first]
		f.given, p.unfinished = true, p.unfinished+1
		p.waiting = append(p.waiting, subtree{append(slices.Clone(t.trail[:f.assigned]), f.literal), f.part})
	}
	if p.done == 0 {
		return 0
	}
	return 1 + float64(p.ticks)*max(0, 1-p.done)/p.done/float64(p.runners)
}
