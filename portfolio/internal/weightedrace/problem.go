// Package weightedrace plugs weighted problems into the race: MaxSAT, pseudo-Boolean constraints
// with or without an objective, and parities.
//
// One race lasts from the first model to the optimum. Its solvers keep running, and meet in a
// ledger, where each better model is checked and costed against the input, and lower bounds add up to
// a proof. All that they derive need hold only in models that beat the best, so they can share
// clauses although each assumes so in its own way.
//
// Without a cost, the constraints are encoded and raced as a Boolean formula; see decide.go.
package weightedrace

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/preprocess/prepare"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/internal/sat/exchange"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/weighted/lower"
	"github.com/racesat/racesat/internal/weighted/stated"
	"github.com/racesat/racesat/portfolio/internal/race"
)

const (
	// The input, the lowered problem and the task take so many times the input's bytes, and
	// preprocessing so many more.
	heldCopies, preprocessingCopies = 4, 14
	// For each literal, it takes about so many ticks to load a solver.
	setupTicks = 4
)

// Result has the fields of a portfolio.Result for a weighted problem.
type Result struct {
	race.Outcome
	Model            *cnf.Model
	Cost, LowerBound *big.Int
}

// Link joins a call to its caller. Each field may be nil.
type Link struct {
	// Improved hears of better models, and Raised of higher bounds, one at a time.
	Improved func(model *cnf.Model, cost *big.Int)
	Raised   func(lower *big.Int)
	// Hints brings models from elsewhere. The race is then not repeatable.
	Hints <-chan *cnf.Model
}

// problem is a weighted problem as a race.Problem.
type problem struct {
	plan     *race.Plan
	input    *stated.Problem
	lowered  *lower.Problem
	prepared *packed.Prepared
	course   *lower.Course
	book     book
	start    exchange.Bounds // what is known when a race begins
	hearsay  string          // the program on whose word an earlier stage ended
}

// Solve is portfolio.SolveWeighted, for a plan of the kind contract.Weighted.
func Solve(ctx context.Context, plan *race.Plan, input *stated.Problem, link Link) (Result, error) {
	if !plan.Fits(heldCopies * input.Bytes()) {
		return Result{Outcome: plan.OutOfMemory()}, nil
	}
	lowered, err := lower.New(ctx, input)
	if err != nil {
		return Result{Outcome: race.Stopped(ctx)}, nil //nolint:nilerr // the context's end is a reason, not an error
	}
	p := &problem{plan: plan, input: input, lowered: lowered, book: book{Link: link, repeatable: plan.Deterministic}}
	if !input.Optimises() {
		p.book.Link = Link{}
		if encoded := p.encode(ctx); encoded != nil {
			return p.decide(ctx, encoded)
		}
	}
	if plan.Factor > 0 {
		plan.Warn("--factor changes nothing for a weighted problem, which is raced whole")
	}
	outcome, err := race.Solve(ctx, plan, p)
	return p.result(outcome, err)
}

func (p *problem) result(outcome race.Outcome, err error) (Result, error) {
	b := &p.book
	result := Result{Outcome: outcome, Model: b.model}
	switch {
	case b.model == nil && outcome.Status == race.Unknown && p.input.Optimises():
		result.LowerBound = b.lower
	case b.model == nil:
	case !p.input.Optimises():
		result.Status, result.Reason, err = race.Satisfiable, "", nil
	case outcome.Status == race.Optimum || b.lower.Cmp(b.cost) >= 0:
		result.Status, result.Reason, result.Cost, result.LowerBound, err = race.Optimum, "", b.cost, b.cost, nil
		result.Hearsay = cmp.Or(p.hearsay, result.Hearsay)
	default:
		if err != nil {
			result.Reason, err = err.Error(), nil // the model is good all the same
		}
		result.Status, result.Cost, result.LowerBound = race.Satisfiable, b.cost, b.lower
	}
	if b.model != nil && result.Winner == nil {
		result.Winner = race.Preprocessed(race.Satisfiable).Winner
		if b.finder >= 0 && b.finder < len(outcome.Standings) {
			result.Winner = &outcome.Standings[b.finder]
		}
	}
	b.announce()
	return result, err
}

