// Package encode turns sums and parities into clauses.
//
// Every encoding is an extension: an assignment of the old variables meets the constraint exactly
// if the new ones can be given values that satisfy the clauses. Cardinality constraints become
// totalizers, and other sums decision diagrams, on both of which unit propagation finds all that
// the constraint implies. Adders propagate little, but are small whatever the weights.
package encode

import (
	"math/big"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/knapsack"
)

// Sink takes an encoding.
type Sink interface {
	// Fresh is the positive literal of a new variable.
	Fresh() dense.Literal
	// Add must copy the clause.
	Add(clause ...dense.Literal)
}

// Up to so many literals, a clause for each pair is the smallest way to say "at most one".
const pairwise = 6

// Knapsack encodes a Simplified constraint so that it propagates fully, unless that takes
// more than about so many clauses. It then adds nothing, and returns false.
func Knapsack(sink Sink, constraint knapsack.Constraint, mostClauses int) bool {
	literals, limit := knapsack.Literals(constraint.Terms), int(constraint.Limit)
	switch {
	case !constraint.IsCardinality():
		return diagram(sink, constraint, mostClauses)
	case limit+1 == len(literals):
		sink.Add(dense.Negated(literals)...)
	case limit == 1:
		atMostOne(sink, literals)
	case totalizerSize(len(literals), min(limit+1, len(literals)-limit)) > mostClauses:
		return false
	case 2*limit < len(literals):
		sink.Add(NewTotalizer(literals).AtLeast(sink, limit+1).Not())
	default:
		atLeast(sink, dense.Negated(literals), len(literals)-limit)
	}
	return true
}

// Any encodes a Simplified constraint, with adders if Knapsack would take too many clauses.
func Any(sink Sink, constraint knapsack.Constraint, mostClauses int) {
	if Knapsack(sink, constraint, mostClauses) {
		return
	}
	AtMost(sink, Digits(sink, Terms(constraint.Terms)), new(big.Int).SetUint64(constraint.Limit))
}

// atMostOne replaces a few literals at a time by one that each of them implies (Klieber and Kwon's
// commanders).
func atMostOne(sink Sink, literals []dense.Literal) {
	const group = 3
	exclude := func(literals []dense.Literal) {
		for index, first := range literals {
			for _, second := range literals[:index] {
				sink.Add(first.Not(), second.Not())
			}
		}
	}
	for ; len(literals) > pairwise; literals = literals[group:] {
		commander := sink.Fresh()
		exclude(literals[:group])
		for _, literal := range literals[:group] {
			sink.Add(literal.Not(), commander)
		}
		literals = append(literals, commander)
	}
	exclude(literals)
}

// Parity says that an odd number of the literals are true. They are on distinct variables.
func Parity(sink Sink, literals []dense.Literal) {
	const piece = 3 // with the sum, eight clauses
	literals = literals[:len(literals):len(literals)]
	for ; len(literals) > piece+1; literals = literals[piece:] {
		sum := sink.Fresh()
		odd(sink, append(literals[:piece:piece], sum.Not())...)
		literals = append(literals, sum)
	}
	odd(sink, literals...)
}

// odd forbids each assignment with an even number of true literals.
func odd(sink Sink, literals ...dense.Literal) {
	clause := make([]dense.Literal, len(literals))
	for row := range dense.Literal(1) << len(literals) {
		var trues dense.Literal
		for index, literal := range literals {
			clause[index] = literal ^ row>>index&1
			trues += row >> index & 1
		}
		if trues%2 == 0 {
			sink.Add(clause...)
		}
	}
}
