// Package sharp counts models without visiting each (Bayardo and Pehoushek; Sang and others' Cachet).
//
// It branches on a shown variable. What is left of the clauses falls into components, whose counts
// multiply, and a cache knows those that came before by their exact description. The clause-learning
// engine propagates, and first finds a model of each branch (as in Lagniez and Marquis's D4). So no
// component is ever empty of models, and learned clauses cannot spoil the count of its sibling.
//
// Workers take the first branches in different orders, by the bits of their ranks. They share
// the cache, and the first to finish has the count.
package sharp

import (
	"errors"
	"math/big"
	"slices"

	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/internal/sat/packed"
)

// A branch gets so many conflicts on its own variables, in a fixed order, before the engine may choose among all.
const localConflicts = 30

// ErrStopped is the error after Link.Spend has said to stop.
var ErrStopped = errors.New("the count was stopped")

// Problem is what the workers share.
type Problem struct {
	formula *packed.Formula
	clauses [][]dense.Literal
	shown   []bool
	depths  []int32 // by variable; the lowest is branched on first
	cache   *cache
}

// NewProblem takes clauses that name no variable twice, and bytes for the cache. It returns nil if proceed says to stop.
func NewProblem(formula *packed.Formula, shown []bool, memory int64, proceed func() bool) *Problem {
	p := &Problem{formula: formula, clauses: slices.Collect(formula.Clauses()), shown: shown, cache: newCache(memory)}
	p.depths = dissect(formula.Variables(), p.clauses, proceed)
	if !proceed() {
		return nil
	}
	return p
}

// Counter is one worker.
type Counter struct {
	*Problem
	// Branches and Hits count the variables branched on, and the components that the cache knew.
	Branches, Hits int64
	Engine         *engine.Engine

	link engine.Link
	rank uint
	path []dense.Literal
	// values has what the path implies. The engine may forget some, when it forgets their reasons.
	values []dense.Value
	// witness satisfies each component that is yet to be counted.
	witness  []dense.Value
	splitter splitter
	held     int64 // bytes of components
	unspent  int64
}

// NewCounter makes the worker of a rank. The options must leave the clauses as they are.
func (p *Problem) NewCounter(options engine.Options, rank int) *Counter {
	options.Seed += uint64(rank)
	variables := p.formula.Variables()
	return &Counter{
		Problem: p, Engine: engine.New(options, nil), rank: uint(rank),
		values: make([]dense.Value, variables), witness: make([]dense.Value, variables), splitter: newSplitter(variables),
	}
}

// Count counts the assignments to the shown variables that some model has. It starts from one
// such model. Its error is ErrStopped or a lack of memory.
func (c *Counter) Count(model []dense.Literal, link engine.Link) (*big.Int, error) {
	const clauseTicks = 4
	c.link = link
	c.Engine.Declare(len(c.values), c.formula.Size()+2*c.formula.Len())
	var whole component
	for number, clause := range c.clauses {
		c.Engine.Add(clause)
		whole.clauses = append(whole.clauses, uint32(number))
		if !c.spend(clauseTicks) {
			return nil, ErrStopped
		}
	}
	for variable := range c.values {
		whole.variables = append(whole.variables, uint32(variable))
	}
	c.Engine.Suggest(model)
	return c.countUnder(&whole, false)
}

func (c *Counter) spend(ticks int) bool {
	const reportTicks = 1 << 16
	c.unspent += int64(ticks)
	if c.unspent < reportTicks {
		return true
	}
	defer func() { c.unspent = 0 }()
	return c.link.Spend(c.unspent)
}

func (c *Counter) count(part *component) (*big.Int, error) {
	if known := c.cache.find(part.key); known != nil {
		c.Hits++
		return known, nil
	}
	c.Branches++
	depth, first := len(c.path), dense.WithValue(part.branch, c.witness[part.branch])
	contrary := c.rank>>depth&1 == 1
	if contrary {
		first = first.Not()
	}
	c.path = append(c.path, first)
	total, err := c.countUnder(part, !contrary)
	if err != nil {
		return nil, err
	}
	c.path[depth] = first.Not()
	other, err := c.countUnder(part, false)
	if err != nil {
		return nil, err
	}
	c.path = c.path[:depth]
	c.cache.keep(part.key, total.Add(total, other))
	return total, nil
}

// countUnder counts a component under the path, into a new number.
func (c *Counter) countUnder(whole *component, witnessed bool) (*big.Int, error) {
	switch outcome := c.enter(whole, witnessed); {
	case outcome == engine.Unsatisfiable:
		return new(big.Int), nil
	case outcome == engine.OutOfMemory || c.held > c.link.Memory:
		return nil, pages.ErrMemory
	case outcome == engine.Interrupted || !c.spend(len(whole.variables)+2*len(whole.clauses)):
		return nil, ErrStopped
	}
	for _, variable := range whole.variables {
		c.values[variable] = c.Engine.Assumed(dense.Positive(variable))
	}
	parts, free, bytes := c.split(whole)
	c.held += bytes
	if c.rank%2 == 1 {
		slices.Reverse(parts)
	}
	factors := make([]*big.Int, len(parts))
	for index := range parts {
		var err error
		factors[index], err = c.count(&parts[index])
		if err != nil {
			return nil, err
		}
	}
	c.held -= bytes
	return new(big.Int).Lsh(product(factors), uint(free)), nil
}

// product multiplies by halves, which keeps many factors from taking quadratic time.
func product(factors []*big.Int) *big.Int {
	switch len(factors) {
	case 0:
		return big.NewInt(1)
	case 1:
		return factors[0]
	}
	return new(big.Int).Mul(product(factors[:len(factors)/2]), product(factors[len(factors)/2:]))
}

// enter propagates the path, and finds a witness for the component unless the last one will do.
func (c *Counter) enter(part *component, witnessed bool) engine.Outcome {
	if witnessed {
		return c.Engine.Reach(c.path, nil, c.link)
	}
	brief := c.link
	brief.Conflicts = localConflicts
	outcome := c.Engine.Reach(c.path, part.variables, brief)
	if outcome == engine.Interrupted || outcome == engine.Satisfiable && !c.takeWitness(part) {
		outcome = c.Engine.Solve(c.path, c.link)
		if outcome == engine.Satisfiable && !c.takeWitness(part) {
			panic("the engine's model breaks a clause")
		}
	}
	return outcome
}

// takeWitness reports whether the engine's values satisfy the component. They may not, if it has
// forgotten a value outside it.
func (c *Counter) takeWitness(part *component) bool {
	for _, variable := range part.variables {
		c.witness[variable] = dense.ValueOf(c.Engine.Holds(dense.Positive(variable)))
		c.values[variable] = dense.Unknown
	}
	holds := func(literal dense.Literal) bool {
		return c.values[literal.Variable()] == dense.Unknown && c.witness[literal.Variable()] == literal.Sign()
	}
	return !slices.ContainsFunc(part.clauses, func(number uint32) bool { return !slices.ContainsFunc(c.clauses[number], holds) })
}
