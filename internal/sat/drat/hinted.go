package drat

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"sync"
	"sync/atomic"
)

// An LRAT proof names, for each lemma, the clauses that refute its negation, so it is checked
// forwards and without a search, and only the live clauses are held. It is read in batches. A
// batch's lemmas are all entered first, each with the steps at which it comes and goes. After that
// they can be checked in any order, and are, on every core, while the next batch is read.

// A batch has about so many numbers, and a goroutine takes so many of its steps at a time.
const batchNumbers, stepsPerTake = 1 << 18, 64

type hintedStep struct {
	place    place
	name     int64 // a lemma's number
	deletion bool
	// Places in the batch's numbers: the literals, and then the hints or the clauses to delete.
	start, middle, end int

	literals []literal
	partners int // the live clauses with the negation of its first literal
}

type batch struct {
	steps   []hintedStep
	numbers []int64
	first   int64 // the time of the first step
	err     error // why no step follows, if none does

	taken  atomic.Int64
	lock   sync.Mutex
	failed int // the first step that is wrong, if fault is set
	fault  error
}

type hintedChecker struct {
	clauses   clauseStore
	variables variableMap
	binary    bool
	report    Report
	judges    []*judge
}

func checkHinted[L ~int32](ctx context.Context, formula iter.Seq[[]L], p *parser, workers int) (Report, error) {
	c := &hintedChecker{binary: p.binary, variables: variableMap{names: []int32{0}}}
	for range max(workers, 1) {
		c.judges = append(c.judges, &judge{hintedChecker: c})
	}
	var numbers []int64
	for clause := range formula {
		numbers = numbers[:0]
		for _, number := range clause {
			if number == 0 || number == math.MinInt32 {
				return c.report, fmt.Errorf("clause %d of the formula: %d is not a literal", len(c.clauses.inputs)+1, number)
			}
			numbers = append(numbers, int64(number))
		}
		c.clauses.addInput(c.translate(numbers))
		if len(c.clauses.inputs)%ticksPerPoll == 0 && ctx.Err() != nil {
			return c.report, ctx.Err()
		}
	}
	err := c.verify(ctx, p)
	return c.report, err
}

func (c *hintedChecker) translate(numbers []int64) []literal {
	literals := c.clauses.allocate(len(numbers))
	for index, number := range numbers {
		literals[index] = c.variables.literalOf(int32(number))
	}
	return c.clauses.distinct(literals, len(c.variables.names))
}

func (c *hintedChecker) verify(ctx context.Context, p *parser) error {
	current, next := &batch{first: 1}, &batch{}
	p.readBatch(current)
	for {
		c.enter(current)
		var others sync.WaitGroup
		for _, j := range c.judges[1:min(len(c.judges), 1+len(current.steps)/stepsPerTake)] {
			others.Go(func() { j.check(current) })
		}
		if current.err == nil {
			p.readBatch(next)
		}
		c.judges[0].check(current)
		others.Wait()
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case current.fault != nil:
			return current.fault
		case errors.Is(current.err, errRefuted):
			c.report.Checked = c.report.Lemmas
			return nil
		case errors.Is(current.err, errEndOfProof):
			return fmt.Errorf("%w: it ends after %d lemmas without the empty clause", ErrRejected, c.report.Lemmas)
		case current.err != nil:
			return current.err
		}
		next.first = current.first + int64(len(current.steps))
		current, next = next, current
	}
}

// enter applies a batch's steps, unchecked.
func (c *hintedChecker) enter(b *batch) {
	b.taken.Store(0)
	c.clauses.reserve(len(b.steps), b.first)
	for index := range b.steps {
		s, now := &b.steps[index], b.first+int64(index)
		if s.deletion {
			for _, name := range b.numbers[s.middle:s.end] {
				if !c.clauses.remove(name, now) {
					c.report.AbsentDeletions++
				}
			}
			continue
		}
		if c.clauses.find(s.name, now) != nil {
			b.steps, b.err = b.steps[:index], c.reject(s, "a live clause has that number already")
			return
		}
		c.report.Lemmas++
		s.literals = c.translate(b.numbers[s.start:s.middle])
		if len(s.literals) > 0 {
			s.partners = c.clauses.occurrences[s.literals[0].negation()]
		}
		c.clauses.add(s.name, s.literals, now)
	}
}

func (c *hintedChecker) reject(s *hintedStep, cause string) error {
	return fmt.Errorf("%w: %s: lemma %d: %s", ErrRejected, s.place.describe(c.binary), s.name, cause)
}
