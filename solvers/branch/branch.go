// Package branch is depth-first branch and bound for MaxSAT, after Li, Manyà and Planes's MaxSatz. It
// suits small, dense problems whose optimum breaks many clauses, such as random ones and maximum
// cuts. There cores are large and many, and learned clauses say little.
//
// At each node, unit propagation and failed literals find disjoint sets of clauses that conflict, each
// of which adds to the lower bound. Where such a set is a chain or a short cycle of binary clauses,
// MaxSAT resolution turns it into a cost for good, so the subtree need not find it again. A hard
// clause is a soft one that weighs more than all the others.
package branch

import (
	"context"
	"math"

	"github.com/racesat/racesat/internal/base/meter"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/internal/sat/knapsack"
	"github.com/racesat/racesat/solvers"
)

// Algorithm describes the solver and its parameters.
func Algorithm() solvers.Algorithm {
	return adapter.Algorithm{
		Name:  "branch",
		Help:  "branch and bound for small MaxSAT problems; gives up on large ones and on sums",
		Takes: contract.Weighted,
		Can:   contract.Refute | contract.Weigh | contract.Optimise,
		Parameters: []solvers.Parameter{
			{Name: "max-variables", Kind: solvers.Integer, Min: 0, Max: 4000, Default: "600", Help: "most variables in a problem that is searched"},
			{Name: "chain-length", Kind: solvers.Integer, Min: 0, Max: 1000, Default: "100", Help: "most binary clauses in a chain that is resolved for good"},
			{Name: "cycle-length", Kind: solvers.Integer, Min: 0, Max: 1000, Default: "3", Help: "the same for a cycle, which leaves clauses of three literals"},
			{Name: "failed-literals", Kind: solvers.Switch, Default: "true", Help: "also try both values of a variable for the bound"},
		},
		New: func(settings solvers.Settings) adapter.Solver {
			return solver{
				mostVariables: settings.Integer("max-variables"), chain: settings.Integer("chain-length"),
				cycle: settings.Integer("cycle-length"), probing: settings.Switch("failed-literals"),
			}
		},
	}.Public()
}

type solver struct {
	mostVariables, chain, cycle int
	probing                     bool
}

func (s solver) Solve(_ context.Context, request contract.Request, race solvers.Race) (contract.Reply, error) {
	// Resolution moves weight about, and no clause may come near overflow by it.
	const mostWeight, bytesPerPair, bytesPerLiteral = 1 << 52, 32, 100
	t := request.Task
	variables, total := int64(t.Hard.Variables()), knapsack.Total(t.Objective)
	if variables > int64(s.mostVariables) || len(t.Knapsacks) > 0 || (float64(total)+1)*float64(t.Hard.Len()+1) > mostWeight ||
		bytesPerPair*variables*variables+bytesPerLiteral*int64(t.Size()) > request.Memory {
		return contract.Reply{}, nil
	}
	tree := &tree{solver: s, request: request, race: race, upper: int64(total) + 1}
	tree.work = &meter.Meter{Spend: tree.spend}
	defer tree.work.Flush()
	tree.load(t, tree.upper)
	tree.look()
	tree.search(1)
	return contract.Reply{Refuted: !tree.work.Stopped()}, nil
}

func (t *tree) spend(ticks int64) bool {
	t.race.Count("nodes", t.nodes)
	if t.done > 0 {
		t.request.Expect(1 + float64(t.work.Ticks())*math.Max(0, 1-t.done)/t.done)
	}
	going := t.race.Spend(ticks)
	return t.look() && going
}

// look takes the best cost of all, and reports whether a better one is possible.
func (t *tree) look() bool {
	bounds := t.request.Ledger.Bounds()
	t.upper = int64(min(uint64(t.upper), bounds.Upper))
	return !bounds.Closed()
}
