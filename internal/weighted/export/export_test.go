package export

import (
	"errors"
	"io"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/weighted/stated"
)

func TestNewVariablesStayWithinTheLimit(t *testing.T) {
	const last = cnf.MaxVariable
	sum := func(terms ...stated.Term) stated.Sum { return stated.Sum{Terms: terms, Bound: 5} }
	var soft, parity, knapsack, negated stated.Problem
	soft.AddSoft(3, last, -1)
	parity.Parities.Add(1, 2, 3, 4, 5, last)
	knapsack.AddSum(sum(stated.Term{Coefficient: 1, Literal: 1}, stated.Term{Coefficient: 2, Literal: 2}, stated.Term{Coefficient: 3, Literal: 3}, stated.Term{Coefficient: 4, Literal: last}))
	negated.Minimise(sum(stated.Term{Coefficient: 1, Literal: -last}))
	for index, test := range []struct {
		problem *stated.Problem
		format  stated.Format
		want    error
	}{
		{&soft, stated.WCNF, nil}, {&soft, stated.OPB, errVariables},
		{&parity, stated.KNF, nil}, {&parity, stated.WCNF, errVariables}, {&parity, stated.OPB, errVariables},
		{&knapsack, stated.OPB, nil}, {&knapsack, stated.WCNF, errVariables}, {&knapsack, stated.KNF, errVariables},
		{&negated, stated.WCNF, nil}, {&negated, stated.OPB, errVariables},
	} {
		if _, err := Write(io.Discard, test.problem, test.format); !errors.Is(err, test.want) {
			t.Errorf("case %d: %v", index, err)
		}
	}
	if _, err := Clauses(&parity); !errors.Is(err, errVariables) {
		t.Error(err)
	}
}
