package portfolio

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/portfolio/internal/cnfrace"
	"github.com/racesat/racesat/portfolio/internal/fuzzyrace"
)

// Explanation is why a formula has no model.
type Explanation struct {
	// Result is that of the race on the whole formula. Its Reason also says why the Clauses
	// may not be Minimal.
	Result
	// Clauses are unsatisfiable by themselves, if that is the Status. They are places in the
	// formula, from zero, in rising order.
	Clauses []int
	// Minimal says that they have a model without any one of them, or any one of their groups.
	Minimal bool
}

// Explain is Solve, and then narrows an unsatisfiable formula down to a minimal set of clauses
// that conflict. When the context ends, it returns the smallest so far.
//
// Groups, if not nil, has a number for each clause. The clauses of a group stay or go together,
// and those of group zero always stay. It refuses a Proof and Verify. If Deterministic, it narrows
// on one worker.
func Explain(ctx context.Context, formula *cnf.Formula, groups []int, options Options) (Explanation, error) {
	switch {
	case options.Proof != nil || options.Verify:
		return Explanation{}, errors.New("an explanation comes without a proof; solve its clauses for one")
	case groups != nil && len(groups) != formula.Len():
		return Explanation{}, fmt.Errorf("there are %d groups for %d clauses", len(groups), formula.Len())
	case slices.ContainsFunc(groups, func(group int) bool { return group < 0 }):
		return Explanation{}, errors.New("a group's number cannot be negative")
	}
	plan, err := options.plan(contract.CNF, formula.Size(), newEvents(options.Progress))
	if err != nil {
		return Explanation{}, err
	}
	found, err := cnfrace.Explain(ctx, plan, formula, groups)
	result, err := booleanResult(found.Result, err)
	return Explanation{result, found.Clauses, found.Minimal}, err
}

// ExplainFuzzy is SolveFuzzy, and then finds a minimal set of statements that conflict, or that a Valid
// proof or an optimum rests on. The Clauses count the problem's bounded statements, or calls of Bound, from
// zero. For any other answer there are none, and Minimal is false. It refuses a Proof, Verify and a range.
func ExplainFuzzy(ctx context.Context, problem *fuzzy.Problem, options Options) (Explanation, error) {
	if options.Proof != nil || options.Verify {
		return Explanation{}, errors.New("an explanation comes without a proof; solve its statements for one")
	}
	plan, err := options.plan(contract.Fuzzy, (*dag.Box)(problem).Graph().Size(), newEvents(options.Progress))
	if err != nil {
		return Explanation{}, err
	}
	found, statements, minimal, err := fuzzyrace.Explain(ctx, plan, problem)
	result, err := fuzzyResult(found, err)
	return Explanation{result, statements, minimal}, err
}
