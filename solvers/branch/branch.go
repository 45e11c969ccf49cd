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

	"github.com/racesat/racesat/internal/base/meter"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/internal/sat/knapsack"
	"github.com/racesat/racesat/internal/weighted/task"
	"github.com/racesat/racesat/solvers"
)

// Algorithm describes the solver and its parameters.
func Algorithm() solvers.Algorithm {
	return adapter.Algorithm{
		Name:  "branch",
		Help:  "branch and bound for small MaxSAT problems; gives up on large ones and on sums",
		Takes: contract.Weighted,
		Can:   contract.Refute | contract.Weigh | contract.Optimise | contract.Recruit,
		Parameters: []solvers.Parameter{
			{Name: "max-variables", Kind: solvers.Integer, Min: 0, Max: 4000, Default: "600", Help: "most variables in a problem that is searched"},
			{Name: "chain-length", Kind: solvers.Integer, Min: 0, Max: 1000, Default: "100", Help: "most binary clauses in a chain that is resolved for good"},
			{Name: "cycle-length", Kind: solvers.Integer, Min: 0, Max: 1000, Default: "4", Help: "the same for a cycle, which leaves clauses of three literals"},
			{Name: "probe-reach", Kind: solvers.Real, Min: 0, Max: 1e6, Default: "1.5", Help: "try both values of each variable where the gap is within so many times what that gains"},
		},
		New: func(settings solvers.Settings) adapter.Solver {
			return solver{
				mostVariables: settings.Integer("max-variables"), chain: settings.Integer("chain-length"),
				cycle: settings.Integer("cycle-length"), probing: settings.Real("probe-reach"),
			}
		},
	}.Public()
}

type solver struct {
	mostVariables, chain, cycle int
	probing                     float64
}

// Helpers are called once the search expects to need fewer than so many times its ticks so far.
const hopeful = 2000

func (s solver) Solve(_ context.Context, request contract.Request, race solvers.Race) (contract.Reply, error) {
	// Resolution moves weight about, and no clause may come near overflow by it.
	const mostWeight = 1 << 52
	t := request.Task
	if request.Copy > 0 || t.Hard.Variables() > s.mostVariables || len(t.Knapsacks) > 0 || footprint(t) > request.Memory ||
		(float64(knapsack.Total(t.Objective))+1)*float64(t.Hard.Len()+1) > mostWeight {
		return contract.Reply{}, nil
	}
	return s.search(request, race, &pool{waiting: []subtree{{part: 1}}, unfinished: 1, runners: 1}), nil
}

func footprint(t *task.Task) int64 {
	const bytesPerPair, bytesPerLiteral = 33, 100
	return bytesPerPair*int64(t.Hard.Variables())*int64(t.Hard.Variables()) + bytesPerLiteral*int64(t.Size()) + 1
}

func (s solver) search(request contract.Request, race contract.Race, shared *pool) contract.Reply {
	t := &tree{solver: s, request: request, race: race, pool: shared, upper: int64(knapsack.Total(request.Task.Objective)) + 1}
	t.work = &meter.Meter{Spend: t.spend}
	defer t.work.Flush()
	t.load(request.Task, t.upper)
	t.look()
	return t.run()
}

func (t *tree) spend(ticks int64) bool {
	t.race.Count("nodes", t.nodes)
	expected := t.report()
	t.request.Expect(expected)
	if helpers := &t.request.Helpers; helpers.Count > 0 && expected > 0 && expected < hopeful*float64(t.work.Ticks()) {
		count := min(helpers.Count, int(t.request.Memory/footprint(t.request.Task))-1)
		helpers.Count, t.pool.runners = 0, 1+count
		helpers.Recruit(count, func(request contract.Request, race contract.Race) (contract.Reply, error) {
			return t.solver.search(request, race, t.pool), nil
		})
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
