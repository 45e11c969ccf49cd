// Package equations solves sparse linear equations in exact numbers, by Gaussian elimination. Each
// step takes the shortest equation, and its unknown that is in the fewest others (after Markowitz).
package equations

import (
	"cmp"
	"slices"

	"github.com/racesat/racesat/internal/base/ranking"
	"github.com/racesat/racesat/internal/base/rational"
)

// Term is a multiple of a variable.
type Term struct {
	Variable uint32
	Weight   rational.Number
}

// Merged sorts terms in place, with each variable once and no zero weight.
func Merged(terms []Term) []Term {
	slices.SortStableFunc(terms, func(a, b Term) int { return cmp.Compare(a.Variable, b.Variable) })
	kept := terms[:0]
	for _, term := range terms {
		if last := len(kept) - 1; last >= 0 && kept[last].Variable == term.Variable {
			kept[last].Weight = kept[last].Weight.Add(term.Weight)
		} else {
			kept = append(kept, term)
		}
	}
	return slices.DeleteFunc(kept, func(term Term) bool { return term.Weight.IsZero() })
}

// AppendTimes appends a multiple of each term.
func AppendTimes(to, terms []Term, factor rational.Number) []Term {
	for _, term := range terms {
		to = append(to, Term{term.Variable, term.Weight.Mul(factor)})
	}
	return to
}

// Solved gives some unknowns in terms of the other variables.
type Solved struct {
	// Dependent tells them, by unknown.
	Dependent []bool
	pivots    []Term
	rows      [][]Term
}

// Solve takes Merged sums that are to be zero, and may change them. The variables below a count are
// unknowns, and the others given. An equation that is left without an unknown is ignored. It
// returns nil if spend says to stop.
func Solve(rows [][]Term, unknowns int, spend func(ticks int64) bool) *Solved {
	s, occurrences, counts := &Solved{Dependent: make([]bool, unknowns)}, make([][]uint32, unknowns), make([]int, unknowns)
	enter := func(row uint32, terms []Term) {
		for _, term := range terms {
			if int(term.Variable) < unknowns {
				occurrences[term.Variable] = append(occurrences[term.Variable], row)
				counts[term.Variable]++
			}
		}
	}
	var shortest ranking.Heap
	shortest.Extend(len(rows))
	for row := range uint32(len(rows)) {
		enter(row, rows[row])
		shortest.Set(row, -float64(len(rows[row])))
		shortest.Push(row)
	}
	for !shortest.Empty() {
		terms, pivot := rows[shortest.Pop()], Term{}
		for _, term := range terms {
			if int(term.Variable) < unknowns && (pivot.Weight.IsZero() || counts[term.Variable] < counts[pivot.Variable]) {
				pivot = term
			}
		}
		if pivot.Weight.IsZero() {
			continue
		}
		s.Dependent[pivot.Variable], s.pivots, s.rows = true, append(s.pivots, pivot), append(s.rows, terms)
		for _, row := range occurrences[pivot.Variable] {
			place, found := slices.BinarySearchFunc(rows[row], pivot.Variable, func(term Term, variable uint32) int { return cmp.Compare(term.Variable, variable) })
			if !found || !shortest.Contains(row) {
				continue
			}
			factor := rows[row][place].Weight.Div(pivot.Weight).Neg()
			rows[row] = Merged(AppendTimes(rows[row], terms, factor))
			enter(row, slices.DeleteFunc(slices.Clone(terms), func(term Term) bool { return term.Variable == pivot.Variable }))
			shortest.Set(row, -float64(len(rows[row])))
			if !spend(int64(len(rows[row]) + len(terms)*(10+factor.Bits()/4))) {
				return nil
			}
		}
	}
	return s
}

// Forms gives each unknown in terms of the variables that are not Dependent.
func (s *Solved) Forms() [][]Term {
	forms := make([][]Term, len(s.Dependent))
	for unknown := range forms {
		forms[unknown] = []Term{{uint32(unknown), rational.One()}}
	}
	for index, pivot := range slices.Backward(s.pivots) {
		var form []Term
		for _, term := range s.rows[index] {
			if factor := term.Weight.Div(pivot.Weight).Neg(); int(term.Variable) >= len(forms) {
				form = append(form, Term{term.Variable, factor})
			} else if term.Variable != pivot.Variable {
				form = AppendTimes(form, forms[term.Variable], factor)
			}
		}
		forms[pivot.Variable] = Merged(form)
	}
	return forms
}

// Fill sets the Dependent unknowns, given the values of all other variables.
func (s *Solved) Fill(values []rational.Number) {
	for index, pivot := range slices.Backward(s.pivots) {
		var rest rational.Number
		for _, term := range s.rows[index] {
			if term.Variable != pivot.Variable {
				rest = rest.Sub(term.Weight.Mul(values[term.Variable]))
			}
		}
		values[pivot.Variable] = rest.Div(pivot.Weight)
	}
}
