package engine

import (
	"math"
	"slices"

	"github.com/racesat/racesat/internal/sat/binaries"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/proof"
	"github.com/racesat/racesat/internal/sat/simplifier"
)

// So many ticks of search pay for one of simplification, after a round that
// removed a fair part of the variables and after one that did not.
const (
	searchPerFruitfulTick  = 5
	searchPerFruitlessTick = 20
)

// size measures the clauses, for budgets.
func (e *Engine) size() int64 {
	return int64(len(e.arena) + len(e.watches.Items) + len(e.table.Others))
}

// scaleToInterval scales ticks for a profile that asks to simplify sooner or later than is usual.
func (e *Engine) scaleToInterval(ticks int64) int64 {
	const usualInterval = 2000
	return ticks * min(e.options.SimplifyInterval, 2*usualInterval) / usualInterval
}

// paced shortens a wait by the crew's pace.
func (e *Engine) paced(wait int64) int64 { return int64(math.Ceil(float64(wait) / e.member.pace())) }

func (e *Engine) timeToSimplify() bool {
	return e.Conflicts >= e.schedule.simplify.due && e.options.SimplifyInterval > 0 && !e.member.follows() &&
		e.searchTicks() >= max(e.schedule.simplifyAfter, e.scaleToInterval(leastPerWord*e.size()))
}

// simplify hands the clauses that are not learned to a Simplifier, and rebuilds the
// engine around what comes back. That costs a few passes over the formula, and in
// return the variables and clauses are packed tight again. Simplifying during the search
// is Järvisalo, Heule and Biere's inprocessing.
func (e *Engine) simplify() {
	defer e.postpone(&e.schedule.simplify, e.paced(e.options.SimplifyInterval))
	size, variables := e.size(), len(e.variables)
	if e.overMemoryWith(simplifierBytesPerWord*size + simplifierBytesPerVariable*int64(variables)) {
		return
	}
	before := e.ticks
	e.collect()
	e.proveUnits()
	frozen := e.frozenVariables()
	s := e.loadSimplifier(frozen)
	e.keepOnlyLearned()
	sweeping := e.runSimplifier(s, size)
	if s.Refuted() {
		e.refute()
		return
	}
	e.rebuild(s, frozen)
	e.ticks += size
	rate := int64(searchPerFruitfulTick)
	if len(e.variables) > variables-variables/fruitfulRound-1 {
		rate = searchPerFruitlessTick
	}
	e.schedule.simplifyAfter = before - e.schedule.sideTicks + e.paced(e.scaleToInterval(rate*(e.ticks-before-sweeping)))
}

// frozenVariables tells those that simplification must leave.
func (e *Engine) frozenVariables() func(variable uint32) bool {
	n := &e.numbering
	assumed := make([]bool, len(e.variables))
	for _, assumption := range slices.Concat(e.assumptions, e.link.Clause) {
		if assumption == someOfClause {
			continue
		}
		if literal := e.inner(assumption); literal < alwaysTrue {
			assumed[literal.Variable()] = true
		}
	}
	return func(variable uint32) bool {
		return int(variable) < len(assumed) && assumed[variable] || n.statuses[n.outer[variable]]&frozen != 0
	}
}

func (e *Engine) loadSimplifier(frozen func(variable uint32) bool) simplifier.Simplifier {
	s := e.options.NewSimplifier(simplifier.Setting{
		Outer:            e.numbering.outer,
		ExpectedClauses:  len(e.watches.Items)/4 + e.table.Len(),
		ExpectedLiterals: int(min(reference(len(e.arena)), e.store.firstLearned)) + len(e.table.Others),
		Frozen:           frozen,
		Fresh:            e.addVariable,
		Stack:            &e.removed,
		Proof:            e.proof,
		Spend: func(ticks int64) bool {
			e.ticks += ticks
			return e.proceed()
		},
	})
	for index := range e.trail {
		s.Add(e.trail[index:index+1], proof.Owned)
	}
	for first, second := range e.binaries() {
		s.Add([]dense.Literal{first, second}, proof.Owned)
	}
	for clause, header := range e.clausesFrom(firstClause) {
		if !header.is(learned) {
			s.Add(e.literals(clause), header.ownership())
		}
	}
	return s
}

