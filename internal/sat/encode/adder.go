package encode

import (
	"math/big"
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/knapsack"
)

// Term is a knapsack.Term whose Weight may be of any size.
type Term struct {
	Weight  *big.Int
	Literal dense.Literal
}

// Terms converts small ones.
func Terms(small []knapsack.Term) []Term {
	terms := make([]Term, len(small))
	for index, term := range small {
		terms[index] = Term{new(big.Int).SetUint64(term.Weight), term.Literal}
	}
	return terms
}

// Digits adds up terms of positive weight in binary, with the lowest digit first (Warners; Eén and
// Sörensson). A digit that is always zero is dense.None.
func Digits(sink Sink, terms []Term) (digits []dense.Literal) {
	var columns [][]dense.Literal
	put := func(place int, literal dense.Literal) {
		for len(columns) <= place {
			columns = append(columns, nil)
		}
		columns[place] = append(columns[place], literal)
	}
	for _, term := range terms {
		for place := range term.Weight.BitLen() {
			if term.Weight.Bit(place) == 1 {
				put(place, term.Literal)
			}
		}
	}
	for len(digits) < len(columns) { // a carry may add a column
		place := len(digits)
		column := columns[place]
		for len(column) > 1 {
			taken := min(len(column), 3)
			sum, carry := add(sink, column[:taken:taken])
			column = append(column[taken:], sum)
			put(place+1, carry)
		}
		digits = append(digits, append(column, dense.None)[0])
	}
	return digits
}

// add is a half adder or a full one.
func add(sink Sink, inputs []dense.Literal) (sum, carry dense.Literal) {
	sum, carry = sink.Fresh(), sink.Fresh()
	odd(sink, append(inputs, sum.Not())...)
	for index, first := range inputs {
		for _, second := range inputs[:index] {
			sink.Add(first.Not(), second.Not(), carry)
			if len(inputs) == 3 {
				sink.Add(first, second, carry.Not())
			}
		}
		if len(inputs) == 2 {
			sink.Add(first, carry.Not())
		}
	}
	return sum, carry
}

// AtMost says that the Digits are no more than a limit, which is not negative.
func AtMost(sink Sink, digits []dense.Literal, limit *big.Int) {
	if limit.BitLen() > len(digits) {
		return
	}
	// The number is too large if it has the limit's higher ones, and a one where the limit has none.
	var ones []dense.Literal
	for place := len(digits) - 1; place >= 0; place-- {
		switch digit := digits[place]; {
		case digit == dense.None && limit.Bit(place) == 1:
			return
		case digit == dense.None:
		case slices.Contains(ones, digit.Not()) && limit.Bit(place) == 0:
			sink.Add(ones...) // a lone term is all of its own digits
		case slices.Contains(ones, digit.Not()):
		case limit.Bit(place) == 0:
			sink.Add(append(ones, digit.Not())...)
		case len(ones) < 2:
			ones = append(ones, digit.Not())
		default:
			// One literal stands for them all, or the clauses would grow with the digits.
			all := sink.Fresh()
			sink.Add(append(ones, digit.Not(), all)...)
			ones = append(ones[:0], all.Not())
		}
	}
}
