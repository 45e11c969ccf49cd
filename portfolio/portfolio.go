package portfolio

import (
	"context"
	"errors"
	"math/big"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/formula/weighted"
	files "github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/internal/weighted/stated"
	"github.com/racesat/racesat/portfolio/internal/cnfrace"
	"github.com/racesat/racesat/portfolio/internal/fuzzyrace"
	"github.com/racesat/racesat/portfolio/internal/weightedrace"
)

// Solve decides the formula, which must not change during the call. When the
// context ends or a limit is reached, the Status is Unknown and the error nil. An
// error means bad options, a proof that could not be written, or that every solver failed.
func Solve(ctx context.Context, formula *cnf.Formula, options Options) (Result, error) {
	plan, err := options.planFor(files.Problem{Boolean: formula}, newEvents(options.Progress))
	if err != nil {
		return Result{}, err
	}
	return booleanResult(cnfrace.Solve(ctx, plan, formula))
}

// SolveWeighted is Solve for a weighted problem. If that has a cost, the Status is Optimum, or
// Satisfiable with the best model so far if a limit came first. Result.Cost is computed exactly from
// the problem. It refuses a Proof.
func SolveWeighted(ctx context.Context, problem *weighted.Problem, options Options) (Result, error) {
	if options.Proof != nil || options.Verify {
		return Result{}, errors.New("a proof is for plain clauses, and this is a weighted problem")
	}
	input, events := (*stated.Box)(problem).Problem(), newEvents(options.Progress)
	plan, err := options.planFor(files.Problem{Weighted: problem}, events)
	if err != nil {
		return Result{}, err
	}
	return weightedResult(weightedrace.Solve(ctx, plan, input, events.link()))
}

// SolveFuzzy is Solve for a fuzzy problem. With a formula to prove, the Status is
// Valid or Invalid. With one to maximize or minimize it is Optimum, or Satisfiable
// with the best model so far if a limit came first. A model is in Result.FuzzyModel, with
// exact degrees. A range is in Result.Interval, beside the maximum. It refuses several queries.
//
// A Proof gets a certificate of a refutation or an optimum, if the problem is piecewise linear.
func SolveFuzzy(ctx context.Context, problem *fuzzy.Problem, options Options) (Result, error) {
	if options.LRAT && options.Proof != nil {
		return Result{}, errors.New("LRAT is for Boolean formulas, and a fuzzy problem's proof is a certificate in a format of its own")
	}
	events := newEvents(options.Progress)
	plan, err := options.planFor(files.Problem{Fuzzy: problem}, events)
	if err != nil {
		return Result{}, err
	}
	return fuzzyResult(fuzzyrace.Solve(ctx, plan, problem, fuzzyrace.Setting{Enclose: options.Enclose, Improved: func(model fuzzy.Model, degree *big.Rat) {
		events.emit(Event{Kind: Improved, FuzzyModel: model, Degree: degree})
	}}))
}
