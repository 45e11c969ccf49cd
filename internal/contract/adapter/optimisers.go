package adapter

import (
	"context"
	"slices"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/exchange"
	"github.com/racesat/racesat/internal/weighted/task"
	"github.com/racesat/racesat/solvers"
)

// optimiser lets a solver that can Optimise take a plain formula too, in which every model costs nothing.
type optimiser struct{ Solver }

func (o optimiser) Solve(ctx context.Context, request contract.Request, race solvers.Race) (contract.Reply, error) {
	if request.Task == nil {
		request.Task, request.Port = task.Plain(request.Formula), nil
	}
	if request.Ledger != nil {
		return o.Solver.Solve(ctx, request, race)
	}
	first := &firstModel{}
	request.Ledger = first
	reply, err := o.Solver.Solve(ctx, request, race)
	if first.found {
		return contract.Reply{Satisfied: true, Values: first.values}, nil
	}
	return reply, err
}

// firstModel is the contract.Ledger of a Task without a cost.
type firstModel struct {
	found  bool
	values []dense.Value
}

func (f *firstModel) Offer(values []dense.Value) { f.found, f.values = true, slices.Clone(values) }
func (f *firstModel) Raise(uint64)               {}

func (f *firstModel) Bounds() exchange.Bounds {
	if f.found {
		return exchange.Bounds{Values: f.values}
	}
	return exchange.Unbounded()
}
