package adapter

import (
	"context"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/solvers"
)

// builtinCNF is a built-in solver as a user's solver calls it.
type builtinCNF struct {
	made     Made
	remake   func(solvers.Settings) Solver
	settings solvers.Settings
}

func (b builtinCNF) Solve(ctx context.Context, formula *cnf.Formula, race solvers.Race) (solvers.Answer, error) {
	// It would keep what it has learned, and this caller may bring another formula.
	if b.made.Can(contract.Assume | contract.Share) {
		b.made.Solver = b.remake(b.settings)
	}
	reply, err := b.made.serve(ctx, contract.Request{Formula: packed.Copy(formula)}, race)
	if !reply.Satisfied {
		return solvers.Answer{Refuted: reply.Refuted}, err
	}
	return solvers.Answer{Model: packed.ModelOf(reply.Values)}, err
}

// builtinFuzzy is the same for fuzzy problems.
type builtinFuzzy struct{ made Made }

func (b builtinFuzzy) Solve(ctx context.Context, problem *fuzzy.Problem, race solvers.Race) (solvers.FuzzyAnswer, error) {
	graph := (*dag.Box)(problem).Graph()
	reply, err := b.made.serve(ctx, contract.Request{Graph: graph}, race)
	if !reply.Satisfied {
		return solvers.FuzzyAnswer{Refuted: reply.Refuted}, err
	}
	return solvers.FuzzyAnswer{Model: graph.Model(reply.Degrees)}, err
}

// serve completes a request from the one that the user's solver got.
func (m Made) serve(ctx context.Context, request contract.Request, race solvers.Race) (reply contract.Reply, err error) {
	call := contract.CallOf(race)
	request.Copy, request.Memory, request.Bidder = call.Request.Copy, call.Request.Memory, call.Request.Bidder
	request.Port, request.Indirect = call.Request.Port, true
	call.Reply, err = m.Solve(ctx, request, race)
	return call.Reply, err
}
