package stated

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/racesat/racesat/formula/cnf"
)

// Cost is exactly what a model costs, or an error that names the first constraint that it breaks.
func (p *Problem) Cost(model *cnf.Model) (*big.Int, error) {
	if err := p.Clauses.Check(model); err != nil {
		if model != nil && p.Format == WCNF {
			err = fmt.Errorf("hard %w", err)
		}
		return nil, err
	}
	if err := p.checkParities(model); err != nil {
		return nil, err
	}
	for index := range p.Sums {
		sum := &p.Sums[index]
		if excess, _ := sum.excess(model); excess < 0 && sum.Relation != AtMost || excess > 0 && sum.Relation != AtLeast {
			value := new(big.Int).Add(sum.value(model), sum.Limit())
			return nil, fmt.Errorf("constraint %d is false: its sum is %v, not %v %v", index+1, value, sum.Relation, sum.Limit())
		}
	}
	cost := p.softCost(model)
	if p.Objective != nil {
		cost.Add(cost, p.Objective.value(model))
	}
	return cost, nil
}

func (p *Problem) checkParities(model *cnf.Model) error {
	number := 0
	for literals := range p.Parities.Clauses() {
		number++
		odd := false
		for _, literal := range literals {
			odd = odd != model.Holds(literal)
		}
		if !odd {
			return fmt.Errorf("XOR constraint %d is false: an even number of its literals are true", number)
		}
	}
	return nil
}

func (p *Problem) softCost(model *cnf.Model) *big.Int {
	var high, low, carry uint64
	weights := p.Weights
	for clause := range p.Soft.Clauses() {
		if !slices.ContainsFunc(clause, model.Holds) {
			low, carry = bits.Add64(low, weights[0], 0)
			high += carry
		}
		weights = weights[1:]
	}
	cost := new(big.Int).SetUint64(high)
	return cost.Add(cost.Lsh(cost, 64), new(big.Int).SetUint64(low))
}

// value is the terms less the bound.
func (s *Sum) value(model *cnf.Model) *big.Int {
	small, large := s.excess(model)
	if large == nil {
		return big.NewInt(small)
	}
	return large
}
