package simplify

import (
	"slices"

	"github.com/racesat/racesat/internal/base/checked"
	"github.com/racesat/racesat/internal/base/ranking"
	"github.com/racesat/racesat/internal/sat/dense"
)

// An adder looks for literals and remainders such that each literal with each remainder
// is a clause. A new variable for the conjunction of the literals replaces that product
// of clauses by a sum (Manthey, Heule and Biere's bounded variable addition).
// Conflicts can then speak of the whole group, which shortens some proofs vastly.
type adder struct {
	*Simplifier
	*remainderIndex
	agenda    ranking.Heap // of literals, the commonest first
	chosen    []dense.Literal
	matched   []uint32 // the remainders that every chosen literal completes
	partners  []dense.Literal
	completed []int32  // by literal: how many of those it completes
	seenIn    []uint32 // by remainder: the last round that saw it
	round     uint32
}

// addVariables adds those that save more than so many clauses, until the tick count
// reaches the limit.
func (s *Simplifier) addVariables(saving int, limit int64) {
	if !s.Proceed() || len(s.arena)-s.garbage > mostIndexedWords {
		return
	}
	a := &adder{Simplifier: s, remainderIndex: s.indexRemainders()}
	a.extend()
	s.connected = false
	defer func() {
		s.connected = true
		if s.report.Added > 0 {
			s.connect()
		}
	}()
	for literal := range dense.Literal(len(s.counts)) {
		a.schedule(literal)
	}
	for !a.agenda.Empty() && s.work.Ticks() < limit && s.Proceed() {
		first := dense.Literal(a.agenda.Pop())
		a.choose(first)
		if saved(len(a.chosen), len(a.matched)) <= saving {
			continue
		}
		outer, available := s.Fresh()
		if !available {
			return
		}
		fresh := s.grow(outer)
		a.extend()
		a.replace(fresh)
		for _, literal := range [...]dense.Literal{first, fresh, fresh.Not()} {
			a.schedule(literal)
		}
	}
}

func saved(literals, remainders int) int { return literals*remainders - literals - remainders }

// grow makes room for one more variable.
func (s *Simplifier) grow(outer uint32) dense.Literal {
	fresh := dense.Positive(uint32(len(s.images)))
	s.report.Added++
	if s.report.Added == 1 {
		s.Outer = slices.Clone(s.Outer)
	}
	s.Outer, s.images = append(s.Outer, outer), append(s.images, fresh)
	s.counts, s.values, s.marks = append(s.counts, 0, 0), append(s.values, dense.Unknown, dense.Unknown), append(s.marks, false, false)
	return fresh
}

func (a *adder) extend() {
	a.agenda.Extend(len(a.counts))
	a.byLiteral.Extend(len(a.counts))
	a.completed = append(a.completed, make([]int32, len(a.counts)-len(a.completed))...)
}

func (a *adder) schedule(literal dense.Literal) {
	if count := len(a.byLiteral.Of(literal)); count > 2 {
		a.agenda.Set(uint32(literal), float64(count)-float64(literal)/float64(1<<32))
		a.agenda.Push(uint32(literal))
	}
}

// markRemainders starts a round, which sees the remainders that the literal completes.
func (a *adder) markRemainders(literal dense.Literal, each func(remainder uint32)) {
	a.seenIn = append(a.seenIn, make([]uint32, len(a.examples)-len(a.seenIn))...)
	a.round++
	for _, edge := range a.liveEdges(&a.byLiteral, literal) {
		if a.seenIn[edge.to] != a.round {
			a.seenIn[edge.to] = a.round
			each(edge.to)
		}
	}
}

// choose takes in, one by one, the literal that keeps the most remainders matched,
// while that saves clauses.
func (a *adder) choose(first dense.Literal) {
	a.chosen, a.matched, a.partners = append(a.chosen[:0], first), a.matched[:0], a.partners[:0]
	a.markRemainders(first, func(remainder uint32) { a.matched = append(a.matched, remainder) })
	for _, remainder := range a.matched {
		for _, edge := range a.liveEdges(&a.byRemainder, dense.Literal(remainder)) {
			a.completed[edge.to]++
			if a.completed[edge.to] == 2 {
				a.partners = append(a.partners, dense.Literal(edge.to))
			}
		}
	}
	a.marks[first] = true
	for {
		next := a.bestPartner()
		if next == dense.None || saved(len(a.chosen)+1, int(a.completed[next])) <= saved(len(a.chosen), len(a.matched)) {
			break
		}
		a.chosen, a.marks[next] = append(a.chosen, next), true
		a.markRemainders(next, func(uint32) {})
		kept := a.matched[:0]
		for _, remainder := range a.matched {
			if a.seenIn[remainder] == a.round {
				kept = append(kept, remainder)
			} else {
				a.uncount(remainder)
			}
		}
		a.matched = kept
	}
	a.mark(a.chosen, false)
	for _, remainder := range a.matched {
		a.uncount(remainder)
	}
}

func (a *adder) uncount(remainder uint32) {
	edges := a.byRemainder.Of(dense.Literal(remainder))
	a.work.Count(1 + int64(len(edges)/8))
	for _, edge := range edges {
		a.completed[edge.to]--
	}
}

// bestPartner breaks ties by nearness, since encoders number related variables together.
func (a *adder) bestPartner() dense.Literal {
	best, bestRank := dense.None, int64(0)
	a.work.Count(1 + int64(len(a.partners)/4))
	for _, partner := range a.partners {
		distance := int64(max(partner, a.chosen[0]) - min(partner, a.chosen[0]))
		if rank := int64(a.completed[partner])<<32 - distance; rank > bestRank && !a.marks[partner] {
			best, bestRank = partner, rank
		}
	}
	return best
}

// replace adds the clauses with the new variable first, as a proof's checker needs it.
func (a *adder) replace(fresh dense.Literal) {
	add := func(clause []dense.Literal) {
		place := reference(len(a.arena))
		a.derive(clause)
		a.linkRemainders(a.remainderIndex, place, func(uint64) bool { return true })
	}
	for _, literal := range a.chosen {
		add([]dense.Literal{fresh.Not(), literal})
	}
	a.round++
	for _, remainder := range a.matched {
		example := a.examples[remainder]
		a.seenIn[remainder] = a.round
		add(appendWithout(append(a.scratch.clause[:0], fresh), a.literals(example.clause), dense.Literal(example.to)))
	}
	for _, literal := range a.chosen {
		if checked.Enabled {
			a.checkProduct(literal)
		}
		for _, edge := range a.liveEdges(&a.byLiteral, literal) {
			if int(edge.to) < len(a.seenIn) && a.seenIn[edge.to] == a.round {
				a.remove(edge.clause)
			}
		}
	}
}
