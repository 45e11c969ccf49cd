package fuzzyrace

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/fuzzy/narrow"
	"github.com/racesat/racesat/portfolio/internal/race"
)

// The premises of a proof get so many epochs to show that they contradict each other.
const premiseEpochs = 100

// ErrSeveral refuses a problem that has more than one query.
var ErrSeveral = errors.New("the problem has several queries; take them one at a time, as its Queries gives them")

// Result has the fields of a portfolio.Result for a fuzzy problem.
type Result struct {
	race.Outcome
	Model         fuzzy.Model
	Degree, Limit *big.Rat
	Nearest       map[string]float64
	Enclosure     map[string]Interval
	Interval      *Interval
}

// Interval has the fields of a portfolio.Interval.
type Interval struct{ Low, High *big.Rat }

// Setting is what a call has beside its plan.
type Setting struct {
	// Improved, if not nil, is told of each step of an optimization.
	Improved func(model fuzzy.Model, degree *big.Rat)
	// Enclose allows an answer whose model is irrational.
	Enclose bool
	// Epochs, if not zero, limits each race.
	Epochs int64
}

func boxed(graph *dag.Graph) *fuzzy.Problem {
	box := &dag.Box{}
	*box.Graph() = *graph
	return (*fuzzy.Problem)(box)
}

func newProblem(plan *race.Plan, stated *fuzzy.Problem, setting Setting) *problem {
	if setting.Improved == nil {
		setting.Improved = func(fuzzy.Model, *big.Rat) {}
	}
	return &problem{plan: plan, stated: stated, input: (*dag.Box)(stated).Graph(), Setting: setting}
}

// Solve is portfolio.SolveFuzzy.
func Solve(ctx context.Context, plan *race.Plan, stated *fuzzy.Problem, setting Setting) (Result, error) {
	own := *(*dag.Box)(stated) // other races may share the problem
	own.Graph().Watch = ctx.Done()
	switch {
	case len(own.Queries()) > 1:
		return Result{}, ErrSeveral
	case own.Query().IsRange:
		return solveRange(ctx, plan, own, setting)
	}
	p := newProblem(plan, (*fuzzy.Problem)(&own), setting)
	err := p.solve(ctx)
	if err == nil && p.input.Goal == dag.Prove && p.result.Status == race.Unsatisfiable {
		err = p.warnOfPremises(ctx)
	}
	if err == nil && (plan.Proof != nil || plan.Verify) {
		err = p.certify(ctx)
	}
	switch {
	case errors.Is(err, dag.ErrTooPrecise):
		return Result{Outcome: race.Outcome{Reason: err.Error(), Standings: p.result.Standings}}, nil
	case err != nil:
		return Result{Outcome: race.Outcome{Standings: p.result.Standings}}, err
	case p.input.Goal == dag.Prove:
		// The race was for a countermodel.
		p.result.Status = map[race.Status]race.Status{race.Satisfiable: race.Invalid, race.Unsatisfiable: race.Valid}[p.result.Status]
	}
	return p.result, nil
}

// solve keeps an optimization's best model if the context ends amid arithmetic.
func (p *problem) solve(ctx context.Context) (err error) {
	if !rational.Watched(func() {
		var solved bool
		solved, err = p.solveProducts(ctx)
		if !solved && err == nil {
			var outcome race.Outcome
			outcome, err = race.Solve(ctx, p.plan, p)
			p.result.Outcome = outcome
		}
	}) {
		p.result.Reason = race.Stopped(ctx).Reason
	}
	return err
}

// aside solves another problem, of which nobody hears.
func (p *problem) aside(ctx context.Context, graph *dag.Graph, epochs int64) (Result, error) {
	return Solve(ctx, p.plan.Quiet(), boxed(graph), Setting{Enclose: true, Epochs: epochs})
}

func (p *problem) warnOfPremises(ctx context.Context) error {
	if len(p.input.Bounds) == 0 || p.plan.OnWarning == nil {
		return nil
	}
	premises := *p.input
	premises.Goal = dag.Satisfy
	found, err := p.aside(ctx, narrow.Compact(&premises), premiseEpochs)
	if found.Status == race.Unsatisfiable {
		p.plan.Warn("the statements contradict each other, and so prove anything; explain shows which")
	}
	return err
}

// solveRange minimizes and then maximizes. Its Result is that of the second.
func solveRange(ctx context.Context, plan *race.Plan, box dag.Box, setting Setting) (Result, error) {
	if plan.Proof != nil || plan.Verify {
		return Result{}, errors.New("a range has no certificate; minimize and maximize have one each")
	}
	var ends [2]*big.Rat
	var found Result
	setting.Improved = nil
	for side, goal := range []dag.Goal{dag.Minimize, dag.Maximize} {
		query := box.Query()
		query.Goal, query.IsRange = goal, false
		var err error
		found, err = Solve(ctx, plan, (*fuzzy.Problem)(box.Asking(query)), setting)
		switch {
		case err != nil || found.Status == race.Unsatisfiable:
			return found, err
		case found.Status != race.Optimum && found.Limit == nil:
			return Result{Outcome: race.Outcome{Reason: found.Reason, Standings: found.Standings}}, nil
		case found.Interval != nil:
			ends[side] = []*big.Rat{found.Interval.Low, found.Interval.High}[side]
		default:
			ends[side] = cmp.Or(found.Limit, found.Degree)
		}
	}
	found.Interval = &Interval{ends[0], ends[1]}
	return found, nil
}
