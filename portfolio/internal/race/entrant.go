package race

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"sync/atomic"

	"github.com/racesat/racesat/internal/base/checked"
	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/report/timeline"
	"github.com/racesat/racesat/internal/sat/exchange"
)

// An instance gets so many ticks, and so many setups' worth, before the next has its turn.
const firstAttempt, setupsPerAttempt = 2_500_000, 4

// Entrant is a seat in one race. It is the solver's solvers.Race.
type Entrant struct {
	*Seat
	contract.Call
	// Number is the seat's index.
	Number int
	// Port is for a request that poses the problem that all share.
	Port *exchange.Port

	home   *worker
	memory int64
	random random.Source
	bid    bid
	lane   *timeline.Lane // or nil

	task       Attempt // a helper's, in the place of the job's
	recruiting bool    // it may yet send helpers

	left   atomic.Bool // it has given up, or the race is over
	resume func() (struct{}, bool)
	stop   func()
	yield  func(struct{}) bool
	credit float64 // ticks left of its turn

	instance, stride int
	seed             uint64
	attemptTicks     float64 // left on this instance
	interrupted      bool    // the solver has been told to return
	iterations       float64 // left, under the paper's schedule
}

// run attempts open instances in turn, with a budget that grows with each round,
// until the race is over or the solver has nothing more to offer.
func (e *Entrant) run(ctx context.Context) {
	w := e.home
	defer e.left.Store(true)
	defer e.stopRecruiting()
	budget := float64(firstAttempt + setupsPerAttempt*w.race.job.SetupTicks)
	if e.Can(contract.Specialise) {
		e.iterations = math.Inf(1)
		e.attempt(ctx, budget)
		return
	}
	for givenUp := 0; givenUp < w.view.open && !w.stopped && !e.retired(); {
		e.instance, e.iterations = w.view.nextOpen(e.instance), math.Inf(1)
		if !e.attempt(ctx, budget) {
			givenUp, e.instance = givenUp+1, e.instance+1
			continue
		}
		if e.attemptTicks <= 0 {
			budget *= math.Pow(turnGrowth, min(1, float64(e.stride)/float64(max(1, w.view.open))))
		}
		givenUp, e.instance = 0, e.instance+e.stride
	}
}

// attempt runs the solver on its instance, for so many ticks if others are waiting.
// It returns false if the solver failed or gave up.
func (e *Entrant) attempt(ctx context.Context, budget float64) (persevered bool) {
	defer func() {
		cause := recover()
		if _, broken := cause.(checked.Violation); broken {
			panic(cause)
		} else if cause != nil {
			e.drop(fmt.Errorf("panic: %v", cause))
		}
	}()
	w := e.home
	e.seed, e.attemptTicks, e.interrupted = e.random.Uint64(), budget, false
	if e.isSpare() {
		return false
	}
	attempt := w.race.job.Attempt
	if e.task != nil {
		attempt = e.task
	}
	switch verdict, err := attempt(ctx, e, e.instance); {
	case err != nil && errors.Is(err, ctx.Err()):
		w.stopped = true
	case err != nil:
		e.drop(err)
		return false
	case verdict.Status == Unsatisfiable && !e.Can(contract.Refute):
		e.drop(errors.New("it is incomplete, yet claimed a refutation"))
		return false
	case verdict.Status == Unsatisfiable && verdict.OnlyInstance:
		w.race.board.refute(e)
	case verdict.Status == Unsatisfiable:
		w.declare(Outcome{Status: Unsatisfiable, Hearsay: e.Program}, verdict.Keep, e)
	case verdict.Status == Satisfiable:
		w.declare(Outcome{Status: Satisfiable}, verdict.Keep, e)
	default:
		return e.interrupted
	}
	return true
}

// Ask poses a request.
func (e *Entrant) Ask(ctx context.Context, request contract.Request) (contract.Reply, error) {
	e.bid.claimed, e.bid.expected = 0, 0
	return e.Solve(ctx, e.complete(request), e)
}

// complete adds to a request what is the race's to give.
func (e *Entrant) complete(request contract.Request) contract.Request {
	request.Copy, request.Memory, request.Bidder = e.Copy, e.memory, &e.bid
	return request
}

func (e *Entrant) retired() bool { return e.fault != nil || e.exhausted() }

func (e *Entrant) drop(fault error) {
	e.lock.Lock()
	e.fault = fault
	e.lock.Unlock()
	e.home.race.plan.Warn(fmt.Sprintf("profile %s on worker %d is dropped: %v", e.Profile.Name, e.worker, fault))
	// Incomplete solvers alone might search for ever, for lack of memory that nobody hears of.
	if r := e.home.race; errors.Is(fault, contract.ErrMemory) && !slices.ContainsFunc(r.field(), (*Entrant).canRefute) {
		e.home.declare(r.plan.OutOfMemory(), nil, nil)
	}
}

func (s *Seat) refutesAnything() bool { return s.Can(contract.Refute) && !s.Can(contract.Specialise) }

func (e *Entrant) canRefute() bool {
	e.lock.Lock()
	defer e.lock.Unlock()
	return e.refutesAnything() && e.fault == nil && !e.left.Load()
}

// Seed is that of solvers.Race.
func (e *Entrant) Seed() uint64 { return e.seed }

// Spend is that of solvers.Race.
func (e *Entrant) Spend(ticks int64) bool {
	w := e.home
	ticks = max(ticks, 0)
	e.ticks += ticks
	e.bid.ticks += ticks
	e.Count("ticks", e.ticks)
	// A complete solver has no candidates to describe, and no iterations but these.
	if e.Can(contract.Refute) {
		if e.Tracing() {
			e.record(nil)
		}
		e.iterate()
	}
	w.spend(ticks)
	e.credit -= float64(ticks)
	if e.credit <= 0 && !w.stopped {
		e.yield(struct{}{})
	}
	e.attemptTicks -= float64(ticks)
	e.interrupted = e.interrupted || w.stopped || !e.Can(contract.Specialise) && (w.view.closed[e.instance] || e.attemptTicks <= 0 && w.view.open > 1)
	return !e.interrupted
}

// Evaluate is that of solvers.Race.
func (e *Entrant) Evaluate(candidates int64) int64 {
	if limit := e.home.race.plan.MaxEvaluations; limit > 0 {
		candidates = min(candidates, limit-e.evaluations)
	}
	e.iterate()
	if e.interrupted {
		return 0
	}
	e.evaluations += candidates
	e.Count("evaluations", e.evaluations)
	return candidates
}

func (e *Entrant) iterate() {
	e.iterations--
	e.interrupted = e.interrupted || e.iterations < 0
}

func (e *Entrant) exhausted() bool {
	limit := e.home.race.plan.MaxEvaluations
	return limit > 0 && e.evaluations >= limit
}

// Count is that of solvers.Race.
func (e *Entrant) Count(name string, value int64) {
	e.lock.Lock()
	defer e.lock.Unlock()
	e.counters[name] = value
}

func (e *Entrant) standing() Standing {
	e.lock.Lock()
	defer e.lock.Unlock()
	standing := e.Standing(maps.Clone(e.counters))
	if e.fault != nil {
		standing.Fault = e.fault.Error()
	}
	return standing
}
