package engine

import (
	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/base/radix"
	"github.com/racesat/racesat/internal/sat/dense"
)

// Vivification makes a clause's literals false one by one and propagates. An
// early conflict, or a literal that gets a value by itself, shows that part of
// the clause is enough (Piette, Hamadi and Saïs; for learned clauses, Luo and
// others). Frequent literals go first, and clauses that start alike follow each
// other, so that most decisions are already in place, as in CaDiCaL.
type vivifier struct {
	counts     []uint32 // by literal, among the candidates
	candidates []radix.Pair
	sorted     []radix.Pair
}

// vivify gives four tenths of a budget to each of the two tiers, and one to the clauses
// that are not learned. What one leaves goes to the next.
func (e *Engine) vivify(budget int64) {
	core, middle, start := max(e.tiers.core, 2), max(e.tiers.middle, 3), e.ticks
	learnedWithin := func(above, upTo uint8) func(reference) bool {
		return func(clause reference) bool {
			h := e.header(clause)
			return h.is(learned) && h.glue > above && h.glue <= upTo && h.life() > 0
		}
	}
	e.vivifyAll(e.store.firstLearned, learnedWithin(0, core), start+budget*4/10)
	e.vivifyAll(e.store.firstLearned, learnedWithin(core, middle), start+budget*8/10)
	original := func(clause reference) bool { return !e.header(clause).is(learned) && e.isMine(e.literals(clause)) }
	e.vivifyAll(firstClause, original, max(start+budget*9/10, e.ticks+budget/10))
}

func (e *Engine) vivifyAll(start reference, wanted func(reference) bool, limit int64) {
	if e.refuted || e.stopped || e.ticks >= limit {
		return
	}
	for _, candidate := range e.vivifyCandidates(start, wanted, limit-e.ticks) {
		if !e.proceedUntil(limit) {
			break
		}
		e.vivifyClause(reference(candidate.Payload()))
	}
	e.retract(0)
}

// vivifyCandidates lists the wanted clauses that have not had their turn, no more
// than the budget could reach. When all have had it, they get another next time.
func (e *Engine) vivifyCandidates(start reference, wanted func(reference) bool, budget int64) []radix.Pair {
	const leastClauseTicks = 20
	v := &e.vivifier
	v.counts = pages.Extend(v.counts[:0], len(e.values), 0)
	candidates := v.candidates[:0]
	for clause, header := range e.clausesFrom(start) {
		if !header.is(vivified) && wanted(clause) {
			candidates = append(candidates, radix.NewPair(0, uint32(clause)))
			for _, literal := range e.literals(clause) {
				v.counts[literal]++
			}
			if int64(len(candidates)) > budget/leastClauseTicks {
				break
			}
		}
	}
	if len(candidates) == 0 {
		for clause, header := range e.clausesFrom(start) {
			if wanted(clause) {
				header.flags &^= vivified
			}
		}
	}
	// Two stable sorts order the clauses by their two most frequent literals.
	for place := 1; place >= 0; place-- {
		for index, candidate := range candidates {
			leaders := [2]uint32{^uint32(0), ^uint32(0)}
			for _, literal := range e.literals(reference(candidate.Payload())) {
				rank := v.rank(literal)
				leaders = [2]uint32{min(leaders[0], rank), min(leaders[1], max(leaders[0], rank))}
			}
			candidates[index] = radix.NewPair(leaders[place], candidate.Payload())
		}
		e.sorter.Sort(candidates)
	}
	v.candidates = candidates
	return candidates
}

// rank is lower for a more frequent literal. The literal's low bits break ties.
func (v *vivifier) rank(literal dense.Literal) uint32 {
	const countBits, tieBits = 14, 18
	return ^(min(v.counts[literal], 1<<countBits-1)<<tieBits | uint32(literal)&(1<<tieBits-1))
}

func (e *Engine) vivifyClause(clause reference) {
	e.header(clause).flags |= vivified
	original := *e.header(clause)
	sorted := e.vivifier.sorted[:0]
	for _, literal := range e.literals(clause) {
		if e.value(literal) == dense.Unknown || e.variable(literal).level > 0 {
			sorted = append(sorted, radix.NewPair(e.vivifier.rank(literal), uint32(literal)))
		} else if e.value(literal) == dense.True {
			e.discard(clause)
			return
		}
	}
	e.sorter.Sort(sorted)
	e.vivifier.sorted = sorted
	e.ticks += 2 + int64(len(sorted))

	implied, consistent := e.falsify(sorted)
	var falsified []dense.Literal // when the shorter clause is
	switch {
	case !consistent:
		falsified = e.conflictLiterals()
		e.traceDecisions(falsified)
	case implied == dense.None:
		falsified = e.literals(clause)
		e.traceDecisions(falsified)
	default:
		falsified = e.reasonClause(implied)
		e.traceDecisions([]dense.Literal{implied})
		e.analysis.clause = append(e.analysis.clause, implied)
	}
	switch shorter := e.analysis.clause; {
	case len(shorter) < int(original.size):
		e.hint(shorter, falsified)
		e.Vivified++
		e.discard(clause)
		e.addAtRoot(shorter, original.flags, min(len(shorter)-1, int(original.glue)))
	case implied != dense.None && original.is(learned) && e.variable(implied).reason != reason(clause):
		e.discard(clause) // the others propagate as much
	case !consistent:
		e.retract(e.level() - 1)
	}
}

// falsify decides against the literals in turn, reusing the levels in place,
// until one of them turns out true or propagation fails.
func (e *Engine) falsify(literals []radix.Pair) (implied dense.Literal, consistent bool) {
	level := uint32(0)
	for _, pair := range literals {
		literal := dense.Literal(pair.Payload())
		if level < e.level() && e.decisionOf(level+1) == literal.Not() {
			level++
			continue
		}
		if e.value(literal) == dense.False && e.variable(literal).level <= level {
			continue
		}
		e.retract(level)
		if e.value(literal) == dense.True {
			return literal, true
		}
		level++
		e.decide(literal.Not())
		if !e.propagate() {
			return dense.None, false
		}
	}
	e.retract(level)
	return dense.None, true
}
