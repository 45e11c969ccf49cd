package lower

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/encode"
	"github.com/racesat/racesat/internal/sat/knapsack"
	"github.com/racesat/racesat/internal/weighted/stated"
)

// A sum's weights are kept within so many bits.
const weightBits = 62

func (p *Problem) addSum(sum *stated.Sum) {
	add := p.addSmall
	if sum.Large != nil {
		add = p.addLarge
	}
	if sum.Relation != stated.AtLeast {
		add(sum, 1)
	}
	if sum.Relation != stated.AtMost {
		add(sum, -1)
	}
}

// addSmall says that the sum times a sign is at most its bound times the same.
func (p *Problem) addSmall(sum *stated.Sum, sign int64) {
	// Until they are merged, the weights are signed and the literals positive.
	terms, limit := make([]knapsack.Term, len(sum.Terms)), sign*sum.Bound
	for index, term := range sum.Terms {
		weight, literal := sign*term.Coefficient, p.literal(term.Literal)
		if literal.Sign() == dense.False {
			weight, literal, limit = -weight, literal.Not(), limit-weight
		}
		terms[index] = knapsack.Term{Weight: uint64(weight), Literal: literal}
	}
	slices.SortFunc(terms, func(a, b knapsack.Term) int { return cmp.Compare(a.Literal, b.Literal) })
	merged := terms[:0]
	for index, term := range terms {
		switch weight := int64(term.Weight); {
		case index+1 < len(terms) && terms[index+1].Literal == term.Literal:
			terms[index+1].Weight += term.Weight
		case weight > 0:
			merged = append(merged, term)
		case weight < 0:
			merged, limit = append(merged, knapsack.Term{Weight: uint64(-weight), Literal: term.Literal.Not()}), limit-weight
		}
	}
	if limit < 0 {
		p.Clauses.Add()
		return
	}
	p.Knapsacks = appendKnapsack(p.Knapsacks, p.Clauses, knapsack.Constraint{Terms: merged, Limit: uint64(limit)})
}

// appendKnapsack simplifies a constraint, and gives the sink all of it that clauses can say.
func appendKnapsack(to []knapsack.Constraint, sink encode.Sink, constraint knapsack.Constraint) []knapsack.Constraint {
	constraint, falses := constraint.Simplified()
	for _, literal := range falses {
		sink.Add(literal.Not())
	}
	if clause := constraint.Clause(); clause != nil {
		sink.Add(clause...)
	} else if len(constraint.Terms) > 0 {
		to = append(to, constraint)
	}
	return to
}

// addLarge is addSmall for numbers of any size.
func (p *Problem) addLarge(sum *stated.Sum, sign int64) {
	terms, constant := p.largeTerms(sum, sign)
	terms = merge(terms, constant)
	limit := constant.Neg(constant)
	excess := new(big.Int).Sub(total(terms), limit)
	if limit.Sign() < 0 {
		p.Clauses.Add()
	}
	if limit.Sign() < 0 || excess.Sign() <= 0 {
		return
	}
	// One huge coefficient often stands for "or else", and need be no larger than the rest together.
	for index, term := range terms {
		if term.Weight.Cmp(excess) > 0 {
			terms[index].Weight = excess
		}
	}
	limit.Sub(total(terms), excess)
	limit.Quo(limit, divide(terms))
	shift := uint(max(0, total(terms).BitLen()-weightBits))
	if shift > 0 {
		encode.AtMost(p.Clauses, encode.Digits(p.Clauses, terms), limit)
	}
	// Beside adders, the leading digits alone say less, but propagate far more.
	leading := knapsack.Constraint{Terms: leadingDigits(terms, shift), Limit: new(big.Int).Rsh(limit, shift).Uint64()}
	p.Knapsacks = appendKnapsack(p.Knapsacks, p.Clauses, leading)
}

// largeTerms is the sum less its bound, times a sign.
func (p *Problem) largeTerms(sum *stated.Sum, sign int64) (terms []encode.Term, constant *big.Int) {
	for index, term := range sum.Terms {
		terms = append(terms, encode.Term{Weight: new(big.Int).Mul(sum.Coefficient(index), big.NewInt(sign)), Literal: p.literal(term.Literal)})
	}
	return terms, new(big.Int).Mul(sum.Limit(), big.NewInt(-sign))
}

// merge leaves one term of positive weight for a variable, and adds the difference to the constant.
func merge(terms []encode.Term, constant *big.Int) []encode.Term {
	negate := func(term *encode.Term) {
		constant.Add(constant, term.Weight)
		term.Weight.Neg(term.Weight)
		term.Literal = term.Literal.Not()
	}
	slices.SortFunc(terms, func(a, b encode.Term) int { return cmp.Compare(a.Literal, b.Literal) })
	merged := terms[:0]
	for index, term := range terms {
		if index+1 < len(terms) && terms[index+1].Literal.Variable() == term.Literal.Variable() {
			if term.Literal != terms[index+1].Literal {
				negate(&term)
			}
			terms[index+1].Weight.Add(terms[index+1].Weight, term.Weight)
			continue
		}
		if term.Weight.Sign() < 0 {
			negate(&term)
		}
		if term.Weight.Sign() > 0 {
			merged = append(merged, term)
		}
	}
	return merged
}

func total(terms []encode.Term) *big.Int {
	sum := new(big.Int)
	for _, term := range terms {
		sum.Add(sum, term.Weight)
	}
	return sum
}

// divide takes the greatest common divisor out of the weights, and returns it.
func divide(terms []encode.Term) *big.Int {
	divisor := new(big.Int)
	for _, term := range terms {
		divisor.GCD(nil, nil, divisor, term.Weight)
	}
	for index, term := range terms {
		terms[index].Weight = new(big.Int).Quo(term.Weight, divisor)
	}
	if len(terms) == 0 {
		divisor.SetInt64(1)
	}
	return divisor
}

// leadingDigits is the terms without so many of their weights' last binary digits.
func leadingDigits(terms []encode.Term, shift uint) (leading []knapsack.Term) {
	var weight big.Int
	for _, term := range terms {
		if weight.Rsh(term.Weight, shift).Sign() > 0 {
			leading = append(leading, knapsack.Term{Weight: weight.Uint64(), Literal: term.Literal})
		}
	}
	return leading
}
