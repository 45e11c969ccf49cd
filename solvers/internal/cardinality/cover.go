package cardinality

import (
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
)

// Cover is an exact-cover problem: choose options so that each item has exactly one.
// An option is a variable, and choosing it makes its literal true.
type Cover struct {
	literals []dense.Literal // by option; None if no item has it
	options  [][]int32       // by item
	items    [][]int32       // by option
}

// Cover returns the system as an exact-cover problem, or nil if it says anything else.
func (s *System) Cover() *Cover {
	c := &Cover{literals: slices.Repeat([]dense.Literal{dense.None}, s.Variables), items: make([][]int32, s.Variables)}
	for _, constraint := range s.Constraints {
		if !s.has(constraint.converse()) || constraint.Bound != 1 && constraint.Bound != len(constraint.Literals)-1 {
			return nil
		}
		if constraint.Bound == 1 && len(constraint.Literals) > 2 && !c.add(constraint.Literals) {
			return nil
		}
	}
	// One or two literals can be read either way round, so they follow the longer items.
	for _, constraint := range s.Constraints {
		if constraint.Bound == 1 && len(constraint.Literals) <= 2 && !c.add(constraint.Literals) &&
			(len(constraint.Literals) == 1 || !c.fits(dense.Negated(constraint.Literals))) {
			return nil
		}
	}
	return c
}

func (c *Cover) fits(literals []dense.Literal) bool {
	return !slices.ContainsFunc(literals, func(literal dense.Literal) bool { return c.literals[literal.Variable()] == literal.Not() })
}

func (c *Cover) add(literals []dense.Literal) bool {
	if !c.fits(literals) {
		return false
	}
	var options []int32
	for _, literal := range literals {
		option := literal.Variable()
		c.literals[option], c.items[option] = literal, append(c.items[option], int32(len(c.options)))
		options = append(options, int32(option))
	}
	c.options = append(c.options, options)
	return true
}
