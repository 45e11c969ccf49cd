package engine

import (
	"slices"

	"github.com/racesat/racesat/internal/base/checked"
	"github.com/racesat/racesat/internal/base/radix"
	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/sat/dense"
)

// Only the checked build calls this file. Nothing here counts ticks or changes what
// the search reads, so both builds search alike.

// ticksPerCheckedWord is the search that pays for checking one word of the engine.
const ticksPerCheckedWord = 4

type checks struct {
	// The ticks at which each place may next check everything. With one count for all,
	// restarts would take every turn.
	restart, aside, solve int64
	// steppedBack says that a chronological step may have put a literal on a higher
	// level than its reason, which backtracking then leaves unit unnoticed.
	steppedBack bool
}

// checkIfDue checks everything, if enough work has been done since the last time.
func (e *Engine) checkIfDue(due *int64) {
	if e.level() == 0 {
		e.checks.steppedBack = false
	}
	if e.refuted || e.ticks < *due {
		return
	}
	*due = e.ticks + ticksPerCheckedWord*(e.size()+int64(len(e.values)+len(e.numbering.inner)))
	e.checkNumbering()
	starts := e.checkArena()
	e.checkTrail(starts)
	e.checkWatches(starts)
	e.checkPropagated()
	e.checkKnapsacks()
	e.checkOrders()
}

func (e *Engine) checkKnapsacks() {
	k := &e.knapsacks
	if k.stale || k.counted < len(e.trail) {
		return
	}
	for _, r := range k.rows {
		trues := 0
		for index, term := range r.terms {
			value := e.value(term.Literal)
			trues += int(dense.Bit(value == dense.True))
			checked.That(value != dense.Unknown || index >= r.assigned && term.Weight <= r.limit-r.used, "an open term of a knapsack constraint fits")
		}
		checked.That(r.used <= r.limit && trues == len(r.spent), "a knapsack constraint has counted its true terms")
	}
}

func (e *Engine) checkNumbering() {
	n := &e.numbering
	checked.That(len(n.outer) == len(e.variables) && !slices.Contains(n.inClause, true), "the numbering covers the variables and is idle")
	for variable, outer := range n.outer {
		checked.That(n.inner[outer] == dense.Positive(uint32(variable)), "an inner variable's outer one maps back to it")
	}
	for outer, literal := range n.inner {
		status := n.statuses[outer]
		checked.That(status&frozen == 0 || status&stacked == 0 && !isAbsent(literal), "a frozen variable stays")
		if literal < alwaysTrue {
			substituted := n.outer[literal.Variable()] != uint32(outer)
			checked.That(substituted == (status&stacked != 0), "an outer variable maps to another's only if substituted")
		}
	}
}

// checkArena returns, for each word, whether a clause starts there.
func (e *Engine) checkArena() (starts []bool) {
	starts = make([]bool, len(e.arena))
	lastIn := make([]reference, len(e.variables))
	for clause := firstClause; int(clause) < len(e.arena); clause += headerWords + reference(e.header(clause).size) {
		h := e.header(clause)
		checked.That(h.size > 2 && int(clause)+headerWords+int(h.size) <= len(e.arena), "long clauses fill the arena")
		checked.That(uint32(h.resume)*h.stride() < h.size-2, "the search for a watch resumes within its clause")
		checked.That(!h.is(learned) || clause >= e.store.firstLearned, "no learned clause lies before the first")
		checked.That(!h.is(garbage) || clause >= e.store.firstGarbage, "no garbage lies before the first")
		for _, literal := range e.literals(clause) {
			checked.That(int(literal) < len(e.values) && lastIn[literal.Variable()] != clause, "a clause has distinct inner variables")
			lastIn[literal.Variable()] = clause
		}
		starts[clause] = true
	}
	return starts
}

func (e *Engine) checkTrail(starts []bool) {
	checked.That(e.propagated <= len(e.trail) && e.theory.told <= len(e.trail), "propagation and the theory stay on the trail")
	assigned := 0
	for variable, state := range e.variables {
		literal := dense.Positive(uint32(variable))
		checked.That(e.value(literal) == -e.value(literal.Not()), "a variable's literals have opposite values")
		checked.That(state.mark == 0, "analysis leaves no marks")
		assigned += int(dense.Bit(e.value(literal) != dense.Unknown))
	}
	checked.That(assigned == len(e.trail), "the trail holds the assigned variables")
	level := uint32(0)
	for position, literal := range e.trail {
		for level < e.level() && int(e.levels[level+1].start) <= position {
			level++ // an assumption that was already true leaves its level empty
		}
		state := e.variable(literal)
		checked.That(e.value(literal) == dense.True && int(state.position) == position && state.level == level, "a literal of the trail is true and knows its position and level")
		if level > 0 { // the root's reasons are not kept up
			e.checkReason(literal, starts)
		}
	}
}

