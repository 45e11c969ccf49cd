package prepare

import (
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/packed"
)

// propagator does unit propagation by counting, which, unlike watching, also
// tells in how many open clauses each variable is.
type propagator struct {
	clauses     [][]dense.Literal
	occurrences [][]uint32
	trues       []int32 // by clause
	unfalsified []int32 // by clause
	open        []int32 // by variable
	values      []dense.Value
	trail       []dense.Literal
}

func newPropagator(formula *packed.Formula) *propagator {
	p := &propagator{
		clauses:     slices.AppendSeq(make([][]dense.Literal, 0, formula.Len()), formula.Clauses()),
		occurrences: make([][]uint32, 2*formula.Variables()),
		trues:       make([]int32, formula.Len()),
		unfalsified: make([]int32, formula.Len()),
		open:        make([]int32, formula.Variables()),
		values:      make([]dense.Value, formula.Variables()),
	}
	for index, clause := range p.clauses {
		p.unfalsified[index] = int32(len(clause))
		for _, literal := range clause {
			p.occurrences[literal] = append(p.occurrences[literal], uint32(index))
			p.open[literal.Variable()]++
		}
	}
	return p
}

func (p *propagator) assumeUnits() bool {
	return !slices.ContainsFunc(p.clauses, func(clause []dense.Literal) bool {
		return len(clause) == 1 && !p.assume(clause[0])
	})
}

// assume makes the literal true with all it implies, and reports whether no clause became false.
func (p *propagator) assume(literal dense.Literal) bool {
	for pending := []dense.Literal{literal}; len(pending) > 0; pending = pending[1:] {
		next := pending[0]
		if value := p.values[next.Variable()]; value == -next.Sign() {
			return false
		} else if value == next.Sign() {
			continue
		}
		p.values[next.Variable()] = next.Sign()
		p.trail = append(p.trail, next)
		p.count(next, 1)
		for _, clause := range p.occurrences[next.Not()] {
			if p.trues[clause] > 0 || p.unfalsified[clause] > 1 {
				continue
			}
			last := slices.IndexFunc(p.clauses[clause], func(other dense.Literal) bool { return p.values[other.Variable()] == dense.Unknown })
			if last < 0 {
				return false
			}
			pending = append(pending, p.clauses[clause][last])
		}
	}
	return true
}

// count books a literal becoming true, with a step of 1, or ceasing to be, with -1.
func (p *propagator) count(literal dense.Literal, step int32) {
	for _, clause := range p.occurrences[literal] {
		before := p.trues[clause]
		p.trues[clause] += step
		if before == 0 || p.trues[clause] == 0 {
			for _, other := range p.clauses[clause] {
				p.open[other.Variable()] -= step
			}
		}
	}
	for _, clause := range p.occurrences[literal.Not()] {
		p.unfalsified[clause] -= step
	}
}

func (p *propagator) undo(size int) {
	for _, literal := range p.trail[size:] {
		p.values[literal.Variable()] = dense.Unknown
		p.count(literal, -1)
	}
	p.trail = p.trail[:size]
}

// commonest is the unassigned variable in the most open clauses.
func (p *propagator) commonest() (variable uint32, found bool) {
	most := int32(0)
	for candidate, count := range p.open {
		if count > most && p.values[candidate] == dense.Unknown {
			variable, most = uint32(candidate), count
		}
	}
	return variable, most > 0
}
