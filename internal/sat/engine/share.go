package engine

import (
	"cmp"
	"slices"

	"github.com/racesat/racesat/internal/base/checked"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/exchange"
	"github.com/racesat/racesat/internal/sat/proof"
)

// publish logs a derived clause, offers it to the other workers if it is good
// enough, and returns its ownership as flags.
func (e *Engine) publish(clause []dense.Literal, glue int) flags {
	worthSharing := e.link.Port != nil && len(clause) <= e.options.ShareSize && (len(clause) <= 2 || glue <= e.options.ShareGlue)
	if e.proof == nil && !worthSharing {
		return flags(proof.Owned)
	}
	outer := e.outerClause(clause)
	e.proof.Add(outer...)
	if !worthSharing {
		return flags(proof.Owned)
	}
	message := e.message(outer, glue)
	taken := e.link.Port.Offer(message)
	if !taken {
		return flags(proof.Owned)
	}
	e.Exported++
	if message.Private {
		e.proof.Share(outer, e.member.size)
	} else {
		e.proof.Share(outer, e.link.Port.Holders())
	}
	return flags(proof.Shared)
}

func (e *Engine) message(outer []dense.Literal, glue int) exchange.Clause {
	private := e.options.PrivateFrom > 0 && slices.Max(outer).Variable() >= e.options.PrivateFrom
	return exchange.Clause{Literals: outer, Glue: glue, Private: private}
}

// send lets the others see what was offered. A clause is in the proof before anyone else
// can use it (Fleury and Biere's Gimsatul).
func (e *Engine) send() {
	e.proof.Flush()
	e.link.Port.Send()
}

// logDrop logs that a clause of inner literals is no longer used.
func (e *Engine) logDrop(clause []dense.Literal, ownership proof.Ownership) {
	if e.proof != nil {
		e.proof.Drop(e.outerClause(clause), ownership)
	}
}

// proveUnits logs the root's literals, which must outlive their reasons. A whole crew
// comes to the same ones, so only its leader tells the others.
func (e *Engine) proveUnits() {
	for ; e.provenUnits < e.rootSize(); e.provenUnits++ {
		switch unit := e.trail[e.provenUnits:][:1]; {
		case e.variable(unit[0]).reason == decided:
		case e.member.follows():
			e.proof.Add(e.outerClause(unit)...)
		default:
			e.publish(unit, 0)
		}
	}
}

// importClauses takes in the others' clauses until one has something to propagate.
func (e *Engine) importClauses() {
	for e.link.Port.Unread() && e.propagated == len(e.trail) && !e.refuted {
		e.importClause(e.link.Port.Next())
	}
}

func (e *Engine) importClause(shared exchange.Clause) {
	if checked.Enabled {
		e.proof.CheckHeld(shared.Literals)
	}
	e.ticks += 4 + int64(len(shared.Literals))
	fellow := shared.Crew != 0 && shared.Crew == e.member.crew
	// A leader may name new variables just before it hands them over, in facts that it hands over too.
	early := shared.Private && int(slices.Max(shared.Literals).Variable()) >= len(e.numbering.inner)
	repeated := e.link.Port.Repeats(shared)
	if early || repeated {
		e.proof.Drop(shared.Literals, proof.Shared)
		return
	}
	clause, usable, changed := e.translate(shared.Literals)
	if !usable || len(clause) > 2 && e.reencoded() && !fellow || len(clause) == 2 && e.hasBinary(clause[0], clause[1]) {
		e.proof.Drop(shared.Literals, proof.Shared)
		return
	}
	ownership := proof.Shared
	if changed && e.proof != nil {
		e.proof.Add(e.outerClause(clause)...)
		e.proof.Drop(shared.Literals, proof.Shared)
		ownership = proof.Owned
	}
	e.Imported++
	if e.link.Port.Audited() {
		e.link.Port.Took(e.outerClause(clause))
	}
	if shared.Glue == 0 && fellow && e.member.leads() {
		e.insert(clause, flags(ownership), 0) // it will subsume the clause that a follower has shortened
		return
	}
	// The clause has yet to prove itself here, so it starts short of life. Vivifying it is
	// left to its sender, or every worker would do the same work.
	e.insert(clause, learned|vivified|1<<lifeShift|flags(ownership), cmp.Or(shared.Glue, len(clause))+1)
}

// reencoded reports whether added variables have changed the formula much. The others'
// clauses then lead conflicts around them, and undo what they are for.
func (e *Engine) reencoded() bool { return e.Added > int64(len(e.numbering.inner))/4 }

func (e *Engine) hasBinary(first, second dense.Literal) bool {
	length := func(literal dense.Literal) int { return len(e.watches.Of(literal)) + len(e.table.Of(literal)) }
	if length(first) > length(second) {
		first, second = second, first
	}
	e.ticks += int64(length(first) / 8)
	return e.holdsBinary(first, second)
}

func (e *Engine) holdsBinary(first, second dense.Literal) bool {
	return slices.Contains(e.watches.Of(first), watch{blocker: second}) || slices.Contains(e.table.Of(first), second)
}

// insert adds a clause in the middle of the search, backtracking no further than
// its watches need. If the clause is a conflict, that is resolved. The
// clause has no literal assigned at the root.
func (e *Engine) insert(clause []dense.Literal, kind flags, glue int) {
	if len(clause) < 2 {
		e.backtrack(0)
		e.addUnwatched(clause, kind, glue)
		return
	}
	e.moveBestWatchFirst(clause)
	e.moveBestWatchFirst(clause[1:])
	first, second := clause[0], clause[1]
	why := e.attach(clause, kind, glue)
	if e.value(second) != dense.False {
		return
	}
	level := e.variable(second).level
	if e.value(first) == dense.True && e.variable(first).level <= level {
		return
	}
	e.backtrack(level)
	if e.value(first) == dense.Unknown {
		e.assign(first, why)
		return
	}
	e.conflict = conflict{pair: [2]dense.Literal{first, second}}
	if !why.binary() {
		e.conflict.clause = reference(why)
	}
	e.resolveConflict()
}

// moveBestWatchFirst prefers the earliest true literal, then an unassigned one,
// then the latest false one.
func (e *Engine) moveBestWatchFirst(literals []dense.Literal) {
	best, bestRank := 0, int64(-1)
	for index, literal := range literals {
		value := int64(e.value(literal))
		if rank := (value+1)<<32 - value*int64(e.variable(literal).position); rank > bestRank {
			best, bestRank = index, rank
		}
	}
	literals[0], literals[best] = literals[best], literals[0]
}
