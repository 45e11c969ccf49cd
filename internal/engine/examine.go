package engine

import (
	"iter"
	"slices"

	"github.com/racesat/racesat/internal/dense"
	"github.com/racesat/racesat/internal/proof"
	"github.com/racesat/racesat/internal/simplify"
)

// Small is an engine for a few hundred clauses, which only searches, and gives up
// when a budget of ticks is spent.
type Small struct {
	*Engine
	left int64
}

// NewSmall makes a Small engine with its variables declared.
func NewSmall(variables int, budget int64, log *proof.Log) *Small {
	s := &Small{left: budget, Engine: New(Options{
		Mode: Focused, Decay: 0.95, RestartMargin: 1.1, RestartInterval: 50, ReluctantPeriod: 1024,
		ReduceInterval: 2000, ReduceShare: 0.5,
	}, log)}
	s.Declare(variables, 16*variables)
	return s
}

// Try solves under assumptions.
func (s *Small) Try(assumptions ...dense.Literal) Outcome {
	return s.Solve(assumptions, Link{Spend: func(ticks int64) bool {
		s.left -= ticks
		return s.left > 0
	}})
}

// Ticks is all the work done, making and loading the engine included.
func (s *Small) Ticks() int64 { return 600 + 30*int64(len(s.variables)) + s.ticks }

// Examine is for a simplify.Survey. The literals that follow variable zero from one
// model to another are the suspects, and each model sought to clear one is steered
// towards clearing the others too.
func Examine(variables int, clauses iter.Seq[[]dense.Literal], log *proof.Log) (finding simplify.Finding) {
	const centre, budget = dense.Literal(0), 100_000
	s := NewSmall(variables, budget, log)
	defer func() { finding.Ticks = s.Ticks() }()
	for clause := range clauses {
		s.Add(clause)
	}
	finding.Equal = dense.None
	var suspects []dense.Literal
	try := func(side dense.Literal, also ...dense.Literal) Outcome {
		s.backtrack(0)
		for _, suspect := range suspects {
			s.phases.saved[suspect.Variable()] = (suspect ^ side).Not().Sign()
		}
		outcome := s.Try(append(also, side)...)
		if outcome == Satisfiable {
			suspects = slices.DeleteFunc(suspects, func(suspect dense.Literal) bool { return s.value(suspect^side) == dense.False })
		}
		return outcome
	}
	for _, side := range [...]dense.Literal{centre, centre.Not()} {
		if outcome := try(side); outcome == Unsatisfiable {
			finding.Value = side.Not().Sign()
			return finding
		} else if outcome != Satisfiable {
			return finding
		}
		if side == centre {
			suspects = slices.DeleteFunc(slices.Clone(s.trail), func(literal dense.Literal) bool { return literal == centre })
		}
	}
	for len(suspects) > 0 {
		suspect := suspects[0]
		outcome := try(centre, suspect.Not())
		if outcome == Unsatisfiable {
			log.Add(centre.Not(), suspect)
			outcome = try(centre.Not(), suspect)
		}
		if outcome == Unsatisfiable {
			finding.Equal = suspect
		}
		if outcome != Satisfiable {
			break
		}
	}
	return finding
}
