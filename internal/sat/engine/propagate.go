package engine

import (
	"slices"

	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/dense"
)

// A watch carries another literal of its clause. While that blocker is true the
// clause is not visited (Chu, Harwood and Stuckey); a binary clause is its blocker.
type watch struct {
	blocker dense.Literal
	clause  reference
}

func (w watch) binary() bool { return w.clause == 0 }

// conflict is a clause whose literals are all false.
type conflict struct {
	clause reference
	pair   [2]dense.Literal // the literals, if the clause is binary
}

func (e *Engine) conflictLiterals() []dense.Literal {
	switch e.conflict.clause {
	case 0:
		return e.conflict.pair[:]
	case rejected:
		return e.steps.conflict
	}
	return e.literals(e.conflict.clause)
}

// A visit is a watch whose blocker is not true, and then the literal that it moves to.
type visit struct {
	place  uint32 // in watches.Items
	target dense.Literal
}

// propagate assigns what the trail implies, and reports whether that ends
// without a conflict.
func (e *Engine) propagate() bool {
	return e.propagateClauses() && (e.knapsacks.stated == nil || e.propagateKnapsacks())
}

// propagateClauses watches two literals a clause (Moskewicz and others).
//
// A watch list takes three loops rather than the usual one. Whether a blocker is
// true is the branch that the processor guesses worst, so the first loop gathers
// the other watches without branching. The second visits their clauses, and the
// third moves the watches that have found another literal.
func (e *Engine) propagateClauses() bool {
	before, consistent := e.propagated, true
	for consistent && e.propagated < len(e.trail) {
		if size := int(e.watches.Spans[e.trail[e.propagated].Not()].Size); size >= len(e.visits) {
			e.visits = make([]visit, 2*size+64)
		}
		var moves int
		consistent, moves = e.visitSome()
		if moves > 0 {
			e.moveWatches(e.trail[e.propagated-1].Not(), e.visits[:moves])
		}
	}
	e.Propagations += int64(e.propagated - before)
	return consistent
}

// visitNext propagates one literal of the trail, and leaves so many watches in
// visits to be moved. propagate_amd64.s does exactly the same, faster.
func (e *Engine) visitNext() (consistent bool, moves int) {
	falsified := e.trail[e.propagated].Not()
	e.propagated++
	if int(falsified)+1 < len(e.table.Starts) && !e.visitTable(falsified) {
		return false, 0
	}
	span, items, visits, count := e.watches.Spans[falsified], e.watches.Items, e.visits, uint32(0)
	for place := span.Start; place < span.Start+span.Size; place++ {
		pages.At(visits, count).place = place
		count += dense.Bit(e.value(pages.At(items, place).blocker) != dense.True)
	}
	e.ticks += int64(1 + span.Size/8 + 3*count/2)
	for _, next := range visits[:count] {
		watch := pages.At(items, next.place)
		why := binaryReason(falsified)
		if !watch.binary() {
			literals := e.literals(watch.clause)
			watch.blocker, why = literals[0]^literals[1]^falsified, reason(watch.clause)
			if e.value(watch.blocker) == dense.True {
				continue
			}
			if other := e.findWatch(watch.clause); other != nil {
				visits[moves] = visit{next.place, *other}
				moves++
				literals[0], literals[1], *other = watch.blocker, *other, falsified
				continue
			}
		}
		switch e.value(watch.blocker) {
		case dense.False:
			e.conflict = conflict{watch.clause, [2]dense.Literal{falsified, watch.blocker}}
			return false, moves
		case dense.Unknown:
			e.assign(watch.blocker, why)
		}
	}
	return true, moves
}

func (e *Engine) visitTable(falsified dense.Literal) (consistent bool) {
	others := e.table.Of(falsified)
	e.ticks += int64(1 + len(others)/4)
	for _, other := range others {
		switch e.value(other) {
		case dense.False:
			e.conflict = conflict{pair: [2]dense.Literal{falsified, other}}
			return false
		case dense.Unknown:
			e.assign(other, binaryReason(falsified))
		}
	}
	return true
}

// findWatch returns an unwatched literal of the clause that is not false, or nil.
// It starts where the last search ended, which keeps long clauses linear (Gent).
func (e *Engine) findWatch(clause reference) *dense.Literal {
	header, rest := e.header(clause), e.literals(clause)[2:]
	index := uint32(header.resume) * header.stride()
	for range rest {
		if literal := pages.At(rest, index); e.value(*literal) != dense.False {
			header.resume = uint16(index / header.stride())
			return literal
		}
		index++
		if index == uint32(len(rest)) {
			index = 0
		}
	}
	return nil
}

// moveWatches fills each hole with the list's last watch, working from the back.
func (e *Engine) moveWatches(from dense.Literal, moves []visit) {
	span := &e.watches.Spans[from]
	for _, move := range slices.Backward(moves) {
		moved := e.watches.Items[move.place]
		span.Size--
		e.watches.Items[move.place] = e.watches.Items[span.Start+span.Size]
		e.watches.Push(move.target, moved)
	}
}
