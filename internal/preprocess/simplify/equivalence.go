package simplify

import (
	"slices"

	"github.com/racesat/racesat/internal/base/checked"
	"github.com/racesat/racesat/internal/sat/dense"
)

const (
	// Substitution can shorten clauses to binaries that close new cycles.
	substitutionRounds = 3
	// A round that replaces less than one variable in so many is not worth repeating.
	variablesPerSubstitution = 1000
)

// substituteEquivalents replaces each cycle of binary implications by one of its literals
// (equivalent-literal substitution, on the graph of Aspvall, Plass and Tarjan).
func (s *Simplifier) substituteEquivalents() {
	for range substitutionRounds {
		if !s.Proceed() {
			return
		}
		before := s.report.Substituted
		s.implications().components(s.chooseRepresentative)
		if s.report.Substituted == before || s.refuted {
			return
		}
		s.rewriteAll()
		s.propagate()
		if s.report.Substituted-before < len(s.images)/variablesPerSubstitution {
			return
		}
	}
}

// chooseRepresentative records the substitutes for one class of equivalent literals.
func (s *Simplifier) chooseRepresentative(class []dense.Literal) {
	slices.Sort(class)
	if class[0].Sign() == dense.False || s.refuted {
		return // the class of the negations does the work
	}
	if class[1] == class[0].Not() {
		s.derive(class[:1])
		s.derive(nil)
		return
	}
	representative := class[0]
	for _, literal := range class {
		if s.frozen(literal.Variable()) {
			representative = literal
			break
		}
	}
	for _, literal := range class {
		if literal != representative && !s.frozen(literal.Variable()) {
			s.substitute(literal, representative)
		}
	}
}

func (s *Simplifier) substitute(literal, representative dense.Literal) {
	if checked.Enabled {
		s.checkActive([]dense.Literal{literal, representative})
	}
	for negated := range dense.Literal(2) {
		binary := s.outer([]dense.Literal{literal ^ negated, representative.Not() ^ negated})
		s.Proof.Add(binary...)
		s.Stack.Push(binary[0], binary)
	}
	s.images[literal.Variable()] = representative ^ literal&1
	s.report.Substituted++
}

// rewriteWith puts its substitute into the clauses of one literal.
func (s *Simplifier) rewriteWith(literal dense.Literal) {
	for _, entry := range s.containing(literal) {
		rewritten := s.scratch.resolvents[:0]
		for _, old := range s.literals(entry.clause) {
			rewritten = append(rewritten, old.Substituted(s.images))
		}
		s.scratch.resolvents = rewritten
		s.rewritten(s.literals(entry.clause))
		s.supersede(entry.clause, rewritten)
	}
}
