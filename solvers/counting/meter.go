package counting

import "github.com/racesat/racesat/solvers"

// meter gathers small amounts of work into reports to the race.
type meter struct {
	race            solvers.Race
	ticks, reported int64
	stopped         bool
}

func (m *meter) spend(ticks int) bool {
	if m.ticks += int64(ticks); m.ticks-m.reported >= 1<<16 {
		m.report()
	}
	return !m.stopped
}

func (m *meter) report() {
	m.stopped = m.stopped || !m.race.Spend(m.ticks-m.reported)
	m.reported = m.ticks
}

// within is a spend that also says to stop after so many more ticks.
func (m *meter) within(budget int64) func(int) bool {
	end := m.ticks + budget
	return func(ticks int) bool { return m.spend(ticks) && m.ticks < end }
}
