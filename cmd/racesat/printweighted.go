package main

import (
	"cmp"
	"fmt"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/weighted/stated"
	"github.com/racesat/racesat/portfolio"
)

func describeWeighted(problem *stated.Problem) string {
	counts := fmt.Sprintf("%d variables and %d constraints", problem.Variables(), problem.Constraints())
	switch {
	case problem.Format == stated.WCNF:
		return fmt.Sprintf("%d variables, %d hard clauses and %d soft ones", problem.Variables(), problem.Constraints(), problem.Soft.Len())
	case problem.Objective != nil:
		return fmt.Sprintf("%s, with an objective of %d terms,", counts, len(problem.Objective.Terms))
	}
	return counts
}

// describeBounds is empty unless a cost is being minimised.
func describeBounds(result portfolio.Result) string {
	switch {
	case result.LowerBound == nil:
		return ""
	case result.Cost == nil:
		return fmt.Sprintf("lower bound %v, and no model yet", result.LowerBound)
	}
	return fmt.Sprintf("lower bound %v, best cost %v", result.LowerBound, result.Cost)
}

// bits prints a model as the MaxSAT Evaluations have it: one line, with a digit for each variable.
func (p *printer) bits(model *cnf.Model) {
	p.write("v ")
	for literal := range p.literals(model) {
		if literal[0] == '-' {
			p.write("0")
		} else {
			p.write("1")
		}
	}
	p.write("\n")
}

// named spells literals as an OPB file does, but with a minus sign.
func (p *printer) named(model *cnf.Model) words {
	return func(yield func([]byte) bool) {
		var word []byte
		for literal := range p.literals(model) {
			word = word[:0]
			if literal[0] == '-' {
				word, literal = append(word, '-'), literal[1:]
			}
			word = append(append(word, cmp.Or(p.weighted.Letter, 'x')), literal...)
			if !yield(word) {
				return
			}
		}
	}
}
