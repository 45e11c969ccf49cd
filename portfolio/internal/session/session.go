// Package session is incremental solving: many calls on one formula that grows.
//
// Most calls are short, and a race would cost more than they do. So a call begins on the caller's
// goroutine, with the engine of the race's first clause learner: the front. Only if it lasts do the
// other workers join, and the front goes on among them. Each model is checked by what has changed.
//
// A scope is a hidden variable, which its clauses need in order to hold and every call assumes.
package session

import (
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/sat/proof"
	"github.com/racesat/racesat/internal/sat/tracked"
	"github.com/racesat/racesat/portfolio/internal/cnfrace"
	"github.com/racesat/racesat/portfolio/internal/race"
)

var (
	errBusy      = errors.New("the solver was called from its own callback")
	errNoLearner = errors.New("preferences, budgets, proofs and propagators need a cdcl profile in the set")
)

// Session is portfolio.Incremental.
type Session struct {
	plan    *race.Plan
	input   tracked.Formula
	shared  packed.Formula // the input under its numbers, with the scopes' variables
	growing *cnfrace.Growing
	call    cnfrace.Call
	front   front
	scopes  []scope
	bridge  *bridge // to a propagator

	checking sync.Mutex
	checker  *tracked.Checker
	foreign  bool // the checker's model is not the front's last

	proof *proof.Writer
	log   *proof.Log

	frozen    []bool // by number
	freezeAll bool
	frozenTo  int  // all numbers below it are frozen
	dead      bool // the clauses outside all scopes have no model
	busy      bool

	tidier                    dense.Tidier
	numbered, clause, winning []dense.Literal
}

type scope struct {
	guard dense.Literal
	first int // of the input's clauses
}

// New starts with no clauses.
func New(plan *race.Plan) *Session {
	s := &Session{plan: plan}
	if plan.Proof != nil {
		format := proof.Binary
		if plan.TextProof {
			format = proof.Text
		}
		// A proof cannot follow an eliminated variable's return.
		s.proof, s.freezeAll = proof.NewWriter(plan.Proof, 0, format, func(error) {}), true
		s.log = s.proof.NewLog(nil)
	}
	s.checker, s.growing = tracked.NewChecker(&s.input, 0), cnfrace.NewGrowing(plan, &s.shared, s.proof)
	s.front.start(s)
	return s
}

// admit is the first step of every call.
func (s *Session) admit(role string, literals []cnf.Literal) error {
	if s.busy {
		return errBusy
	}
	for _, literal := range literals {
		if literal == 0 || literal == math.MinInt32 {
			return fmt.Errorf("the %s %d is not a literal", role, literal)
		}
	}
	return nil
}

// Add adds a clause to the innermost scope, or for good.
func (s *Session) Add(clause []cnf.Literal) error {
	if err := s.admit("clause's member", clause); err != nil {
		return err
	}
	s.numbered = s.input.AppendNumbered(s.numbered[:0], clause)
	s.input.Add(clause)
	if len(s.scopes) > 0 {
		s.numbered = append(s.numbered, s.scopes[len(s.scopes)-1].guard.Not())
	}
	s.share(s.numbered...)
	return nil
}

func (s *Session) share(clause ...dense.Literal) {
	if len(clause) == 0 {
		s.dead = true
	} else if tidy, tautology := s.tidier.Tidy(clause); !tautology {
		s.shared.Add(tidy...)
	}
}

// Push opens a scope.
func (s *Session) Push() error {
	switch {
	case s.busy:
		return errBusy
	case s.proof != nil:
		return errors.New("a proof cannot follow clauses that are taken back; put a literal of your own in them, and assume it")
	}
	s.scopes = append(s.scopes, scope{s.input.Hidden(), s.input.Len()})
	return nil
}

// Pop takes back the innermost scope.
func (s *Session) Pop() error {
	switch {
	case s.busy:
		return errBusy
	case len(s.scopes) == 0:
		return errors.New("there is no scope to pop")
	}
	last := s.scopes[len(s.scopes)-1]
	s.scopes = s.scopes[:len(s.scopes)-1]
	s.input.Drop(last.first)
	s.share(last.guard.Not())
	return nil
}

// Prefer adds to the phases.
func (s *Session) Prefer(literals []cnf.Literal) error {
	if err := s.admit("preference", literals); err != nil {
		return err
	}
	s.numbered = s.input.AppendNumbered(s.numbered[:0], literals)
	phases := &s.call.Steering.Phases
	for _, literal := range s.numbered {
		*phases = pages.Extend(*phases, len(s.input.Names), dense.Unknown)
		(*phases)[s.freeze(literal)] = literal.Sign()
	}
	return nil
}

// DecideFirst replaces the order.
func (s *Session) DecideFirst(variables []int) error {
	numbers, err := s.frozenNumbers(variables)
	if err == nil {
		s.call.Steering.Order = numbers
	}
	return err
}

// ClearPreferences drops the phases and the order.
func (s *Session) ClearPreferences() { s.call.Steering.Phases, s.call.Steering.Order = nil, nil }

func (s *Session) frozenNumbers(variables []int) (numbers []uint32, err error) {
	if s.busy {
		return nil, errBusy
	}
	var literals []cnf.Literal
	for _, variable := range variables {
		if variable < 1 || variable > cnf.MaxVariable {
			return nil, fmt.Errorf("%d is not a variable", variable)
		}
		literals = append(literals, cnf.Literal(variable))
	}
	for _, literal := range s.input.AppendNumbered(nil, literals) {
		numbers = append(numbers, s.freeze(literal))
	}
	return numbers, nil
}

// freeze keeps a literal's variable from elimination, which would take it out of the decisions.
func (s *Session) freeze(literal dense.Literal) (variable uint32) {
	variable, s.frozen = literal.Variable(), pages.Extend(s.frozen, len(s.input.Names), false)
	if !s.frozen[variable] {
		s.frozen[variable], s.call.Frozen = true, append(s.call.Frozen, variable)
	}
	return variable
}

// pose fills in the call, and reports whether the formula fits.
func (s *Session) pose(query *Query) (fits bool, err error) {
	call := &s.call
	call.Assumptions = call.Assumptions[:0]
	for _, scope := range s.scopes {
		call.Assumptions = append(call.Assumptions, scope.guard)
	}
	call.Assumptions = s.input.AppendNumbered(call.Assumptions, query.Assumptions)
	s.clause = s.input.AppendNumbered(s.clause[:0], query.Clause)
	if len(s.input.Names) >= engine.MaxVariables {
		return false, nil
	}
	call.Names = s.input.Names
	s.shared.Declare(len(call.Names))
	for ; s.freezeAll && s.frozenTo < len(call.Names); s.frozenTo++ {
		s.freeze(dense.Positive(uint32(s.frozenTo)))
	}
	return s.growing.Fit()
}
