package simplify

import (
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/proof"
)

// For an LRAT proof, the passes that derive most clauses name their premises, each unit in turn
// under the new clause's negation. The hints of the other passes are found by propagation, which
// takes ten times as long.

// premise adds a clause to the hints of the next derive, after the units that shorten it.
func (s *Simplifier) premise(clause ...dense.Literal) {
	if !s.Proof.Hinting() {
		return
	}
	var key proof.Key
	for _, literal := range clause {
		key += s.Proof.Key(literal.Renamed(s.Outer))
		if s.values[literal] != dense.False {
			continue
		}
		if unit := s.Proof.Key(literal.Not().Renamed(s.Outer)); !slices.Contains(s.scratch.hints, unit) {
			s.scratch.hints = append(s.scratch.hints, unit)
		}
	}
	s.scratch.hints = append(s.scratch.hints, key)
}

// rewritten is premise for a clause in which substitutes take their places.
func (s *Simplifier) rewritten(clause []dense.Literal) {
	const longest = 64 // each unit is looked for among the hints
	if !s.Proof.Hinting() || len(clause) > longest {
		return
	}
	for _, literal := range clause {
		if image := literal.Substituted(s.images); image != literal && s.values[literal] == dense.Unknown {
			s.premise(literal.Not(), image)
		}
	}
	s.premise(clause...)
}
