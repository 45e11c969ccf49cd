package portfolio

import (
	"errors"
	"fmt"
	"io"

	"github.com/racesat/racesat/internal/base/vector"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/portfolio/internal/race"
	"github.com/racesat/racesat/profiles"
)

const (
	maxWorkers = 4096
	maxFactor  = 20
)

// Options adjusts a race. The zero value races the default set on every core.
type Options struct {
	// Workers is the number of goroutines that search, at most 4096; zero means one a
	// core. Fewer run, with a Note, if the Memory does not hold them all.
	Workers int
	// Profiles is the set to race; nil means the built-in default. Profiles for the other
	// kind of problem sit out, and it is an error if that leaves none.
	Profiles *profiles.Set
	// Seed is where every solver's randomness comes from.
	Seed uint64
	// Deterministic makes the Result depend only on the formula and the Options,
	// unless the context ends first. Give Workers and Memory too, to repeat a run
	// elsewhere. A race with an outside program is refused.
	Deterministic bool
	// Factor splits the formula on so many variables, at most 20. Solvers that look for
	// structure, such as gauss, still get it whole.
	Factor int
	// NoPreprocess starts the solvers on the input as it is.
	NoPreprocess bool
	// MaxEvaluations, if not zero, stops each incomplete solver after so many candidates.
	// Complete solvers go on, and if there are no others it gives a Warning.
	MaxEvaluations int64
	// Memory is a budget in bytes, the input included; zero means most of what the
	// machine or container has. If the problem does not fit, the Status is Unknown.
	Memory int64
	// Proof, if not nil, receives a proof, in DRAT unless LRAT is set. It is whole if the Status
	// is Unsatisfiable. Solve, SolveFuzzy and NewIncremental take one.
	Proof io.Writer
	// TextProof writes the proof as text rather than in the binary form. Without a
	// Proof it gives a Warning.
	TextProof bool
	// LRAT makes the Proof an LRAT one. That is trimmed, and so is written only after a
	// refutation; until then its lemmas are in memory or in a temporary file.
	LRAT bool
	// Verify has Solve check the proof of a refutation before it returns, with or without a
	// Proof. A proof that fails is an error.
	Verify bool
	// Enclose lets a problem of product logic have an answer whose model is irrational. The Result then has
	// an Enclosure and no FuzzyModel. Without it, the search for fractions goes on.
	Enclose bool
	// Trace, if not nil, receives each solver's progress as JSON Lines. It covers the
	// race, and so is empty if the answer comes during preprocessing.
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

func (o Options) plan(kind contract.Kind, literals int, events *events) (*race.Plan, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	return race.NewPlan(race.Options{
		Workers: o.Workers, Profiles: o.Profiles, Seed: o.Seed, Deterministic: o.Deterministic, Factor: o.Factor,
		NoPreprocess: o.NoPreprocess, MaxEvaluations: o.MaxEvaluations, Memory: o.Memory,
		Proof: o.Proof, TextProof: o.TextProof, LRAT: o.LRAT, Verify: o.Verify, Trace: o.Trace, Listener: events.listener(),
	}, kind, literals)
}
