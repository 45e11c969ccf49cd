package bridge

import (
	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/insider"
	"github.com/racesat/racesat/internal/random"
	"github.com/racesat/racesat/internal/walk"
	"github.com/racesat/racesat/solvers"
)

// NewWalk sets up a local search at a random assignment.
func NewWalk(formula *cnf.Formula, source *random.Source) *walk.State {
	state := walk.New(formula.Variables(), Clauses(formula, 0))
	state.Randomize(source)
	return state
}

// Tally keeps an incomplete solver's counters across its calls of Solve.
type Tally struct {
	flips  int64
	fewest int
	seen   bool
}

// Saw counts a candidate with so many false clauses.
func (t *Tally) Saw(falses int, race solvers.Race) {
	if !t.seen || falses < t.fewest {
		t.fewest, t.seen = falses, true
		race.Count(insider.FewestFalse, int64(falses))
	}
}

// Walk runs a local search in batches of about a millisecond until it has a model
// or must stop. A batch may evaluate so many candidates.
func (t *Tally) Walk(state *walk.State, race solvers.Race, batch func(candidates int64)) solvers.Answer {
	size := 1 + (1<<16)*walk.VisitsPerTick/state.VisitsPerFlip()
	var flips, visits int64
	for {
		_, falses := state.Best()
		t.Saw(falses, race)
		t.flips += state.Flips - flips
		race.Count("flips", t.flips)
		if len(state.False()) == 0 {
			return solvers.Answer{Model: Model(state.Values())}
		}
		if !race.Spend(1 + (state.Visits-visits)/walk.VisitsPerTick) {
			return solvers.Answer{}
		}
		flips, visits = state.Flips, state.Visits
		allowed := race.Evaluate(size)
		if allowed == 0 {
			return solvers.Answer{}
		}
		batch(allowed)
	}
}
