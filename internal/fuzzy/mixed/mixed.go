// Package mixed turns a piecewise linear fuzzy problem into a mixed-integer program, in exact numbers (Hähnle).
//
// A formula gets a column, and rows that keep the column from being above its degree. Since a bound only
// ever asks for a reference to be high, that is all, and its negation is served in the same way only if
// something asks for that. A connective that is used on its convex side needs no more. On its other
// side it gets a case: a column that must be 0 or 1, and says which piece holds.
//
// The narrower a sum's range, the tighter its rows. So ranges are found by substituting linear
// bounds down to the variables, and bounds are pushed down to the sums. A program for a certificate
// does without these, and has just the rows that docs/fuzzy.md lists.
package mixed

import (
	"github.com/racesat/racesat/internal/base/equations"
	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
)

// Program has a solution for each model of its problem. Where all cases are whole, its first
// columns are a model's variables.
type Program struct {
	Columns []Column
	Rows    []Row
	// Objective is to be maximized, if the problem has a goal.
	Objective Form
}

// Column is a variable within a part of [0, 1].
type Column struct {
	dag.Range
	IsCase bool
	Name   Name // of a case
}

// Row says that its Form is at least zero or, if Strict, above it.
type Row struct {
	Form
	Strict bool
	Name   Name
}

// Name is what a certificate calls a row or a case: a formula's so manieth, or else the bound at a Place.
type Name struct {
	Formula dag.Ref
	Place   int32
	IsBound bool
}

// Form is a sum of multiples of columns, and a constant.
type Form struct {
	Terms  []equations.Term
	Offset rational.Number
}

func constant(value rational.Number) Form { return Form{Offset: value} }

func columnForm(column int) Form {
	return Form{Terms: []equations.Term{{Variable: uint32(column), Weight: rational.One()}}}
}

// add adds a multiple in place, and leaves the terms to be merged.
func (f *Form) add(other Form, times rational.Number) {
	f.Terms, f.Offset = equations.AppendTimes(f.Terms, other.Terms, times), f.Offset.Add(other.Offset.Mul(times))
}

func (f Form) plus(other Form, times rational.Number) Form {
	sum := Form{append(make([]equations.Term, 0, len(f.Terms)+len(other.Terms)), f.Terms...), f.Offset}
	sum.add(other, times)
	sum.Terms = equations.Merged(sum.Terms)
	return sum
}

func (f Form) minus(other Form) Form { return f.plus(other, rational.Whole(-1)) }
func (f Form) complement() Form      { return constant(rational.One()).minus(f) }

func (p *Program) newColumn(column Column) Form {
	p.Columns = append(p.Columns, column)
	return columnForm(len(p.Columns) - 1)
}

func (p *Program) newCase(name Name) Form {
	return p.newColumn(Column{dag.Range{High: rational.One()}, true, name})
}

// choices splits a whole, which is 0 or 1, into so many that are.
func (p *Program) choices(whole Form, count int, formula dag.Ref) (choices []Form, rest Row) {
	rest = Row{Form: whole.plus(Form{}, rational.One()), Name: Name{Formula: formula, Place: int32(count)}}
	for place := range int32(count - 1) {
		choices = append(choices, p.newCase(Name{Formula: formula, Place: place}))
		rest.add(choices[place], rational.Whole(-1))
	}
	rest.Terms = equations.Merged(rest.Terms)
	return append(choices, rest.Form), rest
}
