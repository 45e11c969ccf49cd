package relaxation

import (
	"math"

	"github.com/racesat/racesat/internal/sat/dense"
)

// branching keeps pseudo-costs: what the objective has gained, for each unit by which a decision has
// moved a variable (Bénichou and others).
type branching struct {
	gains     []gain // by literal
	all       gain
	objective float64 // of the point
	whole     bool    // the point is known to have no fraction

	branched dense.Literal // the decision whose outcome is awaited
	distance float64
	before   float64
}

type gain struct{ sum, count float64 }

func (b *branching) noteOutcome(objective float64) {
	if b.branched == dense.None {
		return
	}
	gained := max(0, objective-b.before) / b.distance
	for _, g := range [...]*gain{&b.gains[b.branched], &b.all} {
		g.sum, g.count = g.sum+gained, g.count+1
	}
	b.branched = dense.None
}

// expected counts the mean of all as one observation.
func (b *branching) expected(literal dense.Literal, distance float64) float64 {
	const least = 1e-6
	mean, own := (b.all.sum+least)/(b.all.count+1), b.gains[literal]
	return max(least*mean, distance*(own.sum+mean)/(own.count+1))
}

// Branch takes the variable whose two sides gain most together, and the side that it is nearer to.
func (t *theory) Branch() dense.Literal {
	best, highest := dense.None, 0.0
	if t.whole {
		return best
	}
	for variable, value := range t.point {
		if value < nearlyWhole || value > 1-nearlyWhole || t.values[variable] != dense.Unknown {
			continue
		}
		up := dense.Positive(uint32(variable))
		if score := t.expected(up, 1-value) * t.expected(up.Not(), value); score > highest {
			best, highest = dense.WithValue(up.Variable(), dense.ValueOf(value >= 0.5)), score
		}
	}
	t.ticks += int64(len(t.point) / 4)
	t.branched, t.before, t.whole = best, t.objective, best == dense.None
	if best != dense.None {
		t.distance = math.Abs(float64(1-best&1) - t.point[best.Variable()])
	}
	return best
}
