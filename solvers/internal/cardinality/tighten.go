package cardinality

import (
	"slices"

	"github.com/racesat/racesat/internal/dense"
)

// Tighten notices when the clauses ask for exactly as much as the stronger constraints
// allow, as with as many pigeons as holes. No constraint can then fall short of its
// bound, so each gains its converse. It tries the stronger ones at a few weights.
func (s *System) Tighten(spend Spend) {
	const heaviest = 4
	for strong := 1; strong <= heaviest; strong++ {
		sums, slack := make([]int, 2*s.Variables), 0
		for _, constraint := range s.Constraints {
			weight := 1
			if constraint.Bound < len(constraint.Literals)-1 {
				weight = strong
			}
			slack += weight * constraint.Bound
			for _, literal := range constraint.Literals {
				sums[literal] += weight
			}
			if !spend(len(constraint.Literals)) {
				return
			}
		}
		for variable := range uint32(s.Variables) {
			slack -= min(sums[dense.Positive(variable)], sums[dense.Positive(variable).Not()])
		}
		if slack == 0 {
			for _, constraint := range s.Constraints {
				s.Constraints = append(s.Constraints, constraint.converse())
			}
			s.sort(spend)
			return
		}
	}
}

// converse says that at least Bound of the literals are true.
func (c Constraint) converse() Constraint {
	return Constraint{negated(c.Literals), len(c.Literals) - c.Bound}
}

// sort orders the constraints, and keeps the strongest of those on the same literals.
// If it is cut short, has may miss a constraint, which is safe.
func (s *System) sort(spend Spend) {
	slices.SortFunc(s.Constraints, func(a, b Constraint) int {
		if !spend(2) {
			return 0 // equal items sort quickly
		}
		return compare(a, b)
	})
	s.Constraints = slices.CompactFunc(s.Constraints, func(a, b Constraint) bool { return slices.Equal(a.Literals, b.Literals) })
}

func (s *System) has(constraint Constraint) bool {
	_, found := slices.BinarySearchFunc(s.Constraints, constraint, compare)
	return found
}
