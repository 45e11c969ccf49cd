package tree

import (
	"math"

	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/lp"
)

const wholeness = 1e-6

// gains is how far the bound has fallen for a unit of change, by case and value (Bénichou and others' pseudo-costs).
type gains [][2]struct{ sum, count float64 }

func newGains(columns int) gains { return make(gains, columns) }

// learn notes what a branch's last decision has gained.
func (s *Search) learn(own branch, status lp.Status, floor dag.Bound) {
	if len(own.decisions) == 0 || own.distance < wholeness {
		return
	}
	value, last := floor.Low.Float(), own.decisions[len(own.decisions)-1]
	if status == lp.Optimal {
		value = max(value, s.value())
	}
	gain := &s.gains[last.column][int(last.value)]
	gain.sum, gain.count = gain.sum+max(0, own.bound-value)/own.distance, gain.count+1
}

func (s *Search) fractional() bool {
	for _, column := range s.cases {
		if value := s.simplex.Value(int(column)); min(value, 1-value) > wholeness {
			return true
		}
	}
	return false
}

// chooseCase gives the open case whose sides promise the most together, or -1. The promise is
// a mean of past gains and of what the case's rows weigh in the bound. Of equals it takes the
// last, which is nearest the top of the formulas.
func (s *Search) chooseCase() int32 {
	const least = 1e-9
	best, highest := int32(-1), -1.0
	for _, column := range s.cases {
		if s.lows[column] == s.highs[column] {
			continue
		}
		value, score := s.simplex.Value(int(column)), 0.0
		if min(value, 1-value) > wholeness {
			weight := s.pressures[column] / s.scale / 2
			promise := func(side int) float64 {
				return (s.gains[column][side].sum + weight) / (s.gains[column][side].count + 1)
			}
			score = math.Max(promise(0)*value, least) * math.Max(promise(1)*(1-value), least)
			if weight < least {
				score *= least
			}
		}
		if score >= highest {
			best, highest = column, score
		}
	}
	s.ticks += int64(len(s.cases))
	return best
}
