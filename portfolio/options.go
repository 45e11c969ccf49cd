package portfolio

import (
	"errors"
	"fmt"
	"io"

	"github.com/racesat/racesat/internal/vector"
	"github.com/racesat/racesat/profiles"
)

const (
	maxWorkers = 4096
	maxFactor  = 20
)

// Options adjusts a race. The zero value races the default set on every core.
type Options struct {
	// Workers is the number of goroutines that search; zero means one a core.
	Workers int
	// Profiles is the set to race; nil means the built-in default.
	Profiles *profiles.Set
	// Seed is where every solver's randomness comes from.
	Seed uint64
	// Deterministic makes the Result depend only on the formula and the Options,
	// unless the context ends first. Give Workers too, to repeat a run elsewhere.
	Deterministic bool
	// Factor splits the formula on so many variables, at most 20.
	Factor int
	// NoPreprocess starts the solvers on the input as it is.
	NoPreprocess bool
	// MaxEvaluations, if not zero, stops each incomplete solver after so many candidates.
	MaxEvaluations int64
	// Memory is a budget in bytes, the input included; zero means most of what the
	// machine or container has.
	Memory int64
	// Proof, if not nil, receives a DRAT proof, which is whole if the Status is Unsatisfiable.
	Proof io.Writer
	// TextProof writes the proof as text rather than in the binary form.
	TextProof bool
	// Trace, if not nil, receives each solver's progress as JSON Lines.
	Trace io.Writer
	// Progress, if not nil, receives events, one at a time. It should return quickly.
	Progress func(Event)
}

// Validate checks all but the Profiles, so that a mistake can be reported before a
// long read. Every call that takes Options checks them too.
func (o Options) Validate() error {
	switch {
	case o.Workers < 0 || o.Workers > maxWorkers:
		return fmt.Errorf("the number of workers must be from 1 to %d, not %d", maxWorkers, o.Workers)
	case o.Factor < 0 || o.Factor > maxFactor:
		return fmt.Errorf("the factor must be from 0 to %d, not %d", maxFactor, o.Factor)
	case o.MaxEvaluations < 0 || o.Memory < 0:
		return errors.New("a limit on evaluations or memory cannot be negative")
	}
	_, err := vector.Choose()
	return err
}
