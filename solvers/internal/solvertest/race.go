// Package solvertest lets a solver's tests run it without a coordinator. Its races
// end by counts of evaluations or ticks, never by time, so a test that stops a solver
// stops it at the same place on every machine.
package solvertest

import (
	"math"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/solvers"
)

// Race is a race of one, which ends after so many evaluations.
type Race struct {
	contract.Call
	// Share is the latest that the solver has claimed, and Expected its latest forecast.
	Share, Expected float64
	Left            int64
	Counters        map[string]int64
	Events          []solvers.Sample
	seed            uint64
}

// NewRace makes a Race with memory to spare.
func NewRace(seed uint64, evaluations int64) *Race {
	r := &Race{Left: evaluations, Counters: map[string]int64{}, seed: seed}
	r.Request = contract.Request{Memory: math.MaxInt64, Bidder: r}
	return r
}

// Posing is the race's Request for a formula.
func (r *Race) Posing(formula *cnf.Formula) contract.Request {
	request := r.Request
	request.Formula = packed.Copy(formula)
	return request
}

// PosingFuzzy is the same for a fuzzy problem.
func (r *Race) PosingFuzzy(problem *fuzzy.Problem) contract.Request {
	request := r.Request
	request.Graph = (*dag.Box)(problem).Graph()
	return request
}

// Claim sets the Share.
func (r *Race) Claim(share float64) { r.Share = share }

// Expect sets Expected.
func (r *Race) Expect(ticks float64) { r.Expected = ticks }

// Advance has no rival to compare with.
func (*Race) Advance(float64) {}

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
	// LargestReport and HighestShare are the most that any report has shown.
	LargestReport int64
	HighestShare  float64
}

// NewLimited makes a Limited race with evaluations to spare. The limit must be positive.
func NewLimited(seed uint64, limit int64) *Limited {
	return &Limited{Race: NewRace(seed, math.MaxInt64), Limit: limit}
}

// Spend stops a solver at the Limit.
func (r *Limited) Spend(ticks int64) bool {
	if r.Ticks >= r.Limit {
		r.Late++
	}
	r.Ticks, r.LargestReport, r.HighestShare = r.Ticks+ticks, max(r.LargestReport, ticks), max(r.HighestShare, r.Share)
	return r.Ticks < r.Limit
}
