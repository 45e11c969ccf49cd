package portfolio

import (
	"math/big"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/portfolio/internal/cnfrace"
	"github.com/racesat/racesat/portfolio/internal/fuzzyrace"
	"github.com/racesat/racesat/portfolio/internal/race"
	"github.com/racesat/racesat/portfolio/internal/weightedrace"
)

// Status is the answer to a problem.
type Status uint8

// The answers.
const (
	Unknown       Status = iota // a limit came first, or the solvers gave up; see Result.Reason
	Satisfiable                 // there is a model
	Unsatisfiable               // there is none
	Optimum                     // the least cost, or a fuzzy problem's best degree, is found
	Valid                       // what a fuzzy problem asks to prove follows
	Invalid                     // it does not
)

// String is the status as the SAT Competition's output spells it.
func (s Status) String() string {
	switch s {
	case Satisfiable:
		return "SATISFIABLE"
	case Unsatisfiable:
		return "UNSATISFIABLE"
	case Optimum:
		return "OPTIMUM FOUND"
	case Valid:
		return "VALID"
	case Invalid:
		return "INVALID"
	default:
		return "UNKNOWN"
	}
}

// Result is the outcome of a race.
type Result struct {
	// Status is the answer, and decides which of the other fields are set.
	Status Status
	// Model is set for a Boolean formula or a weighted problem if the Status is Satisfiable or
	// Optimum. It has been checked against the input.
	Model *cnf.Model
	// Cost is the Model's, if the problem has one to minimize. No model costs less than
	// LowerBound, which may be known without a Model.
	Cost, LowerBound *big.Int
	// FuzzyModel is set for a fuzzy problem if the Status is Satisfiable or Optimum, and
	// is a countermodel if it is Invalid. It has been checked in exact arithmetic.
	FuzzyModel fuzzy.Model
	// Degree is what the FuzzyModel gives the formula to be maximized or minimized.
	Degree *big.Rat
	// Limit is set if the optimum is known, and models approach it but none attains
	// it. The Status is then Satisfiable.
	Limit *big.Rat
	// Enclosure stands for the FuzzyModel if that is irrational; see Options.Enclose. It has been checked
	// exactly, as products of powers of fractions.
	Enclosure map[string]Interval
	// Interval is the answer to a range, or else stands for the Degree beside an Enclosure.
	Interval *Interval
	// Nearest is the searchers' best point, if a fuzzy problem ends Unknown.
	Nearest map[string]float64
	// Failed lists assumptions that cannot all hold, if an Incremental says
	// Unsatisfiable. If it is empty, the clauses alone have no model.
	Failed []cnf.Literal
	// Hearsay names an outside program, if the Status is Unsatisfiable or Optimum on its word alone.
	Hearsay string
	// Reason says why the Status is Unknown, or why an optimization ended early.
	Reason string
	// Winner found the answer; it is nil if there is none. Its Profile and Solver
	// are "preprocess" if no search was needed.
	Winner *Worker
	// Workers has an entry for each profile on each worker.
	Workers []Worker
}

// Interval is the numbers from Low to High.
type Interval struct{ Low, High *big.Rat }

// Worker is the state of one profile on one worker.
type Worker struct {
	// Index numbers the worker from zero. Profiles that take turns have the same.
	Index int `json:"worker"`
	// Profile is the profile's name, and Solver that of its algorithm.
	Profile string `json:"profile"`
	Solver  string `json:"solver"`
	// Counters are the solver's own, and "ticks", the work that it has reported.
	Counters map[string]int64 `json:"counters"`
	// Fault says why the solver was dropped from the race, if it was.
	Fault string `json:"fault,omitempty"`
}

func resultOf(outcome race.Outcome) Result {
	result := Result{Status: Status(outcome.Status), Hearsay: outcome.Hearsay, Reason: outcome.Reason, Winner: (*Worker)(outcome.Winner), Workers: workersOf(outcome.Standings)}
	for index := range outcome.Standings {
		if outcome.Winner == &outcome.Standings[index] {
			result.Winner = &result.Workers[index]
		}
	}
	return result
}

func workersOf(standings []race.Standing) (workers []Worker) {
	for _, standing := range standings {
		workers = append(workers, Worker(standing))
	}
	return workers
}

func booleanResult(found cnfrace.Result, err error) (Result, error) {
	result := resultOf(found.Outcome)
	result.Model, result.Failed = found.Model, found.Failed
	return result, err
}

func weightedResult(found weightedrace.Result, err error) (Result, error) {
	result := resultOf(found.Outcome)
	result.Model, result.Cost, result.LowerBound = found.Model, found.Cost, found.LowerBound
	return result, err
}

func fuzzyResult(found fuzzyrace.Result, err error) (Result, error) {
	result := resultOf(found.Outcome)
	result.FuzzyModel, result.Degree, result.Limit, result.Nearest = found.Model, found.Degree, found.Limit, found.Nearest
	result.Interval = (*Interval)(found.Interval)
	if found.Enclosure != nil {
		result.Enclosure = map[string]Interval{}
	}
	for name, span := range found.Enclosure {
		result.Enclosure[name] = Interval(span)
	}
	return result, err
}
