package portfolio

import (
	"context"

	"github.com/racesat/racesat/formula/cnf"
)

// Status is the answer to a problem.
type Status uint8

// The answers.
const (
	Unknown Status = iota
	Satisfiable
	Unsatisfiable
)

// String is the status as the SAT Competition's output spells it.
func (s Status) String() string {
	switch s {
	case Satisfiable:
		return "SATISFIABLE"
	case Unsatisfiable:
		return "UNSATISFIABLE"
	default:
		return "UNKNOWN"
	}
}

// Result is the outcome of a race.
type Result struct {
	Status Status
	// Model is set if the Status is Satisfiable. It has been checked against the input.
	Model *cnf.Model
	// Failed lists assumptions that cannot all hold, if an Incremental says
	// Unsatisfiable. If it is empty, the clauses alone have no model.
	Failed []cnf.Literal
	// Reason says why the Status is Unknown.
	Reason string
	// Winner found the answer; it is nil if there is none. Its Profile and Solver
	// are "preprocess" if no search was needed.
	Winner *Worker
	// Workers has an entry for each profile on each worker.
	Workers []Worker
}

// Worker is the state of one profile on one worker.
type Worker struct {
	// Index numbers the worker from zero. Profiles that take turns have the same.
	Index   int    `json:"worker"`
	Profile string `json:"profile"`
	Solver  string `json:"solver"`
	// Counters are the solver's own, and "ticks", the work that it has reported.
	Counters map[string]int64 `json:"counters"`
	// Fault says why the solver was dropped from the race, if it was.
	Fault string `json:"fault,omitempty"`
}

// EventKind tells events apart. More kinds may be added.
type EventKind uint8

const (
	// Note is a Message on what the coordinator did or chose.
	Note EventKind = iota
	// Warning is a Message on a solver that failed and was dropped.
	Warning
	// Running gives the Workers, a few times a second during the race.
	Running
)

// Event is news of a call in progress.
type Event struct {
	Kind    EventKind
	Message string
	Workers []Worker
}

func stoppedBy(ctx context.Context) Result { return Result{Reason: context.Cause(ctx).Error()} }

// preprocessor is the winner when no search was needed.
func preprocessor() *Worker {
	return &Worker{Profile: "preprocess", Solver: "preprocess", Counters: map[string]int64{}}
}
