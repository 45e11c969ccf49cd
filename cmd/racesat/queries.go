package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/files/queries"
	"github.com/racesat/racesat/portfolio"
)

// Loading looks at the context after so many clauses.
const clausesPerLook = 1 << 14

// errUnanswered ends the reading at a query that has met a limit.
var errUnanswered = errors.New("a query has no answer")

// assume solves a formula under --assume.
func (s *solving) assume(ctx context.Context, formula *cnf.Formula, options portfolio.Options) (portfolio.Result, error) {
	solver, err := portfolio.NewIncremental(options)
	if err != nil {
		return portfolio.Result{}, err
	}
	added := 0
	for clause := range formula.Clauses() {
		solver.Add(clause...)
		added++
		if added%clausesPerLook == 0 && ctx.Err() != nil {
			return portfolio.Result{Reason: context.Cause(ctx).Error()}, nil
		}
	}
	result, err := solver.Solve(ctx, s.assumptions...)
	if last := cnf.Literal(formula.Variables()); result.Model != nil && result.Model.Variables() < int(last) {
		result.Model.Set(-last) // a model lists the unused variables too
	}
	return result, err
}

// answerQueries prints each answer as its query arrives. A file without any is one query. The result
// that it returns is yet to be printed, unless it has an answer.
func (s *solving) answerQueries(ctx context.Context, source io.Reader, options portfolio.Options) (last portfolio.Result, err error) {
	solver, err := portfolio.NewIncremental(options)
	if err != nil {
		return last, err
	}
	asked, unasked, literals := false, 0, int64(0)
	ask := func(assumptions []cnf.Literal) error {
		result, err := solver.Solve(ctx, assumptions...)
		last, asked, unasked = result, true, 0
		if err != nil {
			return err
		} else if result.Status == portfolio.Unknown {
			return errUnanswered
		}
		s.updates <- func(out *printer) { out.answer(result) }
		return nil
	}
	reading := readOptions(s.flags, s.name, options.Memory/2)
	err = queries.Read(ctx, source, reading, queries.Listener{Query: ask, Clause: func(clause []cnf.Literal) error {
		const literalBytes = 16 // in two copies, with room to grow
		solver.Add(clause...)
		unasked, literals = unasked+1, literals+int64(len(clause))+1
		if literals*literalBytes > reading.Memory {
			return cnf.ErrMemory
		}
		return nil
	}})
	if err == nil && !asked {
		err = ask(nil)
	} else if err == nil && unasked > 0 {
		warn(fmt.Sprintf("%s: no query follows the last %d clauses; end it with the line a 0 to solve them", s.name, unasked))
	}
	if errors.Is(err, errUnanswered) {
		return last, nil
	}
	return last, err
}
