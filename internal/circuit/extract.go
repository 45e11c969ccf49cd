package circuit

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/racesat/racesat/internal/dense"
	"github.com/racesat/racesat/internal/radix"
	"github.com/racesat/racesat/internal/random"
)

// Wider gates are nearly all exactly-one constraints, which make one for each literal.
const widestAnd = 32

// Extract finds the gates in clauses that name no variable twice. It goes through
// them three times, and gives up when spend, which is told of ticks, returns false.
func Extract(variables int, clauses iter.Seq[[]dense.Literal], spend func(ticks int64) bool) *Circuit {
	c := &Circuit{Variables: variables}
	binaries := newPairs(variables, clauses, spend)
	var short []shortClause
	for clause := range clauses {
		if len(clause) == 3 || len(clause) == 4 {
			short = append(short, shorten(clause))
		}
		if len(clause) > 2 && len(clause) <= widestAnd {
			c.findAnds(clause, binaries)
		}
		if !spend(int64(len(clause))) {
			return c
		}
	}
	c.findSmallGates(short, spend)
	return c
}

// findAnds tries each literal of a clause as the output of a conjunction.
func (c *Circuit) findAnds(clause []dense.Literal, binaries *pairs) {
	var buffer [widestAnd]dense.Literal
	for _, output := range clause {
		if int(binaries.degrees[output.Not()]) < len(clause)-1 {
			continue
		}
		inputs := buffer[:0]
		for _, other := range clause {
			if other == output {
				continue
			}
			if *binaries.slot(output.Not(), other.Not()) == 0 {
				break
			}
			inputs = append(inputs, other.Not())
		}
		if len(inputs) == len(clause)-1 {
			c.add(And, output, inputs...)
		}
	}
}

// pairs is a hash set of the binary clauses.
type pairs struct {
	degrees []uint32 // by literal
	slots   []radix.Pair
}

func newPairs(variables int, clauses iter.Seq[[]dense.Literal], spend func(ticks int64) bool) *pairs {
	p, count := &pairs{degrees: make([]uint32, 2*variables)}, uint(0)
	for clause := range clauses {
		if len(clause) == 2 {
			p.degrees[clause[0]]++
			p.degrees[clause[1]]++
			count++
		}
		if !spend(1) {
			break
		}
	}
	p.slots = make([]radix.Pair, 1<<bits.Len(count+count/2))
	for clause := range clauses {
		if len(clause) == 2 && count > 0 {
			count--
			*p.slot(clause[0], clause[1]) = keyOf(clause[0], clause[1])
		}
		if !spend(1) {
			break
		}
	}
	return p
}

func keyOf(first, second dense.Literal) radix.Pair {
	return radix.NewPair(uint32(max(first, second)), uint32(min(first, second)))
}

// slot holds the clause, or is zero and the place for it. Clauses on neighbouring
// variables get neighbouring slots, since they tend to be looked up together.
func (p *pairs) slot(first, second dense.Literal) *radix.Pair {
	key, mask := keyOf(first, second), uint64(len(p.slots)-1)
	for place := random.Mix(uint64(key)&^(7<<32|7)) + random.Mix(uint64(key))&7; ; place++ {
		if slot := &p.slots[place&mask]; *slot == 0 || *slot == key {
			return slot
		}
	}
}

// shortClause is a clause of three or four literals, in rising order. A missing fourth is None.
type shortClause [4]dense.Literal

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
		order := make([]radix.Pair, len(items))
		for index, item := range items {
			order[index] = radix.NewPair(uint32(random.Mix(hash(key(item)))), uint32(index))
		}
		new(radix.Sorter).Sort(order)
		var run []T
		for index := 0; index < len(order); {
			first := index
			if index++; index == len(order) || order[index].Key() != order[first].Key() {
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
