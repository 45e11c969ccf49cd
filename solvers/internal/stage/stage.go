// Package stage lets a solver's tests run it without a coordinator.
package stage

import (
	"math"
	"strings"

	"github.com/racesat/racesat/internal/insider"
	"github.com/racesat/racesat/solvers"
)

// Race is a race of one, which ends after so many evaluations.
type Race struct {
	insider.Access
	Left     int64
	Counters map[string]int64
	Events   []solvers.Sample
	seed     uint64
}

// NewRace makes a Race with memory to spare.
func NewRace(seed uint64, evaluations int64) *Race {
	return &Race{Access: insider.Access{Memory: math.MaxInt64}, Left: evaluations, Counters: map[string]int64{}, seed: seed}
}

// Seed is the seed given.
func (r *Race) Seed() uint64 { return r.seed }

// Spend never stops a solver.
func (r *Race) Spend(int64) bool { return true }

// Evaluate allows what is Left.
func (r *Race) Evaluate(candidates int64) int64 {
	candidates = min(candidates, r.Left)
	r.Left -= candidates
	return candidates
}

// Count sets one of the Counters.
func (r *Race) Count(name string, value int64) { r.Counters[name] = value }

// Tracing wants no routine samples.
func (r *Race) Tracing() bool { return false }

// Trace keeps the Events.
func (r *Race) Trace(sample solvers.Sample) { r.Events = append(r.Events, sample) }

// Limited is a Race that stops after so many ticks.
type Limited struct {
	*Race
	Limit, Ticks int64
	// Late counts the reports after the stop.
	Late int
}

// Spend stops a solver at the Limit.
func (r *Limited) Spend(ticks int64) bool {
	if r.Ticks >= r.Limit {
		r.Late++
	}
	r.Ticks += ticks
	return r.Ticks < r.Limit
}

// Settings is the algorithm's defaults with changes such as "ants=5 alpha=2".
func Settings(algorithm solvers.Algorithm, changes string) solvers.Settings {
	values := map[string]string{}
	for change := range strings.FieldsSeq(changes) {
		name, value, _ := strings.Cut(change, "=")
		values[name] = value
	}
	settings, err := solvers.NewSettings(algorithm.Parameters, values)
	if err != nil {
		panic(err)
	}
	return settings
}
