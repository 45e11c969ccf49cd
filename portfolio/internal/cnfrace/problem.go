// Package cnfrace plugs Boolean formulas into the race.
//
// A problem is preprocessed into the shared formula, and factored into cubes, which are
// its instances. A Growing races on a formula that grows, and a Node on
// the cubes that a cluster hands it. All of them pose instances through attempt.go.
package cnfrace

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/preprocess/prepare"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/sat/proof"
	"github.com/racesat/racesat/portfolio/internal/race"
)

// Result has the fields of a portfolio.Result for a Boolean formula.
type Result struct {
	race.Outcome
	Model  *cnf.Model
	Failed []cnf.Literal
}

// problem is a Boolean formula as a race.Problem.
type problem struct {
	plan   *race.Plan
	input  *cnf.Formula
	shared *packed.Prepared // what most solvers search
	plain  *plainInput      // what the specialists do
	lineup *race.Lineup
	early  *problem // the presearch, if the race goes on with its formula and solvers

	origin *Origin // if the input is an encoding

	epochs  int64 // the race's limit, if not zero
	future  contract.Future
	proof   *proof.Writer
	logs    []*proof.Log           // by seat
	arguing atomic.Int32           // the specialists that may yet write a proof
	members map[int]*engine.Member // by seat, for those in a crew
	// These are a Growing's.
	steering contract.Steering
	judge    func(values []dense.Value) (keep func(), err error)
	// branches are the nodes of the factoring that are no instance.
	branches [][]dense.Literal

	// The winner of a race leaves a model, or the assumptions that failed, or that none had to.
	model         *cnf.Model
	failed        []dense.Literal
	unconditional bool
	split         atomic.Pointer[uint32] // the latest of any contract.Reply
}

// Solve is portfolio.Solve.
func Solve(ctx context.Context, plan *race.Plan, input *cnf.Formula) (Result, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	recorder := newRecorder(ctx, plan, input, false, func(error) { cancel() })
	defer recorder.close()
	p := &problem{plan: plan, input: input, proof: recorder.writer}
	outcome, err := race.Solve(ctx, plan, p)
	outcome, unwritten := recorder.finish(ctx, outcome)
	if unwritten != nil {
		return Result{}, unwritten
	}
	return p.result(outcome), err
}

func (p *problem) result(outcome race.Outcome) Result {
	if outcome.Status != race.Satisfiable {
		return Result{Outcome: outcome}
	}
	return Result{Outcome: outcome, Model: p.model}
}

func (p *problem) Prepare(ctx context.Context) *race.Outcome { return p.prepare(ctx, p.origin == nil) }

func (p *problem) prepare(ctx context.Context, presearching bool) *race.Outcome {
	depth, fits := fitPreprocessing(p.plan, p.input)
	if !fits {
		return new(p.plan.OutOfMemory())
	}
	early, err := p.simplify(ctx, depth, presearching)
	switch {
	case early.Status != race.Unknown:
		p.plan.Note("a search of the input ended before preprocessing did")
		p.model = early.Model
		return &early.Outcome
	case err != nil:
		return new(race.Stopped(ctx))
	case p.early != nil:
		p.plan.Note("preprocessing gained little, so the search of the input goes on")
	case depth == prepare.Full && !p.shared.Refuted:
		p.plan.Note(fmt.Sprintf("preprocessing left %d variables and %d clauses", p.shared.Formula.Variables(), p.shared.Formula.Len()))
	}
	return nil
}

func (p *problem) Split(ctx context.Context) race.Job {
	cubes := p.factor(ctx)
	p.future.Frozen = variablesOf(cubes)
	job := p.job(cubes)
	job.Epochs = p.epochs
	return job
}

// factor gives no cube if the context ends.
func (p *problem) factor(ctx context.Context) [][]dense.Literal {
	cubes, branches, err := p.shared.Factor(ctx, p.plan.Factor)
	if err == nil && p.plan.Factor > 0 {
		p.plan.Note(fmt.Sprintf("factoring left %d instances", len(cubes)))
	}
	p.branches = branches
	return cubes
}

func (p *problem) LineUp() (_ *race.Lineup, err error) {
	p.lineup, err = lineUp(p.plan, p.shape(), packed.View{Formula: p.input}, p.shared.Formula)
	if p.lineup == nil {
		return nil, err
	}
	if p.early != nil {
		p.lineup.Inherit(p.early.lineup)
		p.early = nil
	}
	// A cluster's solvers outlive their lineup, which a crew would not.
	if !p.future.Splitting {
		p.members = formCrews(p.lineup)
	}
	if p.proof != nil {
		p.noteUnproven()
		p.holdInput()
		for range p.lineup.Seats {
			p.logs = append(p.logs, p.proof.NewLog(p.shared.Names))
		}
	}
	return p.lineup, err
}

func (p *problem) Rebuild(outcome race.Outcome) (*race.Outcome, error) {
	switch {
	case outcome.Status == race.Satisfiable && p.shared.Formula.Len() == 0:
		p.model = p.shared.Extend(nil)
	case outcome.Status == race.Unsatisfiable:
		log := p.proof.NewLog(p.shared.Names)
		for _, cube := range p.branches {
			log.Add(dense.Negated(cube)...)
		}
		log.Flush()
	}
	return &outcome, nil
}

func (p *problem) Check() error {
	if err := p.check(p.model); err != nil {
		return fmt.Errorf("checking the model: %w", err)
	}
	return nil
}
