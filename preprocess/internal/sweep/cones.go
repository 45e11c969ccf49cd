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

// cones is an engine with all the gates below the pairs that it has been asked about. It keeps
// what it learns from one to the next, and its models are inputs of the whole circuit.
type cones struct {
	window
	solver *engine.Small
	log    *proof.Log
	facts  int   // of the closure's, that it has seen
	first  int   // variables that its first pair needed
	ticks  int64 // that are charged
}

func (s *sweeper) compareCones(first, second dense.Literal) comparison {
	c := &s.cones
	if c.solver == nil || len(c.Variables) > max(leastKept, mostGrowth*c.first) {
		s.renewCones()
	}
	known := len(c.Variables)
	s.admit(&c.window, first, second)
	facts := s.Facts[c.facts:]
	c.gates, c.facts = c.gates[:0], len(s.Facts)
	// A signal that the engine has may have given way to another.
	for _, fact := range facts {
		if c.has(fact[0]) || c.has(fact[1]) {
			c.Admit(fact[0].Variable())
			c.Admit(fact[1].Variable())
		}
	}
	if !s.widen(&c.window, known, largestCone) {
		c.solver = nil
		s.charge(4 * largestCone)
		return undecided
	}
	if known == 0 {
		c.first = len(c.Variables)
	}
	s.Proof.Flush()
	defer c.log.Flush()
	for _, variable := range c.Variables[known:] {
		c.log.Borrow(s.Proof, s.Outer[variable])
	}
	c.solver.Declare(len(c.Variables), 0)
	for _, fact := range facts {
		if c.has(fact[0]) && c.has(fact[1]) {
			c.solver.Add([]dense.Literal{c.Local(fact[0]), c.Local(fact[1])})
		}
	}
	s.load(&c.window, c.solver)
	c.solver.Allow(hardestProof)
	outcome := s.tell(&c.window, c.solver, c.log, first, second)
	s.charge(c.solver.Ticks() - c.ticks)
	c.ticks = c.solver.Ticks()
	switch outcome {
	case engine.Unsatisfiable:
		return equal
	case engine.Satisfiable:
		s.keepExample()
		return different
	default:
		return undecided
	}
}

func (c *cones) has(literal dense.Literal) bool {
	_, member := c.Number(literal.Variable())
	return member
}

func (s *sweeper) renewCones() {
	c := &s.cones
	if c.Variables == nil {
		c.Subset = dense.NewSubset(s.Variables)
	}
	c.Clear()
	c.log, c.facts, c.ticks = s.Proof.Renamed(nil), len(s.Facts), 0
	c.solver = engine.NewSmall(0, 0, c.log)
}

// keepExample gives the simulation the inputs of the engine's model.
func (s *sweeper) keepExample() {
	var example []dense.Literal
	for number, value := range s.cones.solver.Model() {
		if variable := s.cones.Variables[number]; s.ranks[variable] != 0 && s.defined[variable] == none {
			example = append(example, dense.WithValue(s.ranks[variable]-1, value))
		}
	}
	s.simulation.examples = append(s.simulation.examples, example)
}