func (p *problem) Prepare(ctx context.Context) *race.Outcome {
	p.lowered.EncodeParities()
	clauses, depth := p.lowered.Clauses.Formula, prepare.Renumber
	if clauses.Variables()+p.lowered.Soft.Len() > engine.MaxVariables {
		return new(p.plan.OutOfMemory())
	}
	if p.plan.Preprocesses(heldCopies*p.input.Bytes() + preprocessingCopies*4*int64(clauses.Size()+clauses.Len())) {
		depth = prepare.Full
	}
	var err error
	p.prepared, err = prepare.Formula(ctx, clauses, depth, packed.Setting{Frozen: p.lowered.Frozen(), Workers: p.plan.Workers})
	if err != nil {
		return new(race.Stopped(ctx))
	}
	if !p.prepared.Refuted {
		p.course = lower.NewCourse(p.lowered, p.prepared)
	}
	if p.prepared.Refuted || p.course.Refuted {
		return new(race.Preprocessed(race.Unsatisfiable))
	}
	if t := p.course.Task; depth == prepare.Full {
		p.plan.Note(fmt.Sprintf("preprocessing left %d variables, %d clauses, %d sums and %d costs", t.Hard.Variables(), t.Hard.Len(), len(t.Knapsacks), len(t.Objective)))
	}
	return nil
}

func (p *problem) Split(ctx context.Context) race.Job {
	t := p.course.Task
	p.book.raise(p.course.Whole(0))
	p.tryConstraints(ctx)
	p.start = p.known()
	// The lesser seats start sooner than on a formula, since each may have the best model at any limit.
	job := race.Job{Instances: 1, Trivial: p.start.Closed(), SetupTicks: int64(t.Size()), Attempt: p.attempt, Helped: true}
	if p.book.Hints != nil {
		job.Relay = p.relayHints
	}
	return job
}

// tryConstraints gives a brief search to the constraints alone, if they are the lesser part of the
// task. That has a first model before the solvers have loaded the costs.
func (p *problem) tryConstraints(ctx context.Context) {
	t := p.course.Task
	size := t.Size() - t.Soft.Size() - len(t.Objective)
	if 2*size > t.Size() || ctx.Err() != nil {
		return
	}
	searcher := engine.NewSmall(t.Hard.Variables(), int64(setupTicks*t.Size()), nil)
	for clause := range t.Hard.Clauses() {
		searcher.Add(clause)
	}
	for _, constraint := range t.Knapsacks {
		searcher.Constrain(constraint)
	}
	searcher.Prefer(t.Cheapest())
	if searcher.Try() == engine.Satisfiable {
		values := searcher.Model()
		_ = p.enter(values, t.Cost(values), exchange.Moment{}, nobody) // the race does not depend on it
		p.book.announce()
	}
}

// known is the best model so far as Bounds of the current stage.
func (p *problem) known() exchange.Bounds {
	p.book.lock.Lock()
	defer p.book.lock.Unlock()
	if p.book.model != nil {
		if cost, valid := p.course.Part(p.book.cost); valid {
			return exchange.Bounds{Upper: cost, Values: p.book.values}
		}
	}
	return exchange.Unbounded()
}

func (p *problem) LineUp() (*race.Lineup, error) {
	t := p.course.Task
	each := engine.Footprint(t.Variables(), t.Hard.Len()+t.Soft.Len(), t.Size())
	return p.plan.For(contract.Weighted).LineUp(race.AnyShape, heldCopies*p.input.Bytes(), each)
}

// Rebuild takes either answer of a race to mean that nothing beats the best model.
func (p *problem) Rebuild(outcome race.Outcome) (*race.Outcome, error) {
	switch {
	case outcome.Status == race.Unknown || p.book.model == nil:
	case p.course.Last():
		outcome.Status = race.Optimum
	default:
		p.hearsay = cmp.Or(p.hearsay, outcome.Hearsay)
		p.course.Next(p.known().Upper)
		return nil, nil
	}
	return &outcome, nil
}

// Check is reached only by a claim without a model, since each was checked as it came.
func (p *problem) Check() error {
	_, err := p.input.Cost(p.book.model)
	return err
}
