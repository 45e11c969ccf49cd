package proof

import (
	"math"
	"slices"
	"strconv"

	"github.com/racesat/racesat/internal/base/checked"
	"github.com/racesat/racesat/internal/base/varying"
	"github.com/racesat/racesat/internal/sat/dense"
)

// flushBytes is large enough that Logs seldom meet at the Writer's lock.
const flushBytes = 1 << 18

// Ownership says what dropping a clause means for the proof.
type Ownership uint8

const (
	// Owned clauses are known to one worker, which deletes them.
	Owned Ownership = iota
	// Shared clauses are deleted when the last holder releases them.
	Shared
	// Lent clauses belong to the formula that all workers start from, and stay.
	Lent
	// Bequeathed clauses are in use by a leader's heirs too, and go with its next Bequest.
	Bequeathed
	// Given clauses are the input's, which a specialist may need until ReleaseInput. No engine has one.
	Given
)

type claim struct {
	clause  Key
	holders int32
}

type release struct {
	clause Key
	end    int // of its step in Log.deletions
}

// Log is one goroutine's way into the proof. A nil Log logs nothing.
type Log struct {
	writer    *Writer
	names     []uint32
	steps     []byte
	claims    []claim
	releases  []release
	deletions []byte
	deferred  []byte // deletions for the next Bequest
	given     []byte // and for ReleaseInput
	hints     []Key
	words     []dense.Literal
	lastAdded Key // in the checked build
}

// NewLog returns a Log for clauses whose variable v is the input's variable
// names[v], counted from zero. A nil Writer gives a nil Log.
func (w *Writer) NewLog(names []uint32) *Log {
	if w == nil {
		return nil
	}
	return &Log{writer: w, names: slices.Clip(names)}
}

// Renamed returns a Log whose variable v is this one's names[v]. This one must not
// be used again until the other is flushed.
func (l *Log) Renamed(names []uint32) *Log {
	if l == nil {
		return nil
	}
	l.Flush()
	renamed := make([]uint32, len(names))
	for variable, name := range names {
		renamed[variable] = l.names[name]
	}
	return l.writer.NewLog(renamed)
}

// Grow replaces the names by a longer list, for a formula that has gained variables.
func (l *Log) Grow(names []uint32) { l.names = slices.Clip(names) }

// Borrow gives a Renamed Log one more of the other's variables.
func (l *Log) Borrow(from *Log, variable uint32) {
	if l != nil {
		l.names = append(l.names, from.names[variable])
	}
}

// AddVariable gives the Log one more variable, which no other Log knows, and reports
// whether the format has a number left for it.
func (l *Log) AddVariable() bool {
	if l == nil {
		return true
	}
	name := l.writer.unused.Add(1) - 1
	if name >= math.MaxInt32/2 {
		return false
	}
	l.names = append(l.names, uint32(name))
	return true
}

// Add logs a clause that follows by unit propagation, or whose first literal is of an
// added variable and has only resolvents that do.
func (l *Log) Add(clause ...dense.Literal) {
	if l == nil {
		return
	}
	l.steps = l.appendStep(l.steps, 'a', clause)
	if checked.Enabled {
		l.lastAdded = keyOfClause(clause)
	}
	l.flushIfFull()
}

// Drop logs that this worker no longer uses a clause. Units and binaries stay in
// the proof: they are few, and substitutions lean on them long after.
func (l *Log) Drop(clause []dense.Literal, ownership Ownership) {
	if l == nil || len(clause) <= 2 {
		return
	}
	switch ownership {
	case Owned:
		l.steps = l.appendStep(l.steps, 'd', clause)
	case Shared:
		l.deletions = l.appendStep(l.deletions, 'd', clause)
		l.releases = append(l.releases, release{keyOfClause(clause), len(l.deletions)})
	case Bequeathed:
		l.deferred = l.appendStep(l.deferred, 'd', clause)
	case Given:
		l.given = l.appendStep(l.given, 'd', clause)
	case Lent:
	}
	l.flushIfFull()
}

// Share turns an Owned clause into one that so many holders, this worker among
// them, must Drop as Shared. Flush before any other worker can see it.
func (l *Log) Share(clause []dense.Literal, holders int) {
	if l != nil && len(clause) > 2 {
		if checked.Enabled {
			checked.That(keyOfClause(clause) == l.lastAdded, "a clause is shared right after it is logged")
		}
		l.claims = append(l.claims, claim{keyOfClause(clause), int32(holders)})
	}
}

// CheckHeld asserts that the sender of a received clause has flushed it, and has
// counted this worker among its holders.
func (l *Log) CheckHeld(clause []dense.Literal) {
	if l == nil || len(clause) <= 2 {
		return
	}
	l.writer.lock.Lock()
	defer l.writer.lock.Unlock()
	checked.That(l.writer.holders[keyOfClause(clause)] > 0, "a clause is in the proof before it is received")
}

// Flush hands everything logged so far to the Writer.
func (l *Log) Flush() {
	if l == nil || len(l.steps)+len(l.claims)+len(l.releases)+len(l.given) == 0 {
		return
	}
	l.writer.take(l)
	l.steps, l.claims, l.releases, l.deletions, l.given = l.steps[:0], l.claims[:0], l.releases[:0], l.deletions[:0], l.given[:0]
}

func (l *Log) flushIfFull() {
	if len(l.steps)+len(l.deletions) >= flushBytes {
		l.Flush()
	}
}

func (l *Log) appendStep(to []byte, kind byte, clause []dense.Literal) []byte {
	if l.writer.format == Journal {
		return l.appendJournal(to, kind, clause)
	}
	if l.writer.format == Binary {
		to = append(to, kind)
		for _, literal := range clause {
			to = varying.Append(to, uint64(literal.Renamed(l.names))+2)
		}
		return append(to, 0)
	}
	if kind == 'd' {
		to = append(to, "d "...)
	}
	for _, literal := range clause {
		to = append(strconv.AppendInt(to, int64(literal.Renamed(l.names).DIMACS()), 10), ' ')
	}
	return append(to, "0\n"...)
}

func keyOfClause(clause []dense.Literal) (key Key) {
	for _, literal := range clause {
		key += KeyOf(literal)
	}
	return key
}
