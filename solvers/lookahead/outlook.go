package lookahead

const (
	// The end is in sight if the whole tree would take so many ticks, about two minutes, or
	// so many times those spent. That is generous, since the first branches are the largest.
	horizon, horizonFactor = 12_000_000_000, 50
	// The pace is judged over so many ticks, and half of all those before.
	firstWindow = 2_000_000
)

// outlook tells a tree that will be finished from one that will not, by the recent pace.
// The pace since the start would mislead, as some trees lose their easy half at once.
type outlook struct {
	share        float64
	ticks, since int64
	covered      float64 // when the window began
	hopeful      bool
}

// shareAfter takes more work and the share of the tree that is now covered, and returns
// the share of the worker to ask for.
func (o *outlook) shareAfter(ticks int64, covered float64) float64 {
	o.ticks += ticks
	if window := o.ticks - o.since; window >= firstWindow+o.since/2 {
		o.hopeful = (covered-o.covered)*float64(max(horizon, horizonFactor*o.ticks)) > float64(window)
		o.since, o.covered = o.ticks, covered
	}
	if o.hopeful {
		return o.share
	}
	return 0
}
