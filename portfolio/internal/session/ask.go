package session

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/portfolio/internal/cnfrace"
	"github.com/racesat/racesat/portfolio/internal/race"
)

const pollInterval = time.Millisecond

// Query has the fields of portfolio.Query, which says what they mean.
type Query struct {
	Assumptions, Clause []cnf.Literal
	Conflicts           int64
	Minimal             bool
	Poll                func() bool
	Learned             func(clause []cnf.Literal)
}

// Ask is portfolio.Incremental's.
func (s *Session) Ask(ctx context.Context, query Query) (cnfrace.Result, error) {
	if err := cmp.Or(s.admit("assumption", query.Assumptions), s.admit("clause's member", query.Clause)); err != nil {
		return cnfrace.Result{}, err
	}
	if query.Conflicts < 0 {
		return cnfrace.Result{}, errors.New("a conflict budget cannot be negative")
	}
	s.busy = true
	defer s.release()
	result, err := s.decide(ctx, &query)
	if err == nil && query.Minimal && result.Status == race.Unsatisfiable {
		return s.minimise(ctx, query, result)
	}
	return result, err
}

func (s *Session) release() { s.busy = false }

func (s *Session) decide(ctx context.Context, query *Query) (result cnfrace.Result, err error) {
	var failed []dense.Literal
	result.Outcome, failed, err = s.search(ctx, query)
	switch {
	case err != nil:
		return cnfrace.Result{Outcome: race.Outcome{Standings: result.Standings}}, err
	case result.Status == race.Satisfiable:
		result.Model = s.checker.Model.Clone()
	case result.Status == race.Unsatisfiable:
		result.Failed = s.input.AppendNamed(nil, failed)
	}
	if s.proof == nil {
		return result, nil
	}
	if result.Status == race.Unsatisfiable && len(query.Clause) == 0 {
		s.log.Grow(s.input.Names)
		s.log.Add(dense.Negated(failed)...)
		s.log.Flush()
	}
	if err := s.proof.Err(); err != nil {
		return cnfrace.Result{}, fmt.Errorf("writing the proof: %w", err)
	}
	return result, nil
}

// search leaves a model in the checker.
func (s *Session) search(ctx context.Context, query *Query) (_ race.Outcome, failed []dense.Literal, err error) {
	switch {
	case s.dead:
		return race.Preprocessed(race.Unsatisfiable), nil, nil
	case ctx.Err() != nil:
		return race.Stopped(ctx), nil, nil
	}
	if fits, err := s.pose(query); !fits {
		return s.plan.OutOfMemory(), nil, err
	}
	f, steering := &s.front, s.call.Steering
	alone := query.Conflicts > 0 || query.Learned != nil || s.bridge != nil || s.proof != nil && len(query.Clause) > 0
	switch ready := f.load(ctx, query); {
	case f.seat == nil && (alone || s.proof != nil || steering.Phases != nil || steering.Order != nil):
		return race.Outcome{}, nil, errNoLearner
	case f.seat == nil:
		return s.race(ctx, query)
	case !ready:
		return race.Outcome{Reason: f.halt.Error()}, nil, nil
	case !alone:
		f.raceAfter = f.began + headStart
	}
	switch found := f.engine.Solve(s.call.Assumptions, f.link); {
	case s.bridge != nil && s.bridge.fault != nil:
		return race.Outcome{}, nil, s.bridge.takeFault()
	case found == engine.Satisfiable:
		changes := f.engine.Changes(s.foreign)
		s.foreign = false
		if err := s.check(changes, query); err != nil {
			return race.Outcome{}, nil, fmt.Errorf("checking the model: %w", err)
		}
		return f.outcome(race.Satisfiable), nil, nil
	case found == engine.Unsatisfiable:
		return f.outcome(race.Unsatisfiable), f.engine.Failed(), nil
	case found == engine.OutOfMemory:
		return s.plan.OutOfMemory(), nil, nil
	case f.halt == nil && !alone:
		return s.race(ctx, query)
	}
	outcome := f.outcome(race.Unknown)
	outcome.Reason = cmp.Or(f.halt, errBudget).Error()
	return outcome, nil, nil
}

// check makes the literals true in the checker's model, and holds that to the clauses and the query.
func (s *Session) check(literals []dense.Literal, query *Query) error {
	if err := s.checker.Take(literals); err != nil {
		return err
	}
	model := &s.checker.Model
	for _, assumption := range query.Assumptions {
		if !model.Holds(assumption) {
			return fmt.Errorf("it breaks the assumption %d", assumption)
		}
	}
	if len(query.Clause) > 0 && !slices.ContainsFunc(query.Clause, model.Holds) {
		return errors.New("it breaks the call's own clause")
	}
	return nil
}

func (s *Session) race(ctx context.Context, borrowed *Query) (outcome race.Outcome, failed []dense.Literal, err error) {
	query := *borrowed // or every short call would put its own on the heap
	if len(s.clause) > 0 {
		guard := s.input.Hidden()
		s.share(append(s.clause, guard.Not())...)
		defer s.share(guard.Not())
		s.call.Assumptions = append(s.call.Assumptions, guard)
		s.shared.Declare(len(s.input.Names))
	}
	s.foreign, s.call.Polled = true, query.Poll != nil
	s.call.Judge = func(values []dense.Value) (keep func(), err error) {
		values = slices.Clone(values)
		return func() { _ = s.judge(values, &query) }, s.judge(values, &query)
	}
	polled(ctx, query.Poll, func(ctx context.Context) { outcome, failed, err = s.growing.Race(ctx, &s.call) })
	s.dead = outcome.Status == race.Unsatisfiable && len(failed) == 0 && outcome.Hearsay == ""
	return outcome, failed, err
}

func (s *Session) judge(values []dense.Value, query *Query) error {
	s.checking.Lock()
	defer s.checking.Unlock()
	s.winning = s.winning[:0]
	for variable := range s.input.Names {
		s.winning = append(s.winning, dense.WithValue(uint32(variable), dense.ValueOf(variable < len(values) && values[variable] == dense.True)))
	}
	return s.check(s.winning, query)
}

// polled does the work while this goroutine asks poll, if there is one, whether to go on.
func polled(ctx context.Context, poll func() bool, work func(context.Context)) {
	if poll == nil {
		work(ctx)
		return
	}
	ctx, cancel := context.WithCancelCause(ctx)
	done, ticker := make(chan struct{}), time.NewTicker(pollInterval)
	go func() {
		defer close(done)
		work(ctx)
	}()
	defer func() {
		ticker.Stop()
		cancel(errPolled)
		<-done
	}()
	for {
		select {
		case <-done:
			return
		case <-ticker.C:
			if !poll() {
				return
			}
		}
	}
}
