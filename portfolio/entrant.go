package portfolio

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/racesat/racesat/internal/exchange"
	"github.com/racesat/racesat/internal/insider"
	"github.com/racesat/racesat/internal/random"
)

// firstAttempt is the work that an instance gets before the next has its turn.
const firstAttempt = 2_500_000

// entrant is a seat's solver while it races. It is the solver's solvers.Race.
type entrant struct {
	insider.Access
	seat
	number int
	home   *worker
	port   *exchange.Port
	random random.Source

	resume func() (struct{}, bool)
	yield  func(struct{}) bool
	credit float64 // ticks left of its turn

	instance, stride int
	seed             uint64
	attemptTicks     float64 // left on this instance
	interrupted      bool    // the solver has been told to return
	evaluations      int64

	lock     sync.Mutex // progress reports read the rest
	counters map[string]int64
	fault    error
}

// run attempts open instances in turn, with a budget that grows with each round,
// until the race is over or the solver has nothing more to offer.
func (e *entrant) run(ctx context.Context) {
	defer func() {
		if cause := recover(); cause != nil {
			e.drop(fmt.Errorf("panic: %v", cause))
		}
	}()
	w := e.home
	budget := float64(firstAttempt + 4*w.race.job.setupTicks())
	for givenUp := 0; givenUp < w.view.open && !w.stopped && !e.exhausted(); {
		e.instance = w.view.nextOpen(e.instance)
		e.seed, e.attemptTicks, e.interrupted = e.random.Uint64(), budget, false
		verdict, err := w.race.job.attempt(ctx, e, e.instance)
		switch {
		case err != nil && errors.Is(err, ctx.Err()):
			return
		case err != nil:
			e.drop(err)
			return
		case verdict.answer.Status != Unknown:
			w.declare(verdict.answer, e)
		case verdict.refuted:
			w.race.board.refute(e)
		case e.interrupted:
			budget *= math.Pow(turnGrowth, min(1, float64(e.stride)/float64(w.view.open)))
		default:
			givenUp++
			e.instance++
			continue
		}
		givenUp, e.instance = 0, e.instance+e.stride
	}
}

func (e *entrant) drop(fault error) {
	e.lock.Lock()
	e.fault = fault
	e.lock.Unlock()
	e.home.race.plan.emit(Event{Kind: Warning, Message: fmt.Sprintf("profile %s on worker %d is dropped: %v", e.profile.Name, e.worker, fault)})
	// Incomplete solvers alone might search for ever, for lack of memory that nobody hears of.
	if r := e.home.race; errors.Is(fault, insider.ErrMemory) && !slices.ContainsFunc(r.entrants, (*entrant).canRefute) {
		e.home.declare(r.plan.outOfMemory(), nil)
	}
}

func (e *entrant) canRefute() bool {
	e.lock.Lock()
	defer e.lock.Unlock()
	return e.profile.Algorithm.Complete && e.fault == nil
}

func (e *entrant) Seed() uint64 { return e.seed }

func (e *entrant) Spend(ticks int64) bool {
	w := e.home
	ticks = max(ticks, 0)
	e.lock.Lock()
	e.counters["ticks"] += ticks
	e.lock.Unlock()
	w.spend(ticks)
	if e.credit -= float64(ticks); e.credit <= 0 && !w.stopped {
		e.yield(struct{}{})
	}
	e.attemptTicks -= float64(ticks)
	e.interrupted = e.interrupted || w.stopped || w.view.closed[e.instance] || e.attemptTicks <= 0 && w.view.open > 1
	return !e.interrupted
}

func (e *entrant) Evaluate(candidates int64) int64 {
	if limit := e.home.race.plan.MaxEvaluations; limit > 0 {
		candidates = min(candidates, limit-e.evaluations)
	}
	if e.interrupted {
		return 0
	}
	e.evaluations += candidates
	e.Count("evaluations", e.evaluations)
	return candidates
}

func (e *entrant) exhausted() bool {
	limit := e.home.race.plan.MaxEvaluations
	return limit > 0 && e.evaluations >= limit
}

func (e *entrant) Count(name string, value int64) {
	e.lock.Lock()
	defer e.lock.Unlock()
	e.counters[name] = value
}

func (e *entrant) standing() Worker {
	e.lock.Lock()
	defer e.lock.Unlock()
	standing := Worker{Index: e.worker, Profile: e.profile.Name, Solver: e.profile.Algorithm.Name, Counters: maps.Clone(e.counters)}
	if e.fault != nil {
		standing.Fault = e.fault.Error()
	}
	return standing
}
