// Package minimal shrinks an unsatisfiable set of clauses until each part of it is needed: a
// minimal unsatisfiable subset, of clauses or of groups.
//
// Each part is tried without. If the rest is still unsatisfiable, all that the refutation did not
// use goes too. If not, the part is needed, and flipping the model's variables shows more such parts
// without a search (Belov and Marques-Silva's recursive model rotation). Each worker has an engine
// in which a part holds under a literal of its own, and tries another part. A needed part is needed
// in every smaller set too, so only refutations can cross, and the later one is then tried again.
package minimal

import (
	"context"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/racesat/racesat/internal/sat/definition"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/internal/sat/packed"
)

// Always is the part of a clause that is never left out.
const Always = -1

// Problem is unsatisfiable clauses, none of which names a variable twice.
type Problem struct {
	Formula *packed.Formula
	// Parts has each clause's, counted from zero, or Always.
	Parts []int
	Count int
}

// Setting is what Shrink works with.
type Setting struct {
	Workers int
	// Memory is each engine's.
	Memory int64
	// Options must not simplify.
	Options engine.Options
}

type state uint8

const (
	open state = iota
	needed
	dropped
)

// A board is what the workers know together.
type board struct {
	*Problem
	index   *definition.Index
	members [][]uint32 // by part: its clauses

	lock   sync.Mutex
	states []state
	tried  []bool // by part: a worker is at it
	cursor int    // all parts before it are settled
}

// Shrink tells which parts stay, and whether each is needed. If not, the context has ended or
// the memory was short; they are unsatisfiable all the same.
func Shrink(ctx context.Context, problem *Problem, setting Setting) (kept []bool, isMinimal bool) {
	b := &board{
		Problem: problem, members: make([][]uint32, problem.Count),
		states: make([]state, problem.Count), tried: make([]bool, problem.Count),
		index: definition.NewIndex(problem.Formula.Variables(), problem.Formula.Clauses(), func(int) bool { return true }),
	}
	for number, part := range problem.Parts {
		if part != Always {
			b.members[part] = append(b.members[part], uint32(number))
		}
	}
	group, working := errgroup.WithContext(ctx)
	for rank := range min(setting.Workers, problem.Count) {
		group.Go(func() error { return newWorker(b, setting, rank).run(working) })
	}
	_ = group.Wait() // the states tell how far it got
	kept, isMinimal = make([]bool, problem.Count), true
	for part, state := range b.states {
		kept[part], isMinimal = state != dropped, isMinimal && state != open
	}
	return kept, isMinimal
}

// take gives a worker an open part that no other is at, and brings its view up to date.
func (b *board) take(view []state) (part int, found bool) {
	b.lock.Lock()
	defer b.lock.Unlock()
	for b.cursor < b.Count && b.states[b.cursor] != open {
		b.cursor++
	}
	for part = b.cursor; part < b.Count; part++ {
		if b.states[part] == open && !b.tried[part] {
			b.tried[part] = true
			copy(view, b.states)
			return part, true
		}
	}
	return 0, false
}

func (b *board) need(parts []int) {
	b.lock.Lock()
	defer b.lock.Unlock()
	for _, part := range parts {
		b.states[part] = needed // so it is in every unsatisfiable subset, and cannot have been dropped
	}
}

// refuted takes the parts that are unsatisfiable, with the needed ones, as the new set. It
// cannot if one of them has been dropped meanwhile.
func (b *board) refuted(tried int, enough []bool) {
	b.lock.Lock()
	defer b.lock.Unlock()
	b.tried[tried] = false
	for part, state := range b.states {
		if state == dropped && enough[part] {
			return
		}
	}
	for part, state := range b.states {
		if state == open && !enough[part] {
			b.states[part] = dropped
		}
	}
}
