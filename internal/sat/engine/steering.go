package engine

import "github.com/racesat/racesat/internal/sat/dense"

// someOfClause is the last assumption of a Solve that has a Link.Clause. It stands for any literal
// of that clause, which thus needs no variable to switch it off (Froleyks and Biere).
const someOfClause = dense.None

// leaders are the variables that are decided before all others.
type leaders struct {
	order   []uint32 // outer
	marks   []leaderMark
	suffice bool // the search ends when they have values
}

// A leaderMark says that on a level, all the leaders before a place have values.
type leaderMark struct {
	level uint32
	place int
}

// Lead has frozen variables decided first, in their order. The caller may change them between calls of Solve.
func (e *Engine) Lead(variables []uint32) { e.leaders.order = variables }

// Reach is a Solve that is Satisfiable as soon as the assumptions and some frozen variables have values,
// without a conflict. With no variables it only propagates.
func (e *Engine) Reach(assumptions []dense.Literal, variables []uint32, link Link) Outcome {
	order := e.leaders.order
	e.leaders.order, e.leaders.suffice = variables, true
	outcome := e.Solve(assumptions, link)
	e.leaders.order, e.leaders.suffice = order, false
	return outcome
}

// nextLeader is the first open leader, as an inner variable, or noVariable.
func (e *Engine) nextLeader() uint32 {
	l, place := &e.leaders, 0
	for len(l.marks) > 0 && l.marks[len(l.marks)-1].level >= e.level() {
		l.marks = l.marks[:len(l.marks)-1]
	}
	if len(l.marks) > 0 {
		place = l.marks[len(l.marks)-1].place
	}
	for place < len(l.order) && e.valueOrConstant(e.numbering.inner[l.order[place]]) != dense.Unknown {
		place++
	}
	l.marks = append(l.marks, leaderMark{e.level(), place})
	if place == len(l.order) {
		return noVariable
	}
	return e.numbering.inner[l.order[place]].Variable()
}

// meetClause is assume for the Link's Clause.
func (e *Engine) meetClause() bool {
	open, falses := dense.None, e.store.spare[:0]
	for _, outer := range e.link.Clause {
		switch literal := e.inner(outer); {
		case e.valueOrConstant(literal) == dense.True:
			e.openLevel()
			return true
		case literal >= alwaysTrue:
		case e.value(literal) == dense.False:
			falses = append(falses, literal)
		case open == dense.None || e.priority(literal.Variable()) > e.priority(open.Variable()):
			open = literal
		}
	}
	e.store.spare = falses
	e.ticks += int64(len(e.link.Clause) / 4)
	if open != dense.None {
		e.decide(open)
		return true
	}
	e.traceDecisions(falses)
	e.failDecisions()
	return false
}

// Assumed is, after Satisfiable, the value that propagation gives a frozen literal under the assumptions alone.
func (e *Engine) Assumed(outer dense.Literal) dense.Value {
	literal := e.inner(outer)
	if literal < alwaysTrue && e.variable(literal).level > uint32(len(e.assumptions)) {
		return dense.Unknown
	}
	return e.valueOrConstant(literal)
}

// Complete reports whether every variable has a value.
func (e *Engine) Complete() bool { return len(e.trail) == len(e.variables) }

// Pin follows Satisfiable. It adds assumptions on the shown variables, which are frozen, until they imply
// the values that the model gives all of those. It returns the assumptions, old and new, as a view.
func (e *Engine) Pin(shown []bool) []dense.Literal {
	isShown := func(literal dense.Literal) bool { return shown[e.numbering.outer[literal.Variable()]] }
	pin := func(literal dense.Literal) { e.assumptions = append(e.assumptions, literal.Renamed(e.numbering.outer)) }
	level := uint32(len(e.assumptions))
	for ; level < e.level() && isShown(e.decisionOf(level+1)); level++ {
		pin(e.decisionOf(level + 1))
	}
	if level == e.level() {
		return e.assumptions
	}
	rest := append(e.store.spare[:0], e.trail[e.levels[level+1].start:]...)
	e.store.spare = rest
	e.backtrack(level)
	for _, literal := range rest {
		if isShown(literal) && e.value(literal) == dense.Unknown {
			pin(literal)
			e.decide(literal)
			e.propagate() // part of a model has no conflict
		}
	}
	return e.assumptions
}
