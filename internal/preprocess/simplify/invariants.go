package simplify

import (
	"slices"

	"github.com/racesat/racesat/internal/base/checked"
	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/sat/dense"
)

// What a checked build asserts. No check counts ticks or changes what a pass sees.
const (
	countsAgree    checked.Violation = "a literal's count is that of its live clauses"
	listsAgree     checked.Violation = "a literal's occurrence list has each of its live clauses once, with its signature"
	garbageAgrees  checked.Violation = "the garbage is the words of the removed clauses"
	clausesClean   checked.Violation = "a stored clause has two or more literals, and no variable twice"
	onlyActive     checked.Violation = "no live clause has an eliminated or substituted variable"
	onlyUnassigned checked.Violation = "no new clause has an assigned variable, and no live clause a propagated one"
	unitsAgree     checked.Violation = "the assigned variables are those of the units"
	marksClean     checked.Violation = "no literal is marked between passes"
	frozenStay     checked.Violation = "a frozen variable is neither eliminated nor substituted"
	premisesLive   checked.Violation = "a clause is logged before those that it rests on are dropped"
	droppedOnce    checked.Violation = "a clause is dropped once"
	allResolved    checked.Violation = "an elimination resolves all clauses of its variable"
	productWhole   checked.Violation = "each resolvent on an added variable is a live clause"
)

// checkWhenDue is checkAll, once the passes have done about as much work as it takes.
func (s *Simplifier) checkWhenDue() {
	if checked.Enabled && s.work.Ticks() >= s.checkDue {
		s.checkAll()
		s.checkDue = s.work.Ticks() + int64(len(s.arena))
	}
}

// checkAll asserts what holds between passes. After a refutation nothing is kept up.
func (s *Simplifier) checkAll() {
	if s.refuted {
		return
	}
	checked.That(!slices.Contains(s.marks, true), marksClean)
	s.checkVariables()
	s.checkClauses()
	if s.connected {
		s.checkOccurrences()
	}
}

func (s *Simplifier) checkVariables() {
	assigned := 0
	for variable, image := range s.images {
		literal := dense.Positive(uint32(variable))
		if image != literal {
			checked.That(!s.frozen(uint32(variable)), frozenStay)
			checked.That(!s.Occurs(uint32(variable)), onlyActive)
		}
		checked.That(s.values[literal] == -s.values[literal.Not()], unitsAgree)
		assigned += int(dense.Bit(s.values[literal] != dense.Unknown))
	}
	checked.That(assigned == len(s.units), unitsAgree)
	for place, unit := range s.units {
		checked.That(s.values[unit] == dense.True, unitsAgree)
		checked.That(place >= s.propagated || !s.Occurs(unit.Variable()), onlyUnassigned)
	}
}

func (s *Simplifier) checkClauses() {
	counts, words := make([]uint32, len(s.counts)), 0
	lastEnd := make([]uint32, len(s.images)) // by variable: the live words up to its last clause
	for clause := range s.live() {
		literals := s.literals(clause)
		words += headerWords + len(literals)
		checked.That(len(literals) >= 2, clausesClean)
		for _, literal := range literals {
			checked.That(lastEnd[literal.Variable()] != uint32(words), clausesClean)
			lastEnd[literal.Variable()] = uint32(words)
			counts[literal]++
		}
	}
	checked.That(slices.Equal(counts, s.counts), countsAgree)
	checked.That(words+s.garbage == len(s.arena), garbageAgrees)
}

// checkOccurrences compares sums of hashes, as searching the lists would take quadratic time.
func (s *Simplifier) checkOccurrences() {
	hash := func(entry occurrence) uint64 { return random.Mix(uint64(entry.clause+1)<<32 | uint64(entry.signature)) }
	sums := make([]uint64, len(s.counts))
	for clause := range s.live() {
		own := hash(occurrence{clause, signatureOf(s.literals(clause))})
		for _, literal := range s.literals(clause) {
			sums[literal] += own
		}
	}
	for literal, sum := range sums {
		for _, entry := range s.occurrences.Of(dense.Literal(literal)) {
			if !s.header(entry.clause).removed {
				sum -= hash(entry)
			}
		}
		checked.That(sum == 0, listsAgree)
	}
}

// checkActive asserts that the literals may go into a new clause.
func (s *Simplifier) checkActive(literals []dense.Literal) {
	for _, literal := range literals {
		checked.That(s.images[literal.Variable()] == dense.Positive(literal.Variable()), onlyActive)
		checked.That(s.values[literal] == dense.Unknown, onlyUnassigned)
	}
}

func (s *Simplifier) checkPremise(clause reference) {
	checked.That(!s.header(clause).removed, premisesLive)
}

// checkAntecedents runs once a variable's resolvents are logged.
func (s *Simplifier) checkAntecedents(variable uint32) {
	for sign, antecedents := range s.scratch.antecedents {
		for _, antecedent := range antecedents {
			s.checkPremise(antecedent.clause)
		}
		checked.That(len(antecedents) == int(s.counts[dense.Positive(variable)^dense.Literal(sign)]), allResolved)
	}
}

// checkProduct asserts that a chosen literal completes every matched remainder, which is
// what lets a proof add the clauses of the new variable.
func (a *adder) checkProduct(literal dense.Literal) {
	completed := map[uint32]bool{}
	for _, edge := range a.byLiteral.Of(literal) {
		completed[edge.to] = completed[edge.to] || !a.header(edge.clause).removed
	}
	for _, remainder := range a.matched {
		checked.That(completed[remainder], productWhole)
	}
}
