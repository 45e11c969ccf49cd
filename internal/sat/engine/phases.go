package engine

import (
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/exchange"
)

// phases are the values that decisions take, by variable. Target and best come
// from the longest trails without a conflict, since the last rephasing and since
// best was last used (Biere and Fleury, "Chasing Target Phases").
type phases struct {
	saved, target, best  []dense.Value
	targetSize, bestSize int
}

func (e *Engine) initialPhase() dense.Value {
	switch e.options.Phase {
	case PhaseTrue:
		return dense.True
	case PhaseFalse:
		return dense.False
	default:
		return e.random.Sign()
	}
}

// Prefer makes every decision take its value from these, by outer variable, unless that is
// dense.Unknown. The caller may change them between calls of Solve.
func (e *Engine) Prefer(values []dense.Value) { e.preferred = values }

// Suggest makes literals of active variables the saved phases. If they are a model, the next search finds it at once.
func (e *Engine) Suggest(outer []dense.Literal) {
	e.backtrack(0)
	e.schedule.triedLuck = true
	for _, literal := range outer {
		inner := e.inner(literal)
		e.phases.saved[inner.Variable()] = inner.Sign()
	}
}

func (e *Engine) targeting() bool { return e.mode.stable || e.options.TargetFocused }

func (e *Engine) choosePhase(variable uint32) dense.Literal {
	if theory := e.theory.theory; theory != nil {
		if phase := theory.Phase(e.numbering.outer[variable]); phase != dense.Unknown {
			return dense.WithValue(variable, phase)
		}
	}
	if e.preferred != nil {
		if outer := e.numbering.outer[variable]; int(outer) < len(e.preferred) && e.preferred[outer] != dense.Unknown {
			return dense.WithValue(variable, e.preferred[outer])
		}
	}
	if e.targeting() && e.phases.target[variable] != dense.Unknown {
		return dense.WithValue(variable, e.phases.target[variable])
	}
	return dense.WithValue(variable, e.phases.saved[variable])
}

// recordPhases is called at a conflict, and looks at the levels below it.
func (e *Engine) recordPhases() {
	if !e.targeting() {
		return
	}
	consistent := e.trail[:e.levels[e.level()].start]
	record := func(phases []dense.Value, size *int) {
		if len(consistent) > *size {
			*size = len(consistent)
			for _, literal := range consistent {
				phases[literal.Variable()] = literal.Sign()
			}
		}
	}
	record(e.phases.target, &e.phases.targetSize)
	record(e.phases.best, &e.phases.bestSize)
}

func (e *Engine) timeToRephase() bool {
	return e.Conflicts >= e.schedule.rephase.due && e.options.RephaseInterval > 0 && e.targeting()
}

// rephase moves the search elsewhere: back to its best assignment, on from there
// by local search, or far away. The cycle is Kissat's (Biere and Fleury), but every
// other walk gives way to a local search on another worker.
func (e *Engine) rephase() {
	const best, walk, inverted, bestAgain, suggested, initial, cycle = 0, 1, 2, 3, 4, 5, 6
	e.forgetDecisions()
	p := &e.phases
	switch e.schedule.rephase.count % cycle {
	case best, bestAgain:
		overlay(p.saved, p.best)
		e.suggestPhases()
		p.bestSize = 0
	case walk:
		e.walk()
	case suggested:
		e.followSuggestion()
	case inverted:
		e.resetPhases(-1)
		e.forgetScores(FirstFirst)
	case initial:
		e.resetPhases(1)
		e.forgetScores(LastFirst)
	}
	copy(p.target, p.saved)
	p.targetSize = 0
	e.postpone(&e.schedule.rephase, e.options.RephaseInterval)
}

func (e *Engine) resetPhases(sign dense.Value) {
	for variable := range e.phases.saved {
		e.phases.saved[variable] = sign * e.initialPhase()
	}
}

func overlay(phases, known []dense.Value) {
	for variable, value := range known {
		if value != dense.Unknown {
			phases[variable] = value
		}
	}
}

// suggestPhases offers the saved phases to local searches on other workers.
func (e *Engine) suggestPhases() {
	if e.link.Port != nil {
		e.link.Port.Suggest(exchange.ClauseLearning, e.Model())
	}
}

// followSuggestion takes the phases of a local search on another worker, or else walks.
func (e *Engine) followSuggestion() {
	values := e.link.Port.Suggestion(exchange.LocalSearch)
	for variable, outer := range e.numbering.outer {
		if int(outer) < len(values) {
			e.phases.saved[variable] = values[outer]
		}
	}
	if values == nil {
		e.walk()
	}
}
