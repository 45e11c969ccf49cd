package engine

import (
	"slices"

	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/base/radix"
	"github.com/racesat/racesat/internal/sat/dense"
)

// minimizeDepth bounds the recursion, at CaDiCaL's value.
const minimizeDepth = 1000

// minimize shortens the learned clause level by level, and leaves it sorted with
// the latest literal first. The literals of a level are replaced by one that
// implies them all if there is one (Fleury and Biere's shrinking); otherwise
// those that the rest of the clause implies are dropped (Sörensson and Biere).
func (e *Engine) minimize() {
	a := &e.analysis
	pairs := a.pairs[:0]
	for _, literal := range a.clause[1:] {
		pairs = append(pairs, radix.NewPair(e.variable(literal).position, uint32(literal)))
	}
	e.sorter.Sort(pairs)
	a.pairs, a.clause = pairs, a.clause[:1]
	for len(pairs) > 0 {
		first := dense.Literal(pairs[0].Payload())
		size := e.levels[e.variable(first).level].count
		block := pairs[:size]
		pairs = pairs[size:]
		if size > 1 && e.options.Shrink {
			dominator := e.shrink(block)
			if dominator != dense.None {
				a.clause = append(a.clause, dominator)
				continue
			}
		}
		a.clause = append(a.clause, first)
		for _, pair := range block[1:] {
			if literal := dense.Literal(pair.Payload()); !e.impliedByReason(literal, 0) {
				a.clause = append(a.clause, literal)
			}
		}
	}
	slices.Reverse(a.clause[1:])
}

// impliedByReason reports whether the clause implies all that the literal's
// variable was propagated from.
func (e *Engine) impliedByReason(literal dense.Literal, depth int) bool {
	switch why := e.variable(literal).reason; {
	case why == decided:
		return false
	case why.isStep():
		return !slices.ContainsFunc(e.explain(why), func(other dense.Literal) bool { return !e.implied(other, depth) })
	case why.binary():
		return e.implied(why.other(), depth)
	default:
		for _, other := range e.literals(reference(why)) {
			state := e.variable(other)
			if state.mark&(seen|removable) == 0 && state.level > 0 && other != literal.Not() && !e.implied(other, depth) {
				return false
			}
		}
		return true
	}
}

// implied reports whether a literal below the conflict's level must be false
// when the learned clause's literals are.
func (e *Engine) implied(literal dense.Literal, depth int) bool {
	state := e.variable(literal)
	if state.mark&(seen|removable) != 0 || state.level == 0 {
		return true
	}
	// Only an earlier literal of the clause on the same level can lead here (Knuth).
	level := pages.At(e.levels, state.level)
	if state.mark&poisoned != 0 || level.count == 0 || state.position < level.earliest || depth > minimizeDepth {
		return false
	}
	result := e.impliedByReason(literal, depth+1)
	if result {
		state.mark |= removable
	} else {
		state.mark |= poisoned
	}
	e.analysis.marked = append(e.analysis.marked, literal)
	return result
}

// shrink looks for one literal that stands for a whole block of the same level,
// without bringing in any literal of another level. It returns None if there is none.
func (e *Engine) shrink(block []radix.Pair) dense.Literal {
	a := &e.analysis
	a.block = a.block[:0]
	for _, pair := range block {
		a.block = append(a.block, dense.Literal(pair.Payload()))
		e.variable(dense.Literal(pair.Payload())).mark |= shrinkable
	}
	dominator, outcome := e.findDominator(block[len(block)-1].Key()), mark(0)
	if dominator != dense.None {
		outcome = removable
		a.marked = append(a.marked, a.block[len(block):]...)
		if state := e.variable(dominator); state.mark&seen == 0 {
			state.mark |= seen
			a.seen = append(a.seen, dominator)
			e.levels[state.level].earliest = min(e.levels[state.level].earliest, state.position)
		}
	}
	for _, literal := range a.block {
		state := e.variable(literal)
		state.mark = state.mark&^shrinkable | outcome
	}
	return dominator
}

// findDominator resolves the shrinkable literals, from a trail position down.
func (e *Engine) findDominator(position uint32) dense.Literal {
	a := &e.analysis
	for resolved := 0; ; position-- {
		state := e.variable(e.trail[position])
		if state.mark&shrinkable == 0 {
			continue
		}
		resolved++
		if resolved == len(a.block) {
			return e.trail[position].Not()
		}
		e.ticks++
		for _, literal := range e.antecedents(state.reason) {
			switch other := e.variable(literal); {
			case other.mark&shrinkable != 0:
			case other.level == state.level:
				other.mark |= shrinkable
				a.block = append(a.block, literal)
			case !e.implied(literal, 0):
				return dense.None
			}
		}
	}
}
