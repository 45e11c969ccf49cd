// Package models lists and counts the models of a Boolean formula, or their projections.
//
// Both begin with an ordinary race, which has preprocessing and the specialists, for one model or
// the lack of any. Then each worker searches the input with an engine of its own.
package models

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/sat/tracked"
	"github.com/racesat/racesat/portfolio/internal/race"
)

// Loading looks at the context after so many clauses.
const clausesPerLook = 1 << 14

// Question is a formula, and the variables that tell its models apart. Nil stands for all.
type Question struct {
	Formula *cnf.Formula
	Shown   []int
}

// A subject is a Question under dense numbers.
type subject struct {
	Question
	plan      *race.Plan
	input     tracked.Formula
	shared    packed.Formula
	shown     []bool // by number
	variables int
}

func newSubject(plan *race.Plan, question Question) (*subject, error) {
	s := &subject{Question: question, plan: plan, variables: question.Formula.Variables()}
	for _, variable := range question.Shown {
		if variable < 1 || variable > cnf.MaxVariable {
			return nil, fmt.Errorf("cannot project on %d, which is not a variable", variable)
		}
		s.variables = max(s.variables, variable)
	}
	s.Shown = slices.Clone(s.Shown)
	slices.Sort(s.Shown)
	s.Shown = slices.Compact(s.Shown)
	return s, nil
}

// bytes is what all workers share, and what each takes.
func (s *subject) bytes() (held, each int64) {
	// The caller's formula, and two copies with room to grow; a checker's or a counter's lists.
	const literalBytes, clauseBytes, ownClauseBytes = 20, 40, 16
	clauses, size := s.Formula.Len(), s.Formula.Size()
	return literalBytes*int64(size) + clauseBytes*int64(clauses),
		ownClauseBytes*int64(clauses) + engine.Footprint(min(s.variables, size), clauses, size)
}

// load numbers the clauses, unless the context ends.
func (s *subject) load(ctx context.Context) error {
	var tidier dense.Tidier
	var numbered []dense.Literal
	for clause := range s.Formula.Clauses() {
		numbered = s.input.AppendNumbered(numbered[:0], clause)
		s.input.Add(clause)
		if tidy, tautology := tidier.Tidy(numbered); !tautology {
			s.shared.Add(tidy...)
		}
		if s.input.Len()%clausesPerLook == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	s.shared.Declare(len(s.input.Names))
	for _, name := range s.input.Names {
		_, named := slices.BinarySearch(s.Shown, int(name)+1)
		s.shown = append(s.shown, named || s.Shown == nil)
	}
	return nil
}

// numbered is a model's true literals.
func (s *subject) numbered(model *cnf.Model) (literals []dense.Literal) {
	for number := range uint32(len(s.shown)) {
		literals = append(literals, dense.WithValue(number, dense.ValueOf(model.Holds(s.input.Named(dense.Positive(number))))))
	}
	return literals
}

// free lists, up to a limit, the shown variables that are in no clause.
func (s *subject) free(most int) (free []cnf.Literal) {
	consider := func(variable int) {
		if len(free) < most && s.input.Find(cnf.Literal(variable)) == dense.None {
			free = append(free, cnf.Literal(variable))
		}
	}
	for _, variable := range s.Shown {
		consider(variable)
	}
	for index := 0; s.Shown == nil && index < s.variables && len(free) < most; index++ {
		consider(index + 1)
	}
	return free
}

// stopped is the outcome after an error, unless that is a failure.
func (s *subject) stopped(ctx context.Context, err error) (race.Outcome, error) {
	switch {
	case ctx.Err() != nil:
		return race.Stopped(ctx), nil
	case errors.Is(err, contract.ErrMemory):
		return s.plan.OutOfMemory(), nil
	}
	return race.Outcome{}, err
}
