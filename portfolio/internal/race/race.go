package race

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/report/timeline"
	"github.com/racesat/racesat/internal/sat/exchange"
)

const progressInterval = 250 * time.Millisecond

// Relay is one more party to a race's exchange. It calls endEpoch to renew its allowance.
type Relay func(ctx context.Context, port *exchange.Port, endEpoch func())

type race struct {
	plan     *Plan
	job      Job
	exchange *exchange.Exchange
	clock    *clock
	board    board
	workers  []*worker
	recorder *timeline.Recorder // or nil
	crowded  bool               // more goroutines want to run than there are threads

	lock        sync.Mutex
	entrants    []*Entrant // the seats', then the helpers
	recruitment recruitment
	finish      *finish
}

// finish is an answer, and when and where it was given.
type finish struct {
	outcome Outcome
	keep    func()
	winner  *Entrant
	epoch   int64
	worker  int
}

// Run races on a job with at least one instance. The first answer cancels the others.
func (l *Lineup) Run(ctx context.Context, job Job) (Outcome, error) {
	r := l.newRace(job)
	r.recorder = timeline.From(ctx)
	for _, e := range r.entrants {
		e.takeLane()
	}
	stopReporting := r.reportProgress()
	group, groupContext := errgroup.WithContext(ctx)
	if job.Relay != nil {
		var relaying sync.WaitGroup
		defer relaying.Wait()
		port := r.exchange.NewPort(l.workers, len(l.Seats))
		relaying.Go(func() { job.Relay(groupContext, port, func() { r.exchange.EndEpoch(l.workers) }) })
	}
	// Many problems are over within an epoch, for which one solver is enough.
	headStart := make(chan bool, 1)
	r.workers[0].headStart = headStart
	group.Go(func() error { return r.workers[0].run(groupContext) })
	if <-headStart {
		for _, worker := range r.workers[1:] {
			group.Go(func() error { return worker.run(groupContext) })
		}
	}
	_ = group.Wait() // contract.ErrDecided or nil
	stopReporting()
	if err := r.plan.tracer.flush(); err != nil {
		return Outcome{Standings: r.standings()}, err
	}
	return r.outcome(ctx)
}

func (l *Lineup) newRace(job Job) *race {
	parties, sharers := l.workers, l.Count(contract.Share)
	if job.Relay != nil {
		parties, sharers = parties+1, sharers+1
	}
	r := &race{plan: l.plan, job: job, exchange: exchange.New(parties, sharers, l.plan.Deterministic)}
	threads := runtime.GOMAXPROCS(0)
	r.crowded = l.workers > threads || job.Polled && l.workers == threads
	if l.plan.Deterministic {
		r.clock = newClock(l.workers, job.Epochs)
	}
	r.board.refutations = make([][]refutation, l.workers)
	for index := range l.workers {
		r.workers = append(r.workers, newWorker(r, index))
	}
	complete, nextInstance := l.Count(contract.Refute)-l.Count(contract.Refute|contract.Specialise), 0
	seeds := random.New(l.plan.Seed + l.races<<32)
	l.races++
	for number := range l.Seats {
		seat := &l.Seats[number]
		e := &Entrant{
			Seat: seat, Number: number, Port: r.exchange.NewPort(seat.worker, number), home: r.workers[seat.worker],
			memory: l.MemoryOf(number), random: random.New(seeds.Uint64()),
		}
		// Complete solvers divide the instances among them; the others roam.
		e.instance, e.stride = int(e.random.Below(uint32(job.Instances))), 1
		if seat.refutesAnything() {
			e.instance, e.stride = nextInstance%job.Instances, complete
			nextInstance++
		}
		r.entrants, e.home.entrants = append(r.entrants, e), append(e.home.entrants, e)
	}
	r.openRecruitment()
	return r
}

// declare takes an answer. In a repeatable race the earliest in work wins,
// whichever came first in time.
func (r *race) declare(f finish) {
	r.lock.Lock()
	defer r.lock.Unlock()
	if r.finish == nil || r.clock != nil && (f.epoch < r.finish.epoch || f.epoch == r.finish.epoch && f.worker < r.finish.worker) {
		r.finish = &f
		r.clock.endAfter(f.epoch)
	}
}

// field is the entrants so far.
func (r *race) field() []*Entrant {
	r.lock.Lock()
	defer r.lock.Unlock()
	return r.entrants
}

func (r *race) standings() (standings []Standing) {
	for _, entrant := range r.field() {
		standings = append(standings, entrant.standing())
	}
	return standings
}

func (r *race) reportProgress() (stop func()) {
	if r.plan.OnRunning == nil {
		return func() {}
	}
	var reporter sync.WaitGroup
	done := make(chan struct{})
	reporter.Go(func() {
		ticker := time.NewTicker(progressInterval)
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				r.plan.OnRunning(r.standings())
			case <-done:
				return
			}
		}
	})
	return func() {
		close(done)
		reporter.Wait()
	}
}

func (r *race) outcome(ctx context.Context) (outcome Outcome, err error) {
	standings := r.standings()
	switch {
	case r.finish != nil:
		outcome = r.finish.outcome
		if r.finish.winner != nil {
			outcome.Winner = &standings[r.finish.winner.Number]
		}
		if r.finish.keep != nil {
			r.finish.keep()
		}
	case ctx.Err() != nil:
		outcome = Stopped(ctx)
	case !slices.ContainsFunc(r.entrants, func(e *Entrant) bool { return e.fault == nil }):
		err = fmt.Errorf("every solver failed; profile %s: %w", standings[0].Profile, r.entrants[0].fault)
	case slices.ContainsFunc(r.workers, (*worker).overdue):
		outcome = Outcome{Reason: "the race ran out of epochs"}
	case slices.ContainsFunc(r.entrants, (*Entrant).exhausted):
		outcome.Reason = "the limit on evaluations was reached"
	default:
		outcome.Reason = "every solver gave up"
	}
	outcome.Standings = standings
	return outcome, err
}
