package parity

import (
	"math/bits"
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
)

// monomial is a product of two or three variables, as negative literals in order, then zero.
type monomial [3]dense.Literal

// takePolynomial adds an equation if the group says that a short sum of small
// products is zero. Each product becomes a variable, shared by all equations, which
// undoes the hiding of a linear system by gates put in the place of its variables.
func (d *detector) takePolynomial(group []member) bool {
	width := len(d.variables)
	if width < 4 {
		return false
	}
	// The Möbius transform turns a truth table into the coefficients of its polynomial.
	terms := slices.Clone(d.forbidden)
	for index := range width {
		for row := range terms {
			if row>>index&1 == 1 {
				terms[row] = terms[row] != terms[row^1<<index]
			}
		}
	}
	var byDegree [widest + 1]int
	for row, present := range terms {
		if present {
			byDegree[bits.OnesCount(uint(row))]++
		}
	}
	if byDegree[2]+byDegree[3] > 2*width || slices.Max(byDegree[len(monomial{})+1:]) > 0 || 8*len(group) < 3*len(terms) {
		return false
	}
	// A proof needs a linear equation to fail by propagation, which one that leaves variables out does not.
	if byDegree[2]+byDegree[3] == 0 && byDegree[1] < width {
		return false
	}
	equation := Equation{Odd: terms[0]}
	for row, present := range terms {
		if present && row > 0 {
			equation.Variables = append(equation.Variables, d.product(row))
		}
	}
	slices.Sort(equation.Variables)
	d.Equations = append(d.Equations, equation)
	for index, row := range d.rows {
		d.absorbed[group[index].number] = row >= 0
	}
	return true
}

// product is the variable for the product of the group's variables in a row.
func (d *detector) product(row int) uint32 {
	if row&(row-1) == 0 {
		return d.variables[bits.TrailingZeros(uint(row))]
	}
	var key monomial
	factors := key[:0]
	for index, variable := range d.variables {
		if row>>index&1 == 1 {
			factors = append(factors, dense.Positive(variable).Not())
		}
	}
	variable, known := d.products[key]
	if !known {
		variable = uint32(d.Rest.Variables())
		d.products[key] = variable
		output := dense.Positive(variable)
		converse := []dense.Literal{output}
		for _, factor := range factors {
			d.Rest.Add(output.Not(), factor.Not())
			converse = append(converse, factor)
		}
		d.Rest.Add(converse...)
	}
	return variable
}
