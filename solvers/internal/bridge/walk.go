// Package bridge joins the incomplete searches of internal/sat, which do not know the race,
// to it. It sets up a walk or a population, and keeps the counters that they have in common.
package bridge

import (
	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/sat/walk"
	"github.com/racesat/racesat/solvers"
)

// NewWalk sets up a local search at a random assignment.
func NewWalk(formula *packed.Formula, source *random.Source) *walk.State {
	state := walk.New(formula.Variables(), formula.Clauses())
	state.Randomize(source)
	return state
}

// Tally keeps an incomplete solver's counters across its calls of Solve.
type Tally struct {
	flips  int64
	events map[string]int64
	fewest int
	seen   bool
}

// Saw counts a candidate with so many false clauses.
func (t *Tally) Saw(falses int, race solvers.Race) {
	if !t.seen || falses < t.fewest {
		t.fewest, t.seen = falses, true
		race.Count(contract.FewestFalse, int64(falses))
	}
}

// Event counts and traces an event, whose counter is its name in the plural.
func (t *Tally) Event(sample solvers.Sample, race solvers.Race) {
	if t.events == nil {
		t.events = map[string]int64{}
	}
	t.events[sample.Event]++
	race.Count(sample.Event+"s", t.events[sample.Event])
	race.Trace(sample)
}

// SampleOf describes a local search, whose one candidate is its mean, and whose
// best is that since it last started afresh.
func SampleOf(state *walk.State, event string) solvers.Sample {
	_, falses := state.Best()
	return solvers.Sample{Best: float64(state.Clauses() - falses), Mean: float64(state.Clauses() - len(state.False())), Event: event}
}

// Restart moves a local search to a random assignment.
func (t *Tally) Restart(state *walk.State, source *random.Source, race solvers.Race) {
	_, falses := state.Best()
	t.Saw(falses, race)
	t.Event(SampleOf(state, "restart"), race)
	state.Randomize(source)
}

// Walk runs a local search in batches of about a millisecond until it has a model
// or must stop. A batch may evaluate so many candidates.
func (t *Tally) Walk(state *walk.State, race solvers.Race, batch func(candidates int64)) contract.Reply {
	// A batch counts in full even if it ends at a model, so early ones are small.
	size, largest := int64(0), 1+(1<<16)*walk.VisitsPerTick/state.VisitsPerFlip()
	return t.WalkBy(func() int64 {
		size = min(size+1+size/16, largest)
		return size
	}, state, race, batch)
}

// WalkBy is Walk with batches of given sizes.
func (t *Tally) WalkBy(size func() int64, state *walk.State, race solvers.Race, batch func(candidates int64)) contract.Reply {
	var flips, visits int64
	for {
		_, falses := state.Best()
		t.Saw(falses, race)
		t.flips += state.Flips - flips
		race.Count("flips", t.flips)
		if race.Tracing() {
			race.Trace(SampleOf(state, ""))
		}
		if len(state.False()) == 0 {
			return contract.Reply{Satisfied: true, Values: state.Values()}
		}
		if !race.Spend(1 + (state.Visits-visits)/walk.VisitsPerTick) {
			return contract.Reply{}
		}
		flips, visits = state.Flips, state.Visits
		allowed := race.Evaluate(size())
		if allowed == 0 {
			return contract.Reply{}
		}
		batch(allowed)
	}
}
