package breaking

import "github.com/racesat/racesat/internal/sat/dense"

// uncover removes what an encoding adds to a symmetric problem. General variable
// elimination would not do: its outcome depends on its order, so it destroys
// symmetry. Each of these steps treats all like cases alike.
func (b *breaker) uncover() {
	b.simplify()
	for _, step := range [...]func() bool{b.joinLinks, b.dropBlocked, b.eliminateBinaryOnly, b.mergeDuplicates} {
		if !b.running() || !step() || !b.running() {
			continue
		}
		// A resolvent that has lost a repeated literal propagates more than its parents do.
		if b.Proof != nil {
			b.logClauses()
		}
		b.simplify()
	}
}

// isLink reports whether the literal and its negation occur once each.
func (b *breaker) isLink(literal dense.Literal) bool {
	return len(b.clauses.With(literal)) == 1 && len(b.clauses.With(literal.Not())) == 1
}

// joinLinks resolves on links, which restores clauses that were cut into pieces.
func (b *breaker) joinLinks() bool {
	first := dense.Literal(0)
	for first < b.literals() && !b.isLink(first) {
		first += 2
	}
	if first == b.literals() {
		return false
	}
	used := make([]bool, b.clauses.Len())
	b.rewrite(used, func(clause []dense.Literal) []dense.Literal {
		kept := 0
		for next := 0; next < len(clause); next++ {
			literal := clause[next]
			if !b.isLink(literal) || used[b.clauses.With(literal.Not())[0]] {
				clause[kept], kept = literal, kept+1
				continue
			}
			piece := b.clauses.With(literal.Not())[0]
			used[piece] = true
			b.removed.Push(literal.Not(), b.clauses.Clause(piece))
			b.removed.PushUnit(literal)
			for _, other := range b.clauses.Clause(piece) {
				if other != literal.Not() {
					clause = append(clause, other)
				}
			}
			b.Meter.Charge(10)
		}
		return clause[:kept]
	})
	return true
}
