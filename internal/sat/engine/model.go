package engine

import (
	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/dense"
)

// told is what the last call of Changes has left.
type told struct {
	// trail is how much of the trail has not changed since.
	trail    int
	values   []dense.Value
	literals []dense.Literal
}

// Model is, after Satisfiable, the value of each outer variable, extended to those
// that were removed. At any other time, saved phases complete the assignment.
func (e *Engine) Model() []dense.Value {
	return e.fillModel(make([]dense.Value, len(e.numbering.inner)))
}

func (e *Engine) fillModel(values []dense.Value) []dense.Value {
	for variable, literal := range e.numbering.inner {
		values[variable] = e.valueOrConstant(literal)
		if values[variable] == dense.Unknown {
			values[variable] = e.phases.saved[literal.Variable()] * literal.Sign()
		}
	}
	e.removed.Extend(values)
	return values[:len(values)-int(e.Added)]
}

// Changes is, after Satisfiable, a view of true literals of the model. Among them are all that
// were not true at the last call, or all of them if whole is set.
func (e *Engine) Changes(whole bool) []dense.Literal {
	t := &e.told
	t.literals = t.literals[:0]
	if whole || e.Removed > 0 || e.removed.Bytes() > 0 {
		t.values = pages.Extend(t.values, len(e.numbering.inner), dense.Unknown)
		for variable, value := range e.fillModel(t.values) {
			t.literals = append(t.literals, dense.WithValue(uint32(variable), value))
		}
	} else {
		t.literals = dense.AppendRenamed(t.literals, e.trail[t.trail:], e.numbering.outer)
	}
	t.trail = len(e.trail)
	return t.literals
}
