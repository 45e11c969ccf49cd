package portfolio

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/portfolio/internal/cnfrace"
	"github.com/racesat/racesat/portfolio/internal/race"
)

// Incremental solves a formula that grows between calls. Each Solve is a race in
// which the solvers go on with what they have learned. They eliminate variables
// as they search, and bring them back when a clause or an assumption names them.
// It holds no goroutine between calls, and is not safe for concurrent use.
type Incremental struct{ solver *cnfrace.Incremental }

// NewIncremental starts with no clauses. It refuses a Proof and a Factor, and it
// never preprocesses, with or without NoPreprocess. MaxEvaluations holds for each call
// of Solve.
func NewIncremental(options Options) (*Incremental, error) {
	plan, err := options.incrementalPlan()
	if err != nil {
		return nil, err
	}
	return &Incremental{cnfrace.NewIncremental(plan)}, nil
}

func (o Options) incrementalPlan() (*race.Plan, error) {
	if o.Proof != nil || o.Verify || o.Factor != 0 {
		return nil, errors.New("incremental solving takes neither a proof nor a factor")
	}
	return o.plan(contract.CNF, math.MaxInt32, newEvents(o.Progress))
}

// Add adds a clause for good. Like cnf.Formula.Add, it panics on a zero.
func (s *Incremental) Add(clause ...cnf.Literal) { s.solver.Add(clause...) }

// Solve decides the clauses so far under assumptions, which hold for this call only.
// If they cannot all hold, the Status is Unsatisfiable and Failed names some that are to
// blame. After Unknown, as when the context has ended, another call goes on from there.
func (s *Incremental) Solve(ctx context.Context, assumptions ...cnf.Literal) (Result, error) {
	for _, literal := range assumptions {
		if literal == 0 || literal == math.MinInt32 {
			return Result{}, fmt.Errorf("the assumption %d is not a literal", literal)
		}
	}
	return booleanResult(s.solver.Solve(ctx, assumptions...))
}
