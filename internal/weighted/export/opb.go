package export

import (
	"cmp"
	"fmt"
	"math/big"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/weighted/stated"
)

// opb keeps to the competitions' linear format, which has neither ~ nor <=. A negated literal in the
// objective leaves a constant, and that needs a variable that is always true.
func (w *writer) opb(p *stated.Problem) error {
	parities, err := parityClauses(p, p.Variables())
	if err != nil {
		return err
	}
	letter, variables := string(cmp.Or(p.Letter, 'x')), cnf.Literal(parities.Variables())
	var objective stated.SumBuilder
	var relaxed cnf.Formula
	constant := new(big.Int)
	pay := func(weight *big.Int, literal cnf.Literal) {
		if literal < 0 {
			constant.Add(constant, weight)
			weight, literal = new(big.Int).Neg(weight), -literal
		}
		objective.Add(0, weight, literal)
	}
	if p.Objective != nil {
		constant.Neg(p.Objective.Limit())
		for index, term := range p.Objective.Terms {
			pay(p.Objective.Coefficient(index), term.Literal)
		}
	}
	weights := p.Weights
	for clause := range p.Soft.Clauses() {
		if weight := new(big.Int).SetUint64(weights[0]); len(clause) == 1 {
			pay(weight, -clause[0])
		} else if variables == cnf.MaxVariable {
			return errVariables
		} else {
			variables++
			relaxed.Add(append(clause, variables)...)
			pay(weight, variables)
		}
		weights = weights[1:]
	}
	if constant.Sign() != 0 {
		if variables == cnf.MaxVariable {
			return errVariables
		}
		variables++
		relaxed.Add(variables)
		pay(constant, variables)
	}
	w.text(fmt.Sprintf("* #variable= %d #constraint= %d\n", variables, p.Clauses.Len()+parities.Len()+relaxed.Len()+len(p.Sums)))
	if p.Optimises() {
		w.text("min: ")
		w.terms(new(objective.Finish(stated.AtLeast, 0, nil)), letter, 1)
		w.text(";\n")
	}
	for index := range p.Sums {
		w.constraint(&p.Sums[index], letter)
	}
	for _, formula := range []*cnf.Formula{&p.Clauses, parities, &relaxed} {
		for clause := range formula.Clauses() {
			for _, literal := range clause {
				objective.Add(1, nil, literal)
			}
			w.constraint(new(objective.Finish(stated.AtLeast, 1, nil)), letter)
		}
	}
	return nil
}

func (w *writer) constraint(sum *stated.Sum, letter string) {
	sign, relation := int64(1), sum.Relation
	if relation == stated.AtMost {
		sign, relation = -1, stated.AtLeast
	}
	bound := w.terms(sum, letter, sign)
	w.text(relation.String(), " ", bound.String(), " ;\n")
}

// terms writes them times a sign, on positive literals, and returns the bound to match.
func (w *writer) terms(sum *stated.Sum, letter string, sign int64) (bound *big.Int) {
	bound = new(big.Int).Mul(sum.Limit(), big.NewInt(sign))
	var coefficient big.Int
	for index, term := range sum.Terms {
		coefficient.Mul(sum.Coefficient(index), big.NewInt(sign))
		if term.Literal < 0 {
			bound.Add(bound, coefficient.Neg(&coefficient))
		}
		if coefficient.Sign() >= 0 {
			w.text("+")
		}
		w.text(coefficient.String(), " ", letter)
		w.number(int64(term.Literal.Variable()))
		w.text(" ")
	}
	return bound
}
