package engine

import "github.com/racesat/racesat/internal/sat/dense"

// tryLuck gives the variables one value, in their order or against it, taking the
// other only where propagation fails at once. An encoder's order often leads from
// a circuit's inputs to its outputs, and then this solves huge, loose formulas. On
// success it leaves the model on the trail. These are CaDiCaL's lucky phases.
func (e *Engine) tryLuck() {
	e.schedule.triedLuck = true
	for attempt := range dense.Literal(4) {
		// Nothing is learned from a failure, so the same long one could come for every variable.
		sign, backwards := attempt&1^1, attempt >= 2
		if e.descend(sign, backwards, e.ticks+leastPerWord*e.size()) {
			return
		}
		e.retract(0)
	}
}

func (e *Engine) descend(sign dense.Literal, backwards bool, limit int64) bool {
	for step := range uint32(len(e.variables)) {
		literal := dense.Positive(step) | sign
		if backwards {
			literal = dense.Positive(uint32(len(e.variables))-1-step) | sign
		}
		if e.value(literal) != dense.Unknown {
			continue
		}
		e.ticks++
		if e.ticks > limit || !e.proceed() {
			return false
		}
		e.decide(literal)
		if e.propagate() {
			continue
		}
		e.retract(e.level() - 1)
		e.decide(literal.Not())
		if !e.propagate() {
			return false
		}
	}
	return true
}

func (e *Engine) timeToTryLuck() bool {
	return !e.schedule.triedLuck && e.options.Lucky && len(e.assumptions) == 0 && e.theory.theory == nil &&
		e.preferred == nil && len(e.leaders.order) == 0
}
