package cnfrace

import (
	"context"
	"fmt"
	"slices"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/preprocess/prepare"
	"github.com/racesat/racesat/internal/sat/cubes"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/portfolio/internal/race"
	"github.com/racesat/racesat/profiles"
)

// For each literal, it takes about so many ticks to load a solver.
const setupTicks = 4

// job is a race on the cubes of the shared formula.
func (p *problem) job(instances [][]dense.Literal) race.Job {
	if p.plain == nil || p.plain.err != nil {
		p.plain = &plainInput{} // an earlier race may have been cancelled in the making of it
	}
	p.model, p.failed, p.unconditional = nil, nil, false
	p.split.Store(nil)
	pool := &cubes.Pool{}
	return race.Job{
		Instances:  len(instances),
		Trivial:    len(instances) > 0 && p.shared.Formula.Len() == 0,
		SetupTicks: setupTicks * int64(p.shared.Formula.Size()),
		Helped:     !p.future.Incremental && !p.future.Splitting,
		Attempt: func(ctx context.Context, e *race.Entrant, instance int) (race.Verdict, error) {
			switch {
			case p.origin != nil && p.origin.Suits(e):
				return p.attemptOrigin(ctx, e)
			case p.searchesWhole(e):
				return p.attemptAssuming(ctx, e, nil, nil)
			case e.Can(contract.Assume):
				return p.attemptAssuming(ctx, e, instances[instance], pool)
			case e.Can(contract.Specialise) && !p.future.Incremental:
				return p.attemptInput(ctx, e)
			}
			return p.attemptRestricted(ctx, e, instances[instance])
		},
	}
}

// searchesWhole picks the first of several clause learners to ignore the factoring, since
// each of a few cubes can be far harder than the formula.
func (p *problem) searchesWhole(e *race.Entrant) bool {
	learns := func(seat race.Seat) bool { return seat.Can(contract.Assume | contract.Share) }
	if p.plan.Factor == 0 || p.future.Incremental || p.future.Splitting || p.plan.Profiles.Schedule == profiles.Paper {
		return false
	}
	first := slices.IndexFunc(p.lineup.Seats, learns)
	return e.Number == first && slices.ContainsFunc(p.lineup.Seats[first+1:], learns)
}

// attemptAssuming gives the cube as assumptions. What the solver learns then holds
// in every instance, so it can keep and share all of it.
func (p *problem) attemptAssuming(ctx context.Context, e *race.Entrant, cube []dense.Literal, pool *cubes.Pool) (race.Verdict, error) {
	request := p.request(e.Number)
	request.Port, request.Assumptions = e.Port, cube
	// There is one tree only if the formula is searched whole and once, and who gets
	// which part of it depends on timing, which a repeatable race must not.
	if e.Can(contract.Divide) && len(cube) == 0 && !p.future.Incremental && !p.plan.Deterministic {
		request.Pool = pool
	}
	reply, err := e.Ask(ctx, request)
	switch {
	case err != nil:
		return race.Verdict{}, err
	case reply.Satisfied:
		return p.satisfied(reply.Values)
	case reply.Refuted:
		request.Proof.Add(dense.Negated(cube)...)
		request.Proof.Flush()
		return p.refuted(e, reply.Failed), nil
	case reply.Split != nil && !slices.Contains(variablesOf([][]dense.Literal{cube}), *reply.Split):
		p.split.Store(reply.Split)
	}
	return race.Verdict{}, nil
}

// request is for a seat that can Assume.
func (p *problem) request(seat int) contract.Request {
	request := contract.Request{Formula: p.shared.Formula, Future: p.future, Steering: p.steering, Member: p.members[seat]}
	if p.proof != nil {
		request.Proof = p.logs[seat]
	}
	return request
}

// attemptRestricted gives the solver a formula with the cube propagated.
func (p *problem) attemptRestricted(ctx context.Context, e *race.Entrant, cube []dense.Literal) (race.Verdict, error) {
	request, lift := contract.Request{Formula: p.shared.Formula, Port: e.Port}, func(values []dense.Value) []dense.Value { return values }
	if len(cube) > 0 || p.future.Incremental {
		restricted, err := prepare.Formula(ctx, p.shared.Formula, prepare.Units, packed.Setting{Assumed: cube})
		switch {
		case !e.Spend(setupTicks*int64(p.shared.Formula.Size())) || err != nil || restricted.Refuted && !e.Can(contract.Refute):
			return race.Verdict{}, nil
		case restricted.Refuted:
			return p.refuted(e, cube), nil
		}
		request = contract.Request{Formula: restricted.Formula}
		lift = func(values []dense.Value) []dense.Value {
			return packed.ValuesOf(restricted.Extend(values), p.shared.Formula.Variables())
		}
	}
	reply, err := e.Ask(ctx, request)
	switch {
	case err != nil:
		return race.Verdict{}, err
	case reply.Satisfied:
		return p.satisfied(lift(reply.Values))
	case reply.Refuted:
		return p.refuted(e, cube), nil
	}
	return race.Verdict{}, nil
}

// refuted is the verdict on a refutation that needed some literals of a cube. The race
// itself refuses one from an incomplete solver.
func (p *problem) refuted(e *race.Entrant, failed []dense.Literal) race.Verdict {
	if p.proof != nil && e.Can(contract.Refute) && !e.Can(contract.Prove) {
		return race.Verdict{}
	}
	failed = slices.Clone(failed)
	return race.Verdict{
		Status: race.Unsatisfiable, OnlyInstance: len(failed) > 0 && !p.future.Incremental,
		Keep: func() { p.failed, p.unconditional = failed, len(failed) == 0 },
	}
}

// satisfied is the verdict on a model of the shared formula. One outside the cube will do,
// unless there is a judge, who knows the caller's assumptions.
func (p *problem) satisfied(values []dense.Value) (race.Verdict, error) {
	if p.judge == nil {
		return p.accept(p.shared.Extend(values))
	}
	keep, err := p.judge(values)
	if err != nil {
		return race.Verdict{}, fmt.Errorf("it returned a wrong model: %w", err)
	}
	return race.Verdict{Status: race.Satisfiable, Keep: keep}, nil
}

// accept is the verdict on a model of the input. A wrong one costs only its solver's place.
func (p *problem) accept(model *cnf.Model) (race.Verdict, error) {
	if err := p.check(model); err != nil {
		return race.Verdict{}, fmt.Errorf("it returned a wrong model: %w", err)
	}
	return race.Verdict{Status: race.Satisfiable, Keep: func() { p.model = model }}, nil
}

// variablesOf lists the variables of the cubes.
func variablesOf(cubes [][]dense.Literal) (variables []uint32) {
	for _, cube := range cubes {
		for _, literal := range cube {
			variables = append(variables, literal.Variable())
		}
	}
	slices.Sort(variables)
	return slices.Compact(variables)
}
