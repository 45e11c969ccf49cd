package engine

import "github.com/racesat/racesat/internal/sat/dense"

// Widen rewrites assumptions for an engine that was not told to keep their variables.
// One that was substituted gives way to its substitute, and one that was eliminated is
// left out. Every model of the old assumptions thus meets the new ones. It reports
// whether any such model can exist.
func (e *Engine) Widen(assumptions []dense.Literal) (widened []dense.Literal, possible bool) {
	e.backtrack(0)
	for _, assumption := range assumptions {
		switch literal := e.inner(assumption); {
		case literal == alwaysTrue.Not():
			return nil, false
		case literal < alwaysTrue:
			widened = append(widened, literal.Renamed(e.numbering.outer))
		}
	}
	return widened, true
}

// Busiest is the declared variable, open under the last assumptions, that the search
// would decide first.
func (e *Engine) Busiest() (outer uint32, found bool) {
	e.backtrack(uint32(len(e.assumptions)))
	highest := -1.0
	for variable := range uint32(len(e.variables)) {
		name := e.numbering.outer[variable]
		added := e.Added > 0 && name >= e.options.PrivateFrom
		if !added && e.value(dense.Positive(variable)) == dense.Unknown && e.priority(variable) > highest {
			outer, found, highest = name, true, e.priority(variable)
		}
	}
	return outer, found
}
