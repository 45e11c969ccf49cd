package race

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/racesat/racesat/internal/base/machine"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/profiles"
	"github.com/racesat/racesat/solvers"
)

// Options has the fields of portfolio.Options, which has checked them, and says what they mean.
type Options struct {
	Workers                     int
	Profiles                    *profiles.Set
	Seed                        uint64
	Deterministic, NoPreprocess bool
	Factor                      int
	MaxEvaluations, Memory      int64
	Proof, Trace                io.Writer
	TextProof, LRAT, Verify     bool
	Listener

	// Rank, of so many Ranks, says which of the set's profiles run in this process of a cluster.
	// Outside one, both are zero.
	Rank, Ranks int
}

// Listener hears of a call in progress, from any goroutine. Each function may be nil.
type Listener struct {
	OnNote, OnWarning func(message string)
	OnRunning         func([]Standing)
}

// Plan is Options for a kind of problem, with the defaults filled in.
type Plan struct {
	Options
	kind     contract.Kind
	settings []solvers.Settings // by profile
	tracer   *tracer
	whole    int // the workers of the Plan that this is a Part of
}

// NewPlan is the first step of every call, for a problem of so many literals.
func NewPlan(options Options, kind contract.Kind, literals int) (*Plan, error) {
	p := &Plan{Options: options, kind: kind, tracer: newTracer(options.Trace)}
	p.Workers = cmp.Or(p.Workers, machine.Workers(literals))
	if p.Memory == 0 {
		p.Memory = machine.Memory()
	}
	if err := p.loadProfiles(); err != nil {
		return nil, err
	}
	for _, message := range p.Unused(kind) {
		p.Warn(message)
	}
	return p, nil
}

// loadProfiles refuses a set with no solver for the kind of problem, before any work is done.
func (p *Plan) loadProfiles() (err error) {
	if p.Profiles == nil {
		p.Profiles, err = profiles.Builtin("default")
		if err != nil {
			return err
		}
	}
	var names []string
	for _, profile := range p.Profiles.Profiles {
		settings, err := profile.Settings()
		if err != nil {
			return err
		}
		p.settings, names = append(p.settings, settings), append(names, profile.Algorithm.Name)
	}
	switch {
	case len(names) == 0:
		return errors.New("the profile set is empty")
	case !slices.ContainsFunc(p.Profiles.Profiles, p.takes):
		return fmt.Errorf("this is %v, which no solver in the race takes (%s)", p.kind, strings.Join(slices.Compact(names), ", "))
	}
	return nil
}

func (p *Plan) takes(profile profiles.Profile) bool { return Suits(p.Profiles, profile, p.kind) }

// Suits reports whether one of a set's profiles races on a kind of problem.
func Suits(set *profiles.Set, profile profiles.Profile, kind contract.Kind) bool {
	return adapter.Suits(profile.Algorithm, kind, func(yield func(solvers.Algorithm) bool) {
		for _, other := range set.Profiles {
			if !yield(other.Algorithm) {
				return
			}
		}
	})
}

// For is a copy for another kind of problem, which the same algorithms take.
func (p *Plan) For(kind contract.Kind) *Plan {
	other := *p
	other.kind = kind
	return &other
}

// Part is a copy for a race on so many of this machine's workers, of which nobody hears. Its
// profiles are still those for all the workers.
func (p *Plan) Part(workers int) *Plan {
	part := *p
	part.Listener, part.tracer, part.Rank, part.Ranks = Listener{}, nil, 0, 0
	part.Workers, part.whole = workers, p.Workers
	return &part
}

// Quiet is a copy of which nobody hears, and which writes no proof.
func (p *Plan) Quiet() *Plan {
	quiet := *p
	quiet.Listener, quiet.Proof, quiet.Verify = Listener{}, nil, false
	return &quiet
}

// Note says what the coordinator did or chose.
func (p *Plan) Note(message string) {
	if p.OnNote != nil {
		p.OnNote(message)
	}
}

// Warn tells of a failed solver, or of an option that changes nothing.
func (p *Plan) Warn(message string) {
	if p.OnWarning != nil {
		p.OnWarning(message)
	}
}
