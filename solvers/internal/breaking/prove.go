package breaking

import (
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/proof"
	"github.com/racesat/racesat/solvers/internal/automorphism"
)

// DRAT has no rule for symmetry, but it can apply one (Heule, Hunt and Wetzler). For each rival of
// the literal to fix, the variables that a symmetry moves are defined anew: as their images if
// the rival is true, and else as they were. The clauses hold of the new variables too, and the
// argument goes on with those. After the last rival the literal is true. No variable of the
// input is ever a pivot, so the other workers' lemmas in the same proof do no harm.

// copies is the formula as the proof has it.
type copies struct {
	names   []uint32 // the log's variable for each of the formula's
	clauses *automorphism.Clauses
	scope   proof.Scope
	images  []dense.Literal // by variable: its literal in the log while a symmetry is applied, or None
	clause  []dense.Literal
}

func (c *copies) named(clause []dense.Literal) []dense.Literal {
	c.clause = dense.AppendRenamed(c.clause[:0], clause, c.names)
	return c.clause
}

// logClauses puts the clauses into the proof, in the place of those that it had.
func (b *breaker) logClauses() {
	c := &b.copies
	if c.names == nil {
		c.scope.Log, c.images = b.Proof, slices.Repeat([]dense.Literal{dense.None}, b.clauses.Variables())
		for variable := range uint32(b.clauses.Variables()) {
			c.names = append(c.names, variable)
		}
	}
	if c.clauses == b.clauses {
		return
	}
	for number := 0; number < int(b.clauses.Len()) && b.Meter.Charge(6); number++ {
		b.Proof.Add(c.named(b.clauses.Clause(uint32(number)))...)
	}
	for number := 0; c.clauses != nil && number < int(c.clauses.Len()) && b.Meter.Charge(6); number++ {
		b.Proof.Forget(c.named(c.clauses.Clause(uint32(number))))
	}
	c.clauses = b.clauses
}

// proveFix logs the candidate's literal as a unit, unless a rival's symmetry is not found.
func (b *breaker) proveFix(finder *automorphism.Finder, c candidate, orbits *automorphism.Orbits, swaps []automorphism.Permutation) bool {
	some := []dense.Literal{c.literal} // of which one is true
	for _, rival := range c.rivals {
		if rival != c.literal && orbits.Same(rival, c.literal) {
			some = append(some, rival)
		}
	}
	if !b.needed(some) {
		return false
	}
	known := map[dense.Literal]automorphism.Permutation{}
	for _, swap := range swaps {
		if place := slices.IndexFunc(swap, func(move automorphism.Move) bool { return move.From == c.literal }); place >= 0 {
			known[swap[place].To] = swap
		}
	}
	for _, rival := range some[1:] {
		if known[rival] == nil {
			known[rival] = finder.Map(c.literal, rival, automorphism.Sparse)
		}
		if known[rival] == nil {
			return false
		}
	}
	b.logClauses()
	if b.running() {
		b.copies.scope.Add(b.copies.named(some)...)
	}
	for ; len(some) > 1 && b.running(); some = some[:len(some)-1] {
		b.applyIf(some[len(some)-1], known[some[len(some)-1]], some[:len(some)-1])
	}
	return b.running()
}

// applyIf applies a symmetry that takes the first of some literals to the rival, one of which is true.
func (b *breaker) applyIf(rival dense.Literal, moves automorphism.Permutation, some []dense.Literal) {
	c, steps := &b.copies, proof.Scope{Log: b.Proof}
	condition := rival.Renamed(c.names)
	var touched []uint32
	for _, move := range moves {
		if move.From.Sign() == dense.True {
			c.images[move.From.Variable()] = steps.Choice(condition, move.To.Renamed(c.names), move.From.Renamed(c.names))
		}
		touched = append(touched, b.clauses.With(move.From)...)
	}
	slices.Sort(touched)
	touched = slices.Compact(touched)
	b.Meter.Charge(30 * (len(moves) + len(touched)))
	// Without the condition the old clause gives the new one, and with it the old image does.
	var moved []dense.Literal
	carry := func(clause []dense.Literal) []dense.Literal {
		moved = append(moved[:0], condition)
		for _, literal := range clause {
			if c.images[literal.Variable()] == dense.None {
				moved = append(moved, literal.Renamed(c.names))
			} else {
				moved = append(moved, literal.Substituted(c.images))
			}
		}
		steps.Add(moved...)
		return moved[1:]
	}
	for _, number := range touched {
		b.Proof.Add(carry(b.clauses.Clause(number))...)
	}
	before := c.scope
	c.scope = proof.Scope{Log: b.Proof}
	c.scope.Add(carry(some)...)
	before.End()
	steps.End()
	for _, number := range touched {
		b.Proof.Forget(c.named(b.clauses.Clause(number)))
	}
	for _, move := range moves {
		if image := &c.images[move.From.Variable()]; *image != dense.None {
			c.names[move.From.Variable()], *image = image.Variable(), dense.None
		}
	}
}

// proveMerges gives the first literal of each class a new name, for the conjunction of them all.
// The other steps of uncover only resolve and delete.
func (b *breaker) proveMerges(classes [][]dense.Literal) {
	b.logClauses()
	c, images := &b.copies, make([]dense.Literal, b.clauses.Variables())
	for variable := range images {
		images[variable] = dense.Positive(c.names[variable])
	}
	for _, class := range classes {
		if !b.running() {
			return
		}
		steps, sign := proof.Scope{Log: b.Proof}, class[0]&1
		all := class[0].Substituted(images)
		for _, member := range class[1:] {
			all = steps.Choice(all, member.Substituted(images)^sign, all^sign) ^ sign
		}
		c.names[class[0].Variable()] = all.Variable()
		var touched []uint32
		for _, member := range class {
			images[member.Variable()] = all ^ member&1
			touched = append(append(touched, b.clauses.With(member)...), b.clauses.With(member.Not())...)
		}
		for _, number := range touched {
			c.clause = c.clause[:0]
			for _, literal := range b.clauses.Clause(number) {
				c.clause = append(c.clause, literal.Substituted(images))
			}
			(&proof.Scope{Log: b.Proof}).Add(c.clause...)
		}
		steps.End()
		b.Meter.Charge(30 * (len(class) + len(touched)))
	}
	c.clauses = nil // those in the proof have other names now, and stay
}

// concludeProof logs the empty clause, or readies the Result's Log.
func (b *breaker) concludeProof() {
	switch {
	case b.Meter.Stopped():
	case b.Refuted:
		b.Proof.Add()
	case b.Fixed > 0:
		b.logClauses()
		b.Log = b.Proof.Renamed(b.copies.names)
	}
}
