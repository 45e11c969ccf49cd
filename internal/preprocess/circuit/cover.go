package circuit

import (
	"iter"
	"slices"

	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/sat/definition"
	"github.com/racesat/racesat/internal/sat/dense"
)

// Peel adds the gates of any function that the clauses' structure shows, and marks as Directed
// those that it finds again. It needs occurrence lists, and clauses that stay in place.
func (c *Circuit) Peel(clauses iter.Seq[[]dense.Literal], spend definition.Spend) {
	known := make(map[uint64]uint32, len(c.Gates))
	for number, gate := range c.Gates {
		known[outline(gate.Output, c.Inputs(gate))] = uint32(number)
	}
	var inputs []dense.Literal
	index := definition.NewIndex(c.Variables, clauses, spend)
	outputs, read := make([]bool, c.Variables), make([]int, c.Variables)
	for found := range index.Peel(spend) {
		outputs[found.Output] = true
		output := dense.Positive(found.Output)
		inputs = inputs[:0]
		for _, side := range found.Sides {
			for _, number := range side {
				for _, literal := range index.Clauses[number] {
					if literal&^1 != output {
						inputs = append(inputs, literal&^1)
						read[literal.Variable()]++
					}
				}
			}
		}
		spend(10 + len(inputs))
		slices.Sort(inputs)
		inputs = slices.Compact(inputs)
		if len(inputs) < 2 {
			continue // the closure has equivalent literals already
		}
		number, isKnown := known[outline(output, inputs)]
		if !isKnown {
			number = uint32(len(c.Gates))
			c.addCover(output, inputs, found.Sides, index)
		}
		c.Gates[number].Directed = true
	}
	for variable := range uint32(c.Variables) {
		if !outputs[variable] && read[variable] == index.Weight(variable) {
			c.Sources = append(c.Sources, variable)
		}
	}
}

// outline is a hash of a gate's variables. A collision only loses a gate.
func outline(output dense.Literal, inputs []dense.Literal) uint64 {
	hash := random.Mix(^uint64(output | 1))
	for _, input := range inputs {
		hash += random.Mix(uint64(input | 1))
	}
	return hash
}

// addCover stores the clauses with the output's literal first, those that make it true before the others.
func (c *Circuit) addCover(output dense.Literal, inputs []dense.Literal, sides [2][]uint32, index *definition.Index) {
	c.Add(Cover, output, inputs...)
	c.inputs = pages.Append(c.inputs, dense.Literal(len(sides[0])+len(sides[1])))
	for sign, side := range sides {
		for _, number := range side {
			clause := index.Clauses[number]
			c.inputs = pages.Append(pages.Append(c.inputs, dense.Literal(len(clause))), clause...)
			stored := c.inputs[len(c.inputs)-len(clause):]
			place := slices.Index(stored, output^dense.Literal(sign))
			stored[0], stored[place] = stored[place], stored[0]
		}
	}
}

func (c *Circuit) coverClauses(gate Gate) iter.Seq[[]dense.Literal] {
	return func(yield func([]dense.Literal) bool) {
		rest := c.inputs[gate.start+gate.count:]
		count, rest := rest[0], rest[1:]
		for range count {
			end := 1 + rest[0]
			if !yield(rest[1:end:end]) {
				return
			}
			rest = rest[end:]
		}
	}
}

// AddRenamed appends a gate of another circuit, with each literal replaced.
func (c *Circuit) AddRenamed(from *Circuit, gate Gate, rename func(dense.Literal) dense.Literal) {
	addAll := func(literals []dense.Literal) {
		for _, literal := range literals {
			c.inputs = pages.Append(c.inputs, rename(literal))
		}
	}
	c.Gates = pages.Append(c.Gates, Gate{rename(gate.Output), uint32(len(c.inputs)), gate.count, gate.Kind, gate.Directed})
	addAll(from.Inputs(gate))
	if gate.Kind == Cover {
		c.inputs = pages.Append(c.inputs, from.inputs[gate.start+gate.count])
		for clause := range from.coverClauses(gate) {
			c.inputs = pages.Append(c.inputs, dense.Literal(len(clause)))
			addAll(clause)
		}
	}
}
