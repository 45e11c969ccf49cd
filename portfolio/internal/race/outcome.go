package race

import (
	"context"
	"fmt"
)

// Status is an answer. The values are those of portfolio.Status.
type Status uint8

// The answers. A race gives one of the first three.
const (
	Unknown Status = iota
	Satisfiable
	Unsatisfiable
	Optimum
	Valid
	Invalid
)

// Verdict is how an attempt ended. The zero Verdict says nothing.
type Verdict struct {
	Status Status
	// OnlyInstance limits Unsatisfiable to the instance that was attempted.
	OnlyInstance bool
	// Keep, if not nil, is called after the race if this Verdict has won it, to keep its model.
	Keep func()
}

// Outcome is what all kinds of problem have of a portfolio.Result.
type Outcome struct {
	Status          Status
	Hearsay, Reason string
	// TooLarge tells programs one of the Reasons.
	TooLarge  bool
	Winner    *Standing
	Standings []Standing
}

// Standing is a seat's state. The fields are those of portfolio.Worker.
type Standing struct {
	Index    int              `json:"worker"`
	Profile  string           `json:"profile"`
	Solver   string           `json:"solver"`
	Counters map[string]int64 `json:"counters"`
	Fault    string           `json:"fault,omitempty"`
}

// Stopped is the Outcome when the context has ended.
func Stopped(ctx context.Context) Outcome { return Outcome{Reason: context.Cause(ctx).Error()} }

// Preprocessed is the Outcome when no search was needed.
func Preprocessed(status Status) Outcome {
	return Outcome{Status: status, Winner: &Standing{Profile: "preprocess", Solver: "preprocess", Counters: map[string]int64{}}}
}

// OutOfMemory is the Outcome when the budget cannot hold the problem.
func (p *Plan) OutOfMemory() Outcome {
	return Outcome{TooLarge: true, Reason: fmt.Sprintf("the problem does not fit the memory budget of %.0f MiB", float64(p.Memory)/(1<<20))}
}
