package engine

import (
	"math"

	"github.com/racesat/racesat/internal/simplify"
)

// passes schedules what a round of simplification does beside elimination.
type passes struct {
	growth                  int
	gates, addition, survey backoff
	surveying               task
	surveyed                float64 // rounds of the variables
}

// A backoff skips ever more of a technique's turns while it finds nothing.
type backoff struct{ wait, left int }

func (b *backoff) ready() bool {
	b.left--
	return b.left < 0
}

func (b *backoff) note(fruitful bool) {
	if b.wait = 2*b.wait + 1; fruitful {
		b.wait = 0
	}
	b.left = b.wait
}

// runSimplifier runs the passes that are due on clauses of a size. It returns the
// ticks of the survey, which has a budget of its own.
func (e *Engine) runSimplifier(simplifier *simplify.Simplifier, size int64) (surveying int64) {
	p, variables := &e.schedule.passes, len(e.variables)
	p.growth = min(max(p.growth, 1), e.options.Growth)
	if e.reencoded() {
		p.growth = min(p.growth, 2) // more would eliminate the added variables again
	}
	effort := simplify.Effort{Ticks: max(e.earned(&e.schedule.simplify, 0.1), 10*size), Growth: p.growth, Gates: p.gates.ready()}
	if e.options.Addition && p.addition.ready() {
		effort.Addition = 5 * effort.Ticks
	}
	if e.options.SweepEffort > 0 && p.survey.ready() {
		effort.Survey = e.nextSurvey()
	}
	// Cheap eliminations go first: more growth is allowed only once they have run out.
	if simplifier.Run(effort) {
		p.growth *= 2
	}
	if effort.Gates {
		p.gates.note(simplifier.Substituted > variables/1000)
	}
	if effort.Addition > 0 {
		p.addition.note(simplifier.Added > variables/100)
	}
	if effort.Survey == nil {
		return 0
	}
	p.survey.note(effort.Survey.Found > 0)
	p.surveyed = math.Floor(p.surveyed) + min(1, float64(effort.Survey.Next)/float64(max(variables, 1)))
	return effort.Survey.Spent
}

// nextSurvey goes on where the last ended, with larger neighbourhoods in each round.
func (e *Engine) nextSurvey() *simplify.Survey {
	const smallest, doublings, leastTicks = 128, 3, 2_000_000
	rounds, part := math.Modf(e.schedule.passes.surveyed)
	return &simplify.Survey{
		Examine: examine,
		Ticks:   max(e.earned(&e.schedule.passes.surveying, e.options.SweepEffort), e.price(leastTicks)),
		Most:    max(e.searchTicks(), 20*leastTicks),
		Clauses: smallest << min(int(rounds), doublings),
		Next:    uint32(part * float64(len(e.variables))),
	}
}
