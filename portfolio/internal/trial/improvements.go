package trial

import (
	"math/big"
	"slices"
	"time"
)

// Improvement is a better model's cost, and when it was found.
type Improvement struct {
	Seconds float64  `json:"seconds"`
	Cost    *big.Int `json:"cost"`
}

// BestCost is that of the run's last model, or nil.
func (o Outcome) BestCost() *big.Int {
	if o.Improvements == nil || len(*o.Improvements) == 0 {
		return nil
	}
	return (*o.Improvements)[len(*o.Improvements)-1].Cost
}

// Until is the outcome that a shorter timeout would have given.
func (o Outcome) Until(timeout time.Duration) Outcome {
	if o.Seconds <= timeout.Seconds() {
		return o
	}
	cut := Outcome{Seconds: timeout.Seconds(), Fault: o.Fault, Usage: o.Usage}
	cut.CPUSeconds *= cut.Seconds / o.Seconds
	if o.Improvements != nil {
		steps := slices.DeleteFunc(slices.Clone(*o.Improvements), func(step Improvement) bool { return step.Seconds > cut.Seconds })
		cut.Improvements = &steps
	}
	return cut
}

// improved appends a step. It replaces the last if that has lasted only a small part of the time so
// far, so the list grows with the logarithm of the run.
func improved(steps []Improvement, next Improvement) []Improvement {
	const spacing = 1.1
	if last := len(steps) - 1; last > 0 && next.Seconds < spacing*steps[last-1].Seconds {
		steps = slices.Delete(steps, last, last+1)
	}
	return append(steps, next)
}
