// Package tracked checks one model after another against a formula that grows, by what has changed.
//
// A Formula keeps the clauses as the user gave them. In a Checker each clause rests on one literal
// that is true, so a new model need only be tried on the new clauses and on those whose literal
// it has made false. It shares no code with the search.
package tracked

import (
	"math"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/sat/dense"
)

// hidden is the name of a variable that the user does not know.
const hidden = math.MaxUint32

// Formula is clauses, with numbers for their variables in the order of first use. The zero Formula is empty.
type Formula struct {
	// Names has each number's variable, counted from zero.
	Names []uint32
	near  []uint32 // by variable: its number and one, or zero
	far   map[int]uint32

	literals []cnf.Literal
	ends     []uint32 // by clause
	dropped  []bool
}

// Add keeps a copy of a clause, whose variables have been numbered.
func (f *Formula) Add(clause []cnf.Literal) {
	if len(f.literals)+len(clause) > math.MaxUint32 {
		panic("the clauses have more than 2^32 literals")
	}
	f.literals = append(f.literals, clause...)
	f.ends, f.dropped = append(f.ends, uint32(len(f.literals))), append(f.dropped, false)
}

// Len counts the clauses, the dropped ones too.
func (f *Formula) Len() int { return len(f.ends) }

// Drop lets models break the clauses from one on.
func (f *Formula) Drop(first int) {
	for clause := first; clause < len(f.dropped); clause++ {
		f.dropped[clause] = true
	}
}

func (f *Formula) clause(number uint32) []cnf.Literal {
	if number == 0 {
		return f.literals[:f.ends[0]]
	}
	return f.literals[f.ends[number-1]:f.ends[number]]
}

// Find is a literal under its variable's number, or dense.None if that has none.
func (f *Formula) Find(literal cnf.Literal) dense.Literal {
	variable, sign := literal.Variable(), dense.Literal(dense.Bit(literal < 0))
	if variable < len(f.near) && f.near[variable] != 0 {
		return dense.Positive(f.near[variable]-1) | sign
	}
	if number, known := f.far[variable]; known {
		return dense.Positive(number) | sign
	}
	return dense.None
}

// AppendNumbered appends the literals under their numbers, which it gives out as needed.
func (f *Formula) AppendNumbered(to []dense.Literal, literals []cnf.Literal) []dense.Literal {
	for _, literal := range literals {
		found := f.Find(literal)
		if found == dense.None {
			f.number(literal.Variable())
			found = f.Find(literal)
		}
		to = append(to, found)
	}
	return to
}

// number keeps the table in proportion to the variables in use, whatever their size.
func (f *Formula) number(variable int) {
	const leastRoom, roomPerVariable = 1 << 16, 8
	number := uint32(len(f.Names))
	f.Names = append(f.Names, uint32(variable-1))
	if variable > leastRoom+roomPerVariable*len(f.Names) {
		if f.far == nil {
			f.far = map[int]uint32{}
		}
		f.far[variable] = number
		return
	}
	if missing := variable + 1 - len(f.near); missing > 0 {
		f.near = append(f.near, make([]uint32, missing)...)
	}
	f.near[variable] = number + 1
}

// Hidden numbers a variable that is in no clause here and in no model.
func (f *Formula) Hidden() dense.Literal {
	f.Names = append(f.Names, hidden)
	return dense.Positive(uint32(len(f.Names) - 1))
}

// Named is the inverse of Find, and zero for a hidden variable.
func (f *Formula) Named(literal dense.Literal) cnf.Literal {
	return cnf.Literal(f.Names[literal.Variable()]+1) * cnf.Literal(literal.Sign())
}

// AppendNamed appends the literals as the user knows them, without the hidden ones.
func (f *Formula) AppendNamed(to []cnf.Literal, literals []dense.Literal) []cnf.Literal {
	for _, literal := range literals {
		if named := f.Named(literal); named != 0 {
			to = append(to, named)
		}
	}
	return to
}
