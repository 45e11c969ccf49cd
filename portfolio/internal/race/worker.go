package race

import (
	"context"
	"iter"
	"runtime"
	"slices"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/sat/exchange"
	"github.com/racesat/racesat/profiles"
)

const (
	// EpochTicks is the work between two looks at the other workers.
	EpochTicks = exchange.EpochTicks

	// Turns start short, so that every solver soon has a chance at an easy formula,
	// and grow so that switching does not keep emptying the caches. The start and the
	// rate are those of Moritz and Springer's program.
	firstTurn   = 25_000
	turnGrowth  = 1.75
	longestTurn = 20_000_000
)

// worker is one goroutine, which gives its entrants turns.
type worker struct {
	race     *race
	index    int
	entrants []*Entrant
	arrivals chan *Entrant
	view     view

	done      <-chan struct{}
	headStart chan<- bool // told whether the others are needed, after the first epoch
	epoch     int64
	ticks     int64 // within the epoch
	stopped   bool
	decided   bool
}

func newWorker(r *race, index int) *worker {
	return &worker{race: r, index: index, view: newView(r.job.Instances, len(r.board.refutations))}
}

func (w *worker) run(ctx context.Context) error {
	w.done = ctx.Done()
	defer w.leave()
	if w.race.plan.Profiles.Schedule == profiles.Paper {
		w.followPaper(ctx)
	} else {
		w.takeTurns(ctx)
	}
	if w.decided && w.race.clock == nil {
		return contract.ErrDecided
	}
	return nil
}

func (w *worker) takeTurns(ctx context.Context) {
	var waiting []*Entrant
	defer func() {
		for _, e := range waiting {
			e.stop()
		}
	}()
	for index, e := range w.entrants {
		// A latecomer must earn its setup first, so a small share costs nothing on an easy formula.
		if index > 0 {
			e.credit = -float64(w.race.job.SetupTicks)
		}
		waiting = append(waiting, e.start(ctx))
	}
	for turn := float64(firstTurn); !w.stopped; turn = min(turn*turnGrowth, longestTurn) {
		if helper := w.arrival(len(waiting) == 0); helper != nil {
			waiting = append(waiting, helper.start(ctx))
		} else if len(waiting) == 0 {
			return
		}
		waiting = w.giveTurns(waiting, turn)
	}
}

// start makes the entrant a coroutine, which has yet to run.
func (e *Entrant) start(ctx context.Context) *Entrant {
	e.resume, e.stop = iter.Pull(func(yield func(struct{}) bool) {
		e.yield = yield
		e.run(ctx)
	})
	return e
}

// giveTurns is one round, in which the largest share has a whole turn. It returns the
// entrants that go on.
func (w *worker) giveTurns(waiting []*Entrant, turn float64) []*Entrant {
	largest := 1.0
	for _, e := range waiting {
		largest = max(largest, e.currentShare())
	}
	return slices.DeleteFunc(waiting, func(e *Entrant) (finished bool) {
		e.credit += e.currentShare() / largest * turn
		if e.credit <= 0 || w.stopped {
			return false
		}
		if !e.Can(contract.Share) {
			w.releaseOthers(true) // a user's solver might never report its work
		}
		e.lane.Enter()
		_, paused := e.resume()
		e.lane.Leave()
		return !paused
	})
}

// spend moves the worker's clock on.
func (w *worker) spend(ticks int64) {
	select {
	case <-w.done:
		w.stopped = true
	default:
	}
	for w.ticks += ticks; w.ticks >= EpochTicks && !w.stopped; w.ticks -= EpochTicks {
		w.race.exchange.EndEpoch(w.index)
		w.epoch++
		w.releaseOthers(true)
		if w.race.crowded {
			runtime.Gosched() // or timers and signals would queue behind every worker's time slice
		}
		w.stopped = !w.race.clock.begin(w.index, w.epoch, w.done) || w.overdue()
		w.race.board.catchUp(w)
	}
}

func (w *worker) overdue() bool { return w.race.job.Epochs > 0 && w.epoch > w.race.job.Epochs }

func (w *worker) declare(outcome Outcome, keep func(), winner *Entrant) {
	w.race.declare(finish{outcome, keep, winner, w.epoch, w.index})
	w.stopped, w.decided = true, true
}

func (w *worker) leave() {
	for _, e := range w.entrants {
		e.stopRecruiting() // it may never have started
	}
	w.race.exchange.EndEpoch(w.index)
	w.race.clock.leave(w.index)
	w.releaseOthers(!w.decided)
}

func (w *worker) releaseOthers(needed bool) {
	if w.headStart != nil {
		w.headStart <- needed
		w.headStart = nil
	}
}
