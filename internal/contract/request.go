package contract

import (
	"errors"

	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/fuzzy/tree"
	"github.com/racesat/racesat/internal/sat/cubes"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/internal/sat/exchange"
	"github.com/racesat/racesat/internal/sat/knapsack"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/sat/proof"
	"github.com/racesat/racesat/internal/weighted/task"
)

// ErrMemory is a solver's error for Request.Memory being too little.
var ErrMemory = pages.ErrMemory

// ErrDecided is the cause with which the first answer cancels the others' context.
var ErrDecided = errors.New("the race is decided")

// Request poses one instance. All that it points to is shared, and must not change.
type Request struct {
	// Formula is set for CNF. No clause of it is empty or names a variable twice.
	Formula *packed.Formula
	// Parities and Counts hold beside the Formula: an odd number of literals are true in each of
	// the first, and the second are cardinality constraints.
	Parities [][]dense.Literal
	Counts   []knapsack.Constraint
	// Task and Ledger are set for a solver that can Weigh, in the place of Formula. Refuted then says
	// that no model beats the best. So do the clauses that go through the Port, and no more.
	Task   *task.Task
	Ledger Ledger
	// Graph is set for Fuzzy.
	Graph *dag.Graph
	// Tree, if not nil, is shared by all requests for this Graph or its Base.
	Tree *tree.Pool

	// Copy counts the earlier seats of the same profile.
	Copy int
	// Memory is the solver's part of the budget, in bytes.
	Memory int64
	Bidder
	// Port is nil unless the others have the same problem.
	Port *exchange.Port
	// Indirect says that the request comes by way of a user's solver, which may have changed
	// the problem. The Port is then good for suggestions only.
	Indirect bool

	// Assumptions and Future are for a solver that can Assume.
	Assumptions []dense.Literal
	Future      Future
	// Steering is for a Learner.
	Steering Steering
	// Proof is for one that can Prove, and nil if none is written.
	Proof *proof.Log
	// Member, if not nil, is the solver's place in a crew, the same in every request.
	Member *engine.Member
	// Pool is for one that can Divide, and nil if it is to search alone.
	Pool *cubes.Pool
	// Helpers are for one that can Recruit.
	Helpers Helpers
}

// A Ledger keeps the best model of a Task, and the bounds on its cost. Once they are closed, the
// solver should return.
type Ledger interface {
	// Offer takes a model, which is copied and checked if it is the best so far. That takes
	// about as many ticks as the Task's Size.
	Offer(values []dense.Value)
	// Raise says that no model that beats the best costs less.
	Raise(lower uint64)
	Bounds() exchange.Bounds
}

// A Bidder is how a solver tells the race what its time is worth. None of it takes the solver
// below its profile's share.
type Bidder interface {
	// Claim asks for a share of the worker's time, until the next Claim or the Reply.
	Claim(share float64)
	// Expect tells how many more ticks the solver thinks that it needs. The fewer they are,
	// beside those that the race has taken, the larger its share.
	Expect(ticks float64)
	// Advance tells a clause learner's engine.Engine.Progress. Its Claim then counts by how
	// its pace compares with that of the worker's other clause learners.
	Advance(progress float64)
}

// Helpers are the other workers, on which a specialist may run its own search. The zero
// Helpers has none.
type Helpers struct {
	Count int
	// Busy says that the profile is meant to have whole workers, rather than to ride along.
	Busy bool
	// Recruit starts the task on so many of them, and may be called once. Each start may come
	// late or never. The helpers' memory is part of the specialist's.
	Recruit func(count int, task Task)
}

// A Task is a helper's Solve. Its request is the specialist's, with a Copy from one up.
type Task func(request Request, race Race) (Reply, error)

// Race is the part of a solvers.Race that a complete search needs.
type Race interface {
	Seed() uint64
	Spend(ticks int64) bool
	Count(name string, value int64)
}

// SharingPort is the Port if clauses may go through it, or else nil.
func (r Request) SharingPort() *exchange.Port {
	if r.Indirect {
		return nil
	}
	return r.Port
}

// Future says what later requests may bring, and so which variables a solver may eliminate.
type Future struct {
	// Frozen has the variables of all assumptions to come, unless one of the others is set.
	// If Incremental is, it may grow.
	Frozen []uint32
	// Incremental says that a later clause or assumption may name any variable.
	Incremental bool
	// Splitting says that the caller divides the search into cubes as it goes. An assumption
	// whose variable is gone may be left out, and a Reply without an answer should have a Split.
	Splitting bool
}

// Steering is a caller's say in the decisions, on variables of Future.Frozen.
type Steering struct {
	// Phases has, by variable, the value to try first or dense.Unknown.
	Phases []dense.Value
	// Order has the variables to decide before all others.
	Order []uint32
}

// A Learner is a solver whose engine a caller may also use by itself, between requests.
type Learner interface {
	// Load brings the engine up to date with a request. It gives nil if Spend has said to stop.
	Load(request Request, race Race) *engine.Engine
	// Count reports the engine's counters.
	Count(race Race)
}

// Reply is what a solver found. The zero Reply says nothing.
type Reply struct {
	// Satisfied says that Values, for CNF, or Degrees, for Fuzzy, are a model. They go by
	// variable, need last only until the next request, and are checked.
	Satisfied bool
	Values    []dense.Value
	Degrees   []rational.Number
	// Supremum, if not nil, is a degree that the goal comes as close to as one likes in the
	// model's region, without reaching it.
	Supremum *rational.Number

	// Refuted says that there is no model with the Failed assumptions.
	Refuted bool
	Failed  []dense.Literal

	// Nearest is a fuzzy search's best point, and Shortfall how far that is from a model:
	// the sum of 1 less each bound's score.
	Nearest   []float64
	Shortfall float64
	// Split, if not nil, is a variable to divide the instance on.
	Split *uint32
}
