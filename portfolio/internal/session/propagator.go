package session

import (
	"errors"
	"fmt"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/engine"
)

// A user's Check counts as so many ticks.
const checkTicks = 20

// Propagator has the methods of portfolio.Propagator, which says what they mean.
type Propagator interface {
	Assign(literal cnf.Literal, level int)
	Backtrack(level int)
	Check(complete bool) []cnf.Literal
	Decide() cnf.Literal
}

// bridge is a Propagator as an engine.Theory.
type bridge struct {
	*Session
	user      Propagator
	engine    *engine.Engine
	variables []uint32
	attached  int             // of the variables
	observed  []bool          // by number
	told      []bool          // by number: its value at the root
	facts     []dense.Literal // those values
	lemma     []dense.Literal
	fault     error
}

// Connect is portfolio.Incremental's.
func (s *Session) Connect(user Propagator) error {
	switch {
	case s.busy:
		return errBusy
	case s.bridge != nil:
		return errors.New("the solver has a propagator already")
	case s.proof != nil:
		return errors.New("a proof cannot follow a propagator's clauses")
	}
	s.bridge = &bridge{Session: s, user: user}
	return nil
}

// Observe is portfolio.Incremental's.
func (s *Session) Observe(variables []int) error {
	if s.bridge == nil {
		return errors.New("no propagator is connected")
	}
	numbers, err := s.frozenNumbers(variables)
	b := s.bridge
	b.observed, b.told = pages.Extend(b.observed, len(s.input.Names), false), pages.Extend(b.told, len(s.input.Names), false)
	for _, number := range numbers {
		if !b.observed[number] {
			b.observed[number], b.variables = true, append(b.variables, number)
		}
	}
	return err
}

func (b *bridge) attach(to *engine.Engine) {
	if b == nil || b.engine == to && b.attached == len(b.variables) {
		return
	}
	if b.engine != nil && b.engine != to {
		b.user.Backtrack(0)
		b.attached = 0
		// The propagator never hears of these again, and they may rest on clauses that only the old engine had.
		for index := range b.facts {
			to.Add(b.facts[index : index+1])
		}
	}
	to.Attach(b, b.variables[b.attached:])
	b.engine, b.attached = to, len(b.variables)
}

func (b *bridge) Assert(literal dense.Literal, level int) {
	if b.told[literal.Variable()] {
		return
	}
	if level == 0 {
		b.told[literal.Variable()], b.facts = true, append(b.facts, literal)
	}
	b.user.Assign(b.input.Named(literal), level)
}

func (b *bridge) Backtrack(level int)      { b.user.Backtrack(level) }
func (b *bridge) Phase(uint32) dense.Value { return dense.Unknown }

func (b *bridge) Check() engine.Finding {
	if b.fault != nil {
		return engine.Finding{Ticks: headStart} // which leads to Spend at once
	}
	clause := b.user.Check(b.engine.Complete())
	if clause == nil {
		return engine.Finding{Settled: true, Ticks: checkTicks}
	}
	b.lemma = pages.Reserve(b.lemma[:0], 1) // an empty one is not nil
	for _, literal := range clause {
		b.lemma = append(b.lemma, b.find(literal))
	}
	if b.fault != nil {
		return engine.Finding{}
	}
	return engine.Finding{Lemma: b.lemma, Ticks: checkTicks}
}

func (b *bridge) Branch() dense.Literal {
	if literal := b.user.Decide(); literal != 0 {
		return b.find(literal)
	}
	return dense.None
}

// find halts the search at a literal that the propagator may not name.
func (b *bridge) find(literal cnf.Literal) dense.Literal {
	if literal.Variable() > 0 {
		if found := b.input.Find(literal); int(found.Variable()) < len(b.observed) && b.observed[found.Variable()] {
			return found
		}
	}
	b.fault = fmt.Errorf("the propagator gave %d, which is no literal of an observed variable", literal)
	b.front.halt = b.fault
	return dense.None
}

func (b *bridge) takeFault() (fault error) {
	fault, b.fault = b.fault, nil
	return fault
}
