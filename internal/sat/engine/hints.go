package engine

import (
	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/proof"
)

// For an LRAT proof, the engine says which clauses lead to each that it derives. It finds them
// afterwards, by following reasons from the conflict down to the new clause's literals. So
// analysis, minimisation and shrinking know nothing of proofs, and the search is the same.
type hinter struct {
	keys   []proof.Key // by literal
	stamps []uint32    // by variable: the last clause that it was reached for
	stamp  uint32
	chain  []proof.Key
	// unlogged has the clauses that are logged only once a hint names them.
	unlogged map[proof.Key]bool
}

// hint prepares the logging of a clause, under whose negation the other is false.
func (e *Engine) hint(derived, falsified []dense.Literal) {
	if !e.proof.Hinting() {
		return
	}
	h := &e.hinter
	for literal := dense.Literal(len(h.keys)); int(literal) < len(e.values); literal++ {
		h.keys = append(h.keys, e.proof.Key(literal.Renamed(e.numbering.outer)))
	}
	h.stamps = pages.Extend(h.stamps, len(e.variables), 0)
	h.stamp++
	if h.stamp == 0 {
		clear(h.stamps)
		h.stamp++
	}
	for _, literal := range derived {
		h.stamps[literal.Variable()] = h.stamp
	}
	h.chain = h.chain[:0]
	e.chainUpTo(falsified)
	e.proof.Hint(h.chain)
}

// AddImplied is Add for a clause that is not in the proof, but follows from it by propagation.
func (s *Small) AddImplied(clause []dense.Literal) {
	s.Add(clause)
	if !s.proof.Hinting() {
		return
	}
	var key proof.Key
	for _, literal := range clause {
		key += s.proof.Key(literal)
	}
	if s.hinter.unlogged == nil {
		s.hinter.unlogged = map[proof.Key]bool{}
	}
	s.hinter.unlogged[key] = true
}

// chainUpTo lists what makes the literals false, and then their clause.
func (e *Engine) chainUpTo(clause []dense.Literal) {
	h := &e.hinter
	var key proof.Key
	for _, literal := range clause {
		key += *pages.At(h.keys, literal)
		if stamp := pages.At(h.stamps, literal.Variable()); *stamp != h.stamp {
			*stamp = h.stamp
			switch state := e.variable(literal); {
			case state.level == 0:
				h.chain = append(h.chain, h.keys[literal.Not()])
			case state.reason.binary() && h.unlogged == nil && *pages.At(h.stamps, state.reason.other().Variable()) == h.stamp:
				h.chain = append(h.chain, *pages.At(h.keys, literal.Not())+*pages.At(h.keys, state.reason.other()))
			case state.reason.binary():
				e.chainUpTo([]dense.Literal{literal.Not(), state.reason.other()})
			default:
				e.chainUpTo(e.literals(reference(state.reason)))
			}
		}
	}
	h.chain = append(h.chain, key)
	if h.unlogged != nil && h.unlogged[key] {
		delete(h.unlogged, key)
		e.proof.Add(e.outerClause(clause)...)
	}
}

// reasonClause is the clause that implied a true literal.
func (e *Engine) reasonClause(literal dense.Literal) []dense.Literal {
	why := e.variable(literal).reason
	if why.binary() {
		e.conflict = conflict{pair: [2]dense.Literal{literal, why.other()}}
		return e.conflictLiterals()
	}
	return e.literals(reference(why))
}
