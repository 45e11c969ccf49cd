// Package engine is racesat's one conflict-driven clause-learning engine.
//
// Clauses live in an arena of words and watches in one flat slice, so the
// collector has nothing to scan and the search loop nothing to allocate. Binary
// clauses exist only as watches, or in a table that engines share. search.go holds
// the schedule; every technique that it calls on has a file of its own. Budgets count
// ticks, roughly cache lines touched, and never time, so a run can be repeated exactly.
//
// The search policy is that of Biere's CaDiCaL and Kissat: the two modes and their
// switching, target phases and the order of rephasing, bumping reason sides, tiers,
// the growth of the intervals, and budgets in ticks. So are the constants that say so.
// docs/algorithms.md has the papers that the comments name by their authors.
//
// The caller's variables are "outer". The engine works on "inner" ones, which it
// renumbers whenever simplification has removed some. Clauses, assumptions,
// proofs, shared clauses and a Theory all speak of outer variables.
//
// Assumptions are decisions, never facts. Every learned clause therefore follows
// from the added clauses alone, and may be kept and shared whatever was assumed.
package engine

import (
	"cmp"
	"math"

	"github.com/racesat/racesat/internal/base/checked"
	"github.com/racesat/racesat/internal/base/radix"
	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/base/ranking"
	"github.com/racesat/racesat/internal/sat/binaries"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/exchange"
	"github.com/racesat/racesat/internal/sat/lists"
	"github.com/racesat/racesat/internal/sat/proof"
	"github.com/racesat/racesat/internal/sat/removal"
)

// MaxVariables keeps literals clear of the bits that reasons and shared clauses use.
const MaxVariables = 1 << 29

// Outcome is how a Solve ended.
type Outcome uint8

const (
	// Interrupted means that Spend said to stop. Another Solve goes on from there.
	Interrupted Outcome = iota
	// Satisfiable leaves a Model.
	Satisfiable
	// Unsatisfiable leaves the Failed assumptions.
	Unsatisfiable
	// OutOfMemory means that the clauses that must be kept exceed Link.Memory.
	OutOfMemory
)

// Link is the engine's connection to the outside during one Solve.
type Link struct {
	// Spend is told of work done, about once a millisecond. It may block, and
	// returns false to interrupt the search.
	Spend func(ticks int64) bool
	// Port, if not nil, exchanges clauses and phases with other engines that
	// have the same clauses.
	Port *exchange.Port
	// Memory, if not zero, is the number of bytes to stay within.
	Memory int64
	// Conflicts, if not zero, interrupts the search after so many.
	Conflicts int64
	// Clause, if not empty, must hold too. It is no part of the Failed assumptions.
	Clause []dense.Literal
	// Learned, if not nil, is shown each clause that a conflict gives.
	Learned func(clause []dense.Literal)
}

// Counters says what an engine has done since it was made.
type Counters struct {
	Conflicts, Decisions, Propagations, Restarts, Reductions int64
	Exported, Imported, Vivified, Removed, Flips, Added      int64
}

// Plus adds up two engines' counters.
func (c Counters) Plus(other Counters) Counters {
	return Counters{
		c.Conflicts + other.Conflicts, c.Decisions + other.Decisions, c.Propagations + other.Propagations,
		c.Restarts + other.Restarts, c.Reductions + other.Reductions, c.Exported + other.Exported,
		c.Imported + other.Imported, c.Vivified + other.Vivified, c.Removed + other.Removed, c.Flips + other.Flips,
		c.Added + other.Added,
	}
}

// Engine solves one growing formula. It is not safe for concurrent use.
type Engine struct {
	// Propagation reads these on every step.
	values     []dense.Value // by literal
	variables  []variable
	trail      []dense.Literal // has room for every variable
	propagated int
	levels     []level // levels[0] is the root
	watches    lists.Lists[watch]
	table      binaries.Table // binary clauses that have no watches
	arena      []dense.Literal
	conflict   conflict
	visits     []visit
	ticks      int64

	Counters
	// Progress sums 2^-glue over the conflicts: how much of the search space their clauses rule out.
	Progress float64

	options Options
	member  *Member
	link    Link
	proof   *proof.Log
	random  random.Source
	sorter  radix.Sorter

	numbering numbering
	removed   removal.Stack
	store     store
	analysis  analysis
	queue     queue
	scores    ranking.Heap
	bump      float64
	phases    phases
	preferred []dense.Value
	leaders   leaders
	told      told
	replay    []dense.Literal // decisions to make again, the next one last
	mode      mode
	tiers     tiers
	schedule  schedule
	vivifier  vivifier
	hinter    hinter
	theory    theoryState
	knapsacks knapsacks
	steps     steps

	assumptions  []dense.Literal // outer
	failed       []dense.Literal // outer
	refuted      bool
	stopped      bool
	lastConflict int64 // of this Solve
	reported     int64 // ticks that Spend knows of
	provenUnits  int   // how much of the root trail is in the proof
	checks       checks
}

// New makes an engine without clauses. The log may be nil; if it is not, the
// added clauses must be in its proof.
func New(options Options, log *proof.Log) *Engine {
	e := &Engine{options: options, proof: log, random: random.New(options.Seed), bump: 1}
	e.options.reportTicks = cmp.Or(options.reportTicks, reportTicks)
	e.member = cmp.Or(options.Member, &Member{})
	e.removed.Restorable = options.Restorable
	e.levels = append(e.levels, level{})
	e.queue.first, e.queue.last, e.queue.search = noVariable, noVariable, noVariable
	e.resetArena(0)
	e.startSchedule()
	return e
}

// Solve searches for a model in which the assumptions hold.
func (e *Engine) Solve(assumptions []dense.Literal, link Link) Outcome {
	e.link, e.stopped, e.failed = link, false, e.failed[:0]
	e.lastConflict = e.Conflicts + cmp.Or(link.Conflicts, math.MaxInt64/2)
	// The levels of the assumptions that stay need not be propagated again (Hickey and Bacchus).
	kept, most := 0, min(len(assumptions), len(e.assumptions), int(e.level()))
	for kept < most && assumptions[kept] == e.assumptions[kept] {
		kept++
	}
	e.assumptions = append(e.assumptions[:kept], assumptions[kept:]...)
	if len(link.Clause) > 0 {
		e.assumptions = append(e.assumptions, someOfClause)
	}
	e.leaders.marks = e.leaders.marks[:0]
	if e.member.crew != 0 {
		link.Port.Join(e.member.crew)
	}
	e.backtrack(uint32(kept))
	e.forgetDecisions()
	if !e.refuted {
		e.activateAll(link.Clause)
		e.prepareAdded(assumptions[kept:])
	}
	outcome := e.search()
	if checked.Enabled {
		e.checkIfDue(&e.checks.solve)
	}
	e.send()
	return outcome
}

// Failed lists, after Unsatisfiable, assumptions that cannot all hold. It is
// empty if the clauses alone are unsatisfiable.
func (e *Engine) Failed() []dense.Literal { return e.failed }

// refute records that the empty clause follows by unit propagation.
func (e *Engine) refute() {
	if !e.refuted {
		e.refuted = true
		e.proof.Add()
	}
}
