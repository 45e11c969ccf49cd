// Package lrat turns the journal of a race into one trimmed LRAT proof (Cruz-Filipe, Heule, Hunt,
// Kaufmann and Schneider-Kamp).
//
// While the race runs, a goroutine follows the journal with the clauses that are live. It numbers
// each lemma, and looks up the hints that the engines give. For a lemma without any, as from the
// simplifier or a specialist, it finds them by unit propagation, as for Baek, Carneiro and
// Heule's FRAT. The numbered lemmas go to a spool. At the end one pass backwards finds those that
// the refutation needs (Michaelson, Schreiber, Heule, Kiesl-Reiter and Whalen), and one forwards
// writes them, each deleted after its last use.
package lrat

import (
	"context"
	"errors"
	"io"
	"sync/atomic"

	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/sat/proof"
)

// So many writes of the journal may wait, which is a quarter of a second of one worker's.
const waitingWrites = 256

// Builder is the output of a proof.Writer in the Journal format.
type Builder struct {
	ctx          context.Context
	queue, spare chan []byte
	done         chan struct{}
	abandoned    atomic.Bool
	failure      atomic.Pointer[error]
	closed       bool
	follower     *follower
}

// NewBuilder starts a goroutine, which Close ends. It holds about so many bytes of lemmas in
// memory, and the others in a temporary file.
func NewBuilder(ctx context.Context, input packed.Source, memory int64) *Builder {
	b := &Builder{ctx: ctx, queue: make(chan []byte, waitingWrites), spare: make(chan []byte, waitingWrites), done: make(chan struct{})}
	b.follower = newFollower(input, memory)
	go b.follow(input)
	return b
}

func (b *Builder) going() bool {
	if b.follower.lemmas.err != nil {
		b.failure.CompareAndSwap(nil, new(b.follower.lemmas.err))
		return false
	}
	return !b.abandoned.Load() && b.ctx.Err() == nil && b.follower.empty == 0
}

func (b *Builder) follow(input packed.Source) {
	defer close(b.done)
	b.follower.load(input, b.going)
	for journal := range b.queue {
		for step := range proof.Steps(journal) {
			if !b.going() {
				break
			}
			b.follower.take(step)
		}
		select {
		case b.spare <- journal:
		default:
		}
	}
}

// Write takes whole steps. It waits if the Builder is far behind.
func (b *Builder) Write(journal []byte) (int, error) {
	if failure := b.failure.Load(); failure != nil {
		return 0, *failure
	}
	var buffer []byte
	select {
	case buffer = <-b.spare:
	default:
	}
	b.queue <- append(buffer[:0], journal...)
	return len(journal), nil
}

func (b *Builder) stop() {
	if !b.closed {
		b.closed = true
		close(b.queue)
	}
	<-b.done
}

// trim is called after the last Write.
func (b *Builder) trim() (*trimmed, error) {
	b.stop()
	lemmas := &b.follower.lemmas
	lemmas.flush()
	switch {
	case lemmas.err != nil:
		return nil, lemmas.err
	case b.ctx.Err() != nil:
		return nil, b.ctx.Err()
	case b.follower.empty == 0:
		return nil, errors.New("the steps do not lead to a refutation, which is a fault in racesat")
	}
	return trim(b.ctx, lemmas, b.follower.empty)
}

// WriteProof writes the refutation, on so many goroutines.
func (b *Builder) WriteProof(output io.Writer, text bool, workers int) error {
	t, err := b.trim()
	if err != nil {
		return err
	}
	return t.write(b.ctx, output, text, workers)
}

// Core tells, for each clause of the input, whether the refutation needs it.
func (b *Builder) Core() ([]bool, error) {
	t, err := b.trim()
	if err != nil {
		return nil, err
	}
	core := make([]bool, t.inputs)
	for index := range core {
		core[index] = t.uses[index+1].last != 0
	}
	return core, nil
}

// Close lets go of everything.
func (b *Builder) Close() error {
	b.abandoned.Store(true)
	b.stop()
	return b.follower.lemmas.spool.Close()
}
