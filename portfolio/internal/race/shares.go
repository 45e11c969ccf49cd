package race

import (
	"cmp"

	"github.com/racesat/racesat/internal/contract"
)

// A profile's share is only where an entrant starts. Like the arms of a bandit, entrants then get
// time by what they show, and the starting share keeps each one tried.
//
//   - Nothing is known of a search that has run for a while but that it may need several times as
//     long again. So one with a forecast is weighed against the race's age, and overtakes the
//     others when its end is nearer than theirs is likely to be.
//   - Clause learners on different formulas are weighed by their recent pace.
//
// A worker goes by its own entrants and their ticks alone, so a race stays repeatable.

const (
	// A search without a forecast is taken to need so many times the race's ticks so far.
	lifeExpectancy = 10
	// Even a new race counts as so old, or a short search would wait for it to age.
	leastAge = 2_000_000
	// The highest share leaves the worker's other solvers a trickle.
	highestShare = 16
	// Where a proof is wanted, the end of a search that writes none may settle nothing.
	unprovenShare = 0.2
	// From so many workers on, a specialist that has found its structure can have whole ones.
	spareWorkers = 4

	// A pace is judged over so many ticks, and an eighth of all those before.
	firstWindow = 4_000_000
	// A claim counts so much at an equal pace, as its solver is cut off from the others' clauses.
	equalPace = 1.0 / 3
	// However slow, it keeps so much of its claim.
	slowestPace = 0.1
)

// A bid is an entrant's contract.Bidder.
type bid struct {
	claimed, expected float64
	ticks             int64

	pace     float64 // progress a tick, or zero before the first window has ended
	progress float64 // when this window began
	since    int64
}

func (b *bid) Claim(share float64)  { b.claimed = share }
func (b *bid) Expect(ticks float64) { b.expected = ticks }

func (b *bid) Advance(progress float64) {
	if b.progress == 0 {
		b.progress, b.since = progress, b.ticks // setting up is no part of the pace
	}
	if window := b.ticks - b.since; window >= firstWindow+b.since/8 && progress > b.progress {
		latest := (progress - b.progress) / float64(window)
		b.pace, b.progress, b.since = (cmp.Or(b.pace, latest)+latest)/2, progress, b.ticks
	}
}

func (e *Entrant) currentShare() float64 {
	w, share, claimed := e.home, e.share, e.bid.claimed*e.paceWeight()
	// A specialist has one seat however many workers there are, and gets a fair part of them all.
	if workers := len(w.race.workers); e.Can(contract.Specialise) && workers >= spareWorkers {
		claimed = min(highestShare, claimed*highestShare)
		if e.task == nil {
			share = min(1, share*float64(workers))
		}
	}
	if e.bid.expected > 0 {
		age := float64(leastAge + w.epoch*EpochTicks)
		highest := float64(highestShare)
		if plan := w.race.plan; (plan.Proof != nil || plan.Verify) && !e.Can(contract.Prove) {
			highest = unprovenShare
		}
		share = max(share, min(highest, lifeExpectancy*age/e.bid.expected))
	}
	return max(share, claimed)
}

// paceWeight goes by the square of the ratio, since the faster is also the likelier to finish at all.
func (e *Entrant) paceWeight() float64 {
	rival := 0.0
	for _, other := range e.home.entrants {
		if other.Can(contract.Share) {
			rival = max(rival, other.bid.pace)
		}
	}
	if e.bid.pace == 0 || rival == 0 {
		return 1
	}
	ratio := e.bid.pace / rival
	return min(max(equalPace*ratio*ratio, slowestPace), highestShare/2)
}
