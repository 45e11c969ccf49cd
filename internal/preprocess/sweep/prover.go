package sweep

import (
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/internal/sat/proof"
)

const (
	largestCone  = 50_000  // gates
	hardestProof = 500_000 // ticks
	// A model assigns all that the engine has, so it starts afresh when that has grown so many times over.
	mostGrowth = 2
	leastKept  = 2000 // variables
)

// A prover is an engine with all the gates below the pairs that it has been asked about. It keeps
// what it learns from one to the next, and its models are inputs of the whole circuit.
type prover struct {
	window
	solver *engine.Small
	log    *proof.Log
	facts  int   // of the closure's, that it has seen
	first  int   // variables that its first pair needed
	ticks  int64 // that have been taken

	pair
	ways    [][]dense.Literal
	outcome engine.Outcome
}

// load gives it a pair, unless that has too many gates below it.
func (p *prover) load(s *sweeper, asked pair) bool {
	if p.solver == nil || len(p.Variables) > max(leastKept, mostGrowth*p.first) {
		p.renew(s)
	}
	known, facts := len(p.Variables), s.Facts[p.facts:]
	p.gates, p.facts = p.gates[:0], len(s.Facts)
	// A signal that the engine has may have given way to another.
	for _, fact := range facts {
		if p.has(fact[0]) || p.has(fact[1]) {
			p.Admit(fact[0].Variable())
			p.Admit(fact[1].Variable())
		}
	}
	s.admit(&p.window, s.signal(asked.rank), s.signal(asked.other))
	if !s.widen(&p.window, known, largestCone) {
		p.solver = nil
		s.charge(4 * largestCone)
		return false
	}
	if known == 0 {
		p.first = len(p.Variables)
	}
	s.Proof.Flush()
	for _, variable := range p.Variables[known:] {
		p.log.Borrow(s.Proof, s.Outer[variable])
	}
	p.solver.Declare(len(p.Variables), 0)
	for _, fact := range facts {
		if p.has(fact[0]) && p.has(fact[1]) {
			p.solver.Add([]dense.Literal{p.Local(fact[0]), p.Local(fact[1])})
		}
	}
	s.load(&p.window, p.solver)
	p.pair, p.ways = asked, s.differences(&p.window, asked)
	return true
}

func (p *prover) renew(s *sweeper) {
	if p.Variables == nil {
		p.Subset = dense.NewSubset(s.Variables)
	}
	p.Clear()
	p.log, p.facts, p.ticks = s.Proof.Renamed(nil), len(s.Facts), 0
	p.solver = engine.NewSmall(0, 0, p.log)
}

func (p *prover) has(literal dense.Literal) bool {
	_, member := p.Number(literal.Variable())
	return member
}

// prove touches nothing but the prover.
func (p *prover) prove() {
	p.solver.Allow(hardestProof)
	p.outcome = refuteAll(p.ways, p.solver, p.log)
	p.log.Flush()
}

func (p *prover) takeTicks() (ticks int64) {
	ticks, p.ticks = p.solver.Ticks()-p.ticks, p.solver.Ticks()
	return ticks
}

// example is the inputs of the engine's model, by their places in the order.
func (p *prover) example(s *sweeper) (inputs []dense.Literal) {
	for number, value := range p.solver.Model() {
		if variable := p.Variables[number]; s.ranks[variable] != 0 && s.defined[variable] == none {
			inputs = append(inputs, dense.WithValue(s.ranks[variable]-1, value))
		}
	}
	return inputs
}