// checkReason holds for a Theory's lemmas too, as they are stored like learned clauses.
func (e *Engine) checkReason(literal dense.Literal, starts []bool) {
	state := e.variable(literal)
	falseBefore := func(other dense.Literal) bool {
		return e.value(other) == dense.False && e.variable(other).position < state.position
	}
	switch why := state.reason; {
	case why == decided:
		checked.That(e.levels[state.level].start == state.position, "a decision opens its level")
	case why.isStep():
		for _, term := range e.steps.all[why&^stepBits].because {
			checked.That(falseBefore(term.Literal), "a step's literals were false before")
		}
	case why.binary():
		checked.That(e.holdsBinary(literal, why.other()) && falseBefore(why.other()), "a binary reason is a clause that implies its literal")
	default:
		checked.That(int(why) < len(starts) && starts[why] && slices.Contains(e.literals(reference(why))[:2], literal), "a reason is a clause that watches its literal")
		for _, other := range e.literals(reference(why)) {
			checked.That(other == literal || falseBefore(other), "a reason's other literals were false before")
		}
	}
}

func (e *Engine) checkWatches(starts []bool) {
	e.watches.Check()
	watched := make([]bool, len(e.arena)) // at a clause's first two words, for its first two literals
	var imbalance uint64                  // a binary clause's two watches cancel
	for literal := range dense.Literal(len(e.values)) {
		for _, watch := range e.watches.Of(literal) {
			if watch.binary() {
				imbalance += hashPair(literal, watch.blocker) - hashPair(watch.blocker, literal)
				continue
			}
			checked.That(int(watch.clause) < len(starts) && starts[watch.clause], "a watch refers to a clause")
			literals := e.literals(watch.clause)
			place := slices.Index(literals[:2], literal)
			checked.That(place >= 0 && !watched[int(watch.clause)+place], "only a clause's first two literals watch it, once each")
			checked.That(slices.Contains(literals, watch.blocker), "a blocker is in its clause")
			watched[int(watch.clause)+place] = true
		}
	}
	checked.That(imbalance == 0, "both literals watch a binary clause")
	for clause, start := range starts {
		checked.That(!start || watched[clause] && watched[clause+1], "every clause has two watches")
	}
}

func hashPair(first, second dense.Literal) uint64 {
	return random.Mix(uint64(radix.NewPair(uint32(first), uint32(second))))
}

// checkPropagated looks for a conflict or a unit that propagation has missed.
func (e *Engine) checkPropagated() {
	if e.propagated < len(e.trail) {
		return
	}
	for _, literal := range e.trail {
		mayBeUnit := e.checks.steppedBack && e.variable(literal).level > 0
		for _, other := range e.table.Of(literal.Not()) {
			checked.That(e.value(other) == dense.True, "propagation has been through the table")
		}
		for _, watch := range e.watches.Of(literal.Not()) {
			clause := []dense.Literal{literal.Not(), watch.blocker}
			if !watch.binary() {
				clause = e.literals(watch.clause)
			}
			other := clause[0] ^ clause[1] ^ literal.Not()
			checked.That(e.satisfied(clause) || mayBeUnit && e.value(other) == dense.Unknown, "after propagation a clause with a false watch is satisfied")
		}
	}
}

// checkOrders asks only the order in use to offer every unassigned variable.
func (e *Engine) checkOrders() {
	e.scores.Check()
	q := &e.queue
	count, previous, passedSearch := 0, noVariable, false
	for variable := q.first; variable != noVariable; variable = q.links[variable].next {
		link := q.links[variable]
		checked.That(link.previous == previous && (previous == noVariable || q.links[previous].stamp < link.stamp), "the queue is linked both ways by rising stamp")
		offered := e.mode.stable && e.scores.Contains(variable) || !e.mode.stable && !passedSearch
		checked.That(offered || e.value(dense.Positive(variable)) != dense.Unknown, "every unassigned variable can be decided")
		count, previous, passedSearch = count+1, variable, passedSearch || variable == q.search
	}
	checked.That(count == len(e.variables) && previous == q.last, "the queue holds every variable")
}

func (e *Engine) checkConflict() {
	latest := uint32(0)
	for _, literal := range e.conflictLiterals() {
		checked.That(e.value(literal) == dense.False, "a conflict is false")
		latest = max(latest, e.variable(literal).level)
	}
	checked.That(latest == e.level(), "a conflict reaches the current level")
}

func (e *Engine) checkLearned(clause []dense.Literal) {
	for index, literal := range clause {
		state := e.variable(literal)
		checked.That(e.value(literal) == dense.False && state.level > 0, "a learned clause is false above the root")
		checked.That((state.level == e.level()) == (index == 0), "only a learned clause's first literal is of the conflict's level")
		checked.That(index == 0 || state.position < e.variable(clause[index-1]).position, "a learned clause has its latest literals first")
	}
}