// addVariable declares a variable that only this engine and its crew know.
func (e *Engine) addVariable() (outer uint32, available bool) {
	outer = uint32(len(e.numbering.inner))
	if outer == MaxVariables {
		return 0, false
	}
	named := e.proof.AddVariable()
	if !named {
		return 0, false
	}
	e.declareAdded(1)
	return outer, true
}

func (e *Engine) declareAdded(count int64) {
	if e.Added == 0 && count > 0 {
		e.options.PrivateFrom = uint32(len(e.numbering.inner))
	}
	e.Added += count
	e.Declare(len(e.numbering.inner)+int(count), 0)
}

// rebuild replaces the clauses by the Simplifier's, and carries the learned ones over.
func (e *Engine) rebuild(s simplifier.Simplifier, frozen func(variable uint32) bool) {
	old := e.leaveBehind()
	kept, images := e.survivors(s, frozen)
	e.renumber(kept, images)
	e.takeClauses(s, old, images)
	if e.member.leads() && !e.refuted {
		e.bequeath(kept, images)
	}
	e.carryLearned(old)
	e.connect()
	e.theory.reset()
}

// takeClauses fills the arena and the table.
func (e *Engine) takeClauses(s simplifier.Simplifier, old *former, images []dense.Literal) {
	// A Simplifier that was stopped may have left a variable that is gone in a clause.
	gone := func(literal dense.Literal) bool {
		return images[literal.Variable()] >= alwaysTrue || s.Image(literal) != literal
	}
	isPair := func(clause []dense.Literal) bool { return len(clause) == 2 && !gone(clause[0]) && !gone(clause[1]) }
	pairs, words := 0, len(old.arena)
	for clause := range s.Clauses() {
		if isPair(clause) {
			pairs++
		} else {
			words += headerWords + len(clause)
		}
	}
	e.resetArena(words)
	if e.options.tabled || binaries.Pays(pairs, len(e.variables)) {
		e.table = binaries.New(len(e.variables), func(yield func(dense.Literal, dense.Literal) bool) {
			for clause := range s.Clauses() {
				if isPair(clause) && !yield(clause[0].Substituted(images), clause[1].Substituted(images)) {
					return
				}
			}
		})
	}
	e.store.binaries = make([]dense.Literal, 0, 2*(pairs-e.table.Len()))
	for clause, ownership := range s.Clauses() {
		if e.table.Len() == 0 || !isPair(clause) {
			e.carry(old, clause, header{flags: flags(ownership)})
		}
	}
}

// offerEquality shares what the Simplifier found. The proof has the steps from one
// substitute to the next, and gets the short cut.
func (e *Engine) offerEquality(literal, image dense.Literal) {
	for negated := range dense.Literal(2) {
		e.publish([]dense.Literal{literal ^ negated, image.Not() ^ negated}, 0)
	}
}

// survivors lists the inner variables that stay, and maps every old one to its new
// literal, a constant, or absent.
func (e *Engine) survivors(s simplifier.Simplifier, frozen func(variable uint32) bool) (kept []uint32, images []dense.Literal) {
	images = make([]dense.Literal, len(e.variables))
	for variable := range uint32(len(images)) {
		literal := dense.Positive(variable)
		switch value := s.Value(literal); {
		case s.Image(literal) != literal:
			e.numbering.statuses[e.numbering.outer[variable]] |= stacked
		case value != dense.Unknown:
			images[variable] = dense.WithValue(alwaysTrue.Variable(), value)
			if e.value(literal) == dense.Unknown {
				e.link.Port.Offer(e.message(e.outerClause([]dense.Literal{dense.WithValue(variable, value)}), 0))
			}
		case s.Occurs(variable) || frozen(variable):
			images[variable] = dense.Positive(uint32(len(kept)))
			kept = append(kept, variable)
		default:
			images[variable] = absent
		}
	}
	for variable := range uint32(len(images)) {
		if image := s.Image(dense.Positive(variable)); image == dense.None {
			images[variable] = absent
		} else if image != dense.Positive(variable) {
			images[variable] = image.Substituted(images)
			e.offerEquality(dense.Positive(variable), image)
		}
	}
	return kept, images
}
