package engine

import "github.com/racesat/racesat/internal/sat/dense"

// These questions are answered by propagation alone. Their work is reported by the next Solve.

// settle goes to the root, and reports whether propagation there finds no conflict.
func (e *Engine) settle(named []dense.Literal) bool {
	e.backtrack(0)
	e.assumptions = e.assumptions[:0]
	if !e.refuted {
		e.prepareAdded(named)
	}
	if !e.refuted && !e.propagate() {
		e.refute()
	}
	return !e.refuted
}

// AppendImplied appends the literals that the assumptions imply, themselves included, but not those
// that hold in any case. It reports whether it met no conflict.
func (e *Engine) AppendImplied(to []dense.Literal, assumptions ...dense.Literal) (_ []dense.Literal, consistent bool) {
	if !e.settle(assumptions) {
		return to, false
	}
	defer e.retract(0)
	for _, assumption := range assumptions {
		switch literal := e.inner(assumption); e.valueOrConstant(literal) {
		case dense.False:
			return to, false
		case dense.Unknown:
			e.decide(literal)
			if !e.propagate() {
				return to, false
			}
		}
	}
	return dense.AppendRenamed(to, e.trail[e.rootSize():], e.numbering.outer), true
}

// Clashes assumes literals of frozen variables in turn, and passes over each that clashes with
// those before. One pass thus finds many sets that cannot all hold, where Solve finds one. It
// goes on while clash returns true, which may not call the engine or keep the set.
func (e *Engine) Clashes(assumptions []dense.Literal, clash func(failed []dense.Literal) bool) {
	if !e.settle(nil) {
		return
	}
	defer e.retract(0)
	for _, assumption := range assumptions {
		e.failed = e.failed[:0]
		switch literal := e.inner(assumption); e.valueOrConstant(literal) {
		case dense.True:
			continue
		case dense.False:
			e.blame(assumption)
		default:
			e.decide(literal)
			if e.propagate() {
				continue
			}
			e.traceDecisions(e.conflictLiterals())
			e.failDecisions()
			e.retract(e.level() - 1)
		}
		if !clash(e.failed) {
			return
		}
	}
}

// Fixed is the value that a literal is known to have in every model, or dense.Unknown.
func (e *Engine) Fixed(outer dense.Literal) dense.Value {
	literal := e.inner(outer)
	if isAbsent(literal) || literal < alwaysTrue && e.variable(literal).level > 0 {
		return dense.Unknown
	}
	return e.valueOrConstant(literal)
}

// Holds reports, after Satisfiable, whether a literal of a frozen variable is true.
func (e *Engine) Holds(outer dense.Literal) bool {
	return e.valueOrConstant(e.inner(outer)) == dense.True
}

// Ticks is all the work so far.
func (e *Engine) Ticks() int64 { return e.ticks }
