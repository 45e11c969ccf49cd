// Package knapsack holds the one form that weighted sums have past the reader: the weights of
// the true literals add up to no more than a limit. Any linear constraint over Booleans can be
// put so, and so can "cost less than the best model". Weights are positive, and those of one sum
// add up to less than 2^64, so nothing that counts them can overflow.
package knapsack

import (
	"cmp"
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
)

// Term counts its Weight if its Literal is true.
type Term struct {
	Weight  uint64
	Literal dense.Literal
}

// Constraint holds if its Terms count no more than the Limit. Each is on a variable of its own.
type Constraint struct {
	Terms []Term
	Limit uint64
}

// Total is the weight of all the terms.
func Total(terms []Term) (total uint64) {
	for _, term := range terms {
		total += term.Weight
	}
	return total
}

// Count is what the terms count under values by variable.
func Count(terms []Term, values []dense.Value) (count uint64) {
	for _, term := range terms {
		count += term.Weight * uint64(dense.Bit(values[term.Literal.Variable()] == term.Literal.Sign()))
	}
	return count
}

// Literals lists those of the terms.
func Literals(terms []Term) []dense.Literal {
	literals := make([]dense.Literal, len(terms))
	for index, term := range terms {
		literals[index] = term.Literal
	}
	return literals
}

// HeaviestFirst sorts terms, and keeps the order of those that weigh the same.
func HeaviestFirst(terms []Term) {
	slices.SortStableFunc(terms, func(a, b Term) int { return cmp.Compare(b.Weight, a.Weight) })
}

// IsCardinality reports whether every weight is one.
func (c Constraint) IsCardinality() bool { return Total(c.Terms) == uint64(len(c.Terms)) }

// Divisor is the greatest common one of the weights, or one if there are none.
func Divisor(terms []Term) uint64 {
	divisor := uint64(0)
	for _, term := range terms {
		for other := term.Weight; other != 0 && divisor != 1; {
			divisor, other = other, divisor%other
		}
	}
	return max(divisor, 1)
}

// Simplified has the same models as the Constraint, whose Terms it reorders and changes. The
// weights are as small as saturation and division make them, and those of a clause or another
// cardinality constraint are ones. A term above the limit is left out, and its literal returned
// as false. No Terms are left if the rest always holds.
func (c Constraint) Simplified() (simplified Constraint, falses []dense.Literal) {
	HeaviestFirst(c.Terms)
	for len(c.Terms) > 0 && c.Terms[0].Weight > c.Limit {
		falses, c.Terms = append(falses, c.Terms[0].Literal), c.Terms[1:]
	}
	total := Total(c.Terms)
	if total <= c.Limit {
		return Constraint{}, falses
	}
	// The false literals must weigh this much, and none need weigh more.
	excess := total - c.Limit
	for index := range c.Terms {
		c.Terms[index].Weight = min(c.Terms[index].Weight, excess)
	}
	c.Limit = Total(c.Terms) - excess
	divisor := Divisor(c.Terms)
	for index := range c.Terms {
		c.Terms[index].Weight /= divisor
	}
	c.Limit /= divisor
	if most := fitting(slices.All(c.Terms), c.Limit); most == fitting(slices.Backward(c.Terms), c.Limit) {
		for index := range c.Terms {
			c.Terms[index].Weight = 1
		}
		c.Limit = most
	}
	return c, falses
}

// fitting counts the terms that stay within a limit, taken in an order.
func fitting(terms func(func(int, Term) bool), limit uint64) (count uint64) {
	for _, term := range terms {
		if term.Weight > limit {
			break
		}
		count, limit = count+1, limit-term.Weight
	}
	return count
}

// Clause is the Simplified constraint as a clause, or nil if it says more than one.
func (c Constraint) Clause() []dense.Literal {
	if c.Limit+1 != uint64(len(c.Terms)) || !c.IsCardinality() {
		return nil
	}
	return dense.Negated(Literals(c.Terms))
}
