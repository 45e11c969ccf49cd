package remote

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/portfolio/internal/fuzzyrace"
	"github.com/racesat/racesat/portfolio/internal/race"
	"github.com/racesat/racesat/portfolio/internal/trial"
)

// ending is how a job ended, or that it has not.
type ending string

const (
	finished   ending = "finished"    // with an answer, or because the solvers gave up
	handedBack ending = "handed back" // its slice is over
	missing    ending = "missing"     // the problem is not in the store
	failed     ending = "failed"
	declined   ending = "declined"  // another worker should have it
	fatal      ending = "fatal"     // no worker should have it
	improving  ending = "improving" // it goes on, with a better model of an optimization
)

// report is what a worker says of a job.
type report struct {
	Ending ending `json:"ending"`
	Worker string `json:"worker"`
	Key    string `json:"key"` // the worker's
	Error  string `json:"error,omitempty"`

	Status     portfolio.Status   `json:"status"`
	Trues      []cnf.Literal      `json:"trues,omitempty"`
	FuzzyModel fuzzy.Model        `json:"fuzzy_model,omitempty"`
	Limit      *big.Rat           `json:"limit,omitempty"`
	LowerBound *big.Int           `json:"lower_bound,omitempty"`
	Nearest    map[string]float64 `json:"nearest,omitempty"`
	Reason     string             `json:"reason,omitempty"`
	TooLarge   bool               `json:"too_large,omitempty"` // for the worker's memory
	Winner     *portfolio.Worker  `json:"winner,omitempty"`
	Workers    []portfolio.Worker `json:"workers,omitempty"`
	CubeOnly   bool               `json:"cube_only,omitempty"`
	Afresh     bool               `json:"afresh,omitempty"` // nothing was left of an earlier job
	Split      cnf.Literal        `json:"split,omitempty"`

	Proof []byte `json:"proof,omitempty"`

	Outcome trial.Outcome `json:"outcome"`
	Trace   []byte        `json:"trace,omitempty"`
}

func failure(err error) report { return report{Ending: failed, Error: err.Error()} }

// showsUnfit reports whether the worker would fare no better with the session's other jobs.
func (r report) showsUnfit() bool {
	return r.Ending == failed || r.Status == portfolio.Unknown && r.TooLarge
}

func reportOf(outcome race.Outcome) report {
	r := report{Ending: finished, Status: portfolio.Status(outcome.Status), Reason: outcome.Reason, TooLarge: outcome.TooLarge, Winner: (*portfolio.Worker)(outcome.Winner)}
	for _, standing := range outcome.Standings {
		r.Workers = append(r.Workers, portfolio.Worker(standing))
	}
	return r
}

// truesOf goes by the clauses if the variables' numbers are spread thinly.
func truesOf(p problem.Problem, model *cnf.Model) (trues []cnf.Literal) {
	if model == nil {
		return nil
	}
	literals, formula := model.Literals(), p.Boolean
	if p.Weighted != nil && model.Variables() > p.Size() {
		literals = p.Stated().Used()
	} else if formula != nil && formula.Variables() > formula.Size() {
		literals = func(yield func(cnf.Literal) bool) {
			for clause := range formula.Clauses() {
				slices.Values(clause)(yield)
			}
		}
	}
	for literal := range literals {
		if literal > 0 && model.Holds(literal) {
			trues = append(trues, literal)
		}
	}
	return trues
}

// checked is the report as a Result. A model is checked against the problem, and its
// degree worked out here. That there is no model, or no better one, is taken on trust.
func (r report) checked(p problem.Problem) (result portfolio.Result, err error) {
	result = portfolio.Result{Status: r.Status, Limit: r.Limit, Nearest: r.Nearest, Reason: r.Reason, Winner: r.Winner, Workers: r.Workers}
	asked := dag.Satisfy
	if p.Fuzzy != nil {
		asked = graphOf(p).Goal
	} else if p.Optimises() {
		asked, result.LowerBound = dag.Minimize, r.LowerBound
	}
	withModel, without := []portfolio.Status{portfolio.Satisfiable, portfolio.Optimum}, portfolio.Unsatisfiable
	switch asked {
	case dag.Prove:
		withModel, without = []portfolio.Status{portfolio.Invalid}, portfolio.Valid
	case dag.Satisfy:
		withModel = withModel[:1]
	case dag.Maximize, dag.Minimize:
	}
	switch {
	case r.Status == portfolio.Unknown || r.Status == without:
	case !slices.Contains(withModel, r.Status):
		err = fmt.Errorf("%v is no answer to this problem", r.Status)
	case p.Boolean != nil:
		result.Model, err = modelOf(r.Trues, p.Boolean.Variables())
		err = cmp.Or(err, p.Boolean.Check(result.Model))
	case p.Weighted != nil:
		result.Model, result.Cost, err = r.costedModel(p)
	default:
		result.FuzzyModel, err = r.FuzzyModel, p.Fuzzy.Check(r.FuzzyModel)
		if err == nil && len(withModel) > 1 {
			var degree rational.Number
			degree, err = fuzzyrace.Degree(graphOf(p), r.FuzzyModel)
			result.Degree = degree.Big()
		}
	}
	if err != nil {
		return portfolio.Result{}, fmt.Errorf("its answer is wrong: %w", err)
	}
	return result, nil
}

// costedModel passes over any variables that writing the problem in another format has added.
func (r report) costedModel(p problem.Problem) (*cnf.Model, *big.Int, error) {
	variables := p.Weighted.Variables()
	model, err := modelOf(slices.DeleteFunc(r.Trues, func(literal cnf.Literal) bool { return int(literal) > variables }), variables)
	if err != nil {
		return nil, nil, err
	}
	cost, err := p.Weighted.Cost(model)
	if !p.Optimises() {
		cost = nil
	}
	return model, cost, err
}

func modelOf(trues []cnf.Literal, variables int) (*cnf.Model, error) {
	model := cnf.NewModel(variables)
	for _, literal := range trues {
		if literal < 1 || literal.Variable() > variables {
			return nil, errors.New("the model has a variable that the formula lacks")
		}
		model.Set(literal)
	}
	return model, nil
}

func graphOf(p problem.Problem) *dag.Graph { return (*dag.Box)(p.Fuzzy).Graph() }
