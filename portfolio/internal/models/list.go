package models

import (
	"context"
	"fmt"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/sat/allsat"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/tracked"
	"github.com/racesat/racesat/portfolio/internal/cnfrace"
	"github.com/racesat/racesat/portfolio/internal/race"
)

const (
	// So many free variables give more models than anyone can ask for.
	mostFree = 63
	// A worker hands its models over when they have so many variables in all.
	batchVariables = 1 << 16
)

type listing struct {
	*subject
	yield func(*cnf.Model) bool
	free  []cnf.Literal
	last  *cnf.Model // if the caller has left the loop
}

// List yields the models, and returns what portfolio.Enumeration's Result tells.
func List(ctx context.Context, plan *race.Plan, question Question, yield func(*cnf.Model) bool) (result cnfrace.Result, err error) {
	s, err := newSubject(plan, question)
	if err != nil {
		return result, err
	}
	l := &listing{subject: s, yield: yield}
	result.Outcome, err = l.run(ctx)
	if l.last != nil {
		result.Status, result.Reason, result.Model, err = race.Satisfiable, "", l.last, nil
	}
	return result, err
}

func (l *listing) run(ctx context.Context) (race.Outcome, error) {
	first, err := cnfrace.Solve(ctx, l.plan, l.Formula)
	if first.Status != race.Satisfiable {
		return first.Outcome, err
	}
	held, each := l.bytes()
	lineup, err := l.plan.LineUp(race.AnyShape, held, each)
	if lineup == nil {
		return l.plan.OutOfMemory(), err
	}
	if err := l.load(ctx); err != nil {
		return l.stopped(ctx, err)
	}
	l.free = l.subject.free(mostFree)
	var listers []*lister
	for number := range lineup.Seats {
		// The order of several workers' models would depend on their speed.
		if _, learns := lineup.Seats[number].Solver.(contract.Learner); learns && (listers == nil || !l.plan.Deterministic && len(listers) < l.plan.Workers) {
			listers = append(listers, &lister{listing: l, seat: &lineup.Seats[number], memory: lineup.MemoryOf(number), counters: map[string]int64{}})
		}
	}
	if listers == nil {
		return l.block(ctx, first)
	}
	outcome := race.Outcome{Status: race.Unsatisfiable}
	err = l.divide(ctx, listers, l.numbered(first.Model))
	if err != nil {
		outcome, err = l.stopped(ctx, err)
	}
	for _, worker := range listers {
		outcome.Standings = append(outcome.Standings, worker.seat.Standing(worker.counters))
	}
	if outcome.Status == race.Unsatisfiable || l.last != nil {
		outcome.Winner = &outcome.Standings[0]
	}
	return outcome, err
}

// divide runs the workers, and yields their models on this goroutine.
func (l *listing) divide(ctx context.Context, listers []*lister, known []dense.Literal) (err error) {
	ctx, cancel := context.WithCancel(ctx)
	group, working := errgroup.WithContext(ctx)
	pool, batches, ended := allsat.NewPool(len(listers)), make(chan []*cnf.Model, len(listers)), make(chan error)
	for _, worker := range listers {
		worker.ctx, worker.batches = working, batches
		group.Go(func() error { return worker.run(pool, known) })
	}
	go func() {
		failure := group.Wait()
		close(batches)
		ended <- failure
	}()
	defer func() {
		cancel()
		if failure := <-ended; err == nil {
			err = failure
		}
	}()
	for batch := range batches {
		for _, model := range batch {
			if !l.yieldVariants(ctx, model) {
				return context.Canceled
			}
		}
	}
	return nil
}

// yieldVariants yields a checked model with every choice for the free variables.
func (l *listing) yieldVariants(ctx context.Context, model *cnf.Model) bool {
	for choice, last := uint64(0), uint64(1)<<len(l.free)-1; ctx.Err() == nil; choice++ {
		variant := model
		if choice < last {
			variant = model.Clone()
		}
		for bit, literal := range l.free {
			variant.Set(literal * cnf.Literal(dense.ValueOf(choice>>bit&1 == 1)))
		}
		if !l.yield(variant) {
			l.last = variant
			return false
		}
		if choice == last {
			return true
		}
	}
	return false
}

// A lister is a worker, and its solver's contract.Race.
type lister struct {
	*listing
	seat     *race.Seat
	memory   int64
	counters map[string]int64
	ctx      context.Context
	batches  chan<- []*cnf.Model
	batch    []*cnf.Model
}

func (w *lister) Seed() uint64                   { return w.plan.Seed + uint64(w.seat.Copy) }
func (w *lister) Spend(int64) bool               { return w.ctx.Err() == nil }
func (w *lister) Count(name string, value int64) { w.counters[name] = value }

func (w *lister) run(pool *allsat.Pool, known []dense.Literal) error {
	request := contract.Request{Formula: &w.shared, Copy: w.seat.Copy, Future: contract.Future{Incremental: true}}
	for number, shown := range w.shown {
		if shown {
			request.Future.Frozen = append(request.Future.Frozen, uint32(number))
		}
	}
	learner := w.seat.Solver.(contract.Learner)
	searcher := learner.Load(request, w)
	if searcher == nil {
		return w.ctx.Err()
	}
	searcher.Suggest(known)
	checker, found := tracked.NewChecker(&w.input, w.variables), int64(0)
	defer func() {
		learner.Count(w)
		w.counters["ticks"], w.counters["models"] = searcher.Ticks(), found
	}()
	worker := allsat.Worker{Engine: searcher, Shown: w.shown, Memory: w.memory, Pause: w.flush, Found: func(changes []dense.Literal) error {
		if err := checker.Take(changes); err != nil {
			return fmt.Errorf("checking a model: %w", err)
		}
		w.batch, found = append(w.batch, checker.Model.Clone()), found+1
		if len(w.batch)*len(w.shown) >= batchVariables {
			w.flush()
		}
		return nil
	}}
	return worker.Run(w.ctx, pool)
}

func (w *lister) flush() {
	if len(w.batch) == 0 {
		return
	}
	select {
	case w.batches <- slices.Clone(w.batch):
	case <-w.ctx.Done():
	}
	w.batch = w.batch[:0]
}
