package branch

import (
	"github.com/racesat/racesat/internal/base/meter"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/sat/dense"
)

type tree struct {
	solver
	clauses
	bounding
	request contract.Request
	race    contract.Race
	work    *meter.Meter

	upper int64
	nodes int64
	pool  *pool
	forks []fork
	// The pool has yet to hear of so much of the tree, and of the ticks after so many.
	done    float64
	counted int64

	forced         []dense.Literal
	binary, longer []int64 // by literal: the weight of its clauses
}

const visitsPerTick = 2

// search goes through a subtree that is such a part of the whole. The caller undoes it.
func (t *tree) search(part float64) {
	t.nodes++
	literal := t.narrow(part == 1)
	if literal == dense.None {
		t.done += part
		return
	}
	before := t.mark()
	t.forks = append(t.forks, fork{assigned: len(t.trail), literal: literal.Not(), part: part / 2})
	t.assign(literal)
	t.search(part / 2)
	t.undo(before)
	second := t.forks[len(t.forks)-1]
	t.forks = t.forks[:len(t.forks)-1]
	if !second.given {
		t.assign(second.literal)
		t.search(part / 2)
	}
}

// narrow assigns what it can without a choice. It returns the literal to try first, or None
// if nothing better is left to find here.
func (t *tree) narrow(isRoot bool) dense.Literal {
	for {
		going := t.work.Charge(t.visits / visitsPerTick)
		t.visits = 0
		t.forceHeavy()
		if !going || t.cost >= t.upper {
			return dense.None
		}
		if 2*len(t.trail) == t.literals {
			t.offer()
			return dense.None
		}
		lower := t.bound()
		if isRoot {
			t.request.Ledger.Raise(uint64(min(lower, t.upper)))
		}
		if lower >= t.upper {
			return dense.None
		}
		if len(t.forced) == 0 {
			if literal := t.choose(); len(t.forced) == 0 {
				return literal
			}
		}
		for _, literal := range t.forced {
			if t.values[literal] == dense.Unknown {
				t.assign(literal)
			}
		}
	}
}

// forceHeavy satisfies each unit whose weight alone would reach the best cost.
func (t *tree) forceHeavy() {
	for assigned := -1; assigned < len(t.trail); {
		assigned = len(t.trail)
		for literal := dense.Literal(0); int(literal) < t.literals && t.cost < t.upper; literal++ {
			if t.cost+t.weights[literal] >= t.upper && t.values[literal] == dense.Unknown {
				t.assign(literal)
			}
		}
		t.visits += t.literals / 2
	}
}

func (t *tree) offer() {
	values := make([]dense.Value, t.literals/2)
	for _, literal := range t.trail {
		values[literal.Variable()] = literal.Sign()
	}
	t.request.Ledger.Offer(values)
	t.work.Count(int64(t.request.Task.Size()))
	t.upper = t.cost
	if !t.look() {
		t.upper = 0
	}
}

// choose is the variable with the most weight on both sides, on its heavier one. It also finds the
// forced literals whose unit outweighs all that their negation is in.
func (t *tree) choose() (best dense.Literal) {
	const unitWorth, binaryWorth = 2, 4 // beside a longer clause
	t.weighClauses()
	highest := -1.0
	worth := func(literal dense.Literal) float64 {
		return 1 + float64(unitWorth*t.weights[literal]+binaryWorth*t.binary[literal]+t.longer[literal])
	}
	for literal := range dense.Literal(t.literals) {
		if t.values[literal] != dense.Unknown {
			continue
		}
		if t.weights[literal] >= t.weights[literal.Not()]+t.binary[literal.Not()]+t.longer[literal.Not()] {
			t.forced = append(t.forced, literal)
		}
		if own, other := worth(literal), worth(literal.Not()); own >= other && own*other > highest {
			best, highest = literal, own*other
		}
	}
	return best
}

// weighClauses counts no clause for more than the gap, since any that heavy is as good as hard.
func (t *tree) weighClauses() {
	t.binary, t.longer = append(t.binary[:0], make([]int64, t.literals)...), append(t.longer[:0], make([]int64, t.literals)...)
	gap := t.upper - t.cost
	for literal := range dense.Literal(t.literals) {
		if t.values[literal] != dense.Unknown {
			continue
		}
		for other := range t.freePartners(literal) {
			t.binary[literal] += min(t.weights[t.pair(literal, other)], gap)
			t.visits++
		}
	}
	for index, weight := range t.weights[t.firstLong:] {
		if weight > 0 {
			for _, literal := range t.longs[index] {
				t.longer[literal] += min(weight, gap)
			}
			t.visits += 3
		}
	}
	t.visits += 2*t.literals + len(t.longs)/4
}
