package rational

// Watch ends a computation on long numbers once its channel is closed. A nil Watch never does.
//
// Work is otherwise counted in steps, but a step on a long number can take a million times
// as long as on a word, in loops that have no way to fail. So those loops pass their results
// through Look, which unwinds them with a panic, and whoever hands out a Watch runs them
// under Watched. What they were working on must then be dropped.
type Watch <-chan struct{}

type interruption struct{}

// Look returns the number, unless it is longer than a word and the Watch has ended.
func (w Watch) Look(a Number) Number {
	if a.large != nil {
		w.Check()
	}
	return a
}

// Check unwinds if the Watch has ended.
func (w Watch) Check() {
	select {
	case <-w:
		panic(interruption{})
	default:
	}
}

// Watched runs a computation, and reports whether a Watch let it finish.
func Watched(compute func()) (finished bool) {
	defer func() {
		if cause := recover(); cause != nil && cause != (interruption{}) {
			panic(cause)
		}
	}()
	compute()
	return true
}
