package circuit

import (
	"iter"
	"slices"

	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/base/radix"
	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/sat/dense"
)

// shortClause is a clause of three or four literals, in rising order. A missing fourth is None.
type shortClause [4]dense.Literal

func isShort(clause []dense.Literal) bool { return len(clause) == 3 || len(clause) == 4 }

func shorten(clause []dense.Literal) shortClause {
	short := shortClause{3: dense.None}
	slices.Sort(short[:copy(short[:], clause)])
	return short
}

// variables is the clause with every literal positive.
func (s shortClause) variables() shortClause {
	return shortClause{s[0] &^ 1, s[1] &^ 1, s[2] &^ 1, s[3] &^ 1}
}

func (s shortClause) size() int { return 3 + int(dense.Bit(s[3] < dense.None-1)) }

// signs has a bit for each negative literal.
func (s shortClause) signs() uint {
	return uint(s[0]&1|s[1]&1<<1|s[2]&1<<2|s[3]&1<<3) & (1<<s.size() - 1)
}

// groups yields the runs of items with equal keys. It goes by a hash of the keys,
// so a collision may split a run in two.
func groups[T, Key comparable](items []T, key func(T) Key, hash func(Key) uint64) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		order := pages.Zeros[radix.Pair](len(items))
		for index, item := range items {
			order[index] = radix.NewPair(uint32(random.Mix(hash(key(item)))), uint32(index))
		}
		new(radix.Sorter).Sort(order)
		var run []T
		for index := 0; index < len(order); {
			first := index
			index++
			if index == len(order) || order[index].Key() != order[first].Key() {
				continue // alone, it is part of no gate
			}
			run = append(run[:0], items[order[first].Payload()])
			for ; index < len(order) && key(items[order[index].Payload()]) == key(run[0]); index++ {
				run = append(run, items[order[index].Payload()])
			}
			if !yield(run) {
				return
			}
		}
	}
}
