package portfolio

import (
	"context"
	"errors"
	"iter"
	"math/big"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/portfolio/internal/models"
	"github.com/racesat/racesat/portfolio/internal/race"
)

// Enumeration lists or counts the models of a formula. Enumerate makes one, Models or Count does the
// work, and Result tells how that ended. It is not safe for concurrent use.
type Enumeration struct {
	question models.Question
	options  Options
	last     Result
	err      error
}

// Enumerate prepares to list or count models. It refuses a Proof and a Factor. Any
// error comes from Result. The formula must not change meanwhile.
func Enumerate(formula *cnf.Formula, options Options) *Enumeration {
	return &Enumeration{question: models.Question{Formula: formula}, options: options}
}

// Project makes two models the same unless they differ in one of these variables, and returns its receiver.
// With no variable, all are the same.
func (e *Enumeration) Project(variables ...int) *Enumeration {
	e.question.Shown = append([]int{}, variables...)
	return e
}

func (e *Enumeration) plan() (*race.Plan, error) {
	e.last = Result{}
	if o := e.options; o.Proof != nil || o.Verify || o.Factor != 0 {
		return nil, errors.New("listing and counting models take neither a proof nor a factor")
	}
	return e.options.plan(contract.CNF, e.question.Formula.Size(), newEvents(e.options.Progress))
}

// Models yields each model once, whole, checked and the caller's to keep. Without Project, two models
// differ in some variable from one to the formula's Variables, so one that is in no clause doubles
// their number. The workers search a little ahead of the loop, and stop when it ends. Each loop
// starts from the beginning. With Deterministic, one worker lists them, in a fixed order.
func (e *Enumeration) Models(ctx context.Context) iter.Seq[*cnf.Model] {
	return func(yield func(*cnf.Model) bool) {
		plan, err := e.plan()
		e.err = err
		if err == nil {
			e.last, e.err = booleanResult(models.List(ctx, plan, e.question, yield))
		}
	}
}

// Count returns the exact number of models that Models would yield, without visiting each. It is
// nil after an error or at a limit.
func (e *Enumeration) Count(ctx context.Context) *big.Int {
	plan, err := e.plan()
	e.err = err
	if err != nil {
		return nil
	}
	count, found, err := models.Count(ctx, plan, e.question)
	e.last, e.err = booleanResult(found, err)
	return count
}

// Result tells how Models ended: Unsatisfiable if there are no more models, Satisfiable if the
// loop was left, and Unknown at a limit. After Count, it is as that of Solve, or Unknown at a limit.
func (e *Enumeration) Result() (Result, error) { return e.last, e.err }
