// Package drat checks DRAT and LRAT proofs of unsatisfiability. The solver's proofs are
// tested against it, so it shares no code with the solver.
//
// hinted.go explains how LRAT is checked. For DRAT, the method is backward checking with core-first propagation, after Heule,
// Hunt and Wetzler. A forward pass applies the proof's steps unchecked until
// unit propagation conflicts, and marks the clauses behind that conflict as the
// core. A backward pass undoes the steps one by one and checks each lemma of
// the core against the clauses that were live before it, which marks more
// clauses. A lemma must follow by reverse unit propagation (RUP), or be a
// resolution asymmetric tautology (RAT) on its first literal. Propagation tries
// core clauses first, which keeps the core, and so the work, small.
//
// Clauses form a multiset: a second copy only raises a count, and needs no
// check. A deletion is ignored when the clause is absent, is a unit, or is the
// reason for a literal that propagation has fixed. A clause that is kept this
// way stays live for every purpose, as a RAT candidate too, so the checker
// verifies the proof that lacks those deletions.
//
// Since reasons are never deleted, the fixed literals only grow in the forward
// pass, and a literal that is fixed when a clause arrives stays fixed for that
// clause's whole life. A clause that arrives satisfied is therefore never
// watched, and propagation never looks at the literals that arrive false.
package drat

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
)

// ErrRejected is wrapped by the error for a well-formed proof that does not
// refute the formula.
var ErrRejected = errors.New("proof rejected")

// ErrFormat is wrapped by the error for a proof that seems to be in another format.
// It overrides [ErrRejected], which is wrapped too if the proof also reads as DRAT.
var ErrFormat = errors.New("which is not read; only DRAT, DRUP and LRAT proofs are")

// Report counts what a check did. Steps after the first conflict are not read.
type Report struct {
	Lemmas          int // additions read from the proof
	AbsentDeletions int // deletions ignored because the clause was not live
	Checked         int // lemmas that the refutation needs, each one verified

	binary        bool // the proof is in the binary format
	clauses       int  // clauses read from the formula
	duplicates    int  // lemmas that repeat a live clause
	deletions     int  // deletions read from the proof, ignored ones included
	unitDeletions int  // deletions ignored because the clause was a unit or a reason
	ratLemmas     int  // checked lemmas that are RAT but not RUP
	coreClauses   int  // clauses of the formula that the refutation needs
}

// Check returns nil only if the proof refutes the formula. The formula yields
// clauses of DIMACS literals without the closing zero, and may reuse its slice.
// The proof is DRAT or LRAT, binary or text, told apart by content.
//
// A well-formed proof that fails gives an error that wraps [ErrRejected]. A
// malformed one gives another error, with the place and the cause. Once ctx
// ends, Check returns its error, though it cannot interrupt a blocked Read.
func Check[L ~int32](ctx context.Context, formula iter.Seq[[]L], proof io.Reader) (Report, error) {
	return CheckOn(ctx, formula, proof, 1)
}

// CheckOn is Check with so many goroutines for an LRAT proof.
func CheckOn[L ~int32](ctx context.Context, formula iter.Seq[[]L], proof io.Reader, workers int) (Report, error) {
	if err := ctx.Err(); err != nil {
		return Report{}, err
	}
	p := newParser(ctx, proof)
	if p.isHinted() {
		return checkHinted(ctx, formula, p, workers)
	}
	c := newChecker(ctx)
	var numbers []int32
	for clause := range formula {
		numbers = numbers[:0]
		for _, number := range clause {
			numbers = append(numbers, int32(number))
		}
		c.addInput(numbers)
		if c.err != nil || c.conflict != noClause {
			break
		}
	}
	err := c.verify(p)
	if errors.Is(err, ErrRejected) && c.witness.number != 0 {
		err = fmt.Errorf("%s: a lemma repeats its first literal, so %w (read as DRAT, %w)",
			c.witness.describe(c.report.binary), refuseFormat("DPR or DSR"), err)
	}
	return c.report, err
}

// checker holds the state of one check.
type checker struct {
	ctx    context.Context
	err    error // why the work stopped early; nothing is accepted once it is set
	ticks  int   // work since the last look at ctx
	report Report

	variables variableMap
	arena     []literal   // every clause ever added, in order of arrival
	table     clauseTable // the live clauses by content; forward pass only
	steps     [][]step    // the proof's steps that changed the live clauses
	conflict  reference   // the clause that ended the forward pass
	witness   place       // of the first lemma that seems to have one

	firstLemma reference // clauses below it come from the formula
	limit      reference // the backward pass has undone the clauses from here on

	values    []truth     // by literal
	reasons   []reference // by variable; noClause for an assumption
	justified []bool      // by variable: all the reasons behind it are in the core
	trail     []literal
	core      watchPool // watches of core clauses; backward pass only
	others    watchPool // watches of the remaining clauses

	current     []literal // the clause being added or deleted
	inCurrent   []bool    // by literal
	stack       []reference
	occurrences occurrenceIndex
}

func newChecker(ctx context.Context) *checker {
	const firstWords, firstSlots = 1024, 64 // both grow
	c := &checker{ctx: ctx, limit: maxArena, arena: make([]literal, firstClause, firstWords)}
	c.table.slots = make([]slot, firstSlots)
	c.variables.names = []int32{0} // keeps variable 0 free to mean "none"
	c.addVariable()
	return c
}

// verify runs both passes on the loaded formula.
func (c *checker) verify(p *parser) error {
	c.firstLemma = reference(len(c.arena))
	if c.err == nil && c.conflict == noClause {
		if err := c.forward(p); err != nil {
			return err
		}
	}
	if c.err != nil {
		return c.err
	}
	return c.backward()
}

// ticksPerPoll is about a millisecond of work when every tick misses the cache.
const ticksPerPoll, literalsPerTick = 1 << 14, 64

// spend counts work and reports whether to go on.
func (c *checker) spend(ticks int) bool {
	c.ticks += ticks
	return c.ticks < ticksPerPoll || c.poll()
}

func (c *checker) poll() bool {
	if c.err == nil {
		c.err = c.ctx.Err()
	}
	if c.err != nil {
		return false
	}
	c.ticks = 0
	return true
}
