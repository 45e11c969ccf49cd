package simplify

import (
	"math"
	"slices"

	"github.com/racesat/racesat/internal/base/checked"
	"github.com/racesat/racesat/internal/sat/dense"
)

// Past these sizes an elimination is slow to try and seldom helps the search. The
// figures, and the order of cheapness, are those of Biere's Kissat.
const (
	occurrenceLimit = 2000
	resolventLimit  = 100
)

// An antecedent is a clause of the variable being eliminated.
type antecedent struct {
	clause reference
	gate   bool // it is part of the variable's definition
}

// eliminateAll replaces variables by the resolvents of their clauses, cheapest
// first, where that adds at most growth clauses (Eén and Biere's bounded variable
// elimination). A pure literal is the case without resolvents.
func (s *Simplifier) eliminateAll(growth int, limit int64) (complete bool) {
	if !s.Proceed() {
		return false
	}
	s.candidates.Extend(len(s.images))
	for variable := range uint32(len(s.images)) {
		s.candidates.Set(variable, s.cheapness(variable))
		if s.Occurs(variable) {
			s.candidates.Push(variable)
		}
	}
	s.eliminating = true
	for !s.candidates.Empty() && s.work.Ticks() < limit && s.Proceed() {
		s.work.Count(5)
		// Scores are only refreshed here when they have worsened.
		variable := s.candidates.Top()
		if now := s.cheapness(variable); now < s.candidates.Score(variable) {
			s.candidates.Set(variable, now)
			continue
		}
		s.candidates.Pop()
		if !s.Occurs(variable) || s.frozen(variable) {
			continue
		}
		worthwhile := s.resolveAll(variable, growth)
		if worthwhile {
			s.eliminate(variable)
			s.subsumeQueued()
			s.compact(0)
		}
	}
	s.eliminating = false
	return s.candidates.Empty()
}

// eliminationPays tries a sample of the variables, without removing any.
func (s *Simplifier) eliminationPays(growth int) bool {
	const oneIn, leastPercent = 64, 10
	sampled := func(variable uint32) bool { return variable*golden < math.MaxUint32/oneIn }
	s.disconnect()
	defer s.disconnect()
	s.occurrences.Extend(len(s.counts))
	for clause := range s.live() {
		if !s.spend(1) {
			return false
		}
		for _, literal := range s.literals(clause) {
			if sampled(literal.Variable()) {
				s.occurrences.Push(literal, occurrence{clause: clause})
			}
		}
	}
	tried, removable := 0, 0
	for variable := range uint32(len(s.images)) {
		if sampled(variable) && s.Occurs(variable) && s.Proceed() {
			occurrences := int(s.counts[2*variable] + s.counts[2*variable+1])
			worthwhile := s.resolveAll(variable, growth)
			tried, removable = tried+occurrences, removable+occurrences*int(dense.Bit(worthwhile))
		}
	}
	return 100*removable >= leastPercent*tried
}

func (s *Simplifier) cheapness(variable uint32) float64 {
	positive, negative := float64(s.counts[2*variable]), float64(s.counts[2*variable+1])
	return -(positive*negative + positive + negative)
}

// reconsider gives another chance to a variable that has lost a clause.
func (s *Simplifier) reconsider(variable uint32) {
	if !s.eliminating || s.images[variable] == dense.None {
		return
	}
	s.candidates.Set(variable, s.cheapness(variable))
	if !s.candidates.Contains(variable) {
		s.candidates.Push(variable)
	}
}

// resolveAll leaves the variable's clauses in scratch.antecedents and their resolvents,
// each closed by dense.None, in scratch.resolvents. It gives up if they are too many.
func (s *Simplifier) resolveAll(variable uint32, growth int) bool {
	pivot := dense.Positive(variable)
	positive, negative := int(s.counts[pivot]), int(s.counts[pivot.Not()])
	if positive > 0 && negative > 0 && positive+negative > occurrenceLimit {
		return false
	}
	longest := 0
	for sign := range s.scratch.antecedents {
		antecedents := s.scratch.antecedents[sign][:0]
		for _, entry := range s.containing(pivot ^ dense.Literal(sign)) {
			antecedents = append(antecedents, antecedent{clause: entry.clause})
			longest = max(longest, int(s.header(entry.clause).size))
		}
		s.scratch.antecedents[sign] = antecedents
	}
	s.work.Count(int64(positive + negative))
	s.scratch.resolvents, s.scratch.parents = s.scratch.resolvents[:0], s.scratch.parents[:0]
	if positive == 0 || negative == 0 {
		return true
	}
	// A long clause may only have tautologies for resolvents. Short of being the output of a
	// wide gate, that is too unlikely to read the clause again for each of its literals.
	if longest > resolventLimit+positive+negative {
		return false
	}
	defined := false
	if positive*negative > 1 {
		defined = s.findDefinition(pivot)
	}
	room := positive + negative + growth
	for _, first := range s.scratch.antecedents[0] {
		// With a definition, resolvents of two clauses outside it follow from the rest.
		room = s.resolveWith(first.clause, pivot, defined && !first.gate, room)
		if room < 0 {
			return false
		}
	}
	return !s.literalsBounded || len(s.scratch.resolvents) <= s.antecedentWords()
}

