package lrat

import (
	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/lists"
)

// A reference is the place of a clause in the arena, or zero. A clause that has no copies left is garbage.
type reference uint32

const (
	sizeWord = iota
	numberWord
	copiesWord
	headerWords
)

type watch struct {
	blocker dense.Literal
	clause  reference
}

// A propagator finds the clauses that lead from a clause's negation to a conflict.
type propagator struct {
	arena   []dense.Literal
	garbage int // words
	watches lists.Lists[watch]
	values  []dense.Value // by literal
	marks   []bool        // by literal; false between uses
	trail   []dense.Literal
	reasons []reference // by variable
	units   []number    // by variable: the unit clause that fixes it, or zero
	reached []bool      // by variable
	touched []uint32
}

func (p *propagator) declare(variables int) {
	p.watches.Extend(2 * variables)
	p.values, p.marks = pages.Extend(p.values, 2*variables, dense.Unknown), pages.Extend(p.marks, 2*variables, false)
	p.reasons, p.units, p.reached = pages.Extend(p.reasons, variables, 0), pages.Extend(p.units, variables, 0), pages.Extend(p.reached, variables, false)
}

func (p *propagator) literals(clause reference) []dense.Literal {
	return p.arena[clause+headerWords:][:p.arena[clause+sizeWord]]
}

func (p *propagator) numberOf(clause reference) number { return number(p.arena[clause+numberWord]) }

func (p *propagator) allocate(literals []dense.Literal, own number) reference {
	clause := reference(len(p.arena))
	p.arena = append(append(pages.Reserve(p.arena, headerWords+len(literals)), dense.Literal(len(literals)), dense.Literal(own), 1), literals...)
	return clause
}

func (p *propagator) assign(literal dense.Literal, reason reference) {
	p.values[literal], p.values[literal.Not()], p.reasons[literal.Variable()] = dense.True, dense.False, reason
	p.trail = append(p.trail, literal)
}

// attach watches a clause when only fixed literals have values. It returns the clause if that is false.
func (p *propagator) attach(clause reference) (conflict reference) {
	literals, open := p.literals(clause), 0
	for index, literal := range literals {
		switch value := p.values[literal]; {
		case value == dense.True:
			return 0
		case value == dense.Unknown && open < 2:
			literals[open], literals[index] = literal, literals[open]
			open++
		}
	}
	switch open {
	case 0:
		return clause
	case 1:
		p.assign(literals[0], clause)
	default:
		p.watches.Push(literals[0], watch{literals[1], clause})
		p.watches.Push(literals[1], watch{literals[0], clause})
	}
	return 0
}

// compact keeps the clauses of the entries, and tells those where they are now.
func (p *propagator) compact(entries []entry) {
	old := propagator{arena: p.arena}
	p.arena, p.garbage = pages.Make[dense.Literal](1, len(old.arena)), 0
	for literal := range p.watches.Spans {
		p.watches.Truncate(dense.Literal(literal), 0)
	}
	p.watches.CloseHoles()
	for clause := reference(1); int(clause) < len(old.arena); clause += headerWords + reference(old.arena[clause+sizeWord]) {
		if old.arena[clause+copiesWord] > 0 {
			moved := p.allocate(old.literals(clause), old.numberOf(clause))
			p.arena[moved+copiesWord], old.arena[clause+copiesWord] = old.arena[clause+copiesWord], dense.Literal(moved)
			p.attach(moved)
		}
	}
	for index, e := range entries {
		if e.number != 0 {
			entries[index].clause = reference(old.arena[e.clause+copiesWord])
		}
	}
}

// propagate goes on from a place on the trail, and returns a false clause or zero.
func (p *propagator) propagate(next int) reference {
	for ; next < len(p.trail); next++ {
		falsified := p.trail[next].Not()
		span := &p.watches.Spans[falsified]
		for place := span.Start; place < span.Start+span.Size; {
			w := &p.watches.Items[place]
			if p.values[w.blocker] == dense.True {
				place++
				continue
			}
			clause := w.clause
			if p.arena[clause+copiesWord] == 0 || p.moveWatch(w, falsified) {
				span.Size--
				p.watches.Items[place] = p.watches.Items[span.Start+span.Size]
				continue
			}
			switch p.values[w.blocker] {
			case dense.False:
				return clause
			case dense.Unknown:
				p.assign(w.blocker, clause)
			}
			place++
		}
	}
	return 0
}

// moveWatch watches another literal if it must and can. If not, the blocker is the other watched one.
func (p *propagator) moveWatch(w *watch, falsified dense.Literal) bool {
	literals := p.literals(w.clause)
	w.blocker = literals[0] ^ literals[1] ^ falsified
	if p.values[w.blocker] == dense.True {
		return false
	}
	for index, literal := range literals[2:] {
		if p.values[literal] != dense.False {
			literals[0], literals[1], literals[2+index] = w.blocker, literal, falsified
			p.watches.Push(literal, *w)
			return true
		}
	}
	return false
}

// appendRefutation appends the hints that refute the negation of a clause, if there are any. A
// clause with opposite literals needs none.
func (p *propagator) appendRefutation(hints []number, clause []dense.Literal) (_ []number, refuted bool) {
	defer p.undo(len(p.trail))
	start, satisfying := len(p.trail), number(0)
	for _, literal := range clause {
		if p.marks[literal.Not()] {
			refuted = true
		}
		p.marks[literal] = true
		p.reach(literal.Variable())
		switch p.values[literal] {
		case dense.Unknown:
			p.assign(literal.Not(), 0)
		case dense.True:
			satisfying = p.units[literal.Variable()]
		}
	}
	for _, literal := range clause {
		p.marks[literal] = false
	}
	switch {
	case refuted:
		return hints, true
	case satisfying != 0:
		return append(hints, satisfying), true
	}
	conflict := p.propagate(start)
	if conflict == 0 {
		return hints, false
	}
	return p.appendChain(hints, conflict), true
}

// reach reports whether the variable is new to this refutation.
func (p *propagator) reach(variable uint32) bool {
	if p.reached[variable] {
		return false
	}
	p.reached[variable], p.touched = true, append(p.touched, variable)
	return true
}

func (p *propagator) appendChain(hints []number, clause reference) []number {
	for _, literal := range p.literals(clause) {
		switch variable := literal.Variable(); {
		case !p.reach(variable):
		case p.units[variable] != 0:
			hints = append(hints, p.units[variable])
		default:
			hints = p.appendChain(hints, p.reasons[variable])
		}
	}
	return append(hints, p.numberOf(clause))
}

// appendUnits is appendChain for a clause whose literals are fixed, but for one.
func (p *propagator) appendUnits(hints []number, clause reference, except dense.Literal) []number {
	for _, literal := range p.literals(clause) {
		if literal != except {
			hints = append(hints, p.units[literal.Variable()])
		}
	}
	return append(hints, p.numberOf(clause))
}

func (p *propagator) undo(kept int) {
	for _, literal := range p.trail[kept:] {
		p.values[literal], p.values[literal.Not()] = dense.Unknown, dense.Unknown
	}
	for _, variable := range p.touched {
		p.reached[variable] = false
	}
	p.trail, p.touched = p.trail[:kept], p.touched[:0]
}
