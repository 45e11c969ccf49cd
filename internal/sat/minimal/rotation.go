package minimal

import (
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
)

// A rotation walks among assignments that each leave one part false, which is then needed.
type rotation struct {
	values  []dense.Value
	visited []int // by part: the last rotation that reached it
	count   int
	found   []int
}

// rotate lists the part that a model leaves false, and the others that it shows to be needed. It
// passes through parts that are known to be, once each, as those often lie between new ones.
func (w *worker) rotate(part int, model []dense.Value) []int {
	r := &w.rotation
	if r.visited == nil {
		r.visited = make([]int, w.Count)
	}
	r.values, r.found = model, r.found[:0]
	r.count++
	w.turn(part)
	return r.found
}

func (w *worker) turn(part int) {
	r := &w.rotation
	r.visited[part], r.found = r.count, append(r.found, part)
	var falses []uint32
	for _, number := range w.members[part] {
		if w.isFalse(number) {
			falses = append(falses, number)
		}
	}
	for _, literal := range w.index.Clauses[falses[0]] {
		variable := literal.Variable()
		r.values[variable] = literal.Sign()
		if next, alone := w.soleBroken(literal.Not()); alone && r.visited[next] != r.count && !slices.ContainsFunc(falses, w.isFalse) {
			w.turn(next)
		}
		r.values[variable] = -literal.Sign()
	}
}

// soleBroken is the one part with a false clause among those of a literal.
func (w *worker) soleBroken(literal dense.Literal) (broken int, alone bool) {
	for _, number := range w.index.With(literal) {
		part := w.Parts[number]
		if part != Always && w.view[part] == dropped || !w.isFalse(number) {
			continue
		}
		if part == Always || alone && part != broken {
			return 0, false
		}
		broken, alone = part, true
	}
	return broken, alone
}

func (w *worker) isFalse(number uint32) bool {
	return !slices.ContainsFunc(w.index.Clauses[number], func(literal dense.Literal) bool { return w.rotation.values[literal.Variable()] == literal.Sign() })
}
