package breaking

import (
	"slices"

	"github.com/racesat/racesat/internal/base/radix"
	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/sat/dense"
)

// mergeDuplicates identifies literals that occur in the same clauses but for themselves.
// They are copies of one definition: a model stays one if both become their conjunction.
func (b *breaker) mergeDuplicates() (merged bool) {
	images := make([]dense.Literal, b.clauses.Variables())
	for variable := range images {
		images[variable] = dense.Positive(uint32(variable))
	}
	// A variable has duplicates in one sign only, as merging changes the other's clauses.
	taken := make([]bool, b.literals())
	pairs := b.contexts()
	var classes [][]dense.Literal // the kept literal first
	for first, index := 0, 1; index < len(pairs); index++ {
		if pairs[index].Key() != pairs[first].Key() {
			first = index
			continue
		}
		kept, duplicate := dense.Literal(pairs[first].Payload()), dense.Literal(pairs[index].Payload())
		if kept == duplicate.Not() || taken[kept.Not()] || taken[duplicate.Not()] || !b.areDuplicates(kept, duplicate) {
			continue
		}
		if !taken[kept] {
			classes = append(classes, []dense.Literal{kept})
		}
		classes[len(classes)-1] = append(classes[len(classes)-1], duplicate)
		taken[kept], taken[duplicate], merged = true, true, true
		images[duplicate.Variable()] = kept ^ duplicate&1
		b.removed.Push(duplicate, []dense.Literal{duplicate, kept.Not()})
		b.removed.Push(duplicate.Not(), []dense.Literal{duplicate.Not(), kept})
	}
	if merged && b.Proof != nil {
		b.proveMerges(classes)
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

func (b *breaker) areDuplicates(one, other dense.Literal) bool {
	for _, number := range b.clauses.With(one) {
		b.scratch = append(b.scratch[:0], b.clauses.Clause(number)...)
		b.scratch[slices.Index(b.scratch, one)] = other
		if !b.Meter.Charge(3+len(b.scratch)) || !b.clauses.Has(b.scratch) {
			return false
		}
	}
	return len(b.clauses.With(one)) == len(b.clauses.With(other))
}
