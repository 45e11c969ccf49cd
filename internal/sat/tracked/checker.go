package tracked

import (
	"fmt"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/sat/dense"
)

// Checker holds the latest model of a Formula, which several of them may share.
type Checker struct {
	// Model is right if the last Take gave no error. Callers only read it.
	Model cnf.Model

	formula *Formula
	values  []dense.Value
	// The clauses that rest on a literal make a list. Links count from one, and zero ends it.
	heads     []uint32 // by literal
	links     []uint32 // by clause
	unrested  uint32   // the list of those that rest on nothing
	falsified []dense.Literal
}

// NewChecker starts with every variable false, and all of so many in the Model.
func NewChecker(formula *Formula, variables int) *Checker {
	return &Checker{formula: formula, Model: *cnf.NewModel(variables)}
}

// Take makes literals true, and then says whether all clauses are.
func (c *Checker) Take(literals []dense.Literal) error {
	c.catchUp()
	c.falsified = c.falsified[:0]
	for _, literal := range literals {
		if c.values[literal.Variable()] != literal.Sign() {
			c.set(literal)
		}
	}
	waiting := c.unrested
	c.unrested = 0
	c.rest(waiting)
	for _, literal := range c.falsified {
		waiting, c.heads[literal] = c.heads[literal], 0
		c.rest(waiting)
	}
	if c.unrested != 0 {
		return fmt.Errorf("clause %d is false", c.unrested)
	}
	return nil
}

func (c *Checker) set(literal dense.Literal) {
	c.values[literal.Variable()] = literal.Sign()
	if named := c.formula.Named(literal); named != 0 {
		c.Model.Set(named)
		c.falsified = append(c.falsified, literal.Not())
	}
}

func (c *Checker) catchUp() {
	for len(c.values) < len(c.formula.Names) {
		c.values, c.heads = append(c.values, dense.Unknown), append(c.heads, 0, 0)
		c.set(dense.Positive(uint32(len(c.values) - 1)).Not())
	}
	for len(c.links) < c.formula.Len() {
		c.links = append(c.links, c.unrested)
		c.unrested = uint32(len(c.links))
	}
}

// rest moves each clause of a list to that of a true literal.
func (c *Checker) rest(link uint32) {
	for link != 0 {
		clause, head := link-1, &c.unrested
		link = c.links[clause]
		if c.formula.dropped[clause] {
			continue
		}
		for _, literal := range c.formula.clause(clause) {
			if c.Model.Holds(literal) {
				head = &c.heads[c.formula.Find(literal)]
				break
			}
		}
		c.links[clause], *head = *head, clause+1
	}
}
