package branch

import (
	"iter"
	"math/bits"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/weighted/task"
)

// An item is a clause's place in the weights: a unit's is its literal, then comes a table of all
// binary clauses, and then the longer ones. A clause is gone when it weighs nothing.
type item = int32

// clauses is what is left of the problem at a node. A model costs the cost, and the weight of the
// clauses that it makes false.
type clauses struct {
	cost     int64
	literals int
	words    int // of a set of literals

	weights     []int64
	partners    []uint64 // by literal: the set with which it has a binary clause
	firstLong   item
	longs       [][]dense.Literal
	cells       []dense.Literal // of the long clauses that resolution has made
	occurrences [][]item        // by literal: its long clauses

	values []dense.Value // by literal
	free   []uint64      // the literals of open variables, but for those that a bound has made true
	trail  []dense.Literal
	log    []change
	visits int
}

type change struct {
	item item
	by   int64
}

// A mark is a state to go back to.
type mark struct {
	cost                     int64
	trail, log, longs, cells int
}

func (c *clauses) load(t *task.Task, hard int64) {
	c.literals = 2 * t.Hard.Variables()
	c.words, c.firstLong = (c.literals+63)/64, item(c.literals*(c.literals+1))
	c.weights, c.partners = make([]int64, c.firstLong), make([]uint64, c.literals*c.words)
	c.occurrences, c.values, c.free = make([][]item, c.literals), make([]dense.Value, c.literals), make([]uint64, c.words)
	for literal := range dense.Literal(c.literals) {
		c.free[literal/64] |= 1 << (literal % 64)
	}
	for clause := range t.Hard.Clauses() {
		c.add(clause, hard)
	}
	for _, term := range t.Units() {
		c.addUnit(term.Literal.Not(), int64(term.Weight))
	}
	for term, clause := range t.SoftClauses() {
		c.add(clause, int64(term.Weight))
	}
	c.log, c.visits = nil, len(c.weights)/8+4*t.Size()
}

func (c *clauses) pair(first, second dense.Literal) item {
	return item(c.literals)*item(min(first, second)+1) + item(max(first, second))
}

func (c *clauses) add(clause []dense.Literal, weight int64) {
	switch len(clause) {
	case 1:
		c.addUnit(clause[0], weight)
	case 2:
		c.addBinary(clause[0], clause[1], weight)
	default:
		for _, literal := range clause {
			c.occurrences[literal] = append(c.occurrences[literal], item(len(c.weights)))
		}
		c.longs, c.weights = append(c.longs, clause), append(c.weights, weight)
	}
}

func (c *clauses) addTernary(first, second, third dense.Literal, weight int64) {
	c.cells = append(c.cells, first, second, third)
	c.add(c.cells[len(c.cells)-3:], weight)
}

// addUnit cancels what it can against the opposite unit.
func (c *clauses) addUnit(literal dense.Literal, weight int64) {
	both := min(weight, c.weights[literal.Not()])
	c.cost += both
	c.change(item(literal.Not()), -both)
	c.change(item(literal), weight-both)
}

// addBinary resolves it with the clauses that differ in one sign.
func (c *clauses) addBinary(first, second dense.Literal, weight int64) {
	for range 2 {
		other := c.pair(first, second.Not())
		if both := min(weight, c.weights[other]); both > 0 {
			c.change(other, -both)
			c.addUnit(first, both)
			weight -= both
		}
		first, second = second, first
	}
	c.change(c.pair(first, second), weight)
}

func (c *clauses) change(clause item, by int64) {
	if by != 0 {
		c.log = append(c.log, change{clause, by})
		c.shift(clause, by)
	}
}

// shift is change without a record.
func (c *clauses) shift(clause item, by int64) {
	before := c.weights[clause]
	c.weights[clause] += by
	c.visits++
	if int(clause) >= c.literals && clause < c.firstLong && (before == 0 || before+by == 0) {
		first, second := int(uint32(clause)/uint32(c.literals))-1, int(uint32(clause)%uint32(c.literals))
		c.partners[first*c.words+second/64] ^= 1 << (second % 64)
		c.partners[second*c.words+first/64] ^= 1 << (first % 64)
	}
}

// freePartners yields those that are free when their turn comes.
func (c *clauses) freePartners(literal dense.Literal) iter.Seq[dense.Literal] {
	return func(yield func(dense.Literal) bool) {
		for index, word := range c.partners[int(literal)*c.words:][:c.words] {
			for word &= c.free[index]; word != 0; word &= word - 1 {
				if !yield(dense.Literal(64*index + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

func (c *clauses) assign(literal dense.Literal) {
	c.values[literal], c.values[literal.Not()] = dense.True, dense.False
	c.free[literal/64] &^= 3 << (literal & 62)
	c.trail = append(c.trail, literal)
	c.cost += c.weights[literal.Not()]
	for other := range c.freePartners(literal.Not()) {
		c.addUnit(other, c.weights[c.pair(literal.Not(), other)])
	}
	for _, clause := range c.occurrences[literal] {
		c.change(clause, -c.weights[clause])
	}
	for _, clause := range c.occurrences[literal.Not()] {
		if c.weights[clause] > 0 {
			c.shorten(clause)
		}
	}
	c.visits += 8 + len(c.occurrences[literal]) + 2*len(c.occurrences[literal.Not()])
}

// shorten moves a clause to the table once only two of its literals are open.
func (c *clauses) shorten(clause item) {
	var open [3]dense.Literal
	count := 0
	for _, literal := range c.longs[clause-c.firstLong] {
		if c.values[literal] == dense.Unknown {
			open[count] = literal
			count++
			if count == len(open) {
				return
			}
		}
	}
	weight := c.weights[clause]
	c.change(clause, -weight)
	c.addBinary(open[0], open[1], weight)
}

func (c *clauses) mark() mark {
	return mark{c.cost, len(c.trail), len(c.log), len(c.longs), len(c.cells)}
}

func (c *clauses) undo(to mark) {
	for index := len(c.log) - 1; index >= to.log; index-- {
		c.shift(c.log[index].item, -c.log[index].by)
	}
	for _, clause := range c.longs[to.longs:] {
		for _, literal := range clause {
			c.occurrences[literal] = c.occurrences[literal][:len(c.occurrences[literal])-1]
		}
	}
	for _, literal := range c.trail[to.trail:] {
		c.values[literal], c.values[literal.Not()] = dense.Unknown, dense.Unknown
		c.free[literal/64] |= 3 << (literal & 62)
	}
	c.cost, c.trail, c.log = to.cost, c.trail[:to.trail], c.log[:to.log]
	c.longs, c.cells, c.weights = c.longs[:to.longs], c.cells[:to.cells], c.weights[:int(c.firstLong)+to.longs]
}