// resolveWith appends the resolvents of one clause that has the pivot. It returns how many
// more there is room for, which is negative once they are too many or one is too long.
func (s *Simplifier) resolveWith(clause reference, pivot dense.Literal, gateOnly bool, room int) int {
	literals := s.literals(clause)
	s.mark(literals, true)
	defer s.mark(literals, false)
	for _, other := range s.scratch.antecedents[1] {
		if gateOnly && !other.gate {
			continue
		}
		size := s.resolve(literals, s.literals(other.clause), pivot)
		room -= min(size, 1)
		if room < 0 || size > resolventLimit {
			return -1
		}
	}
	return room
}

// antecedentWords measures the variable's clauses as scratch.resolvents would hold them.
func (s *Simplifier) antecedentWords() (words int) {
	for _, antecedents := range s.scratch.antecedents {
		for _, antecedent := range antecedents {
			words += 1 + int(s.header(antecedent.clause).size)
		}
	}
	return words
}

// resolve appends the resolvent of a marked clause with the pivot and another
// with its negation. It returns the size, or zero for a tautology.
func (s *Simplifier) resolve(marked, other []dense.Literal, pivot dense.Literal) int {
	resolvents := s.scratch.resolvents
	start := len(resolvents)
	s.work.Count(1 + int64(len(other)/4))
	for _, literal := range other {
		switch {
		case literal == pivot.Not() || s.marks[literal]:
		case s.marks[literal.Not()]:
			return 0
		default:
			resolvents = append(resolvents, literal)
		}
	}
	s.scratch.resolvents = append(appendWithout(resolvents, marked, pivot), dense.None)
	if s.Proof.Hinting() {
		s.scratch.parents = append(s.scratch.parents, [...][]dense.Literal{marked, other})
	}
	return len(s.scratch.resolvents) - start - 1
}

// eliminate carries out what resolveAll prepared.
func (s *Simplifier) eliminate(variable uint32) {
	s.images[variable] = dense.None
	start, parents := 0, s.scratch.parents
	for end, literal := range s.scratch.resolvents {
		if literal == dense.None {
			if len(parents) > 0 {
				s.premise(parents[0][0]...)
				s.premise(parents[0][1]...)
				parents = parents[1:]
			}
			s.deriveCleaned(s.scratch.resolvents[start:end])
			start = end + 1
		}
	}
	if checked.Enabled {
		s.checkAntecedents(variable)
	}
	s.remember(variable)
	for _, antecedents := range s.scratch.antecedents {
		for _, antecedent := range antecedents {
			s.remove(antecedent.clause)
		}
	}
}

// remember stacks the variable's clauses. To extend a model, those of one sign are
// enough, or their part of its definition: the variable takes the other value unless
// one of those forces it (as in Eén and Sörensson's MiniSat).
func (s *Simplifier) remember(variable uint32) {
	bySign := s.scratch.antecedents
	isGate := func(antecedent antecedent) bool { return antecedent.gate }
	defined := slices.ContainsFunc(bySign[0], isGate) || slices.ContainsFunc(bySign[1], isGate)
	smaller := dense.Literal(dense.Bit(len(bySign[1]) < len(bySign[0])))
	for sign, antecedents := range bySign {
		for _, antecedent := range antecedents {
			if s.Stack.Restorable || dense.Literal(sign) == smaller && (antecedent.gate || !defined) {
				s.Stack.Push(dense.Positive(s.Outer[variable])^dense.Literal(sign), s.outer(s.literals(antecedent.clause)))
			}
		}
	}
	if !s.Stack.Restorable {
		s.Stack.PushUnit(dense.Positive(s.Outer[variable]) ^ smaller ^ 1)
	}
}
