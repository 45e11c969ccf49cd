package ddfw

// schedule spaces restarts by Luby's sequence. Weights alone do not always lead out
// of a region of near misses.
type schedule struct {
	unit, taken   int64
	round, factor int64 // Knuth's reluctant doubling
}

func newSchedule(unit int64) schedule { return schedule{unit: unit, round: 1, factor: 1} }

// due counts steps, and reports whether they end a run.
func (s *schedule) due(steps int64) bool {
	if s.taken += steps; s.unit == 0 || s.taken < s.unit*s.factor {
		return false
	}
	if s.taken = 0; s.round&-s.round == s.factor {
		s.round, s.factor = s.round+1, 1
	} else {
		s.factor *= 2
	}
	return true
}
