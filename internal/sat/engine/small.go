package engine

import (
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/proof"
)

// Small is an engine that only searches, and gives up
// when a budget of ticks is spent.
type Small struct {
	*Engine
	left int64
}

// Plain is the options of an engine that only searches, as suits many short calls.
func Plain() Options {
	return Options{Mode: Focused, Decay: 0.95, RestartMargin: 1.1, RestartInterval: 50, ReluctantPeriod: 1024, ReduceInterval: 2000, ReduceShare: 0.5}
}

// NewSmall makes a Small engine with its variables declared.
func NewSmall(variables int, budget int64, log *proof.Log) *Small {
	s := &Small{left: budget, Engine: New(Plain(), log)}
	s.Declare(variables, 16*variables)
	return s
}

// Allow renews the budget.
func (s *Small) Allow(ticks int64) { s.left = ticks }

// Try solves under assumptions.
func (s *Small) Try(assumptions ...dense.Literal) Outcome {
	return s.Solve(assumptions, Link{Spend: func(ticks int64) bool {
		s.left -= ticks
		return s.left > 0
	}})
}

// Ticks is all the work done, making and loading the engine included.
func (s *Small) Ticks() int64 {
	const setup, setupPerVariable = 600, 30
	return setup + setupPerVariable*int64(len(s.variables)) + s.ticks
}
