package drat

// watch is an entry in the list of one of a clause's two watched literals.
//
// Watches are removed lazily. A retracted lemma is known by its reference
// alone, which is at or above the limit; a deleted clause, or one that has moved
// to the core lists, is known by its flags.
type watch struct {
	blocker literal // while it is true, the clause needs no visit
	tagged  uint32  // twice the reference, plus one if only two literals are open
}

func (w watch) clause() reference { return reference(w.tagged >> 1) }
func (w watch) binary() bool      { return w.tagged&1 != 0 }

// attach watches the first two literals of a clause, if two are open.
func (c *checker) attach(lists [][]watch, clause reference) {
	open := c.open(clause)
	if open < 2 {
		return
	}
	tagged := uint32(clause) << 1
	if open == 2 {
		tagged |= 1
	}
	first, second := c.arena[clause+headerWords], c.arena[clause+headerWords+1]
	lists[first] = append(lists[first], watch{second, tagged})
	lists[second] = append(lists[second], watch{first, tagged})
}

// growWatchLists doubles the number of literals that can be watched.
func (c *checker) growWatchLists() {
	count := 2 * len(c.values)
	c.others = append(make([][]watch, 0, count), c.others...)[:count]
	c.core = make([][]watch, count) // empty until the backward pass
}

// rebuildWatches sheds the watches of deleted clauses, which would otherwise
// be doubled when those clauses are restored.
func (c *checker) rebuildWatches() {
	for l := range c.others {
		c.others[l] = c.others[l][:0]
	}
	for clause := firstClause; int(clause) < len(c.arena) && c.spend(1); clause = c.after(clause) {
		if !c.has(clause, flagDeleted) {
			c.attach(c.others, clause)
		}
	}
}
