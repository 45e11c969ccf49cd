package engine

import (
	"math"

	"github.com/racesat/racesat/internal/base/checked"
	"github.com/racesat/racesat/internal/sat/dense"
)

// reportTicks is the work between two calls of Spend.
const reportTicks = 1 << 16

// schedule says when each technique is next due.
type schedule struct {
	reduce, rephase, probe, simplify task
	sideTicks                        int64 // ticks spent on anything but search
	simplifyAfter                    int64 // search ticks
	walkCredit                       int64 // ticks saved up for local search
	behind                           bool  // the crew has a new generation
	triedLuck                        bool
	passes                           passes
	nextProbe                        dense.Literal
}

// A task recurs at growing intervals of conflicts.
type task struct {
	due, count int64
	ticks      int64 // search ticks when it last had a budget
}

func (e *Engine) startSchedule() {
	e.schedule.reduce.due = e.options.ReduceInterval
	e.schedule.rephase.due = e.options.RephaseInterval
	e.schedule.probe.due = e.options.ProbeInterval
	e.schedule.simplify.due = e.paced(e.options.SimplifyInterval)
	e.tiers.core, e.tiers.middle = firstCore, firstMiddle
	e.startMode()
}

// postpone makes the task due after interval * count * log(count) conflicts, a growth
// taken from Kissat. The logarithm is shifted to start at one.
func (e *Engine) postpone(t *task, interval int64) {
	t.count++
	t.due = e.Conflicts + int64(float64(interval*t.count)*math.Log10(float64(t.count+9)))
}

func (e *Engine) searchTicks() int64 { return e.ticks - e.schedule.sideTicks }

// takeBudget gives the task a fraction of the search ticks since it last took any.
func (e *Engine) takeBudget(t *task, fraction float64) int64 {
	since := e.searchTicks() - t.ticks
	t.ticks = e.searchTicks()
	return int64(fraction * float64(since))
}

// aside runs a technique at the root without counting its work as search.
func (e *Engine) aside(technique func()) {
	e.saveDecisions(0)
	e.backtrack(0)
	before := e.ticks
	technique()
	e.schedule.sideTicks += e.ticks - before
	if checked.Enabled {
		e.checkIfDue(&e.checks.aside)
	}
}

func (e *Engine) search() Outcome {
	for {
		switch {
		case e.refuted:
			return Unsatisfiable
		case !e.propagate():
			e.resolveConflict()
		case !e.proceed() || e.Conflicts >= e.lastConflict:
			return Interrupted
		case e.consultTheory():
		case e.schedule.behind:
			e.aside(e.adopt)
		case e.link.Port.Unread():
			e.importClauses()
		case e.Complete() && e.level() >= uint32(len(e.assumptions)):
			return Satisfiable
		case e.Conflicts >= e.schedule.reduce.due:
			e.aside(e.reduce)
			if e.overMemory() {
				e.member.awaited = &handover{} // or it would hold every later generation
				return OutOfMemory
			}
		case e.level() < uint32(len(e.assumptions)):
			if !e.assume() {
				return Unsatisfiable
			}
		case e.leaders.suffice && e.nextLeader() == noVariable:
			return Satisfiable
		case e.timeToTryLuck():
			e.aside(e.tryLuck)
		case e.timeToSwitchMode():
			e.switchMode()
		case e.timeToRestart():
			e.restart()
		case e.timeToRephase():
			e.aside(e.rephase)
		case e.timeToProbe():
			e.aside(e.probe)
		case e.timeToSimplify():
			e.aside(e.simplify)
		default:
			e.Decisions++
			e.ticks += 2
			e.decide(e.nextDecision())
		}
	}
}

// proceed reports the work done, if there is enough, and whether to go on.
func (e *Engine) proceed() bool {
	if e.ticks-e.reported >= e.options.reportTicks {
		e.report()
	}
	return !e.stopped
}

// proceedUntil is proceed for a technique whose budget ends at a count of ticks.
func (e *Engine) proceedUntil(limit int64) bool { return e.ticks < limit && !e.refuted && e.proceed() }

func (e *Engine) report() {
	if e.link.Port.Pending() {
		e.send()
	}
	allowed := e.link.Spend(e.ticks - e.reported)
	e.stopped, e.reported = e.stopped || !allowed, e.ticks
	e.link.Port.Fetch()
	// After the Fetch, so that no clause gets here before the variables that it names.
	e.schedule.behind = e.nextGeneration() != nil
	if e.overMemory() {
		e.schedule.reduce.due = e.Conflicts
	}
}

// assume gives the next assumption a level, or explains why it cannot hold (Eén and
// Sörensson).
func (e *Engine) assume() bool {
	assumption := e.assumptions[e.level()]
	if assumption == someOfClause {
		return e.meetClause()
	}
	literal := e.inner(assumption)
	switch e.valueOrConstant(literal) {
	case dense.True:
		e.openLevel()
		return true
	case dense.Unknown:
		e.decide(literal)
		return true
	}
	e.blame(assumption)
	return false
}

// blame counts as failed a false assumption, and those that made it so.
func (e *Engine) blame(assumption dense.Literal) {
	e.failed = append(e.failed, assumption)
	if literal := e.inner(assumption); literal != alwaysTrue.Not() {
		e.traceDecisions([]dense.Literal{literal})
		e.failDecisions()
	}
}

// failDecisions counts as failed the decisions that were last traced.
func (e *Engine) failDecisions() {
	for _, negated := range e.analysis.clause {
		e.failed = append(e.failed, negated.Not().Renamed(e.numbering.outer))
	}
}
