// Package race is the coordinator's core. It knows workers, turns, budgets, cancellation
// and verdicts, and nothing of clauses or degrees: a kind of problem plugs in as a Problem.
//
// Each core has one worker goroutine, and each profile of the set a seat on some worker.
// A seat's solver runs as a coroutine: when it reports work through Spend, the worker may
// switch to another, so there can be more solvers than cores without the Go scheduler
// deciding who runs. Turns, exchanges and limits all count work ticks. That is what makes a
// race repeatable: the workers need only be kept within a few milliseconds of work of each other.
package race

import (
	"context"

	"github.com/racesat/racesat/internal/report/timeline"
)

// Problem is a kind of problem's side of Solve. It keeps its own model.
type Problem interface {
	// Prepare preprocesses. If that ends the call, it returns the Outcome.
	Prepare(ctx context.Context) *Outcome
	// Split factors what is to be decided next into instances.
	Split(ctx context.Context) Job
	// LineUp seats the solvers, or returns those of the last race. It is nil if none fits.
	LineUp() (*Lineup, error)
	// Rebuild turns a race's Outcome into the whole problem's, unless it takes another race.
	Rebuild(outcome Outcome) (whole *Outcome, err error)
	// Check checks the model of a Satisfiable Outcome against the input.
	Check() error
}

// Job is one race's instances, all of which must be refuted for there to be no model.
type Job struct {
	Instances int
	// Trivial says that preprocessing has left nothing to search.
	Trivial bool
	// SetupTicks is about what it costs a solver to start.
	SetupTicks int64
	Attempt    Attempt
	// Helped says that Attempt offers specialists their Helpers.
	Helped bool
	// Polled says that the caller's goroutine needs a thread now and then, beside the workers.
	Polled bool
	// Epochs, if not zero, ends the race after so many.
	Epochs int64
	// Relay, if not nil, runs beside the workers, and joins them to other processes.
	Relay Relay
}

// Attempt poses an instance to the entrant, and checks its reply.
type Attempt func(ctx context.Context, entrant *Entrant, instance int) (Verdict, error)

// Solve takes a problem the whole way.
func Solve(ctx context.Context, plan *Plan, problem Problem) (Outcome, error) {
	step := timeline.From(ctx).Step("preprocessing")
	whole := problem.Prepare(ctx)
	step.Leave()
	for whole == nil {
		outcome, err := plan.decide(ctx, problem, problem.Split(ctx))
		if err == nil {
			whole, err = problem.Rebuild(outcome)
		}
		if err != nil {
			return Outcome{Standings: outcome.Standings}, err
		}
	}
	if whole.Status == Satisfiable {
		if err := problem.Check(); err != nil {
			return Outcome{}, err
		}
	}
	return *whole, nil
}

// decide races on the instances, unless there is no need or no room.
func (p *Plan) decide(ctx context.Context, problem Problem, job Job) (Outcome, error) {
	switch {
	case job.Trivial:
		return Preprocessed(Satisfiable), nil
	case ctx.Err() != nil:
		return Stopped(ctx), nil
	case job.Instances == 0:
		return Preprocessed(Unsatisfiable), nil
	}
	lineup, err := problem.LineUp()
	if lineup == nil {
		return p.OutOfMemory(), err
	}
	return lineup.Run(ctx, job)
}
