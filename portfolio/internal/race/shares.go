package race

import "github.com/racesat/racesat/internal/contract"

// A profile's share is only where an entrant starts. Like the arms of a bandit, entrants then get
// time by the chance that the next tick ends the race (after Gittins's index). Nothing is known
// of a search that has run for a while but that it may need several times as long again. So one
// that can tell how much it needs is weighed against the race's age: it overtakes the others
// when its end is nearer than theirs is likely to be. All this counts ticks, and is repeatable.

const (
	// A search without a forecast is taken to need so many times the race's ticks so far.
	lifeExpectancy = 10
	// Even a new race counts as so old, or a short search would wait for it to age.
	leastAge = 2_000_000
	// The highest share leaves the worker's other solvers a trickle.
	highestShare = 16
	// From so many workers on, a specialist that has found its structure gets a whole one.
	spareWorkers = 4
)

func (e *Entrant) currentShare() float64 {
	w, share, claimed := e.home, e.share, e.claimed
	workers := len(w.race.workers)
	// A specialist has one seat however many workers there are, and gets a fair part of them all.
	if e.Can(contract.Specialise) && workers >= spareWorkers {
		claimed *= highestShare
		if e.task == nil {
			share = min(1, share*float64(workers))
		}
	}
	if e.expected > 0 {
		age := float64(leastAge + w.epoch*EpochTicks)
		share = max(share, min(highestShare, lifeExpectancy*age/e.expected))
	}
	return max(share, claimed)
}
