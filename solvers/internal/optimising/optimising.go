// Package optimising is what the optimisers that are built on the clause-learning engine share: an
// engine that holds a task, offers its models to the ledger, and stops when the bounds close.
package optimising

import (
	"github.com/racesat/racesat/internal/base/meter"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/encode"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/internal/sat/exchange"
	"github.com/racesat/racesat/internal/weighted/task"
	"github.com/racesat/racesat/solvers"
	"github.com/racesat/racesat/solvers/internal/learning"
)

// Encoding is the parameter for Setting.Encoding.
func Encoding(initially string) solvers.Parameter {
	return solvers.Parameter{
		Name: "encoding", Kind: solvers.Integer, Min: 0, Max: 1e6, Default: initially,
		Help: "most clauses a term that a sum is encoded with; a larger one propagates as it is",
	}
}

// Setting is how a Searcher holds its task.
type Setting struct {
	engine.Options
	Encoding int
	// Exact makes a soft clause's variable false whenever the clause is true.
	Exact bool
}

// Searcher is an engine with a task's constraints and soft clauses. It is an encode.Sink.
type Searcher struct {
	*engine.Engine
	Task *task.Task
	// Bounds is the ledger's, as of the last look.
	Bounds exchange.Bounds
	// Work is for what the solver does beside the engine.
	Work *meter.Meter
	// Impatient makes Try return when there is a better model than it began with.
	Impatient bool

	request   contract.Request
	race      contract.Race
	variables int
	loaded    bool
	refuted   bool
	err       error
}

// New loads the task, unless it is told to stop. The variables of the objective are frozen.
func New(setting Setting, request contract.Request, race contract.Race) *Searcher {
	t := request.Task
	learning.Vary(&setting.Options, request, race)
	setting.PrivateFrom = uint32(t.Variables())
	s := &Searcher{Engine: engine.New(setting.Options, nil), Task: t, request: request, race: race, variables: t.Variables()}
	s.Work = &meter.Meter{Spend: s.spend}
	s.Declare(t.Variables(), learning.Room(t.Hard.Len()+2*t.Soft.Len(), t.Hard.Size()+t.Soft.Size()))
	s.load(setting)
	s.loaded = true
	s.Look()
	return s
}

func (s *Searcher) load(setting Setting) {
	for _, term := range s.Task.Objective {
		s.Freeze(term.Literal.Variable())
	}
	for clause := range s.Task.Hard.Clauses() {
		s.Add(clause...)
		if s.Work.Stopped() {
			return
		}
	}
	var relaxed []dense.Literal
	for term, clause := range s.Task.SoftClauses() {
		relaxed = append(append(relaxed[:0], clause...), term.Literal)
		s.Add(relaxed...)
		for index := 0; setting.Exact && index < len(clause); index++ {
			s.Add(clause[index].Not(), term.Literal.Not())
		}
		if s.Work.Stopped() {
			return
		}
	}
	for _, constraint := range s.Task.Knapsacks {
		most := min(setting.Encoding*len(constraint.Terms), s.Room()/len(s.Task.Knapsacks))
		if most == 0 || !encode.Knapsack(s, constraint, most) {
			s.Constrain(constraint)
		}
		if !s.Work.Charge(len(constraint.Terms) + most/4) {
			return
		}
	}
}

// Room is about the most clauses that encodings should add.
func (s *Searcher) Room() int {
	const bytesPerClause, most = 400, 4_000_000
	return int(min(s.request.Memory/bytesPerClause, most))
}

// Fresh is that of encode.Sink. Once the task is loaded, a new variable is frozen.
func (s *Searcher) Fresh() dense.Literal {
	variable := uint32(s.variables)
	s.variables++
	s.Declare(s.variables, 0)
	if s.loaded {
		s.Freeze(variable)
	}
	return dense.Positive(variable)
}

// Add is that of encode.Sink.
func (s *Searcher) Add(clause ...dense.Literal) {
	s.Engine.Add(clause)
	s.Work.Charge(learning.LoadTicks)
}

// Look renews the Bounds.
func (s *Searcher) Look() { s.Bounds = s.request.Ledger.Bounds() }

// Raise is that of the ledger.
func (s *Searcher) Raise(lower uint64) {
	s.request.Ledger.Raise(lower)
	s.Look()
}

func (s *Searcher) spend(ticks int64) bool {
	learning.Count(s.race, &s.Counters)
	going := s.race.Spend(ticks)
	s.Look()
	return going && !s.Bounds.Closed()
}

// Going reports whether there is a point in going on.
func (s *Searcher) Going() bool {
	return s.Work.Charge(0) && !s.refuted && s.err == nil && !s.Bounds.Closed()
}

// Try searches under assumptions, for at most so many conflicts unless that is zero. It offers any model.
func (s *Searcher) Try(assumptions []dense.Literal, conflicts int64) engine.Outcome {
	if !s.Work.Charge(10+len(assumptions)/2) || !s.Going() {
		return engine.Interrupted
	}
	began := s.Bounds.Upper
	outcome := s.Solve(assumptions, engine.Link{Port: s.request.Port, Memory: s.request.Memory, Conflicts: conflicts, Spend: func(ticks int64) bool {
		return s.Work.Charge(int(ticks)) && (!s.Impatient || s.Bounds.Upper == began)
	}})
	switch outcome {
	case engine.Satisfiable:
		s.offer()
	case engine.Unsatisfiable:
		s.refuted = len(s.Failed()) == 0
	case engine.OutOfMemory:
		s.err = contract.ErrMemory
	case engine.Interrupted:
	}
	return outcome
}

// offer passes over a model whose terms cost too much, though some soft clause may be true for nothing.
func (s *Searcher) offer() {
	var cost uint64
	for _, term := range s.Task.Objective {
		cost += term.Weight * uint64(dense.Bit(s.Holds(term.Literal)))
	}
	s.Work.Count(int64(len(s.Task.Objective) / 2))
	if cost < s.Bounds.Upper {
		s.request.Ledger.Offer(s.Model())
		s.Work.Count(int64(s.Task.Size()))
		s.Look()
	}
}

// Share sends a clause that holds in every better model to the others, if they know its variables.
func (s *Searcher) Share(clause []dense.Literal) {
	for _, literal := range clause {
		if int(literal.Variable()) >= s.Task.Variables() {
			return
		}
	}
	s.request.Port.Offer(exchange.Clause{Literals: clause, Glue: 1})
}

// Reply is the solver's, once it is no longer Going.
func (s *Searcher) Reply() (contract.Reply, error) {
	s.Work.Flush()
	learning.Count(s.race, &s.Counters)
	return contract.Reply{Refuted: s.refuted}, s.err
}
