package drat

import (
	"context"
	"errors"
	"fmt"
	"math"
)

// step is an addition or a deletion that the backward pass must undo.
type step struct {
	clause reference
	pivot  literal // a lemma's first literal; noLiteral for a deletion
	place  place
}

// addInput adds a clause of the formula.
func (c *checker) addInput(numbers []int32) {
	c.report.clauses++
	for _, number := range numbers {
		if number == 0 || number == math.MinInt32 {
			c.err = fmt.Errorf("clause %d of the formula: %d is not a literal", c.report.clauses, number)
			return
		}
	}
	c.add(numbers)
}

// forward applies steps, unchecked, until propagation conflicts.
func (c *checker) forward(p *parser) error {
	c.report.binary = p.binary
	if errors.Is(p.err, context.Canceled) || errors.Is(p.err, context.DeadlineExceeded) {
		return p.err
	}
	if name := foreignFormat(p.buffer[p.position:]); name != "" {
		return refuseFormat(name)
	}
	for c.conflict == noClause && c.err == nil {
		err := p.next()
		switch {
		case errors.Is(err, errEndOfProof):
			return fmt.Errorf("%w: it ends after %d lemmas without a conflict", ErrRejected, c.report.Lemmas)
		case err != nil:
			return err
		case p.deletion:
			c.report.deletions++
			c.remove(p.numbers)
		case len(p.numbers) == 0:
			c.report.Lemmas++
			return fmt.Errorf("%w: %s: the empty lemma \"0\" does not follow by unit propagation",
				ErrRejected, p.place.describe(p.binary))
		default:
			c.addLemma(p.numbers, p.place)
		}
	}
	return c.err
}

func (c *checker) addLemma(numbers []int32, at place) {
	c.report.Lemmas++
	if c.witness.number == 0 && hasWitness(numbers) {
		c.witness = at
	}
	if clause := c.add(numbers); clause != noClause {
		c.record(step{clause: clause, pivot: c.current[0], place: at})
	} else if c.err == nil {
		c.report.duplicates++
	}
}

// record adds a step. Blocks of bounded size spare a long proof the copying.
func (c *checker) record(s step) {
	const blockSize = 1 << 12
	if len(c.steps) == 0 {
		c.steps = append(c.steps, nil)
	} else if len(c.steps[len(c.steps)-1]) == blockSize {
		c.steps = append(c.steps, make([]step, 0, blockSize))
	}
	last := &c.steps[len(c.steps)-1]
	*last = append(*last, s)
}

// add makes a clause live. It returns noClause for a further copy of a live
// clause, and after a failure.
func (c *checker) add(numbers []int32) reference {
	hash, tautology := c.setCurrent(numbers)
	index := c.findCurrent(hash)
	if s := &c.table.slots[index]; s.clause != noClause {
		if s.spares < math.MaxUint32 {
			s.spares++
		}
		return noClause
	}
	if !extend(c, &c.others.lists, len(c.values)-len(c.others.lists)) {
		return noClause
	}
	clause := c.store()
	if clause == noClause {
		return noClause
	}
	c.fillSlot(index, hash, clause)
	if tautology {
		c.arena[clause] |= flagTautology
	} else {
		c.activate(clause)
	}
	return clause
}

// activate lets a new clause take part in propagation, unless it is satisfied.
func (c *checker) activate(clause reference) {
	literals := c.literals(clause)
	open := 0
	for index, l := range literals {
		switch c.values[l] {
		case isTrue:
			return
		case unassigned:
			literals[index], literals[open] = literals[open], l
			open++
		case isFalse:
		}
	}
	c.arena[clause+openWord] = literal(open)
	switch open {
	case 0:
		c.conflict = clause
	case 1:
		start := len(c.trail)
		c.assign(literals[0], clause)
		c.conflict = c.propagate(start)
		for _, l := range c.trail[start:] {
			c.arena[c.reasons[l.variable()]] |= flagReason
		}
	default:
		c.attach(&c.others, clause)
	}
}

// remove deletes one copy of a clause. Its watches go when they are next met.
func (c *checker) remove(numbers []int32) {
	hash, _ := c.setCurrent(numbers)
	index := c.findCurrent(hash)
	switch s := &c.table.slots[index]; {
	case s.clause == noClause:
		c.report.AbsentDeletions++
	case s.spares > 0:
		s.spares--
	case len(c.current) == 1 || c.has(s.clause, flagReason):
		c.report.unitDeletions++
	default:
		c.arena[s.clause] |= flagDeleted
		c.record(step{clause: s.clause})
		c.table.free(index)
	}
}
