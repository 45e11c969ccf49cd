// Package exchange carries learned clauses, good assignments and bounds between workers.
//
// Each worker writes to a ring of its own and never waits: a reader that falls
// behind loses the oldest clauses. Readers copy first and check afterwards that
// the writer has not lapped them. Units and equalities must not be lost, and go in a
// list beside the ring, which only grows.
//
// In a repeatable race time is counted in epochs of work, and a worker reads only
// what the others had written Lag epochs before its own (Nabeshima and Inoue's
// delayed clause exchange). The coordinator keeps the workers within Lag epochs
// of each other, so what a worker receives does not depend on their speeds.
package exchange

import (
	"sync"
	"sync/atomic"

	"github.com/racesat/racesat/internal/base/checked"
	"github.com/racesat/racesat/internal/sat/dense"
)

// EpochTicks is the work in an epoch.
const EpochTicks = 1 << 17

// Lag is how many epochs a message of a repeatable race is under way.
const Lag = 16

const (
	// keptEpochs covers the epochs that a writer can be ahead of what a reader sees.
	keptEpochs = 2*Lag + 4
	ringWords  = 1 << 17
	// epochWords is what a worker may send in an epoch. Over keptEpochs, that fills
	// less than the half of the ring that readers stay out of.
	epochWords = ringWords / 2 / keptEpochs
)

// Exchange joins the workers of one race.
type Exchange struct {
	repeatable bool
	buffers    []buffer
	holders    int
}

// A buffer is what one worker has sent.
type buffer struct {
	// Every reader looks at these on every Fetch.
	ring  atomic.Pointer[[ringWords]atomic.Uint32] // made at the first clause
	head  atomic.Uint64                            // words written so far
	facts atomic.Pointer[[]uint32]

	epochEnds [keptEpochs]struct{ ring, facts atomic.Uint64 } // of recent epochs
	last      atomic.Int64                                    // the last epoch ended

	postings atomic.Pointer[[]posting] // oldest first, and never empty

	lock        sync.Mutex
	suggestions []suggestion

	// Only the buffer's own worker touches these.
	epoch int64
	sent  int

	_ [64]byte // keeps neighbouring buffers off each other's cache lines
}

// A place is a count of words in a buffer's ring and in its facts.
type place struct{ ring, facts uint64 }

func (b *buffer) allFacts() []uint32 {
	if facts := b.facts.Load(); facts != nil {
		return *facts
	}
	return nil
}

func (b *buffer) end() place { return place{b.head.Load(), uint64(len(b.allFacts()))} }

// New joins so many workers, on which so many solvers share clauses.
func New(workers, holders int, repeatable bool) *Exchange {
	exchange := &Exchange{repeatable: repeatable, buffers: make([]buffer, workers), holders: holders}
	for index := range exchange.buffers {
		exchange.buffers[index].last.Store(-1)
	}
	return exchange
}

// EndEpoch is called by each worker as it ends an epoch, and when it leaves.
func (x *Exchange) EndEpoch(worker int) {
	own := &x.buffers[worker]
	end, kept := own.end(), &own.epochEnds[own.epoch%keptEpochs]
	kept.ring.Store(end.ring)
	kept.facts.Store(end.facts)
	own.last.Store(own.epoch)
	own.epoch++
	own.sent = 0
}

// visibleEnd is how far the reader may read in the writer's buffer.
func (x *Exchange) visibleEnd(reader, writer int) place {
	theirs := &x.buffers[writer]
	if !x.repeatable || reader == writer {
		return theirs.end()
	}
	epoch := min(x.buffers[reader].epoch-Lag-1, theirs.last.Load())
	if epoch < 0 {
		return place{}
	}
	if checked.Enabled {
		checked.That(theirs.last.Load()-epoch < keptEpochs, "a writer stays within the kept epochs of its readers")
	}
	kept := &theirs.epochEnds[epoch%keptEpochs]
	return place{kept.ring.Load(), kept.facts.Load()}
}

// Visible reports whether the reader may act on what the writer did in an epoch.
func (x *Exchange) Visible(reader, writer int, epoch int64) bool {
	return !x.repeatable || reader == writer || epoch < x.buffers[reader].epoch-Lag
}

// Port is one solver's connection, used from its worker's goroutine alone. A nil
// Port sends and receives nothing.
type Port struct {
	exchange *Exchange
	worker   int
	sender   uint32
	crew     uint8

	outbox, facts []uint32
	volume        volume
	recent        *[recentClauses]uint16
	audit         *audit // or nil

	cursors []place // by worker
	inbox   []dense.Literal
	unread  int
	heard   []int64 // by worker, the serial number of the last suggestion taken
}

// NewPort connects a solver that runs on the worker. Senders' numbers must differ.
func (x *Exchange) NewPort(worker, sender int) *Port {
	workers := len(x.buffers)
	return &Port{
		exchange: x, worker: worker, sender: uint32(sender) & senderMask, volume: volume{bar: firstBar},
		cursors: make([]place, workers), heard: make([]int64, workers),
	}
}

// Join makes the Port one of a crew's, before it is used.
func (p *Port) Join(crew uint8) {
	checked.That(crew <= MaxCrew, "a crew's number fits a header")
	p.crew = crew
}

// Epoch is the one that the Port's worker is in.
func (p *Port) Epoch() int64 { return p.exchange.buffers[p.worker].epoch }

// A Moment is when and where something was done outside the exchange.
type Moment struct {
	worker int
	epoch  int64
}

// Now is the Moment of the Port's worker.
func (p *Port) Now() Moment { return Moment{p.worker, p.Epoch()} }

// Sees reports whether the Port's solver may act on what was done at a Moment. It does no
// later than it can fetch a clause that was sent after.
func (p *Port) Sees(moment Moment) bool {
	return p.exchange.Visible(p.worker, moment.worker, moment.epoch)
}
