package exchange

import (
	"slices"
	"sync/atomic"

	"github.com/racesat/racesat/internal/base/checked"
	"github.com/racesat/racesat/internal/sat/dense"
)

// Clause is what Ports send each other.
type Clause struct {
	Literals []dense.Literal
	// Glue is zero for a clause that is part of the formula rather than learned.
	Glue int
	// Crew is the sender's, or zero. A Private clause has variables that only that crew
	// knows, and reaches nobody else.
	Crew    uint8
	Private bool
}

// MaxCrew is the highest number of a crew.
const MaxCrew = 1<<(privateShift-crewShift) - 1

// IsFact reports whether the clause is a unit or half of an equality, which always arrive.
func (c Clause) IsFact() bool { return len(c.Literals) == 1 || len(c.Literals) == 2 && c.Glue == 0 }

// On its way a clause is a header word and its literals. No literal has the top
// bit, so a reader that skips ahead can find the next header.
const (
	senderShift, crewShift, privateShift = 8, 24, 30

	headerBit  = 1 << 31
	glueMask   = 1<<senderShift - 1
	senderMask = 1<<(crewShift-senderShift) - 1
)

func (p *Port) appendClause(words []uint32, clause Clause) []uint32 {
	origin := dense.Bit(clause.Private)<<privateShift | uint32(p.crew)<<crewShift | p.sender<<senderShift
	words = append(words, headerBit|origin|uint32(min(clause.Glue, glueMask)))
	for _, literal := range clause.Literals {
		checked.That(literal&headerBit == 0, "no literal in a ring looks like a header")
		words = append(words, uint32(literal))
	}
	return words
}

func crewOf(header uint32) uint8   { return uint8(header >> crewShift & MaxCrew) }
func isPrivate(header uint32) bool { return header>>privateShift&1 != 0 }

func (p *Port) wants(header uint32) bool {
	return header>>senderShift&senderMask != p.sender && (!isPrivate(header) || crewOf(header) == p.crew)
}

// Holders is the number of solvers that may come to hold a clause once it is sent.
func (p *Port) Holders() int { return p.exchange.holders }

// Offer queues a clause for the next Send if it is good enough, and reports whether it did.
func (p *Port) Offer(clause Clause) bool {
	return p != nil && p.volume.admits(clause) && p.Forward(clause)
}

// Forward is Offer for a clause that was chosen elsewhere. It refuses only a repeat, or
// more than a ring can take in an epoch.
func (p *Port) Forward(clause Clause) bool {
	switch {
	case p.exchange.holders < 2 || clause.Private && p.crew == 0:
		return false
	case clause.IsFact():
		p.facts = p.appendClause(p.facts, clause)
		return true
	case p.exchange.buffers[p.worker].sent+len(p.outbox)+len(clause.Literals) >= epochWords || p.Repeats(clause):
		return false
	}
	p.outbox = p.appendClause(p.outbox, clause)
	p.volume.words += 1 + len(clause.Literals)
	return true
}

// Full reports whether Forward may refuse a clause for lack of room in this epoch.
func (p *Port) Full() bool { return p.exchange.buffers[p.worker].sent+len(p.outbox) >= epochWords/2 }

// Pending reports whether Send has anything to do.
func (p *Port) Pending() bool { return p != nil && len(p.outbox)+len(p.facts) > 0 }

// Send publishes the clauses offered so far.
func (p *Port) Send() {
	if !p.Pending() {
		return
	}
	own := &p.exchange.buffers[p.worker]
	if len(p.facts) > 0 {
		own.facts.Store(new(append(own.allFacts(), p.facts...))) // readers never look past the old length
	}
	checked.That(own.sent+len(p.outbox) <= epochWords, "a worker sends no more than an epoch's words")
	if own.ring.Load() == nil {
		own.ring.Store(new([ringWords]atomic.Uint32))
	}
	ring, head := own.ring.Load(), own.head.Load()
	for index, word := range p.outbox {
		ring[(head+uint64(index))%ringWords].Store(word)
	}
	own.head.Store(head + uint64(len(p.outbox)))
	own.sent += len(p.outbox)
	p.outbox, p.facts = p.outbox[:0], p.facts[:0]
}

// Fetch collects what the others have sent, unless much is still unread.
func (p *Port) Fetch() {
	if p == nil {
		return
	}
	p.inbox, p.unread = slices.Delete(p.inbox, 0, p.unread), 0
	for writer := range p.exchange.buffers {
		if len(p.inbox) < ringWords {
			end := p.exchange.visibleEnd(p.worker, writer)
			p.fetchFacts(writer, end.facts)
			p.fetchRing(writer, end.ring)
		}
	}
	p.volume.adapt(p.Epoch())
}

func (p *Port) fetchFacts(writer int, end uint64) {
	cursor := &p.cursors[writer].facts
	if *cursor == end {
		return
	}
	wanted := false
	for _, word := range p.exchange.buffers[writer].allFacts()[*cursor:end] {
		wanted = p.receive(word, wanted)
	}
	*cursor = end
}

func (p *Port) fetchRing(writer int, end uint64) {
	theirs, cursor := &p.exchange.buffers[writer], &p.cursors[writer].ring
	if checked.Enabled {
		checked.That(*cursor <= end, "a ring's visible head never moves back")
	}
	start := max(*cursor, end-min(end, ringWords/2))
	if start >= end {
		return
	}
	*cursor = end
	ring, before, wanted := theirs.ring.Load(), len(p.inbox), false
	for index := start; index < end; index++ {
		wanted = p.receive(ring[index%ringWords].Load(), wanted)
	}
	p.volume.words += len(p.inbox) - before
	// The writer may be up to a full outbox beyond the head that it has published.
	if theirs.head.Load()+epochWords > start+ringWords {
		checked.That(!p.exchange.repeatable, "no reader is lapped in a repeatable race")
		p.inbox = p.inbox[:before]
	}
}

// receive takes the next word if its clause is wanted, and returns whether that is so.
func (p *Port) receive(word uint32, wanted bool) bool {
	if word&headerBit != 0 {
		wanted = p.wants(word)
	}
	if wanted {
		p.inbox = append(p.inbox, dense.Literal(word))
	}
	return wanted
}

// Unread reports whether Next has a clause.
func (p *Port) Unread() bool { return p != nil && p.unread < len(p.inbox) }

// Next returns a fetched clause, whose literals are valid until the next Fetch.
func (p *Port) Next() Clause {
	header, start := uint32(p.inbox[p.unread]), p.unread+1
	checked.That(header&headerBit != 0, "a fetched clause starts with its header")
	for p.unread = start; p.Unread() && p.inbox[p.unread]&headerBit == 0; {
		p.unread++
	}
	if p.audit != nil {
		p.audit.sender = uint16(header >> senderShift & senderMask)
	}
	return Clause{Literals: p.inbox[start:p.unread], Glue: int(header & glueMask), Crew: crewOf(header), Private: isPrivate(header)}
}
