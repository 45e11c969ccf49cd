package fuzzygenetic

import (
	"math"

	"github.com/racesat/racesat/internal/sat/walk"
	"github.com/racesat/racesat/solvers"
	"github.com/racesat/racesat/solvers/internal/bridge"
)

// minimise is the search for a task. A clause's weight is its exponent in the product.
func (s *search) minimise(costs *bridge.Costs, race solvers.Race) {
	s.costs = costs
	for clause, weight := range costs.Weights {
		s.weights[clause] = float32(weight)
	}
	for record, rounds := int64(math.MaxInt64), int64(0); costs.Open(); {
		loss, isModel, visits := int64(0), true, s.state.Visits
		for _, clause := range s.state.False() {
			loss, isModel = loss+costs.Weights[clause], isModel && int(clause) >= costs.Hard
		}
		if isModel && loss < record {
			record = loss
			costs.Consider(s.state.Values(), race)
		}
		if loss == 0 || race.Evaluate(int64(s.size)) < int64(s.size) {
			return
		}
		if s.step() {
			rounds++
			race.Count("rounds", rounds)
		}
		if !race.Spend(1 + (s.state.Visits-visits+int64(len(s.state.False())))/walk.VisitsPerTick) {
			return
		}
	}
}
