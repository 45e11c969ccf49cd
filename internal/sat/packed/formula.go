// Package packed holds the formula that solvers share, in dense literals, and converts
// between that and the signed form of package cnf, which is for the input and the answer.
package packed

import (
	"iter"
	"sync"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/binaries"
	"github.com/racesat/racesat/internal/sat/dense"
)

// Formula is the clauses that solvers share. They lie in one slice without pointers, and
// are only ever added to, between races. The zero Formula is empty.
type Formula struct {
	cells                     []dense.Literal // each clause is its length, then its literals
	clauses, pairs, variables int             // pairs counts the binary clauses

	lock   sync.Mutex
	signed cnf.Formula

	tabling sync.Once
	table   binaries.Table
}

// Source is clauses in either form. One that is yielded may last only until the next.
type Source interface {
	Variables() int
	Len() int
	Size() int
	Clauses() iter.Seq[[]dense.Literal]
}

// Add appends a copy of the clause.
func (f *Formula) Add(clause ...dense.Literal) {
	for _, literal := range clause {
		f.variables = max(f.variables, int(literal.Variable())+1)
	}
	f.cells = append(append(f.cells, dense.Literal(len(clause))), clause...)
	f.clauses++
	f.pairs += int(dense.Bit(len(clause) == 2))
}

// Rename renumbers the variables, into so many, before anything reads the formula. On a
// huge one, this loop is far faster than renaming each clause as it is added.
func (f *Formula) Rename(names []uint32, variables int) {
	for clause := range f.Clauses() {
		for index, literal := range clause {
			clause[index] = literal.Renamed(names)
		}
	}
	f.variables = variables
}

// Declare raises Variables to at least the count.
func (f *Formula) Declare(variables int) { f.variables = max(f.variables, variables) }

// Grow reserves room for so many more clauses and literals.
func (f *Formula) Grow(clauses, literals int) { f.cells = pages.Reserve(f.cells, clauses+literals) }

// Variables counts those declared or used.
func (f *Formula) Variables() int { return f.variables }

// Len counts the clauses.
func (f *Formula) Len() int { return f.clauses }

// Size counts the literals.
func (f *Formula) Size() int { return len(f.cells) - f.clauses }

// Clauses yields views, which the caller may keep but must not change.
func (f *Formula) Clauses() iter.Seq[[]dense.Literal] { return f.After(0, 0) }

// At is the clause that follows so many, which have so many literals in all.
func (f *Formula) At(clauses, literals int) []dense.Literal {
	rest := f.cells[clauses+literals:]
	return rest[1 : 1+rest[0]]
}

// After is Clauses without the first ones, which have so many literals in all.
func (f *Formula) After(clauses, literals int) iter.Seq[[]dense.Literal] {
	return func(yield func([]dense.Literal) bool) {
		for rest := f.cells[clauses+literals:]; len(rest) > 0; {
			end := 1 + int(rest[0])
			if !yield(rest[1:end:end]) {
				return
			}
			rest = rest[end:]
		}
	}
}

// Binaries has all the binary clauses if a table pays, or else none. It is made once, for
// all engines, and is only for a formula that no longer grows.
func (f *Formula) Binaries() binaries.Table {
	f.tabling.Do(func() {
		if !binaries.Pays(f.pairs, f.variables) {
			return
		}
		f.table = binaries.New(f.variables, func(yield func(dense.Literal, dense.Literal) bool) {
			for clause := range f.Clauses() {
				if len(clause) == 2 && !yield(clause[0], clause[1]) {
					return
				}
			}
		})
	})
	return f.table
}

// Signed is the formula in the public form. It is made when first asked for, which only
// users' solvers and outside programs do, and all of them share it.
func (f *Formula) Signed() *cnf.Formula {
	f.lock.Lock()
	defer f.lock.Unlock()
	if f.signed.Len() == f.clauses && f.signed.Variables() == f.variables {
		return &f.signed // others may be reading it
	}
	f.signed.Declare(f.variables)
	f.signed.Grow(f.clauses-f.signed.Len(), f.Size()-f.signed.Size())
	var converted []cnf.Literal
	for clause := range f.After(f.signed.Len(), f.signed.Size()) {
		converted = dense.AppendSigned(converted[:0], clause)
		f.signed.Add(converted...)
	}
	return &f.signed
}
