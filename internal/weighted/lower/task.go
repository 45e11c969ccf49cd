package lower

import (
	"math/big"
	"slices"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/knapsack"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/weighted/stated"
	"github.com/racesat/racesat/internal/weighted/task"
)

// Course leads a preprocessed Problem through its stages. Their tasks have the same variables.
type Course struct {
	// Task is the current stage's.
	Task *task.Task
	// Refuted says that the Task's constraints are seen to have no model.
	Refuted bool

	problem *Problem
	images  []dense.Literal // by lowered variable, or a constant
	stage   int
	// The whole cost is the base, the Task's times the scale, and less than the scale more.
	base, scale *big.Int
}

// The image of a variable that preprocessing has fixed is this, or its negation.
const alwaysTrue = dense.None - 1

// NewCourse starts at the first stage. It takes over the preprocessed formula.
func NewCourse(p *Problem, prepared *packed.Prepared) *Course {
	c := &Course{problem: p, images: make([]dense.Literal, p.Clauses.Variables()), base: new(big.Int).Set(p.Offset)}
	fixed := prepared.Extend(nil)
	for variable := range c.images {
		c.images[variable] = dense.WithValue(alwaysTrue.Variable(), dense.ValueOf(fixed.Holds(cnf.Literal(variable+1))))
	}
	for variable, name := range prepared.Names {
		if int(name) < len(c.images) {
			c.images[name] = dense.Positive(uint32(variable))
		}
	}
	c.Task = &task.Task{Hard: prepared.Formula}
	for _, constraint := range p.Knapsacks {
		terms, constant := c.rename(constraint.Terms)
		c.Refuted = c.Refuted || constant > constraint.Limit
		c.constrain(knapsack.Constraint{Terms: terms, Limit: constraint.Limit - constant})
	}
	c.setObjective()
	return c
}

func (c *Course) constrain(constraint knapsack.Constraint) {
	c.Task.Knapsacks = appendKnapsack(c.Task.Knapsacks, Clauses{c.Task.Hard}, constraint)
}

// rename returns the terms that are open, and the weight of those that are true.
func (c *Course) rename(terms []knapsack.Term) (open []knapsack.Term, constant uint64) {
	for _, term := range terms {
		term.Literal = term.Literal.Substituted(c.images)
		if term.Literal < alwaysTrue {
			open = append(open, term)
		} else if term.Literal == alwaysTrue {
			constant += term.Weight
		}
	}
	return open, constant
}

// Last reports whether there is no further stage.
func (c *Course) Last() bool { return c.stage == len(c.problem.Stages)-1 }

// Next holds the current stage to its optimum, and goes on to the next.
func (c *Course) Next(optimum uint64) {
	done := c.Task
	c.Task, c.base = &task.Task{Hard: Clauses{done.Hard}.Copy().Formula, Knapsacks: slices.Clip(done.Knapsacks)}, c.Whole(optimum)
	c.constrain(knapsack.Constraint{Terms: slices.Clone(done.Objective), Limit: optimum})
	c.stage++
	c.setObjective()
}

// Whole is the least that a model costs in all, if it has a cost in the Task. In the last stage that is exact.
func (c *Course) Whole(cost uint64) *big.Int {
	whole := new(big.Int).SetUint64(cost)
	return whole.Add(whole.Mul(whole, c.scale), c.base)
}

// Part is the Task's cost of a model that costs so much in all. It is not valid for one that
// misses the optimum of an earlier stage.
func (c *Course) Part(whole *big.Int) (cost uint64, valid bool) {
	part := new(big.Int).Sub(whole, c.base)
	part.Div(part, c.scale)
	return part.Uint64(), part.IsUint64() && part.Uint64() <= knapsack.Total(c.Task.Objective)
}

// setObjective merges what costs the same thing, and takes out what every model pays.
func (c *Course) setObjective() {
	stage, t := c.problem.Stages[c.stage], c.Task
	t.IsMaxSAT = c.problem.stated.Format == stated.WCNF
	costs := make([]uint64, 2*t.Hard.Variables()) // by literal
	terms, constant := c.rename(stage.Terms)
	for _, term := range terms {
		costs[term.Literal] += term.Weight
	}
	weights, empty := c.setSoft(costs)
	constant += empty
	for literal := dense.Literal(0); int(literal) < len(costs); literal += 2 {
		least := min(costs[literal], costs[literal.Not()])
		constant += least
		for _, side := range [...]dense.Literal{literal, literal.Not()} {
			if costs[side] > least {
				t.Objective = append(t.Objective, knapsack.Term{Weight: costs[side] - least, Literal: side})
			}
		}
	}
	for index, weight := range weights {
		t.Objective = append(t.Objective, knapsack.Term{Weight: weight, Literal: dense.Positive(uint32(t.Hard.Variables() + index))})
	}
	c.scale = stage.Scale
	c.base = c.Whole(constant)
	divisor := knapsack.Divisor(t.Objective)
	for index := range t.Objective {
		t.Objective[index].Weight /= divisor
	}
	c.scale = new(big.Int).Mul(c.scale, new(big.Int).SetUint64(divisor))
}

// setSoft fills in the Task's soft clauses, and returns their weights and that of the empty ones.
// The weight of a unit goes to the cost of its negation.
func (c *Course) setSoft(costs []uint64) (weights []uint64, empty uint64) {
	soft, rest := &packed.Formula{}, c.problem.Weights
	soft.Grow(c.problem.Soft.Len(), c.problem.Soft.Size())
	type place struct{ index, literals uint32 }
	places := make(map[uint64]place, len(rest)) // by hash
	var renamed []dense.Literal
	for clause := range c.problem.Soft.Clauses() {
		weight, satisfied := rest[0], false
		rest = rest[1:]
		renamed, satisfied = c.renameClause(renamed[:0], clause)
		switch {
		case satisfied:
		case len(renamed) == 0:
			empty += weight
		case len(renamed) == 1:
			costs[renamed[0].Not()] += weight
		default:
			var hash uint64
			for _, literal := range renamed {
				hash += random.Mix(uint64(literal))
			}
			first, met := places[hash]
			if met && slices.Equal(soft.At(int(first.index), int(first.literals)), renamed) {
				weights[first.index] += weight
				continue
			}
			places[hash], weights = place{uint32(soft.Len()), uint32(soft.Size())}, append(weights, weight)
			soft.Add(renamed...)
		}
	}
	c.Task.Soft = soft
	return weights, empty
}

// renameClause appends the open literals in order, each once.
func (c *Course) renameClause(to, clause []dense.Literal) (_ []dense.Literal, satisfied bool) {
	for _, literal := range clause {
		if image := literal.Substituted(c.images); image != alwaysTrue.Not() {
			to = append(to, image)
		}
	}
	slices.Sort(to)
	to = slices.Compact(to)
	for index, literal := range to {
		satisfied = satisfied || literal == alwaysTrue || index > 0 && to[index-1] == literal.Not()
	}
	return to, satisfied
}
