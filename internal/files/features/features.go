// Package features measures a problem in one pass, so that a set can choose its profiles by it.
//
// The features are a few of SATzilla's cheapest (Xu, Hutter, Hoos and Leyton-Brown). They are of the
// input, before preprocessing. Tuned sets name them, so their meanings are fixed.
package features

import (
	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/files/problem"
)

// Names lists the features.
func Names() []string {
	return []string{"variables", "size", "density", "ratio", "length", "binary", "horn", "positive"}
}

// Of has a value for each of the Names. Those of clauses are zero if there are none.
func Of(p problem.Problem) map[string]float64 {
	var variables int
	var formulas []*cnf.Formula
	switch {
	case p.Fuzzy != nil:
		variables = len(p.Fuzzy.Variables())
	case p.Weighted != nil:
		variables, formulas = p.Stated().Variables(), []*cnf.Formula{&p.Stated().Clauses, &p.Stated().Soft}
	default:
		variables, formulas = p.Boolean.Variables(), []*cnf.Formula{p.Boolean}
	}
	var clauses, literals, binary, horn, positive int
	for _, formula := range formulas {
		for clause := range formula.Clauses() {
			before := positive
			for _, literal := range clause {
				if literal > 0 {
					positive++
				}
			}
			clauses, literals = clauses+1, literals+len(clause)
			if len(clause) == 2 {
				binary++
			}
			if positive-before <= 1 {
				horn++
			}
		}
	}
	over := func(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }
	return map[string]float64{
		"variables": float64(variables), "size": float64(p.Size()), "density": over(p.Size(), variables), "ratio": over(clauses, variables),
		"length": over(literals, clauses), "binary": over(binary, clauses), "horn": over(horn, clauses), "positive": over(positive, literals),
	}
}
