package race

import (
	"context"
	"math"
	"slices"
)

// firstIterations is the first limit of Moritz and Springer's program.
const firstIterations = 25_000

// seatForPaper seats every profile on every worker, as any may be drawn for any.
func seatForPaper(eligible []Seat, workers int) (seats []Seat) {
	for _, next := range eligible {
		for worker := range workers {
			next.worker, next.Copy = worker, worker
			seats = append(seats, next)
		}
	}
	return seats
}

// followPaper is Moritz and Springer's scheduling. Every instance first runs with
// the default profile, the set's first, and spare workers take a random instance and
// profile. A worker at its limit of iterations starts afresh on the next instance,
// with a random profile and a larger limit.
//
// The workers deal the instances out by number rather than from a shared queue, so
// that the race can be repeated.
func (w *worker) followPaper(ctx context.Context) {
	w.releaseOthers(true)
	active, source := slices.DeleteFunc(slices.Clone(w.entrants), (*Entrant).retired), &w.entrants[0].random
	instances, workers := w.race.job.Instances, len(w.race.workers)
	limit, instance, givenUp := float64(firstIterations), w.index, 0
	if w.index >= instances {
		instance = int(source.Below(uint32(instances)))
	}
	for turn := w.index; len(active) > 0 && !w.stopped && givenUp < instances*len(w.entrants); turn += workers {
		e := active[0]
		if turn >= instances {
			e = drawByShare(active, source.Float())
		}
		e.credit, e.iterations = math.Inf(1), limit
		e.instance = w.view.nextOpen(instance)
		givenUp++
		e.lane.Enter()
		if e.attempt(ctx, math.Inf(1)) {
			givenUp = 0
		}
		e.lane.Leave()
		if e.iterations <= 0 {
			limit *= turnGrowth
		}
		instance = e.instance + 1
		if turn+workers < instances {
			instance = turn + workers
		}
		active = slices.DeleteFunc(active, (*Entrant).retired)
	}
}

func drawByShare(entrants []*Entrant, uniform float64) *Entrant {
	total := 0.0
	for _, e := range entrants {
		total += e.share
	}
	for _, e := range entrants {
		uniform -= e.share / total
		if uniform < 0 {
			return e
		}
	}
	return entrants[len(entrants)-1]
}
