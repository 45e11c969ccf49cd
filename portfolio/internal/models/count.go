package models

import (
	"context"
	"math/big"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/internal/sat/sharp"
	"github.com/racesat/racesat/portfolio/internal/cnfrace"
	"github.com/racesat/racesat/portfolio/internal/race"
)

// Count is portfolio.Count. The count is nil if the Status is Unknown.
func Count(ctx context.Context, plan *race.Plan, question Question) (*big.Int, cnfrace.Result, error) {
	s, err := newSubject(plan, question)
	if err != nil {
		return nil, cnfrace.Result{}, err
	}
	first, err := cnfrace.Solve(ctx, plan, s.Formula)
	switch first.Status {
	case race.Unsatisfiable:
		return new(big.Int), first, err
	case race.Unknown:
		return nil, first, err
	}
	count, standings, err := s.count(ctx, first)
	if count == nil {
		outcome, err := s.stopped(ctx, err)
		outcome.Standings = standings
		return nil, cnfrace.Result{Outcome: outcome}, err
	}
	first.Standings, first.Winner = standings, &standings[0]
	free := len(s.Shown)
	if s.Shown == nil {
		free = s.variables
	}
	for _, shown := range s.shown {
		free -= int(dense.Bit(shown))
	}
	return count.Lsh(count, uint(free)), first, nil
}

// count leaves out the variables that are in no clause. The worker that finished is first among the standings.
func (s *subject) count(ctx context.Context, first cnfrace.Result) (count *big.Int, standings []race.Standing, err error) {
	// A third of the memory is for the cache, a third for the workers, and the rest for the collector.
	const parts = 3
	held, each := s.bytes()
	room := s.plan.Spare(held) / parts
	workers := min(s.plan.Workers, int(room/each))
	if workers == 0 {
		return nil, nil, contract.ErrMemory
	}
	if s.plan.Deterministic {
		workers = 1 // the count is the same anyway, but the counters are not
	}
	if err := s.load(ctx); err != nil {
		return nil, nil, err
	}
	problem := sharp.NewProblem(&s.shared, s.shown, room, func() bool { return ctx.Err() == nil })
	if problem == nil {
		return nil, nil, ctx.Err()
	}
	options, known := engine.Plain(), s.numbered(first.Model)
	options.Seed, standings = s.plan.Seed, make([]race.Standing, workers)
	group, working := errgroup.WithContext(ctx)
	link := engine.Link{Memory: room / int64(workers), Spend: func(int64) bool { return working.Err() == nil }}
	var finish sync.Once
	winner := 0
	for rank := range workers {
		group.Go(func() error {
			counter := problem.NewCounter(options, rank)
			own, err := counter.Count(known, link)
			standings[rank] = race.Standing{Index: rank, Profile: "count", Solver: "count", Counters: map[string]int64{
				"branches": counter.Branches, "cache-hits": counter.Hits, "conflicts": counter.Engine.Conflicts,
			}}
			if err != nil {
				return err
			}
			finish.Do(func() { count, winner = own, rank })
			return contract.ErrDecided
		})
	}
	err = group.Wait()
	standings[0], standings[winner] = standings[winner], standings[0]
	return count, standings, err
}
