// Package gauss is a specialist for formulas that are mostly parity constraints,
// which clause learning alone needs exponential time for.
//
// It detects the equations and eliminates the variables that no other clause names.
// That settles a linear formula, and any whose equations are inconsistent. If long
// equations are left, it searches, taking turns between clause learning with the
// equations as its theory and decoding. Otherwise it gives up: short equations
// are a circuit's gates, which plain clause learning handles better.
package gauss

import (
	"context"
	"slices"

	"github.com/racesat/racesat/internal/base/meter"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/solvers"
	"github.com/racesat/racesat/solvers/internal/parity"
	"github.com/racesat/racesat/solvers/internal/sums"
)

const (
	// smallFormula is the number of clauses up to which even a few equations are tested for consistency.
	smallFormula = 20_000
	// nearlyLinear is the ratio of absorbed to other clauses that earns a search in any case.
	nearlyLinear = 10
	// bytesPerClause is what detection needs at the most.
	bytesPerClause = 200
	// Elimination beside other clauses may take so many ticks, and so many more for each literal.
	baseTicks, ticksPerLiteral = 2_000_000, 50
)

// Algorithm describes the solver and its parameters.
func Algorithm() solvers.Algorithm {
	return adapter.Algorithm{
		Name:  "gauss",
		Help:  "Gaussian elimination on parity constraints; gives up on other formulas",
		Takes: contract.CNF,
		Can:   contract.Refute | contract.Specialise | contract.Prove | contract.TakeParities,
		Parameters: []solvers.Parameter{
			{Name: "coverage", Kind: solvers.Real, Min: 0, Max: 1, Default: "0.6", Help: "least share of the clauses that must be parity constraints for a search"},
			{Name: "long-equations", Kind: solvers.Integer, Min: 0, Max: 1e6, Default: "8", Help: "least number of long equations that elimination must leave for a search"},
		},
		New: func(settings solvers.Settings) adapter.Solver {
			return solver{coverage: settings.Real("coverage"), longEquations: settings.Integer("long-equations")}
		},
	}.Public()
}

type solver struct {
	coverage      float64
	longEquations int
}

func (s solver) Solve(_ context.Context, request contract.Request, race solvers.Race) (contract.Reply, error) {
	formula := request.Formula
	work := &meter.Meter{Spend: race.Spend}
	defer work.Flush()
	if int64(formula.Len()+formula.Variables())*bytesPerClause > request.Memory {
		return contract.Reply{}, nil
	}
	least, glance := int(s.coverage*float64(formula.Len())), 0
	if formula.Len() > smallFormula && request.Parities == nil {
		glance = least
	}
	system := parity.Detect(formula, glance, work.Charge)
	if system == nil || system.Absorbed < glance {
		return contract.Reply{}, nil
	}
	// Stated equations are there to be reasoned with, however few they are.
	for _, literals := range request.Parities {
		system.Equations, least = append(system.Equations, parity.Odd(literals)), 0
	}
	race.Count("equations", int64(len(system.Equations)))
	race.Count("absorbed-clauses", int64(system.Absorbed))

	spend, memory := work.Within(baseTicks+ticksPerLiteral*int64(formula.Size())), request.Memory/4
	if system.Rest.Len() == 0 || request.Parities != nil {
		spend = work.Charge
		request.Claim(1)
	}
	kept := make([]bool, system.Rest.Variables())
	whole := parity.Eliminate(system.Equations, kept, memory, spend)
	switch {
	case whole == nil:
		return contract.Reply{}, nil
	case whole.Inconsistent:
		return contract.Reply{Refuted: request.Proof == nil || prove(request, system, work)}, nil
	case system.Rest.Len() == 0:
		return answer(formula, whole, make([]dense.Value, len(kept))), nil
	case system.Absorbed < least:
		return contract.Reply{}, nil
	}
	for clause := range system.Rest.Clauses() {
		for _, literal := range clause {
			kept[literal.Variable()] = true
		}
	}
	reduction := parity.Eliminate(system.Equations, kept, memory, spend)
	if reduction == nil {
		return contract.Reply{}, nil
	}
	search := newSearch(system.Rest, reduction.Residue, race, request.Claim, work, memory)
	race.Count("long-equations", int64(len(search.long)))
	if request.Parities == nil && len(search.long) < s.longEquations && system.Absorbed < nearlyLinear*system.Rest.Len() {
		return contract.Reply{}, nil
	}
	values, refuted := search.run(spend)
	if values == nil {
		return contract.Reply{Refuted: refuted && request.Proof == nil}, nil
	}
	return answer(formula, reduction, values), nil
}

// prove logs why the equations are inconsistent, unless that takes a product.
func prove(request contract.Request, system *parity.System, work *meter.Meter) bool {
	request.Claim(1)
	linear := slices.DeleteFunc(system.Equations, func(equation parity.Equation) bool {
		return int(slices.Max(equation.Variables)) >= request.Formula.Variables()
	})
	var parities []sums.Constraint
	for _, equation := range parity.Contradiction(linear, request.Memory/2, work.Charge) {
		parities = append(parities, sums.Parity(equation.Variables, equation.Odd))
	}
	return sums.Refute(request.Proof, parities, work.Charge)
}

// answer makes a model from a solution of the residue.
func answer(formula *packed.Formula, reduction *parity.Reduction, values []dense.Value) contract.Reply {
	reduction.Extend(values)
	return contract.Reply{Satisfied: true, Values: values[:formula.Variables()]}
}
