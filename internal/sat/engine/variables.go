package engine

import (
	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/base/ranking"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/lists"
)

// resize extends every array by variable or literal to cover numbering.outer.
func (e *Engine) resize() {
	count := len(e.numbering.outer)
	e.values = pages.Extend(e.values, 2*count, dense.Unknown)
	e.variables = pages.Extend(e.variables, count, variable{})
	e.trail = pages.Reserve(e.trail, count+1-len(e.trail))
	e.numbering.inClause = pages.Extend(e.numbering.inClause, 2*count, false)
	e.queue.links = pages.Extend(e.queue.links, count, node{})
	e.phases.saved = pages.Extend(e.phases.saved, count, dense.Unknown)
	e.phases.target = pages.Extend(e.phases.target, count, dense.Unknown)
	e.phases.best = pages.Extend(e.phases.best, count, dense.Unknown)
	e.watches.Extend(2 * count)
	e.scores.Extend(count)
}

// initialiseFrom sets up the new inner variables, from first on.
func (e *Engine) initialiseFrom(first uint32) {
	e.resize()
	order := make([]uint32, uint32(len(e.variables))-first)
	for index := range order {
		other := index
		order[index] = first + uint32(index)
		switch e.options.Order {
		case FirstFirst:
			order[index] = first + uint32(len(order)-1-index)
		case Shuffled:
			other = int(e.random.Below(uint32(index + 1)))
		case LastFirst:
		}
		order[index], order[other] = order[other], order[index]
	}
	for rank, variable := range order {
		e.phases.saved[variable] = e.initialPhase()
		e.queue.push(variable)
		e.scores.Set(variable, firstScore(first+uint32(rank)))
	}
	for rank := range order {
		e.scores.Push(order[len(order)-1-rank])
	}
	e.queue.search = e.queue.last
}

// renumber keeps the inner variables that images maps to a new literal of the same
// sign, with their heuristic state, and starts them on an empty trail without clauses.
func (e *Engine) renumber(kept []uint32, images []dense.Literal) {
	outer, links, scores, old, first := e.numbering.outer, e.queue.links, e.scores, e.phases, e.queue.first
	for variable, literal := range e.numbering.inner {
		if literal < alwaysTrue {
			e.numbering.inner[variable] = literal.Substituted(images)
		}
	}
	e.forgetDecisions()
	e.Removed += int64(len(images) - len(kept))
	e.numbering.outer = make([]uint32, len(kept))
	e.values, e.variables, e.trail, e.numbering.inClause = nil, nil, nil, nil
	e.watches, e.scores, e.phases = lists.Lists[watch]{}, ranking.Heap{}, phases{}
	e.queue = queue{first: noVariable, last: noVariable}
	e.propagated, e.provenUnits, e.schedule.nextProbe, e.hinter.keys = 0, 0, 0, nil
	e.knapsacks.stale, e.knapsacks.counted, e.told.trail = true, 0, 0
	e.resize()
	for variable, was := range kept {
		e.numbering.outer[variable] = outer[was]
		e.phases.saved[variable], e.phases.target[variable], e.phases.best[variable] = old.saved[was], old.target[was], old.best[was]
		e.scores.Set(uint32(variable), scores.Score(was))
	}
	for was := first; was != noVariable; was = links[was].next {
		if image := images[was]; image < alwaysTrue && kept[image.Variable()] == was {
			e.queue.push(image.Variable())
		}
	}
	e.refillOrders()
}
