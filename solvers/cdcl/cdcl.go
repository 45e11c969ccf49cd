// Package cdcl is the complete solver: conflict-driven clause learning, with
// simplification during the search and clause sharing between workers. The
// search itself is internal/sat/engine; this package gives it its parameters and
// its place in the race.
package cdcl

import (
	"context"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/internal/sat/binaries"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/solvers"
	"github.com/racesat/racesat/solvers/internal/learning"
)

// Algorithm describes the solver and its parameters.
func Algorithm() solvers.Algorithm {
	return adapter.Algorithm{
		Name:       "cdcl",
		Help:       "conflict-driven clause learning",
		Takes:      contract.CNF,
		Can:        contract.Refute | contract.Assume | contract.Share | contract.Prove,
		Parameters: learning.Parameters(),
		New:        func(settings solvers.Settings) adapter.Solver { return &solver{options: learning.Options(settings)} },
		Crew:       learning.Crew,
	}.Public()
}

// solver keeps its engine from request to request, and with it all that was learned.
type solver struct {
	options           engine.Options
	engine            *engine.Engine
	clauses, literals int  // of the formula, that the engine has
	frozen            int  // of the request's variables, that it has frozen
	tabled            bool // it has the binary ones from the start
}

func (s *solver) Solve(_ context.Context, request contract.Request, race solvers.Race) (reply contract.Reply, err error) {
	if s.Load(request, race) == nil {
		return reply, nil
	}
	defer s.Count(race)
	assumptions, possible := request.Assumptions, true
	if request.Future.Splitting {
		assumptions, possible = s.engine.Widen(assumptions)
	}
	if !possible {
		return contract.Reply{Refuted: true, Failed: request.Assumptions}, nil
	}
	outcome := s.engine.Solve(assumptions, engine.Link{
		Port:   request.SharingPort(),
		Memory: request.Memory,
		Spend: func(ticks int64) bool {
			s.Count(race)
			request.Advance(s.engine.Progress)
			return race.Spend(ticks)
		},
	})
	if outcome == engine.Interrupted && request.Future.Splitting {
		if variable, found := s.engine.Busiest(); found {
			return contract.Reply{Split: &variable}, nil
		}
	}
	return learning.Reply(s.engine, outcome)
}

func (s *solver) Count(race contract.Race) {
	learning.Count(race, &s.engine.Counters)
	race.Count("added-variables", s.engine.Added)
}

func (s *solver) start(request contract.Request, race contract.Race) {
	s.options.Restorable = request.Future.Incremental
	s.options.Addition = s.options.Addition && !request.Future.Incremental
	if request.Future.Incremental {
		// Later calls undo many eliminations, each of which has cost learned clauses.
		const patience = 8
		s.options.SimplifyInterval *= patience
	}
	s.options.Member = request.Member
	learning.Vary(&s.options, request, race)
	s.engine = engine.New(s.options, request.Proof)
	var table binaries.Table
	if !request.Future.Incremental && !request.Indirect {
		table = request.Formula.Binaries()
	}
	s.engine.Declare(request.Formula.Variables(), learning.Room(request.Formula.Len()-table.Len(), request.Formula.Size()-len(table.Others)))
	s.engine.Borrow(table)
	s.tabled = table.Len() > 0
}

// Load is that of contract.Learner.
func (s *solver) Load(request contract.Request, race contract.Race) *engine.Engine {
	const batch = 1 << 14
	if s.engine == nil {
		s.start(request, race)
	}
	s.engine.Declare(request.Formula.Variables(), 0)
	for ; s.frozen < len(request.Future.Frozen); s.frozen++ {
		s.engine.Freeze(request.Future.Frozen[s.frozen])
	}
	s.engine.Prefer(request.Steering.Phases)
	s.engine.Lead(request.Steering.Order)
	for s.clauses < request.Formula.Len() {
		clause := request.Formula.At(s.clauses, s.literals)
		if len(clause) != 2 || !s.tabled {
			s.engine.Add(clause)
		}
		s.clauses, s.literals = s.clauses+1, s.literals+len(clause)
		if s.clauses%batch == 0 && !race.Spend(learning.LoadTicks*batch) {
			return nil
		}
	}
	return s.engine
}
