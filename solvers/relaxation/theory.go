package relaxation

import (
	"math"

	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/lp"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/internal/sat/knapsack"
	"github.com/racesat/racesat/solvers/internal/optimising"
)

const (
	// A value this near to a whole number is taken for it.
	nearlyWhole = 1e-6
	// One Check solves for at most so many ticks.
	sliceTicks = 1 << 16
)

// theory keeps the linear program in step with the engine's trail.
type theory struct {
	*optimising.Searcher
	request contract.Request
	race    contract.Race

	program    *lp.Program
	pool, rows []*row // all that there are, and those of the program in its order
	// costs is the objective as a row, which a better model meets. Each unit of the program's
	// objective is so many of its units, and each of those 2^costShift of the task's.
	costs     *row
	costScale float64
	costShift int
	offset    int64 // the limit of costs when nothing may be paid

	values []dense.Value // by variable
	levels []int32
	trail  []dense.Literal
	level  int // of the latest literal

	point    []float64
	solved   bool  // the point is the optimum under the values
	stalled  int64 // slices of the solution under way
	ticks    int64
	reported int64 // of the program's

	summing
	cutting
	branching
}

func newTheory(searcher *optimising.Searcher, request contract.Request, race contract.Race, cutRounds int) *theory {
	variables, terms := searcher.Task.Variables(), searcher.Task.Objective
	t := &theory{
		Searcher: searcher, request: request, race: race, costs: newRow(knapsack.Constraint{Terms: terms}, costBits), costShift: shiftFor(terms, costBits),
		values: make([]dense.Value, variables), levels: make([]int32, variables), point: make([]float64, variables),
	}
	t.offset, t.roundsLeft, t.branched = t.costs.limit, cutRounds, dense.None
	t.gains, t.sum = make([]gain, 2*variables), make([]int64, variables)
	t.costScale = max(1, t.costs.size/float64(len(t.costs.entries)+1))
	t.costs.size *= 2 // for any limit
	t.tighten(knapsack.Total(terms))
	// Ties in the costs make the simplex method stall. All the nudges together are far below one unit.
	source, costs := random.New(race.Seed()), make([]float64, variables)
	nudge := min(1e-5, 0.1/float64(variables+1)/t.costScale)
	for variable := range costs {
		costs[variable] = nudge * (0.5 + source.Float()/2)
	}
	for _, e := range t.costs.entries {
		costs[e.variable] += float64(e.weight) / t.costScale
	}
	t.program = lp.New(costs)
	t.fillPool()
	return t
}

// tighten takes the most that a better model may cost.
func (t *theory) tighten(limit uint64) {
	t.costs.limit, t.solved = t.offset+int64(limit>>t.costShift), false
}

func (t *theory) Assert(literal dense.Literal, level int) {
	variable := literal.Variable()
	if t.values[variable] != dense.Unknown {
		return
	}
	value := float64(1 - literal&1)
	t.values[variable], t.levels[variable], t.trail, t.level = literal.Sign(), int32(level), append(t.trail, literal), max(t.level, level)
	t.program.SetBounds(int(variable), value, value)
	t.solved = t.solved && math.Abs(t.point[variable]-value) < nearlyWhole
}

func (t *theory) Backtrack(level int) {
	for ; len(t.trail) > 0; t.trail = t.trail[:len(t.trail)-1] {
		variable := t.trail[len(t.trail)-1].Variable()
		if int(t.levels[variable]) <= level {
			break
		}
		t.values[variable] = dense.Unknown
		t.program.SetBounds(int(variable), 0, 1)
	}
	t.noteOutcome(t.cutOff())
	t.level, t.solved = min(t.level, level), false
}

func (t *theory) Phase(variable uint32) dense.Value { return dense.ValueOf(t.point[variable] > 0.5) }

// cutOff is safely above any better model's cost, in the program's units.
func (t *theory) cutOff() float64 {
	const margin, relativeMargin = 0.3, 1e-9
	limit := float64(t.costs.limit)
	return (limit + margin + relativeMargin*math.Abs(limit)) / t.costScale
}

func (t *theory) Check() (finding engine.Finding) {
	if t.solved || len(t.trail) == len(t.values) {
		return engine.Finding{Settled: true}
	}
	finding = t.advance()
	finding.Ticks = 1 + t.ticks + t.program.Ticks - t.reported
	t.ticks, t.reported = 0, t.program.Ticks
	t.race.Count("pivots", t.program.Pivots)
	return finding
}

func (t *theory) advance() engine.Finding {
	status := t.program.Solve(t.cutOff(), sliceTicks)
	if status == lp.Unfinished {
		t.stalled++
		return engine.Finding{Settled: t.giveUp()}
	}
	t.stalled = 0
	if status != lp.Optimal {
		finding := t.conclude(status == lp.CutOff)
		t.solved = finding.Settled // if rounding has spoilt the sum, the engine goes on alone
		return finding
	}
	for variable := range t.point {
		t.point[variable] = t.program.Value(variable)
	}
	t.ticks += int64(len(t.point)/4 + len(t.rows)/4)
	t.whole = false
	t.grow()
	finding := t.conclude(true)
	if !finding.Rejected && (t.separate() || t.level == 0 && t.cut()) {
		finding.Settled = false
		return finding
	}
	t.objective, t.solved = t.program.Objective(), true
	t.noteOutcome(t.objective)
	t.bid()
	return finding
}

// giveUp leaves a node to the engine, if its program has taken as long as all before it. It may be cycling.
func (t *theory) giveUp() bool {
	const leastSlices = 100
	if t.level > 0 && t.stalled > leastSlices && 2*t.stalled*sliceTicks > t.program.Ticks {
		t.solved, t.stalled = true, 0
	}
	return t.solved
}

// bid claims time while the root's bound is about as good as any.
func (t *theory) bid() {
	const nearly = 0.98
	share := 0.0
	if len(t.costs.entries) > 0 && t.rootBound > 0 && float64(t.rootBound) >= nearly*float64(t.Bounds.Lower) {
		share = 1
	}
	t.request.Claim(share)
}
