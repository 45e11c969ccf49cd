package engine

import (
	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/binaries"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/proof"
)

// What an outer variable maps to when it has no inner one. Both survive negation
// as a pair of neighbours, like real literals.
const (
	alwaysTrue = dense.None - 3
	absent     = dense.None - 1
)

func isAbsent(literal dense.Literal) bool { return literal >= absent }

// status is a set of facts about an outer variable.
type status uint8

const (
	stacked  status = 1 << iota // its clauses are on the stack of removed ones
	frozen                      // it may not be eliminated or substituted
	observed                    // the Theory hears of it
	returned                    // it is active again, but its clauses are still stacked
)

// numbering relates outer variables to inner ones.
type numbering struct {
	inner    []dense.Literal // by outer variable; a substituted one maps to its substitute
	statuses []status        // by outer variable
	outer    []uint32        // by inner variable
	returned []uint32
	inClause []bool // by inner literal, while translating
	incoming []dense.Literal
	outgoing []dense.Literal
}

func (e *Engine) inner(outer dense.Literal) dense.Literal {
	return outer.Substituted(e.numbering.inner)
}

func (e *Engine) outerClause(clause []dense.Literal) []dense.Literal {
	e.numbering.outgoing = dense.AppendRenamed(e.numbering.outgoing[:0], clause, e.numbering.outer)
	return e.numbering.outgoing
}

func (e *Engine) valueOrConstant(literal dense.Literal) dense.Value {
	if literal >= alwaysTrue {
		return literal.Sign()
	}
	return e.value(literal)
}

// Declare makes the variables below a count known, in their order, and reserves
// room for so many more literals.
func (e *Engine) Declare(variables, literals int) {
	if variables > MaxVariables {
		panic("more variables than the engine can number")
	}
	e.arena = pages.Reserve(e.arena, literals)
	n := &e.numbering
	known := len(n.inner)
	if variables <= known {
		return
	}
	e.backtrack(0)
	n.inner, n.statuses = pages.Extend(n.inner, variables, absent), pages.Extend(n.statuses, variables, 0)
	first := uint32(len(e.variables))
	n.outer = pages.Reserve(n.outer, variables-known)
	for outer := known; outer < variables; outer++ {
		n.inner[outer] = dense.Positive(uint32(len(n.outer)))
		n.outer = append(n.outer, uint32(outer))
	}
	e.initialiseFrom(first)
}

// Borrow takes binary clauses over declared variables, before any other. The table is only read.
func (e *Engine) Borrow(table binaries.Table) { e.table = table }

// Freeze keeps a declared variable from being eliminated. That is the only
// way to name it later with a proof, which cannot follow a restoration.
func (e *Engine) Freeze(variable uint32) {
	e.activate(variable)
	e.numbering.statuses[variable] |= frozen
}

// Add adds a clause over declared variables, in any shape.
func (e *Engine) Add(outer []dense.Literal) {
	e.backtrack(0)
	e.activateAll(outer)
	clause, usable, changed := e.translate(outer)
	if !usable {
		return
	}
	ownership := proof.Lent
	if changed && e.proof != nil {
		e.proof.Add(e.outerClause(clause)...)
		ownership = proof.Owned
	}
	e.addUnwatched(clause, flags(ownership), 0)
}

func (e *Engine) activateAll(outer []dense.Literal) {
	for _, literal := range outer {
		e.activate(literal.Variable())
	}
}

// activate gives an outer variable an inner one of its own, unless it has one or is fixed.
func (e *Engine) activate(variable uint32) {
	n := &e.numbering
	if n.statuses[variable]&stacked != 0 {
		if !e.options.Restorable {
			panic("a variable that was eliminated for good is named again")
		}
		n.statuses[variable] ^= stacked | returned
		n.returned = append(n.returned, variable)
	} else if !isAbsent(n.inner[variable]) {
		return
	}
	e.backtrack(0)
	n.inner[variable] = dense.Positive(uint32(len(n.outer)))
	n.outer = append(n.outer, variable)
	e.initialiseFrom(uint32(len(n.outer) - 1))
}

// prepareAdded makes everything added since the last Solve ready for search.
func (e *Engine) prepareAdded(assumptions []dense.Literal) {
	n := &e.numbering
	e.activateAll(assumptions)
	if len(n.returned) > 0 {
		e.removed.Restore(func(variable uint32) bool { return n.statuses[variable]&returned != 0 }, e.Add)
		for _, variable := range n.returned {
			n.statuses[variable] &^= returned
		}
		n.returned = n.returned[:0]
	}
	e.connect()
}

// translate turns an outer clause into an inner one without repeated literals or
// any assigned at the root. It is not usable if satisfied, or if a variable is gone.
func (e *Engine) translate(outer []dense.Literal) (clause []dense.Literal, usable, changed bool) {
	n := &e.numbering
	clause, usable = n.incoming[:0], true
	for _, original := range outer {
		literal := e.inner(original)
		if literal < alwaysTrue && e.value(literal) != dense.Unknown && e.variable(literal).level == 0 {
			literal = dense.WithValue(alwaysTrue.Variable(), e.value(literal))
		}
		if literal == alwaysTrue.Not() {
			continue
		}
		usable = literal < alwaysTrue && !n.inClause[literal.Not()]
		if !usable {
			break
		}
		if !n.inClause[literal] {
			n.inClause[literal] = true
			clause = append(clause, literal)
			changed = changed || n.statuses[original.Variable()]&stacked != 0
		}
	}
	for _, literal := range clause {
		n.inClause[literal] = false
	}
	n.incoming = clause
	return clause, usable, changed || len(clause) < len(outer)
}

// withoutUnits copies the unassigned literals of an inner clause to scratch space.
func (e *Engine) withoutUnits(clause []dense.Literal) (open []dense.Literal, satisfied bool) {
	open = e.store.spare[:0]
	for _, literal := range clause {
		switch e.value(literal) {
		case dense.True:
			return nil, true
		case dense.Unknown:
			open = append(open, literal)
		}
	}
	e.store.spare = open
	return open, false
}
