package engine

import (
	"unsafe"

	"github.com/racesat/racesat/internal/dense"
	"github.com/racesat/racesat/internal/pages"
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
	if e.conflict.clause == 0 {
		return e.conflict.pair[:]
	}
	return e.literals(e.conflict.clause)
}

// propagate assigns what the trail implies, and reports whether that ends
// without a conflict.
func (e *Engine) propagate() bool {
	before, consistent := e.propagated, true
	for consistent && e.propagated < len(e.trail) {
		e.propagated++
		consistent = e.visitWatches(e.trail[e.propagated-1].Not())
	}
	e.Propagations += int64(e.propagated - before)
	return consistent
}

// visitWatches visits the clauses that watch a literal which has become false.
func (e *Engine) visitWatches(falsified dense.Literal) bool {
	span := &e.watches.Spans[falsified]
	read, end := span.Start, span.Start+span.Size
	write, consistent := read, true
	e.ticks += 1 + int64(span.Size/8)
	for read < end {
		current := *pages.At(e.watches.Items, read)
		*pages.At(e.watches.Items, write) = current
		read++
		write++
		implied, why := current.blocker, binaryReason(falsified)
		if e.value(implied) == dense.True {
			continue
		}
		if !current.binary() {
			e.ticks++
			pair := (*[2]dense.Literal)(unsafe.Pointer(pages.At(e.arena, current.clause+headerWords)))
			implied, why = pair[0]^pair[1]^falsified, reason(current.clause)
			pages.At(e.watches.Items, write-1).blocker = implied
			if e.value(implied) == dense.True {
				continue
			}
			if place := e.findWatch(current.clause); place != nil {
				pair[0], pair[1], *place = implied, *place, falsified
				e.watches.Push(pair[1], watch{implied, current.clause})
				e.ticks++
				write--
				continue
			}
		}
		if e.value(implied) == dense.False {
			e.conflict, consistent = conflict{current.clause, [2]dense.Literal{falsified, implied}}, false
			write += uint32(copy(e.watches.Items[write:], e.watches.Items[read:end]))
			break
		}
		e.assign(implied, why)
		e.ticks++
	}
	span.Size = write - span.Start
	return consistent
}

// findWatch returns an unwatched literal of the clause that is not false, or nil.
// It starts where the last search ended, which keeps long clauses linear (Gent).
func (e *Engine) findWatch(clause reference) *dense.Literal {
	header, rest := e.header(clause), e.literals(clause)[2:]
	for index := int(header.resume); index < len(rest); index++ {
		if e.value(rest[index]) != dense.False {
			header.resume = uint16(index)
			return &rest[index]
		}
	}
	for index := range header.resume {
		if e.value(rest[index]) != dense.False {
			header.resume = index
			return &rest[index]
		}
	}
	return nil
}
