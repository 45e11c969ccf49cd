// Package milp decides and optimises piecewise linear fuzzy problems as mixed-integer programs: branch
// and bound in floating point, with each step confirmed in exact numbers. It suits problems that are
// convex or nearly so, such as weighted rule bases, neural networks and theorems.
//
// The search is internal/fuzzy/tree. Its copies divide one tree, which lasts through all the steps of an
// optimization, and other solvers' models prune it. On products, or if floating point is too coarse, it gives up.
package milp

import (
	"context"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/fuzzy/tree"
	"github.com/racesat/racesat/solvers"
)

const (
	// A step towards an optimum costs the race about so many ticks for each unit of the graph's size.
	stepTicks = 100
	// After so many steps of its own, it holds a model back until its work has doubled.
	stepsToDouble = 50
	// A copy without a branch gives its turn away at this rate.
	idleTicks = 2000
)

// Algorithm describes the solver.
func Algorithm() solvers.Algorithm {
	return adapter.Algorithm{
		Name:  "milp",
		Help:  "branch and bound on a linear relaxation, confirmed exactly",
		Takes: contract.Fuzzy,
		Can:   contract.Refute,
		New:   func(solvers.Settings) adapter.Solver { return &solver{} },
	}.Public()
}

type solver struct {
	graph  *dag.Graph // that the rest is for
	pool   *tree.Pool
	search *tree.Search
	spent  int64
	steps  int64 // the models that it has given
}

func (s *solver) Solve(_ context.Context, request contract.Request, race solvers.Race) (contract.Reply, error) {
	graph, floor := request.Graph, dag.Bound{}
	if graph.Base != nil {
		graph, floor = graph.Base, graph.Bounds[len(graph.Bounds)-1]
	}
	size := int64(graph.Size())
	if graph != s.graph {
		s.start(graph, request)
		race.Spend(stepTicks * size)
	}
	if s.search == nil {
		return contract.Reply{}, nil
	}
	// Many small steps by others must not starve the search, nor its own hold it up.
	due, held := s.search.Ticks(), s.search.Ticks()
	if request.Graph.Base != nil {
		due += stepTicks * size
		held = due + s.steps*due/stepsToDouble
	}
	for going, state := true, tree.Searching; ; state = s.search.Step() {
		request.Graph.Watch.Check()
		model, isBusy := s.pool.Raise(floor), state == tree.Searching && s.search.Ticks() < due
		switch {
		case model != nil && (state != tree.Searching || s.search.Ticks() >= held):
			s.steps = min(s.steps+1, stepsToDouble)
			return contract.Reply{Satisfied: true, Degrees: model}, nil
		case state == tree.Exhausted || state == tree.Spoilt:
			return contract.Reply{Refuted: state == tree.Exhausted}, nil
		case state == tree.Idle:
			request.Expect(0)
			going = going && race.Spend(idleTicks)
		case going:
			going = s.report(request, race)
		}
		if !going && !isBusy {
			return contract.Reply{}, nil
		}
	}
}

func (s *solver) start(graph *dag.Graph, request contract.Request) {
	*s = solver{graph: graph, pool: request.Tree}
	if s.pool == nil {
		s.pool = &tree.Pool{}
	}
	own := *graph
	own.Watch = request.Graph.Watch // none, if a user's solver is the caller
	if request.Graph.Base == nil {
		own.Goal = dag.Satisfy
	}
	s.search = tree.NewSearch(&own, s.pool)
}

func (s *solver) report(request contract.Request, race solvers.Race) bool {
	const leastTicks = 1 << 13
	ticks := s.search.Ticks()
	if ticks-s.spent < leastTicks {
		return true
	}
	race.Count("branches", s.search.Branches)
	race.Count("pivots", s.search.Pivots())
	if closed := s.pool.Closed(); closed > 0 || s.search.Branches > 0 {
		request.Expect(float64(ticks) * (1 - closed) / closed)
	} else {
		request.Expect(float64(ticks)) // the first linear program may be the only one
	}
	ticks, s.spent = ticks-s.spent, ticks
	return race.Spend(ticks)
}
