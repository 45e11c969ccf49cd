package lower

import (
	"math/big"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/encode"
	"github.com/racesat/racesat/internal/sat/knapsack"
	"github.com/racesat/racesat/internal/weighted/task"
)

// Stage is part of an objective. All the later ones together count less than its Scale.
type Stage struct {
	Terms []knapsack.Term
	Scale *big.Int
}

func (p *Problem) addCosts() {
	var terms []encode.Term
	if objective := p.stated.Objective; objective != nil {
		terms, p.Offset = p.largeTerms(objective, 1)
		terms = merge(terms, p.Offset)
	}
	sum, weight := total(terms), new(big.Int)
	for _, each := range p.stated.Weights {
		sum.Add(sum, weight.SetUint64(each))
	}
	fits := sum.IsUint64() && sum.Uint64() < task.NoCost
	weights := p.stated.Weights
	for clause := range p.stated.Soft.Clauses() {
		switch converted := p.convert(clause); {
		case weights[0] == 0:
		case fits:
			p.Soft.Add(converted...)
			p.Weights = append(p.Weights, weights[0])
		default:
			terms = append(terms, encode.Term{Weight: new(big.Int).SetUint64(weights[0]), Literal: p.falsity(converted)})
		}
		weights = weights[1:]
	}
	if fits {
		p.Stages = []Stage{{leadingDigits(terms, 0), big.NewInt(1)}}
	} else {
		p.addStages(terms)
	}
}

// falsity is a new literal that is true exactly if the clause is false.
func (p *Problem) falsity(clause []dense.Literal) dense.Literal {
	isFalse := p.Clauses.Fresh()
	for _, literal := range clause {
		p.Clauses.Add(isFalse.Not(), literal.Not())
	}
	p.Clauses.Add(append(clause, isFalse)...)
	return isFalse
}

// addStages splits an objective by digits. The leading ones of each weight stay with its literal,
// where cores can find them. The rest are added up: what they carry joins the first stage, and
// the digits of their sum make the later ones.
func (p *Problem) addStages(terms []encode.Term) {
	for scale := big.NewInt(1); len(terms) > 0; {
		scale.Mul(scale, divide(terms))
		shift := uint(max(0, total(terms).BitLen()-weightBits))
		stage, unit := Stage{leadingDigits(terms, shift), new(big.Int).Lsh(scale, shift)}, new(big.Int).Lsh(big.NewInt(1), shift)
		for index, term := range terms {
			terms[index].Weight = new(big.Int).Mod(term.Weight, unit)
		}
		if total(terms).Cmp(unit) >= 0 {
			digits := encode.Digits(p.Clauses, terms)
			stage.Terms = append(stage.Terms, placeValues(digits[shift:])...)
			p.Stages = append(p.Stages, stage)
			p.addDigitStages(digits[:shift], scale)
			return
		}
		p.Stages, terms = append(p.Stages, stage), merge(terms, new(big.Int))
	}
}

// addDigitStages minimises a binary number, from its highest digits down.
func (p *Problem) addDigitStages(digits []dense.Literal, scale *big.Int) {
	for len(digits) > 0 {
		lowest := max(0, len(digits)-weightBits)
		if terms := placeValues(digits[lowest:]); terms != nil {
			p.Stages = append(p.Stages, Stage{terms, new(big.Int).Lsh(scale, uint(lowest))})
		}
		digits = digits[:lowest]
	}
}

// placeValues is a short binary number as terms.
func placeValues(digits []dense.Literal) (terms []knapsack.Term) {
	for place, digit := range digits {
		if digit != dense.None {
			terms = append(terms, knapsack.Term{Weight: 1 << place, Literal: digit})
		}
	}
	return terms
}
