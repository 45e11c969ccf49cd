package session

import (
	"context"
	"errors"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/portfolio/internal/race"
)

// headStart is the work after which a call is worth a race: some 2 ms.
const headStart = 200_000

var (
	errPolled = errors.New("the caller asked to stop")
	errBudget = errors.New("the conflict budget is used up")
)

// front is the clause learner on the caller's goroutine, and its contract.Race there.
type front struct {
	*Session
	seat   *race.Seat
	engine *engine.Engine
	link   engine.Link

	// These are for the call at hand.
	ctx       context.Context
	query     Query
	began     int64 // the engine's ticks
	raceAfter int64 // zero for never
	halt      error
	counters  map[string]int64

	spend   func(int64) bool // made once, as each would be an allocation
	learned func([]dense.Literal)
	named   []cnf.Literal
}

func (f *front) start(s *Session) {
	f.Session, f.spend, f.learned = s, f.Spend, f.tell
}

func (f *front) Seed() uint64                   { return f.plan.Seed }
func (f *front) Count(name string, value int64) { f.counters[name] = value }

func (f *front) Spend(int64) bool {
	switch {
	case f.halt != nil:
	case f.ctx.Err() != nil:
		f.halt = context.Cause(f.ctx)
	case f.query.Poll != nil && !f.query.Poll():
		f.halt = errPolled
	}
	return f.halt == nil && (f.raceAfter == 0 || f.engine.Ticks() < f.raceAfter)
}

func (f *front) tell(clause []dense.Literal) {
	// With a scope's variable it would not hold for good.
	f.named = f.input.AppendNamed(f.named[:0], clause)
	if len(f.named) == len(clause) {
		f.query.Learned(f.named)
	}
}

// load brings the engine up to date, unless the set has no learner or the call is halted.
func (f *front) load(ctx context.Context, query *Query) (ready bool) {
	seat, request := f.growing.Front(&f.call)
	f.seat, f.ctx, f.query, f.raceAfter, f.halt = seat, ctx, *query, 0, nil
	if seat == nil {
		return false
	}
	loaded := seat.Solver.(contract.Learner).Load(request, f)
	if loaded == nil {
		return false
	}
	if loaded != f.engine {
		f.engine, f.foreign = loaded, true
	}
	f.bridge.attach(loaded)
	f.began, f.link = loaded.Ticks(), engine.Link{Spend: f.spend, Memory: request.Memory, Conflicts: query.Conflicts, Clause: f.clause}
	if query.Learned != nil {
		f.link.Learned = f.learned
	}
	return true
}

// outcome is that of a call that no race has joined.
func (f *front) outcome(status race.Status) race.Outcome {
	const usualCounters = 12
	f.counters = make(map[string]int64, usualCounters)
	f.seat.Solver.(contract.Learner).Count(f)
	f.counters["ticks"] = f.engine.Ticks() - f.began
	outcome := race.Outcome{Status: status, Standings: []race.Standing{f.seat.Standing(f.counters)}}
	if status != race.Unknown {
		outcome.Winner = &outcome.Standings[0]
	}
	return outcome
}
