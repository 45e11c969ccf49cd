package engine

import (
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/knapsack"
)

// A knapsack constraint propagates by counting the weight of its true literals. It makes no
// clause for what it implies: the reason is its literals that were true by then, and is written out
// only if analysis asks.
type knapsacks struct {
	stated []knapsack.Constraint // outer, heaviest first
	stale  bool                  // the rest has to be made anew

	rows        []row
	starts      []uint32 // of each literal's occurrences; a newer variable has none
	occurrences []occurrence
	counted     int // how much of the trail
}

type row struct {
	terms       []knapsack.Term
	spent       []knapsack.Term // the negations of the true ones, in the order of the trail
	used, limit uint64
	assigned    int // so many of the first terms are known to be
}

type occurrence struct {
	weight uint64
	row    uint32
}

// Constrain adds a constraint over declared variables, which are frozen, and returns its number.
// An engine with one writes no proof.
func (e *Engine) Constrain(constraint knapsack.Constraint) (number int) {
	e.backtrack(0)
	constraint.Terms = slices.Clone(constraint.Terms)
	knapsack.HeaviestFirst(constraint.Terms)
	for _, term := range constraint.Terms {
		e.Freeze(term.Literal.Variable())
	}
	k := &e.knapsacks
	k.stated, k.stale = append(k.stated, constraint), true
	return len(k.stated) - 1
}

// Tighten lowers a constraint's limit.
func (e *Engine) Tighten(number int, limit uint64) {
	e.backtrack(0)
	k := &e.knapsacks
	k.stated[number].Limit = limit
	if !k.stale {
		k.rows[number].limit = limit
		if !e.review(uint32(number)) {
			e.refute()
		}
	}
}

// layKnapsacks numbers the constraints as the engine now does. It runs at the root.
func (e *Engine) layKnapsacks() (consistent bool) {
	k := &e.knapsacks
	k.rows, k.starts, k.counted, k.stale = make([]row, len(k.stated)), make([]uint32, len(e.values)+1), len(e.trail), false
	e.steps.all = e.steps.all[:0]
	for number, constraint := range k.stated {
		r := &k.rows[number]
		r.limit, r.terms = constraint.Limit, make([]knapsack.Term, 0, len(constraint.Terms))
		for _, term := range constraint.Terms {
			switch literal := e.inner(term.Literal); e.valueOrConstant(literal) {
			case dense.True:
				r.used += term.Weight
			case dense.Unknown:
				r.terms = append(r.terms, knapsack.Term{Weight: term.Weight, Literal: literal})
				k.starts[literal]++
			}
		}
		r.spent = make([]knapsack.Term, 0, len(r.terms))
		e.ticks += int64(2 * len(constraint.Terms))
	}
	for literal := range e.values {
		k.starts[literal+1] += k.starts[literal]
	}
	k.occurrences = make([]occurrence, k.starts[len(e.values)])
	for number, r := range k.rows {
		for _, term := range r.terms {
			k.starts[term.Literal]--
			k.occurrences[k.starts[term.Literal]] = occurrence{term.Weight, uint32(number)}
		}
	}
	for number := range k.rows {
		if !e.review(uint32(number)) {
			return false
		}
	}
	return true
}

func (k *knapsacks) of(literal dense.Literal) []occurrence {
	if int(literal)+1 >= len(k.starts) {
		return nil
	}
	return k.occurrences[k.starts[literal]:k.starts[literal+1]]
}

// propagateKnapsacks follows propagateClauses, and returns to it whenever it has implied something,
// since clauses give shorter reasons.
func (e *Engine) propagateKnapsacks() (consistent bool) {
	k := &e.knapsacks
	consistent = !k.stale || e.layKnapsacks()
	for consistent && k.counted < len(e.trail) {
		literal := e.trail[k.counted]
		k.counted++
		occurrences := k.of(literal)
		e.ticks += int64(len(occurrences))
		for _, occurrence := range occurrences {
			r := &k.rows[occurrence.row]
			r.used += occurrence.weight
			r.spent = append(r.spent, knapsack.Term{Weight: occurrence.weight, Literal: literal.Not()})
			consistent = consistent && e.review(occurrence.row)
		}
		consistent = consistent && (e.propagated == len(e.trail) || e.propagateClauses())
	}
	return consistent
}

// review makes false the terms that no longer fit.
func (e *Engine) review(number uint32) (consistent bool) {
	r := &e.knapsacks.rows[number]
	if r.used > r.limit {
		e.reject(step{because: r.spent, surplus: r.used - r.limit - 1})
		return false
	}
	slack, first := r.limit-r.used, r.assigned
	if first == len(r.terms) || r.terms[first].Weight <= slack {
		return true
	}
	why, taken := e.takeStep(step{because: r.spent, row: r, assigned: first})
	for ; r.assigned < len(r.terms) && r.terms[r.assigned].Weight > slack; r.assigned++ {
		// One that is true but not yet counted will be a conflict when it is.
		if term := r.terms[r.assigned]; e.value(term.Literal) == dense.Unknown {
			e.assign(term.Literal.Not(), why)
			taken.surplus = term.Weight - slack - 1
		}
	}
	e.ticks += int64(1 + (r.assigned-first)/4)
	return true
}

// uncount takes back the trail from a size on.
func (k *knapsacks) uncount(trail []dense.Literal, size int) {
	for _, literal := range trail[size:k.counted] {
		for _, occurrence := range k.of(literal) {
			r := &k.rows[occurrence.row]
			r.used, r.spent = r.used-occurrence.weight, r.spent[:len(r.spent)-1]
		}
	}
	k.counted = size
}
