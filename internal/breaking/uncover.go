package breaking

import (
	"slices"

	"github.com/racesat/racesat/internal/dense"
	"github.com/racesat/racesat/internal/radix"
	"github.com/racesat/racesat/internal/random"
)

// uncover removes what an encoding adds to a symmetric problem. General variable
// elimination would not do: its outcome depends on its order, so it destroys
// symmetry. Each of these steps treats all like cases alike.
func (b *breaker) uncover() {
	b.settle()
	for _, step := range [...]func() bool{b.joinLinks, b.dropBlocked, b.bypassRelays, b.mergeTwins} {
		if b.going() && step() && b.going() {
			b.settle()
		}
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

// mergeTwins identifies literals that occur in the same clauses but for themselves.
// They are copies of one definition: a model stays one if both become their conjunction.
func (b *breaker) mergeTwins() (merged bool) {
	images := make([]dense.Literal, b.clauses.Variables())
	for variable := range images {
		images[variable] = dense.Positive(uint32(variable))
	}
	// A variable has twins in one sign only, as merging changes the other's clauses.
	taken := make([]bool, b.literals())
	pairs := b.contexts()
	for first, index := 0, 1; index < len(pairs); index++ {
		if pairs[index].Key() != pairs[first].Key() {
			first = index
			continue
		}
		kept, twin := dense.Literal(pairs[first].Payload()), dense.Literal(pairs[index].Payload())
		if kept == twin.Not() || taken[kept.Not()] || taken[twin.Not()] || !b.areTwins(kept, twin) {
			continue
		}
		taken[kept], taken[twin], merged = true, true, true
		images[twin.Variable()] = kept ^ twin&1
		b.removed.Push(twin, []dense.Literal{twin, kept.Not()})
		b.removed.Push(twin.Not(), []dense.Literal{twin.Not(), kept})
	}
	if merged {
		b.rewrite(make([]bool, b.clauses.Len()), func(clause []dense.Literal) []dense.Literal {
			for index, literal := range clause {
				clause[index] = literal.Substituted(images)
			}
			return clause
		})
	}
	return merged
}

// contexts sorts the literals by a hash of the other literals of their clauses.
func (b *breaker) contexts() (pairs []radix.Pair) {
	hashes := make([]uint32, b.literals())
	for number := range b.clauses.Len() {
		clause, sum := b.clauses.Clause(number), uint64(0)
		for _, literal := range clause {
			sum += random.Mix(uint64(literal))
		}
		for _, literal := range clause {
			hashes[literal] += uint32(random.Mix(sum - random.Mix(uint64(literal))))
		}
		b.Meter.Charge(len(clause) / 2)
	}
	for literal := range b.literals() {
		if len(b.clauses.With(literal)) > 0 {
			pairs = append(pairs, radix.NewPair(hashes[literal], uint32(literal)))
		}
	}
	new(radix.Sorter).Sort(pairs)
	b.Meter.Charge(2 * len(pairs))
	return pairs
}

func (b *breaker) areTwins(one, other dense.Literal) bool {
	for _, number := range b.clauses.With(one) {
		b.scratch = append(b.scratch[:0], b.clauses.Clause(number)...)
		b.scratch[slices.Index(b.scratch, one)] = other
		if !b.Meter.Charge(3+len(b.scratch)) || !b.clauses.Has(b.scratch) {
			return false
		}
	}
	return len(b.clauses.With(one)) == len(b.clauses.With(other))
}

func (b *breaker) mark(literals []dense.Literal, mark bool) {
	for _, literal := range literals {
		b.marks[literal] = mark
	}
}
