// Package aiger reads combinational circuits in Biere's AIGER format, binary and ASCII, and
// asks of them whether an output can be true.
//
// Whatever the file's numbers, a Circuit has its inputs first and each gate after its operands.
// Its formula keeps those numbers, so a model starts with the inputs, in the file's order.
package aiger

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/racesat/racesat/formula/cnf"
)

// A wire is twice a node, plus one if inverted. Node zero is false.
type wire uint32

func (w wire) node() int { return int(w >> 1) }

func (w wire) literal() cnf.Literal { return cnf.Literal(w>>1) * (1 - 2*cnf.Literal(w&1)) }

// Circuit is an and-inverter graph.
type Circuit struct {
	inputs      int
	gates       [][2]wire
	goals       []wire // the bad-state properties or, without any, the outputs
	goalKind    string
	goalNames   map[int]string
	constraints []wire
}

// Inputs counts the inputs.
func (c *Circuit) Inputs() int { return c.inputs }

// Gates counts the conjunctions.
func (c *Circuit) Gates() int { return len(c.gates) }

// Formula has a model for each value of the inputs that meets the constraints and makes a goal true.
func (c *Circuit) Formula() *cnf.Formula {
	formula := &cnf.Formula{}
	formula.Declare(c.inputs + len(c.gates))
	formula.Grow(3*len(c.gates)+len(c.constraints)+1, 7*len(c.gates)+len(c.constraints)+len(c.goals))
	var clause []cnf.Literal
	add := func(wires ...wire) {
		clause = clause[:0]
		for _, w := range wires {
			if w == 1 {
				return
			} else if w != 0 {
				clause = append(clause, w.literal())
			}
		}
		formula.Add(clause...)
	}
	for index, gate := range c.gates {
		output := wire(2 * (c.inputs + 1 + index))
		add(output^1, gate[0])
		add(output^1, gate[1])
		add(output, gate[0]^1, gate[1]^1)
	}
	for _, constraint := range c.constraints {
		add(constraint)
	}
	add(c.goals...)
	return formula
}

// InputsOf is the part of a model of the Formula that is about the inputs.
func (c *Circuit) InputsOf(model *cnf.Model) *cnf.Model {
	inputs := cnf.NewModel(c.inputs)
	for literal := range model.Literals() {
		if literal.Variable() > c.inputs {
			break
		}
		inputs.Set(literal)
	}
	return inputs
}

// Check simulates the circuit, and names the first goal that is true. It asks only about the
// inputs, of which holds may leave some without a value.
func (c *Circuit) Check(holds func(cnf.Literal) bool) (goal string, err error) {
	known := make([]bool, 2*len(c.gates)) // by wire, from the first gate's
	isTrue := func(w wire) bool {
		switch {
		case w.node() == 0:
			return w == 1
		case w.node() <= c.inputs:
			return holds(w.literal())
		}
		return known[int(w)-2*(c.inputs+1)]
	}
	for index, gate := range c.gates {
		known[2*index], known[2*index+1] = isTrue(gate[0]) && isTrue(gate[1]), isTrue(gate[0]^1) || isTrue(gate[1]^1)
	}
	for index, constraint := range c.constraints {
		if !isTrue(constraint) {
			return "", fmt.Errorf("these inputs do not meet constraint %d", index)
		}
	}
	for index, w := range c.goals {
		if !isTrue(w) {
			continue
		}
		goal = c.goalKind + " " + strconv.Itoa(index)
		if name, named := c.goalNames[index]; named {
			goal += fmt.Sprintf(" (%.100q)", name)
		}
		return goal, nil
	}
	return "", errors.New("these inputs make no " + c.goalKind + " true")
}
