package engine

import (
	"github.com/racesat/racesat/internal/base/checked"
	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/base/radix"
	"github.com/racesat/racesat/internal/sat/dense"
)

// conflictTicks is what a conflict costs beside the literals that it meets.
const conflictTicks = 10

// A jump undoes no more than so many assumptions.
const farAssumptions = 100

// Clauses of lower glue are too rare to judge the progress by.
const leastWeighedGlue = 3

// A mark is what the current analysis knows of a variable.
type mark uint32

const (
	seen       mark = 1 << iota // met while resolving
	removable                   // implied by the learned clause's literals
	poisoned                    // found not to be (Van Gelder)
	shrinkable                  // in the block being shrunk
)

// analysis is the scratch space of conflict analysis.
type analysis struct {
	clause []dense.Literal // being learned; the asserting literal is first
	seen   []dense.Literal // false literals marked seen
	marked []dense.Literal // literals with any other mark
	block  []dense.Literal
	levels []uint32 // those with a count
	pairs  []radix.Pair
	binary [1]dense.Literal
	stamp  uint32
}

// antecedents returns the literals of a reason. Those of a long clause include
// the implied literal, which every caller has already marked.
func (e *Engine) antecedents(why reason) []dense.Literal {
	switch {
	case !why.binary():
		return e.literals(reference(why))
	case why.isStep():
		return e.explain(why)
	}
	e.analysis.binary[0] = why.other()
	return e.analysis.binary[:]
}

// resolveConflict learns a clause from the conflict and jumps back to where it
// implies a literal.
func (e *Engine) resolveConflict() {
	e.Conflicts++
	if checked.Enabled {
		e.checkConflict()
	}
	if e.level() == 0 {
		e.refute()
		return
	}
	e.recordPhases()
	e.deriveFirstUIP()
	glue := e.glue()
	e.minimize()
	e.mode.noteGlue(glue)
	e.Progress += 1 / float64(uint64(1)<<min(max(glue, leastWeighedGlue), 63))
	e.bumpSeen()
	e.ticks += conflictTicks + 2*int64(len(e.analysis.seen)+len(e.analysis.marked))
	e.clearAnalysis()
	e.hint(e.analysis.clause, e.conflictLiterals())
	e.learn(e.analysis.clause, glue)
}

// glue counts the levels of all assumptions as one. They come back after every jump, so they
// say nothing of a clause's worth (Audemard, Lagniez and Simon).
func (e *Engine) glue() int {
	levels, assumed := e.analysis.levels, 0
	if len(e.assumptions) > 1 {
		for _, level := range levels {
			assumed += int(dense.Bit(int(level) <= len(e.assumptions)))
		}
	}
	return len(levels) - max(assumed-1, 0)
}

// deriveFirstUIP resolves until one literal of the conflict's level is left, the first
// unique implication point (Marques-Silva and Sakallah; Zhang and others).
func (e *Engine) deriveFirstUIP() {
	a := &e.analysis
	a.clause = append(a.clause[:0], dense.None)
	literals, current := e.conflictLiterals(), e.level()
	if e.conflict.clause >= firstClause {
		e.noteUse(e.conflict.clause)
	}
	for open, position := 0, len(e.trail); ; open-- {
		for _, literal := range literals {
			state := e.variable(literal)
			if state.mark != 0 || state.level == 0 {
				continue
			}
			state.mark = seen
			a.seen = append(a.seen, literal)
			if state.level == current {
				open++
				continue
			}
			a.clause = append(a.clause, literal)
			level := pages.At(e.levels, state.level)
			level.count++
			if level.count == 1 {
				level.earliest = state.position
				a.levels = append(a.levels, state.level)
			}
			level.earliest = min(level.earliest, state.position)
		}
		for position--; e.variable(e.trail[position]).mark == 0; {
			position--
		}
		if open == 1 {
			a.clause[0] = e.trail[position].Not()
			return
		}
		why := e.variable(e.trail[position]).reason
		if !why.binary() {
			e.noteUse(reference(why))
		}
		literals = e.antecedents(why)
	}
}

