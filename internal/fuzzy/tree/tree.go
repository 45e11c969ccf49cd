// Package tree is branch and bound on a fuzzy problem's mixed-integer program.
//
// The simplex method runs in floating point, and only proposes. A branch is closed by a sum of rows, whose
// multipliers it gives: with a margin for every rounding (Neumaier and Shcherbina), or where that is too
// close to call, with multipliers solved for in exact numbers (Cook, Koch, Steffy and Wolter). A point
// counts once the problem itself has been evaluated there, exactly. If neither works on a branch
// without an open case, the search gives up.
//
// Without a goal, it maximizes the margin by which strict rows hold, and a model has one above zero.
// With a goal, they are taken as closed, which loses no model.
//
// Each worker goes depth first, and gives its highest open branch to one that is idle.
package tree

import (
	"math"
	"slices"

	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/fuzzy/mixed"
	"github.com/racesat/racesat/internal/lp"
)

const (
	// The simplex method looks up after so many ticks.
	sliceTicks = 1 << 16
	// Values nearer than this are ties, which only exact numbers can settle.
	closeness = 1e-7
)

// A decision fixes a case.
type decision struct {
	column int32
	value  float64
}

// A branch is the solutions under some decisions.
type branch struct {
	decisions []decision
	// bound is its parent's, and distance how far its last decision moves the parent's point.
	bound, distance float64
}

// State is how a Search stands.
type State uint8

// The states.
const (
	Searching State = iota
	// Idle has no branch, but other workers do.
	Idle
	// Exhausted means that no model beats the Pool's best or its floor.
	Exhausted
	// Spoilt means that a branch could not be settled.
	Spoilt
)

// Search is one worker's.
type Search struct {
	// Branches counts those that it has settled or split.
	Branches int64

	*relaxation
	pool            *Pool
	evaluator       evaluator
	stack           []branch
	fixed           []decision // in the simplex method
	entered         bool       // the top of the stack is in it
	began           int64      // its pivots at that time
	holding, hungry bool       // as the pool counts it
	gains           gains
	recorder        *recorder
}

// NewSearch returns nil if the problem is not piecewise linear, or its numbers are beyond floating point.
func NewSearch(graph *dag.Graph, pool *Pool) *Search {
	return newSearch(graph, pool.encode(graph), pool)
}

func newSearch(graph *dag.Graph, program *mixed.Program, pool *Pool) *Search {
	r := newRelaxation(graph, program)
	if r == nil {
		return nil
	}
	return &Search{relaxation: r, pool: pool, evaluator: newEvaluator(graph), gains: newGains(len(program.Columns))}
}

// Ticks is all the work so far.
func (s *Search) Ticks() int64 { return s.ticks + s.simplex.Ticks }

// Pivots counts the steps of the simplex method.
func (s *Search) Pivots() int64 { return s.simplex.Pivots }

// Step does about a millisecond of work, or more in exact numbers.
func (s *Search) Step() State {
	if state := s.pool.balance(s); state != Searching {
		return state
	}
	own, floor := s.stack[len(s.stack)-1], s.floor()
	if !s.entered {
		s.enter(own)
	}
	status := s.simplex.Solve(s.cutOff(floor), sliceTicks)
	if status == lp.CutOff && !s.excludes(floor) {
		status = s.simplex.Solve(math.Inf(1), sliceTicks)
	}
	const pivotsPerRow, leastPivots = 50, 1000 // past which it must be cycling
	if status == lp.Unfinished && s.simplex.Pivots-s.began < leastPivots+pivotsPerRow*int64(len(s.rows)) {
		return Searching
	}
	s.stack, s.entered = s.stack[:len(s.stack)-1], false
	s.Branches++
	s.learn(own, status, floor)
	if s.settle(status, floor) {
		s.recorder.leaf(s.relaxation)
		s.pool.close(len(own.decisions))
		return Searching
	}
	return s.split(own)
}

// floor is what a model must reach, of the goal or of the margin.
func (s *Search) floor() dag.Bound {
	if s.margin >= 0 {
		return dag.Bound{Strict: true}
	}
	return s.pool.Floor()
}

func (s *Search) enter(next branch) {
	common := 0
	for common < min(len(s.fixed), len(next.decisions)) && s.fixed[common] == next.decisions[common] {
		common++
	}
	for _, old := range s.fixed[common:] {
		s.setBounds(old.column, 0, 1)
	}
	for _, own := range next.decisions[common:] {
		s.setBounds(own.column, own.value, own.value)
	}
	s.fixed, s.entered, s.began = next.decisions, true, s.simplex.Pivots
}

// settle takes what models the branch offers, and reports whether it then holds no better one.
func (s *Search) settle(status lp.Status, floor dag.Bound) bool {
	switch {
	case status == lp.Infeasible:
		return s.isEmpty()
	case s.excludes(floor):
		return true
	case status != lp.Optimal:
		return false
	}
	if s.recorder == nil && s.evaluator.promises(s.point(), floor, &s.ticks) {
		s.offer(s.roundedPoint())
	}
	isTied := func() bool { return s.value() < s.floor().Low.Float()+closeness }
	if isTied() && s.excludesExactly(s.floor()) {
		return true
	}
	if s.recorder != nil || !isTied() && s.fractional() {
		return false
	}
	s.offer(s.exactPoint())
	return s.excludesExactly(s.floor())
}

func (s *Search) offer(values []rational.Number) {
	const ticksPerSize = 30
	s.ticks += ticksPerSize * int64(s.evaluator.size)
	if values == nil || !s.graph.Satisfied(values) {
		return
	}
	degree := rational.One()
	if s.graph.Goal != dag.Satisfy {
		degrees, _ := s.graph.Evaluate(values) // Satisfied has just done the same
		degree = degrees.Of(s.graph.Target.Formula)
	}
	s.pool.offer(values, degree)
}

func (s *Search) split(own branch) State {
	column := s.chooseCase()
	if column < 0 {
		return s.pool.spoil()
	}
	value := min(max(s.simplex.Value(int(column)), 0), 1)
	first := math.Round(value)
	if s.recorder != nil {
		first = 0
		s.recorder.split(s.program.Columns[column].Name)
	}
	for _, side := range []float64{1 - first, first} {
		s.stack = append(s.stack, branch{append(slices.Clip(own.decisions), decision{column, side}), s.value(), math.Abs(side - value)})
	}
	return Searching
}
