package proof

import (
	"iter"
	"math/bits"
	"unsafe"

	"github.com/racesat/racesat/internal/sat/dense"
)

// A Journal is DRAT's steps with hints, for package lrat. It never leaves the process, so a step
// is plain words: its size and kind, the count of its hints, its literals, and the hints.

// A Key identifies a clause whatever the order of its literals: it is the sum of theirs. So no
// clause needs to carry a number, in an engine or between workers. Were two clauses to collide,
// a checker would reject the proof; no answer depends on it.
type Key uint64

// KeyOf is a literal's Key, and so that of its unit clause.
func KeyOf(literal dense.Literal) Key {
	mixed := (uint64(literal) + 1) * 0x9e3779b97f4a7c15
	high, low := bits.Mul64(mixed, mixed^0xd1b54a32d192ed03)
	return Key(high ^ low)
}

// A Step of a Journal names the input's variables, from zero.
type Step struct {
	Deletion bool
	Clause   []dense.Literal
	// Hints, if any, are the clauses that become unit in turn when the Clause is false, and
	// then the one that is false.
	Hints []Key
}

const journalHeader = 2

// Hinting reports whether Hint is of use.
func (l *Log) Hinting() bool { return l != nil && l.writer.format == Journal }

// Key is KeyOf for one of the Log's literals.
func (l *Log) Key(literal dense.Literal) Key { return KeyOf(literal.Renamed(l.names)) }

// Hint gives the next Add its hints, which must stay as they are until then.
func (l *Log) Hint(hints []Key) { l.hints = hints }

func (l *Log) appendJournal(to []byte, kind byte, clause []dense.Literal) []byte {
	var hints []Key
	if kind == 'a' {
		hints, l.hints = l.hints, nil
	}
	l.words = append(l.words[:0], dense.Literal(len(clause))<<1|dense.Literal(dense.Bit(kind == 'd')), dense.Literal(len(hints)))
	l.words = dense.AppendRenamed(l.words, clause, l.names)
	return append(append(to, Recast[byte](l.words)...), Recast[byte](hints)...)
}

// Steps yields views of what a Writer has written in one call.
func Steps(journal []byte) iter.Seq[Step] {
	return func(yield func(Step) bool) {
		for words := Recast[dense.Literal](journal); len(words) > 0; {
			middle := journalHeader + words[0]>>1
			end := middle + 2*words[1]
			if !yield(Step{words[0]&1 == 1, words[journalHeader:middle], Recast[Key](words[middle:end])}) {
				return
			}
			words = words[end:]
		}
	}
}

// Recast views numbers as others, in the machine's own order of bytes.
func Recast[To, From ~uint8 | ~uint32 | ~uint64](from []From) []To {
	if len(from) == 0 {
		return nil
	}
	var to To
	return unsafe.Slice((*To)(unsafe.Pointer(&from[0])), uintptr(len(from))*unsafe.Sizeof(from[0])/unsafe.Sizeof(to))
}
