// Package sums writes in DRAT why some constraints add up to a contradiction: counts with
// weights, or equations modulo two.
//
// A constraint becomes a decision diagram, with an added variable for each node: "the terms from
// here on sum to at most so much", or "to this parity". Its root follows from the clauses that
// the constraint was found in. The root of a sum follows from those of its two parts, by a case
// split at each pair of nodes (Bryant, Biere and Heule). The constraints are added in an order
// that keeps few variables open, since all of them cancel in the end, and the last root is false.
// For parity a diagram is a chain, and the proof as short as Philipp and Rebola-Pardo's.
package sums

import (
	"cmp"
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/proof"
)

// A Constraint says that its terms sum to at most the bound or, if modular, to its parity.
type Constraint struct {
	terms   []term
	bound   int
	modular bool
}

// A term counts its weight if the variable is true.
type term struct {
	variable     uint32
	weight, rank int
}

// AtMost says that so many of the literals at most are true, and counts so many times in the sum.
// Each choice of one literal more must fail by unit propagation.
func AtMost(bound int, literals []dense.Literal, weight int) Constraint {
	c := Constraint{bound: weight * bound}
	for _, literal := range literals {
		c.terms = append(c.terms, term{variable: literal.Variable(), weight: weight * int(literal.Sign())})
		c.bound -= weight * int(literal&1)
	}
	return c
}

// Parity says whether an odd number of the variables is true. Each assignment of them that says
// otherwise must fail by unit propagation.
func Parity(variables []uint32, odd bool) Constraint {
	c := Constraint{bound: int(dense.Bit(odd)), modular: true}
	for _, variable := range variables {
		c.terms = append(c.terms, term{variable: variable, weight: 1})
	}
	return c
}

// plus takes terms in the order of their ranks.
func (c Constraint) plus(other Constraint) Constraint {
	sum := Constraint{bound: c.bound + other.bound, modular: other.modular}
	all := slices.Concat(c.terms, other.terms)
	slices.SortStableFunc(all, func(a, b term) int { return cmp.Compare(a.rank, b.rank) })
	for index := 0; index < len(all); index++ {
		t := all[index]
		if index+1 < len(all) && all[index+1].rank == t.rank {
			index++
			t.weight += all[index].weight
		}
		t.weight = sum.reduce(t.weight)
		if t.weight != 0 {
			sum.terms = append(sum.terms, t)
		}
	}
	return sum
}

func (c Constraint) reduce(amount int) int {
	if c.modular {
		return amount & 1
	}
	return amount
}

// Refute logs the empty clause from constraints of one kind, whose sum cannot hold. It returns
// false if spend, which is told of ticks, says to stop, or the proof would be too long.
func Refute(log *proof.Log, constraints []Constraint, spend func(ticks int) bool) bool {
	ordered := arrange(constraints, spend)
	if len(ordered) == 0 {
		return false
	}
	p := &prover{log: log, truth: log.Fresh(), spend: spend}
	log.Add(p.truth)
	sum := p.assume(ordered[0])
	for _, next := range ordered[1:] {
		if p.stopped || sum.root() == p.truth.Not() {
			break
		}
		sum = p.add(sum, p.assume(next))
	}
	if p.stopped || sum.root() != p.truth.Not() {
		sum.scope.End()
		return false
	}
	log.Add()
	return true
}
