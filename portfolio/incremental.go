package portfolio

import (
	"context"
	"errors"
	"math"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/portfolio/internal/session"
)

// Incremental solves a formula that grows between calls. One solver starts on each call at once,
// on the caller's goroutine, and the others join if it lasts. All go on with what they have learned.
// They eliminate variables as they search, and bring them back when a call names them.
//
// It holds no goroutine between calls, and is not safe for concurrent use. A call that is
// refused with an error changes nothing.
type Incremental struct{ session *session.Session }

// Query is one call of an Incremental. All of it holds for that call only.
type Query struct {
	// Assumptions must all be true.
	Assumptions []cnf.Literal
	// Clause, if not empty, must hold. It is never among the Failed assumptions.
	Clause []cnf.Literal
	// Conflicts, if not zero, makes the Status Unknown after so many. The call then keeps to one worker.
	Conflicts int64
	// Minimal shrinks Result.Failed until each of them is needed. If a limit comes first, they
	// still cannot all hold, and the Result has a Reason.
	Minimal bool
	// Poll, if not nil, is called on the caller's goroutine after about every millisecond of
	// search, and returns false to stop it.
	Poll func() bool
	// Learned, if not nil, is lent each clause that is learned and holds outside all scopes.
	// The call then keeps to one worker.
	Learned func(clause []cnf.Literal)
}

// Propagator adds a constraint of your own to the search, in the manner of Fazekas and others' IPASIR-UP.
// Its methods run on the caller's goroutine, and may not call the solver.
type Propagator interface {
	// Assign tells of an observed literal that has become true, on a decision level.
	Assign(literal cnf.Literal, level int)
	// Backtrack withdraws the literals above a level. That can happen in a later call.
	Backtrack(level int)
	// Check is called whenever propagation rests, until it returns nil. It may return a clause of
	// observed literals that the constraint implies: a false one to reject the assignment, or one with
	// a single open literal to force that. The clause may be forgotten, so it must come again when it
	// is due. If the assignment is complete, nil accepts it as a model.
	Check(complete bool) []cnf.Literal
	// Decide returns an observed literal to try next, or 0 for the solver's choice.
	Decide() cnf.Literal
}

// NewIncremental starts with no clauses. It refuses a Factor, LRAT and Verify, and it never
// preprocesses, with or without NoPreprocess. MaxEvaluations holds for each call.
//
// After each Unsatisfiable, a Proof is a whole DRAT refutation of the clauses so far, the query's
// own, and the Failed assumptions as units.
func NewIncremental(options Options) (*Incremental, error) {
	if options.LRAT && options.Proof != nil || options.Verify || options.Factor != 0 {
		return nil, errors.New("incremental solving takes no factor, and its proof is DRAT, which it does not check")
	}
	plan, err := options.plan(contract.CNF, math.MaxInt32, newEvents(options.Progress))
	if err != nil {
		return nil, err
	}
	return &Incremental{session.New(plan)}, nil
}

// Add adds a clause for good, or until the Pop of an open scope. Like cnf.Formula.Add, it panics on a zero.
func (s *Incremental) Add(clause ...cnf.Literal) {
	if err := s.session.Add(clause); err != nil {
		panic("portfolio: " + err.Error())
	}
}

// Push opens a scope, within any that are open. It is refused under a Proof.
func (s *Incremental) Push() error { return s.session.Push() }

// Pop takes back the clauses that were added since the matching Push.
func (s *Incremental) Pop() error { return s.session.Pop() }

// Solve decides the clauses so far under assumptions, which hold for this call only.
// If they cannot all hold, the Status is Unsatisfiable and Failed names some that are to
// blame. After Unknown, as when the context has ended, another call goes on from there.
func (s *Incremental) Solve(ctx context.Context, assumptions ...cnf.Literal) (Result, error) {
	return s.Ask(ctx, Query{Assumptions: assumptions})
}

// Ask is Solve with more to say.
func (s *Incremental) Ask(ctx context.Context, query Query) (Result, error) {
	return booleanResult(s.session.Ask(ctx, session.Query(query)))
}

// Prefer has every worker try these literals before their negations, in all later calls. If each variable
// has a preference, no model meets all that the one returned does, and more. Only cdcl profiles then take part.
func (s *Incremental) Prefer(literals ...cnf.Literal) error { return s.session.Prefer(literals) }

// DecideFirst has every worker decide these variables before all others, in this order, which replaces
// any earlier one. If they have preferences, a model thus meets the first if it can, then the second, and so on.
func (s *Incremental) DecideFirst(variables ...int) error { return s.session.DecideFirst(variables) }

// ClearPreferences undoes Prefer and DecideFirst.
func (s *Incremental) ClearPreferences() { s.session.ClearPreferences() }

// Implied lists, by variable, the literals that propagation gives under the assumptions, with no search.
// They hold in every model of those. If it is not consistent, there is no such model.
func (s *Incremental) Implied(assumptions ...cnf.Literal) (implied []cnf.Literal, consistent bool, err error) {
	return s.session.Implied(assumptions)
}

// Backbone lists, by variable, all the literals that hold in every model of the assumptions, if
// the Status is Satisfiable. The Result is otherwise as that of Solve.
func (s *Incremental) Backbone(ctx context.Context, assumptions ...cnf.Literal) ([]cnf.Literal, Result, error) {
	backbone, found, err := s.session.Backbone(ctx, assumptions)
	result, err := booleanResult(found, err)
	return backbone, result, err
}

// Connect gives the solver its one Propagator, for good. Later calls keep to one worker, and what
// they say of models and their lack rests on the Propagator's word. It is refused under a Proof.
func (s *Incremental) Connect(propagator Propagator) error {
	if propagator == nil {
		return errors.New("the propagator is nil")
	}
	return s.session.Connect(propagator)
}

// Observe adds to the variables that the Propagator hears of and may name.
func (s *Incremental) Observe(variables ...int) error { return s.session.Observe(variables) }
