// Package counting is a specialist for formulas that come down to counting, such as
// the pigeonhole principle, which clause learning needs exponential time for.
//
// It detects cardinality constraints and tries to add them up to a contradiction:
// modulo two, and with weights from their linear relaxation. If that fails on a small
// exact-cover problem, it searches under the guidance of belief propagation.
// Otherwise it gives up.
package counting

import (
	"context"

	"github.com/racesat/racesat/internal/base/meter"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/solvers"
	"github.com/racesat/racesat/solvers/internal/cardinality"
	"github.com/racesat/racesat/solvers/internal/parity"
)

const (
	mostVariables, mostLiterals = 100_000, 8_000_000
	// smallFormula is the number of clauses up to which even a circuit is looked at.
	smallFormula = 5_000
	// Detection needs so many bytes for each literal and variable, and at most so many for hidden cliques.
	bytesPerLiteral, hiddenBytes = 100, 48 << 20
	// Each method of detection may take so many ticks, and so many more for each literal.
	baseTicks, ticksPerLiteral = 5_000_000, 15
	// The relaxation may take so many ticks, or that many while it promises a refutation.
	relaxationTicks, promisingTicks = 30_000_000, 500_000_000
	// sparse is the most constraints that the average variable is in, for a search.
	// An exact count is two constraints.
	sparse = 10
	// After so many ticks, the search keeps only a modest share of its worker.
	trialTicks, modestShare = 3_000_000_000, 0.3
)

// Algorithm describes the solver and its parameters.
func Algorithm() solvers.Algorithm {
	return adapter.Algorithm{
		Name:  "counting",
		Help:  "counting arguments on cardinality constraints; gives up on other formulas",
		Takes: contract.CNF,
		Can:   contract.Refute | contract.Specialise | contract.Prove | contract.TakeCounts,
		Parameters: []solvers.Parameter{
			{Name: "search-variables", Kind: solvers.Integer, Min: 0, Max: 1000, Default: "1000", Help: "most variables in an exact-cover problem that is searched"},
		},
		New: func(settings solvers.Settings) adapter.Solver {
			return solver{searchVariables: settings.Integer("search-variables")}
		},
	}.Public()
}

type solver struct{ searchVariables int }

func (s solver) Solve(_ context.Context, request contract.Request, race solvers.Race) (contract.Reply, error) {
	formula := request.Formula
	work := &meter.Meter{Spend: race.Spend}
	defer work.Flush()
	if formula.Variables() > mostVariables || formula.Size() > mostLiterals ||
		footprint(formula) > request.Memory ||
		formula.Len() > smallFormula && request.Counts == nil && isCircuit(formula, work) {
		return contract.Reply{}, nil
	}
	budget := baseTicks + ticksPerLiteral*formula.Size()
	system := cardinality.Detect(formula, budget, work.Charge)
	if system == nil {
		return contract.Reply{}, nil
	}
	system.Include(request.Counts, work.Charge)
	race.Count("constraints", int64(system.Stronger))
	race.Count("absorbed-clauses", int64(system.Absorbed))
	// Only a sum of the constraints as they are can be logged.
	proving := request.Proof != nil
	if proving && refutes(system, request, work) {
		return contract.Reply{Refuted: true}, nil
	}
	spend := work.Within(int64(budget))
	system.Tighten(spend)
	reduction := parity.Eliminate(system.Equations(spend), make([]bool, system.Variables), request.Memory/2, spend)
	if reduction != nil && reduction.Inconsistent || !proving && refutes(system, request, work) {
		return contract.Reply{Refuted: !proving}, nil
	}
	if work.Stopped() || !s.suitsSearch(system) {
		return contract.Reply{}, nil
	}
	cover := system.Cover()
	if cover == nil {
		return contract.Reply{}, nil
	}
	request.Claim(1)
	values, refuted, nodes := cover.Solve(func(ticks int) bool {
		if work.Ticks() > trialTicks {
			request.Claim(modestShare)
		}
		return work.Charge(ticks)
	})
	race.Count("nodes", nodes)
	if values == nil {
		return contract.Reply{Refuted: refuted && !proving}, nil
	}
	return contract.Reply{Satisfied: true, Values: values}, nil
}

// footprint is the bytes that the solver may need. Hidden cliques and the search
// both grow with the square of the variables.
func footprint(formula *packed.Formula) int64 {
	variables := int64(formula.Variables())
	return min(hiddenBytes, 48*variables*variables) + bytesPerLiteral*(int64(formula.Size())+variables)
}

// isCircuit reports whether a formula has few clauses for each variable, and most
// variables are in long clauses with both signs. It also says so if stopped.
func isCircuit(formula *packed.Formula, work *meter.Meter) bool {
	const clausesPerVariable = 20
	if formula.Len() > clausesPerVariable*formula.Variables() {
		return false
	}
	signs, mixed := make([]uint8, formula.Variables()), 0
	for clause := range formula.Clauses() {
		if len(clause) > 2 {
			for _, literal := range clause {
				signs[literal.Variable()] |= 1 << (literal & 1)
			}
		}
		if !work.Charge(1) {
			return true
		}
	}
	for _, seen := range signs {
		mixed += int(dense.Bit(seen == 3))
	}
	return 2*mixed > len(signs)
}

// suitsSearch reports whether a system is small and sparse.
func (s solver) suitsSearch(system *cardinality.System) bool {
	size := 0
	for _, constraint := range system.Constraints {
		size += len(constraint.Literals)
	}
	return system.Variables <= s.searchVariables && size <= sparse*system.Variables
}
