package engine

import (
	"iter"
	"math"
	"unsafe"

	"github.com/racesat/racesat/internal/base/checked"
	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/proof"
)

// A reference is the place in the arena of a clause of three or more literals:
// a header, then the literals, of which the first two are watched.
type reference uint32

const (
	headerWords           = 2
	firstClause reference = 2 // zero stands for a binary clause in a watch
	maxGlue               = math.MaxUint8
)

type header struct {
	size   uint32
	resume uint16 // where the last search for a watch ended, after the first two, in strides
	glue   uint8  // decision levels beside the asserting one, at the lowest seen
	flags  flags
}

const resumeBits, resumePlaces = 16, 1 << 16

// stride is one, unless the clause has more literals than resume can count.
func (h *header) stride() uint32 { return h.size>>resumeBits + 1 }

type flags uint8

const (
	ownershipMask flags = 3 // a proof.Ownership
	learned       flags = 1 << 2
	garbage       flags = 1 << 3
	vivified      flags = 1 << 4
	lifeShift           = 5 // the top bits count down the reductions since the last use
	fullLife            = 7
)

func (h *header) is(flag flags) bool         { return h.flags&flag != 0 }
func (h *header) ownership() proof.Ownership { return proof.Ownership(h.flags & ownershipMask) }
func (h *header) life() int                  { return int(h.flags >> lifeShift) }
func (h *header) refresh()                   { h.flags |= fullLife << lifeShift }

// store is the bookkeeping around the arena.
type store struct {
	firstLearned reference       // no learned clause lies before it
	firstGarbage reference       // nor garbage before this
	unwatched    reference       // clauses from here on await connect
	binaries     []dense.Literal // pairs that await connect
	recent       []dense.Literal // pairs that a follower has come by since its generation
	sweptUnits   int             // the root trail's length when satisfied clauses were last removed
	spare        []dense.Literal
}

const nowhere = reference(math.MaxInt32)

func (e *Engine) resetArena(words int) {
	e.arena = pages.Make[dense.Literal](int(firstClause), int(firstClause)+words+words/4)
	e.store = store{firstLearned: nowhere, firstGarbage: nowhere, unwatched: firstClause}
}

func (e *Engine) header(clause reference) *header {
	return (*header)(unsafe.Pointer(pages.At(e.arena, clause)))
}

func (e *Engine) literals(clause reference) []dense.Literal {
	return unsafe.Slice(pages.At(e.arena, clause+headerWords), e.header(clause).size)
}

// clausesFrom yields the clauses that are not garbage, from one on.
func (e *Engine) clausesFrom(start reference) iter.Seq2[reference, *header] {
	return func(yield func(reference, *header) bool) {
		for clause := start; clause < reference(len(e.arena)); {
			header := e.header(clause)
			next := clause + headerWords + reference(header.size)
			if !header.is(garbage) && !yield(clause, header) {
				return
			}
			clause = next
		}
	}
}

// binaries yields each binary clause once.
func (e *Engine) binaries() iter.Seq2[dense.Literal, dense.Literal] {
	return func(yield func(dense.Literal, dense.Literal) bool) {
		for literal := range dense.Literal(len(e.values)) {
			for _, other := range e.table.Of(literal) {
				if literal < other && !yield(literal, other) {
					return
				}
			}
			for _, watch := range e.watches.Of(literal) {
				if watch.binary() && literal < watch.blocker && !yield(literal, watch.blocker) {
					return
				}
			}
		}
	}
}

// allocate puts a clause in the arena without watching it.
func (e *Engine) allocate(literals []dense.Literal, kind flags, glue int) reference {
	clause := reference(len(e.arena))
	if len(e.arena)+headerWords+len(literals) >= math.MaxInt32 {
		panic("the clauses take more than 2^31 words")
	}
	e.arena = append(append(pages.Reserve(e.arena, headerWords+len(literals)), 0, 0), literals...)
	*e.header(clause) = header{size: uint32(len(literals)), glue: uint8(min(glue, maxGlue)), flags: kind}
	if kind&learned != 0 {
		e.store.firstLearned = min(e.store.firstLearned, clause)
	}
	return clause
}

// attach stores and watches a clause of two or more literals, and returns it as
// the reason for its first.
func (e *Engine) attach(literals []dense.Literal, kind flags, glue int) reason {
	if checked.Enabled {
		checked.That(e.store.unwatched == reference(len(e.arena)), "no clause awaits its watches during search")
	}
	if len(literals) == 2 {
		e.watchPair(literals[0], literals[1], 0)
		if e.member.follows() {
			e.store.recent = append(e.store.recent, literals...)
		}
		return binaryReason(literals[1])
	}
	clause := e.allocate(literals, kind, glue)
	e.watchPair(literals[0], literals[1], clause)
	e.store.unwatched = reference(len(e.arena))
	return reason(clause)
}

func (e *Engine) watchPair(first, second dense.Literal, clause reference) {
	e.watches.Push(first, watch{second, clause})
	e.watches.Push(second, watch{first, clause})
}

// addUnwatched takes a clause of unassigned literals at the root. It is not watched
// until connect.
func (e *Engine) addUnwatched(literals []dense.Literal, kind flags, glue int) {
	switch len(literals) {
	case 0:
		e.refute()
	case 1:
		e.assign(literals[0], decided)
	case 2:
		e.store.binaries = append(pages.Reserve(e.store.binaries, 2), literals...)
	default:
		e.allocate(literals, kind, glue)
	}
}

// connect watches the clauses that await it. Binaries go first in each list, as they
// give the cheapest propagations and the shortest reasons.
func (e *Engine) connect() {
	binaries := e.store.binaries
	if len(binaries)+len(e.arena)-int(e.store.unwatched) > len(e.watches.Items) {
		counts := make([]uint32, len(e.values))
		for _, literal := range binaries {
			counts[literal]++
		}
		for clause := range e.clausesFrom(e.store.unwatched) {
			counts[e.literals(clause)[0]]++
			counts[e.literals(clause)[1]]++
		}
		e.watches.Repack(counts, watchSlack)
	}
	for index := 0; index < len(binaries); index += 2 {
		e.watchPair(binaries[index], binaries[index+1], 0)
	}
	e.watchFrom(e.store.unwatched)
	e.store.binaries = nil
	if e.options.Restorable && cap(binaries) <= fewBinaries {
		e.store.binaries = binaries[:0]
	}
}

// The room for so few literals of new binary clauses is kept for the next call, where no crew shares it.
const fewBinaries = 1 << 12

// watchSlack is the room for watches that move in, as a fraction of a list.
const watchSlack = 0.3

func (e *Engine) watchFrom(start reference) {
	for clause := range e.clausesFrom(start) {
		literals := e.literals(clause)
		e.watchPair(literals[0], literals[1], clause)
		e.ticks += 2
	}
	e.store.unwatched = reference(len(e.arena))
}
