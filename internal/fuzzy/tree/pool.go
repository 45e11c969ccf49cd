package tree

import (
	"math"
	"sync"

	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/fuzzy/mixed"
)

// Pool is what the searches of one problem share, over all the steps towards its optimum. The zero
// Pool holds the whole tree.
type Pool struct {
	encoding sync.Once
	program  *mixed.Program

	lock          sync.Mutex
	begun, spoilt bool
	waiting       []branch
	holders       int // the searches that have a branch
	hungry        int
	closed        float64 // the part of the tree, were it balanced
	floor         dag.Bound
	best          []rational.Number
	degree        rational.Number
}

func (p *Pool) encode(graph *dag.Graph) *mixed.Program {
	p.encoding.Do(func() { p.program = mixed.Encode(graph, false) })
	return p.program
}

// Raise has the searches look only for models that meet a bound on the goal, and gives the best that is known, if it does.
func (p *Pool) Raise(floor dag.Bound) []rational.Number {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.raise(floor)
	if floor.Holds(p.degree) {
		return p.best
	}
	return nil
}

func (p *Pool) raise(floor dag.Bound) {
	if !floor.Holds(p.floor.Low) {
		p.floor = floor
	}
}

// Floor is what the next model must reach.
func (p *Pool) Floor() dag.Bound {
	p.lock.Lock()
	defer p.lock.Unlock()
	return p.floor
}

// Closed estimates the part of the tree that is done.
func (p *Pool) Closed() float64 {
	p.lock.Lock()
	defer p.lock.Unlock()
	return p.closed
}

func (p *Pool) offer(values []rational.Number, degree rational.Number) {
	p.lock.Lock()
	defer p.lock.Unlock()
	if p.floor.Holds(degree) {
		p.best, p.degree, p.floor = values, degree, dag.Bound{Low: degree, Strict: true}
	}
}

func (p *Pool) close(depth int) {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.closed += math.Ldexp(1, -depth)
}

func (p *Pool) spoil() State {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.spoilt = true
	return Spoilt
}

// balance gives a search a branch if it has none, and takes one from it if another needs that.
func (p *Pool) balance(s *Search) State {
	p.lock.Lock()
	defer p.lock.Unlock()
	if !p.begun {
		p.begun, p.waiting = true, []branch{{}}
	}
	if len(s.stack) > 1 && p.hungry > len(p.waiting) {
		p.waiting, s.stack = append(p.waiting, s.stack[0]), s.stack[1:]
	}
	if len(s.stack) == 0 && s.holding {
		s.holding, p.holders = false, p.holders-1
	}
	if len(s.stack) == 0 && !s.hungry {
		s.hungry, p.hungry = true, p.hungry+1
	}
	if len(s.stack) == 0 && len(p.waiting) > 0 {
		s.stack, p.waiting = append(s.stack, p.waiting[0]), p.waiting[1:]
		s.holding, s.hungry, p.holders, p.hungry = true, false, p.holders+1, p.hungry-1
	}
	switch {
	case p.spoilt:
		return Spoilt
	case s.holding:
		return Searching
	case p.holders > 0:
		return Idle
	}
	return Exhausted
}
