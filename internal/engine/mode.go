package engine

import (
	"math/bits"

	"github.com/racesat/racesat/internal/luby"
)

const (
	fastRate = 1.0 / 33
	slowRate = 1e-5
)

// average is an exponential moving average, free of bias from its start at zero.
type average struct{ biased, weight float64 }

func (a *average) add(sample, rate float64) {
	a.biased += rate * (sample - a.biased)
	a.weight += rate * (1 - a.weight)
}

func (a *average) value() float64 { return a.biased / max(a.weight, 1e-300) }

// mode is the state of restarts, and of the switch between the styles of search.
type mode struct {
	stable     bool
	switches   int64
	firstTicks int64 // what the first period took; later ones are multiples of it
	endTicks   int64

	fastGlue, slowGlue average
	nextRestart        int64 // in conflicts
	reluctant          luby.Sequence
}

func (m *mode) noteGlue(glue int) {
	if !m.stable {
		m.fastGlue.add(float64(glue), fastRate)
		m.slowGlue.add(float64(glue), slowRate)
	}
}

func (e *Engine) startMode() {
	e.mode.stable = e.options.Mode == Stable || e.options.Mode == StableFirst
	e.resetRestarts()
}

func (e *Engine) resetRestarts() {
	e.mode.reluctant = luby.Sequence{}
	e.scheduleRestart()
}

func (e *Engine) timeToSwitchMode() bool {
	switch {
	case e.options.Mode == Focused || e.options.Mode == Stable:
		return false
	case e.mode.switches == 0:
		return e.Conflicts >= e.options.ModeInterval
	}
	return e.searchTicks() >= e.mode.endTicks
}

// switchMode gives both styles equal work, in periods that grow quadratically.
func (e *Engine) switchMode() {
	e.backtrack(0)
	m := &e.mode
	if m.switches == 0 {
		m.firstTicks = max(1, e.searchTicks())
	}
	m.switches++
	period := m.switches/2 + 1
	m.stable, m.endTicks = !m.stable, e.searchTicks()+m.firstTicks*period*period
	e.phases.targetSize = 0
	e.refillOrders()
	e.resetRestarts()
}

// timeToRestart follows the glue of recent clauses in focused search (Audemard
// and Simon), and Knuth's reluctant doubling in stable search.
func (e *Engine) timeToRestart() bool {
	m := &e.mode
	return e.Conflicts >= m.nextRestart && e.level() > uint32(len(e.assumptions)) &&
		(m.stable || m.fastGlue.biased*m.slowGlue.weight > e.options.RestartMargin*m.slowGlue.biased*m.fastGlue.weight)
}

func (e *Engine) scheduleRestart() {
	m := &e.mode
	if !m.stable {
		m.nextRestart = e.Conflicts + e.options.RestartInterval + int64(bits.Len64(uint64(e.Restarts))/4)
		return
	}
	m.nextRestart = e.Conflicts + e.options.ReluctantPeriod*m.reluctant.Term()
	m.reluctant.Advance()
}

// restart keeps the decisions that would be made again at once (van der Tak,
// Ramos and Heule).
func (e *Engine) restart() {
	e.Restarts++
	kept := uint32(len(e.assumptions))
	if !e.mode.stable {
		next := e.priority(e.nextVariable())
		for kept < e.level() && e.priority(e.decisionOf(kept+1).Variable()) > next {
			kept++
		}
	}
	e.backtrack(kept)
	e.scheduleRestart()
}
