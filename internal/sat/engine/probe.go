package engine

import (
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
)

func (e *Engine) timeToProbe() bool {
	return e.Conflicts >= e.schedule.probe.due && e.options.VivifyEffort > 0
}

// probe spends a fraction of the search's work on propagating without searching.
func (e *Engine) probe() {
	budget := e.takeBudget(&e.schedule.probe, e.options.VivifyEffort)
	e.probeRoots(e.ticks + budget/10) // the tenth that vivify leaves
	e.vivify(budget)
	if !e.refuted {
		e.collect()
	}
	e.postpone(&e.schedule.probe, e.options.ProbeInterval)
}

// probeRoots tries the literals that imply others through binary clauses and that
// none implies. If one fails, the literal that all paths to the conflict pass is false
// (Freeman's failed literals; on roots, Gershman and Strichman).
func (e *Engine) probeRoots(limit int64) {
	for range e.values {
		if !e.proceedUntil(limit) {
			return
		}
		literal := e.schedule.nextProbe
		e.schedule.nextProbe = (literal + 1) % dense.Literal(len(e.values))
		e.ticks++
		if e.value(literal) != dense.Unknown || e.inBinary(literal) || !e.inBinary(literal.Not()) {
			continue
		}
		e.decide(literal)
		if e.propagate() {
			e.retract(0)
			continue
		}
		e.deriveFirstUIP()
		e.clearAnalysis()
		e.hint(e.analysis.clause, e.conflictLiterals())
		e.addAtRoot(e.analysis.clause, 0, 0)
	}
}

func (e *Engine) inBinary(literal dense.Literal) bool {
	return len(e.table.Of(literal)) > 0 || slices.ContainsFunc(e.watches.Of(literal), watch.binary)
}

// addAtRoot returns to the root and adds a clause that probing derived.
func (e *Engine) addAtRoot(clause []dense.Literal, kind flags, glue int) {
	e.retract(0)
	if len(clause) == 0 {
		e.refute()
		return
	}
	ownership := e.publish(clause, glue)
	if len(clause) > 1 {
		e.attach(clause, kind&^ownershipMask|ownership, glue)
		return
	}
	e.assign(clause[0], decided)
	if !e.propagate() {
		e.refute()
	}
}
