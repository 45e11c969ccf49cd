// Package symmetry is the specialist for formulas made of interchangeable parts,
// such as pigeons, colours or the vertices of a graph. It breaks their symmetries
// with solvers/internal/breaking and runs the clause-learning engine on the result. It
// gives up on any other formula, a large one before it has copied a clause.
package symmetry

import (
	"context"

	"github.com/racesat/racesat/internal/base/meter"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/solvers"
	"github.com/racesat/racesat/solvers/internal/automorphism"
	"github.com/racesat/racesat/solvers/internal/breaking"
)

// Algorithm describes the solver and its parameters.
func Algorithm() solvers.Algorithm {
	return adapter.Algorithm{
		Name:  "symmetry",
		Help:  "clause learning after symmetry breaking; gives up on formulas with little symmetry",
		Takes: contract.CNF,
		Can:   contract.Refute | contract.Specialise | contract.Recruit | contract.Prove,
		Parameters: []solvers.Parameter{
			{Name: "reach", Kind: solvers.Real, Min: 0, Max: 1, Default: "0.4", Help: "least share of the formula that its symmetries must move"},
			{Name: "bits", Kind: solvers.Real, Min: 0, Max: 1000, Default: "4", Help: "binary logarithm of the fewest symmetries that are worth a search"},
		},
		New: func(settings solvers.Settings) adapter.Solver {
			return &solver{reach: settings.Real("reach"), bits: settings.Real("bits")}
		},
	}.Public()
}

type solver struct{ reach, bits float64 }

func (s *solver) Solve(_ context.Context, request contract.Request, race solvers.Race) (contract.Reply, error) {
	formula := request.Formula
	work := &meter.Meter{Spend: race.Spend}
	defer work.Flush()
	if request.Memory > 0 && footprint(formula) > request.Memory {
		return contract.Reply{}, nil
	}
	if formula.Size() > smallFormula && s.reach > 0 {
		if !promising(formula, s.reach, work) {
			return contract.Reply{}, nil
		}
		request.Claim(1)
	}
	clauses := automorphism.NewClauses(formula.Variables(), formula.Len(), formula.Size())
	var own []dense.Literal // which Add sorts
	for clause := range formula.Clauses() {
		own = append(own[:0], clause...)
		clauses.Add(own)
		if !work.Charge(3 + len(clause)) {
			return contract.Reply{}, nil
		}
	}
	clauses.Index(work)
	broken := breaking.Break(clauses, breaking.Setting{Meter: work, Reach: s.reach, Promising: func() { request.Claim(1) }, Proof: request.Proof})
	race.Count("symmetries", int64(broken.Generators))
	race.Count("symmetry-bits", int64(broken.Bits))
	race.Count("fixed", int64(broken.Fixed))
	left, _ := broken.Size()
	switch {
	case work.Stopped() || !broken.Refuted && left > 0 && broken.Bits < s.bits:
		return contract.Reply{}, nil
	case broken.Refuted:
		return contract.Reply{Refuted: true}, nil
	case request.Proof != nil && broken.Log == nil && left > 0:
		return contract.Reply{}, nil
	}
	work.Flush()
	return newSearch(broken, formula.Variables()).start(request, race)
}

// footprint estimates the memory that breaking needs: two copies of the clauses,
// their graph, two partitions of it, and swaps of rows.
func footprint(formula *packed.Formula) int64 {
	return 400*int64(formula.Variables()) + 100*int64(formula.Len()) + 40*int64(formula.Size())
}
