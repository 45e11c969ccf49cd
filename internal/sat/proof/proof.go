// Package proof writes one DRAT proof for many workers, or the journal for an LRAT proof.
//
// Each worker appends to a Log of its own, and whole buffers reach the Writer
// under a lock. Since a worker only uses clauses that are already written or
// earlier in its own Log, any interleaving of buffers is a valid proof, given
// two rules: a worker flushes before it shares a clause, and a shared clause is
// deleted only when every worker that may hold it has released it. Fleury and
// Biere's Gimsatul writes its proof by the same rules. A Bequest applies them to a whole formula.
package proof

import (
	"io"
	"sync"
	"sync/atomic"

	"github.com/racesat/racesat/internal/base/checked"
)

// Format is how a Writer spells its steps.
type Format uint8

// The two forms of DRAT, and the Journal.
const (
	Binary Format = iota
	Text
	Journal
)

// Writer is the proof that all Logs end up in.
type Writer struct {
	format Format
	failed func(error)

	lock    sync.Mutex
	output  io.Writer
	err     error
	holders map[Key]int32
	input   []byte       // deletions that await ReleaseInput
	unused  atomic.Int64 // the first variable that neither the input nor a Log has
}

// NewWriter is for an input of so many variables. It calls failed at the first error.
func NewWriter(output io.Writer, variables int, format Format, failed func(error)) *Writer {
	w := &Writer{output: output, format: format, failed: failed, holders: map[Key]int32{}}
	w.unused.Store(int64(variables))
	return w
}

// Err is the first error in writing.
func (w *Writer) Err() error {
	w.lock.Lock()
	defer w.lock.Unlock()
	return w.err
}

// take writes out a Log's steps, then the deletions that its releases allow.
func (w *Writer) take(log *Log) {
	w.lock.Lock()
	defer w.lock.Unlock()
	for _, claim := range log.claims {
		w.holders[claim.clause] += claim.holders
	}
	start := 0
	for _, release := range log.releases {
		if checked.Enabled {
			checked.That(w.holders[release.clause] > 0, "a shared clause has no more releases than holders")
		}
		switch holders := w.holders[release.clause]; {
		case holders > 1:
			w.holders[release.clause]--
		case holders == 1:
			delete(w.holders, release.clause)
			log.steps = append(log.steps, log.deletions[start:release.end]...)
		}
		start = release.end
	}
	w.input = append(w.input, log.given...)
	w.write(log.steps)
}

// ReleaseInput deletes the Given clauses that have been dropped.
func (w *Writer) ReleaseInput() {
	w.lock.Lock()
	defer w.lock.Unlock()
	w.write(w.input)
	w.input = nil
}

func (w *Writer) write(steps []byte) {
	if w.err != nil || len(steps) == 0 {
		return
	}
	_, w.err = w.output.Write(steps)
	if w.err != nil {
		w.failed(w.err)
	}
}