// noteUse renews a learned clause that took part in a conflict, and lowers its
// glue if it now spans fewer levels (Audemard and Simon).
func (e *Engine) noteUse(clause reference) {
	header := e.header(clause)
	if !header.is(learned) {
		return
	}
	header.refresh()
	if e.link.Port.Audited() {
		e.link.Port.Used(e.outerClause(e.literals(clause)))
	}
	if header.glue > 1 {
		header.glue = uint8(e.countLevels(e.literals(clause), int(header.glue)+1) - 1)
	}
	e.tiers.noteUse(header.glue)
}

// countLevels counts the decision levels among the literals, up to a limit.
func (e *Engine) countLevels(literals []dense.Literal, limit int) int {
	e.analysis.stamp++
	stamp, count := e.analysis.stamp, 0
	e.levels[0].stamp = stamp
	for _, literal := range literals {
		level := pages.At(e.levels, e.variable(literal).level)
		count += int(dense.Bit(level.stamp != stamp))
		level.stamp = stamp
		if count == limit {
			break
		}
	}
	return max(count, 2)
}

func (e *Engine) clearAnalysis() {
	a := &e.analysis
	for _, literal := range a.seen {
		e.variable(literal).mark = 0
	}
	for _, literal := range a.marked {
		e.variable(literal).mark = 0
	}
	for _, level := range a.levels {
		e.levels[level].count = 0
	}
	a.seen, a.marked, a.levels = a.seen[:0], a.marked[:0], a.levels[:0]
	e.steps.close()
}

// learn adds a clause whose literals are false, latest first, and asserts the first.
func (e *Engine) learn(clause []dense.Literal, glue int) {
	if checked.Enabled {
		e.checkLearned(clause)
	}
	ownership := e.publish(clause, glue)
	if e.link.Learned != nil {
		e.link.Learned(e.outerClause(clause))
	}
	if len(clause) == 1 {
		e.backtrack(0)
		e.assign(clause[0], decided)
		return
	}
	target := e.variable(clause[1]).level
	// Most of what a very long jump undoes would only be done again, so one step back
	// is cheaper (Nadel and Ryvchin). The literal counts as implied there, which keeps
	// the trail in the order of its levels.
	if e.options.ChronoLevels > 0 && e.level()-target > e.options.ChronoLevels {
		target = e.level() - 1
	}
	// Assumptions would all be made again.
	if assumed := min(uint32(len(e.assumptions)), e.level()-1); assumed > target+farAssumptions {
		target = assumed
	}
	if checked.Enabled && target > e.variable(clause[1]).level {
		e.checks.steppedBack = true
	}
	e.saveDecisions(target)
	e.backtrack(target)
	why := e.attach(clause, learned|fullLife<<lifeShift|ownership, glue)
	e.assign(clause[0], why)
}

// see marks the variables of assigned literals as seen, but for those of the root.
func (e *Engine) see(literals []dense.Literal) {
	for _, literal := range literals {
		if state := e.variable(literal); state.mark&seen == 0 && state.level > 0 {
			state.mark |= seen
			e.analysis.seen = append(e.analysis.seen, literal)
		}
	}
}

// traceDecisions sets analysis.clause to the negations of the decisions that the
// assigned literals depend on.
func (e *Engine) traceDecisions(literals []dense.Literal) {
	a := &e.analysis
	a.clause = a.clause[:0]
	for next := 0; ; next++ {
		e.see(literals)
		if next == len(a.seen) {
			break
		}
		if state := e.variable(a.seen[next]); state.reason == decided {
			a.clause, literals = append(a.clause, e.trail[state.position].Not()), nil
		} else {
			literals = e.antecedents(state.reason)
		}
	}
	e.ticks += int64(len(a.seen))
	e.clearAnalysis()
}
