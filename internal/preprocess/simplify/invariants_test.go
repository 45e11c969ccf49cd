//go:build checked

package simplify

import (
	"testing"

	"github.com/racesat/racesat/internal/base/checked"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/proof"
	"github.com/racesat/racesat/internal/sat/removal"
	"github.com/racesat/racesat/internal/sat/simplifier"
)

func clauseOf(numbers ...int) (clause []dense.Literal) {
	for _, number := range numbers {
		clause = append(clause, dense.Positive(uint32(max(number, -number)-1))^dense.Literal(dense.Bit(number < 0)))
	}
	return clause
}

// connected has each of 1, 2 and 3 with each of 4, 5 and 6, and one longer clause.
// Variable 8 is frozen, and 9 is in no clause.
func connected() *Simplifier {
	s := New(simplifier.Setting{
		Outer:  []uint32{0, 1, 2, 3, 4, 5, 6, 7, 8},
		Frozen: func(variable uint32) bool { return variable == 7 },
		Stack:  &removal.Stack{},
		Spend:  func(int64) bool { return true },
	})
	for pair := range 9 {
		s.Add(clauseOf(1+pair/3, 4+pair%3), proof.Owned)
	}
	s.Add(clauseOf(-1, -4, 7), proof.Owned)
	s.connect()
	return s
}

func TestFaultsBreakInvariants(t *testing.T) {
	const first = reference(0) // 1 or 4
	one, nine := clauseOf(1)[0], clauseOf(9)[0]
	for name, test := range map[string]struct {
		fault func(s *Simplifier)
		want  checked.Violation
	}{
		"none":                          {func(*Simplifier) {}, ""},
		"count too high":                {func(s *Simplifier) { s.counts[one]++ }, countsAgree},
		"occurrence lost":               {func(s *Simplifier) { s.occurrences.Truncate(one, 2) }, listsAgree},
		"clause listed twice":           {func(s *Simplifier) { s.list(first) }, listsAgree},
		"wrong signature":               {func(s *Simplifier) { s.occurrences.Of(one)[0].signature = 0 }, listsAgree},
		"garbage miscounted":            {func(s *Simplifier) { s.garbage++ }, garbageAgrees},
		"tautology stored":              {func(s *Simplifier) { s.derive(clauseOf(2, -2)) }, clausesClean},
		"substituted without rewriting": {func(s *Simplifier) { s.substitute(one, nine) }, onlyActive},
		"eliminated variable returns": {func(s *Simplifier) {
			s.images[nine.Variable()] = dense.None
			s.derive(clauseOf(1, 9))
		}, onlyActive},
		"unit skipped": {func(s *Simplifier) {
			s.derive(clauseOf(1))
			s.propagated++
		}, onlyUnassigned},
		"unit overwritten": {func(s *Simplifier) {
			s.derive(clauseOf(9))
			s.derive(clauseOf(-9))
		}, onlyUnassigned},
		"value without a unit": {func(s *Simplifier) { s.values[nine], s.values[nine.Not()] = dense.True, dense.False }, unitsAgree},
		"mark left":            {func(s *Simplifier) { s.marks[one] = true }, marksClean},
		"frozen variable eliminated": {func(s *Simplifier) {
			s.resolveAll(7, 0)
			s.eliminate(7)
		}, frozenStay},
		"dropped twice": {func(s *Simplifier) {
			s.remove(first)
			s.remove(first)
		}, droppedOnce},
		"dropped before its shorter form": {func(s *Simplifier) {
			s.remove(first)
			s.supersede(first, clauseOf(1))
		}, premisesLive},
		"dropped before its resolvents": {func(s *Simplifier) {
			s.resolveAll(0, 0)
			s.remove(first)
			s.eliminate(0)
		}, premisesLive},
		"clause left unresolved": {func(s *Simplifier) {
			s.resolveAll(0, 0)
			s.derive(clauseOf(1, 9))
			s.eliminate(0)
		}, allResolved},
		"hole in a product": {func(s *Simplifier) {
			a := &adder{Simplifier: s, remainderIndex: s.indexRemainders()}
			a.extend()
			a.choose(one)
			s.remove(first)
			a.replace(nine)
		}, productWhole},
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				failure := recover()
				if got, _ := failure.(checked.Violation); got != test.want || got == "" && failure != nil {
					t.Errorf("got %v, want %q", failure, test.want)
				}
			}()
			s := connected()
			test.fault(s)
			s.checkAll()
		})
	}
}

func TestRunChecksInvariants(t *testing.T) {
	defer func() {
		if failure := recover(); failure != marksClean {
			t.Errorf("got %v, want %q", failure, marksClean)
		}
	}()
	s := connected()
	s.marks[clauseOf(9)[0]] = true
	s.Run(simplifier.Effort{})
}
