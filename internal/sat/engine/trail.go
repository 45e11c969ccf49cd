package engine

import (
	"unsafe"

	"github.com/racesat/racesat/internal/base/checked"
	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/dense"
)

// variable holds all that analysis asks of an assigned variable, in one place.
type variable struct {
	level    uint32
	reason   reason
	position uint32 // on the trail
	mark     mark
}

// A reason is a clause's reference, or the other literal of a binary clause
// under binaryBit, or a step, or decided.
type reason uint32

const (
	decided   reason = 0
	binaryBit reason = 1 << 31
)

func binaryReason(other dense.Literal) reason { return binaryBit | reason(other) }
func (r reason) binary() bool                 { return r&binaryBit != 0 }
func (r reason) other() dense.Literal         { return dense.Literal(r &^ binaryBit) }

// level is one decision level, with what analysis notes of it.
type level struct {
	start    uint32 // on the trail
	count    uint32 // literals of the learned clause
	earliest uint32 // the first trail position among them
	stamp    uint32 // for counting glue
}

func (e *Engine) level() uint32 { return uint32(len(e.levels) - 1) }

func (e *Engine) variable(literal dense.Literal) *variable {
	return pages.At(e.variables, literal.Variable())
}

func (e *Engine) value(literal dense.Literal) dense.Value { return *pages.At(e.values, literal) }

func (e *Engine) assign(literal dense.Literal, why reason) {
	if checked.Enabled {
		checked.That(e.value(literal) == dense.Unknown, "a variable is assigned once")
	}
	e.values[literal], e.values[literal.Not()] = dense.True, dense.False
	*e.variable(literal) = variable{level: e.level(), reason: why, position: uint32(len(e.trail))}
	e.trail = append(e.trail, literal)
}

func (e *Engine) openLevel() { e.levels = append(e.levels, level{start: uint32(len(e.trail))}) }

func (e *Engine) decide(literal dense.Literal) {
	if checked.Enabled {
		checked.That(e.propagated == len(e.trail), "propagation ends before a decision")
	}
	e.openLevel()
	e.assign(literal, decided)
}

// decisionOf is the decision of a level above the assumptions.
func (e *Engine) decisionOf(level uint32) dense.Literal { return e.trail[e.levels[level].start] }

// rootSize is the number of literals that hold without any decision.
func (e *Engine) rootSize() int {
	if e.level() == 0 {
		return len(e.trail)
	}
	return int(e.levels[1].start)
}

// backtrack undoes the levels above the target, and remembers their values for
// the next decisions (Pipatsrisawat and Darwiche's phase saving).
func (e *Engine) backtrack(target uint32) {
	if target >= e.level() {
		return
	}
	undone, values, saved := e.trail[e.levels[target+1].start:], e.values, e.phases.saved
	for _, literal := range undone {
		*(*[2]dense.Value)(pairOf(values, literal)) = [2]dense.Value{}
		*pages.At(saved, literal.Variable()) = literal.Sign()
	}
	if e.mode.stable {
		for _, literal := range undone {
			if !e.scores.Contains(literal.Variable()) {
				e.scores.Push(literal.Variable())
				e.ticks += 2
			}
		}
	} else {
		e.queue.release(undone)
	}
	e.cut(target)
}

// retract is backtrack for probing, whose decisions must leave no trace in the
// heuristics. Probing starts at the root, so the orders already hold every variable.
func (e *Engine) retract(target uint32) {
	if target >= e.level() {
		return
	}
	for _, literal := range e.trail[e.levels[target+1].start:] {
		*(*[2]dense.Value)(pairOf(e.values, literal)) = [2]dense.Value{}
	}
	e.cut(target)
}

func (e *Engine) cut(target uint32) {
	size := int(e.levels[target+1].start)
	if e.knapsacks.counted > size {
		e.knapsacks.uncount(e.trail, size)
	}
	e.steps.retreat(target)
	e.told.trail = min(e.told.trail, size)
	e.trail, e.levels, e.propagated = e.trail[:size], e.levels[:target+1], min(e.propagated, size)
	e.theory.retreat(size, target)
}

// pairOf points to the values of both literals of a variable, which one store can clear.
func pairOf(values []dense.Value, literal dense.Literal) unsafe.Pointer {
	return unsafe.Pointer(pages.At(values, literal&^1))
}
