// Package muxes tries every input of a circuit, thousands at a time.
//
// A Graph has one kind of gate, the multiplexer, which is one vector instruction and makes a
// conjunction or an exclusive-or as well. Equal gates are stored once. Compile turns the gates
// below some conditions into a Program: thirteen inputs run across the bits of a row, and the
// others are counted through like an odometer. A gate is computed again only when an input
// below it has moved, and a condition that fails in a whole row skips all that would follow.
package muxes

import "github.com/racesat/racesat/internal/sat/dense"

// A Signal is a node of a Graph, perhaps inverted.
type Signal = dense.Literal

// The constants are node zero.
const (
	False Signal = 0
	True  Signal = 1
)

// MaxInputs is as many as a word has bits, but for one.
const MaxInputs = 63

// A gate is high where its selector is true, and low elsewhere. An input has none of them.
type gate struct{ selector, high, low Signal }

func (g gate) operands() [3]Signal { return [...]Signal{g.selector, g.high, g.low} }

func (g gate) isAnd() bool { return g.low == False && g.selector != False }

// Graph is a circuit. Its nodes are the constant, the inputs, and gates after their operands.
type Graph struct {
	gates  []gate
	inputs int
	known  map[gate]Signal
}

// NewGraph has so many inputs, and no gate.
func NewGraph(inputs int) *Graph {
	return &Graph{gates: make([]gate, 1+inputs), inputs: inputs, known: map[gate]Signal{}}
}

// Input is the so-manyth input.
func (*Graph) Input(number int) Signal { return dense.Positive(uint32(1 + number)) }

// Len counts the nodes.
func (g *Graph) Len() int { return len(g.gates) }

// Or is the disjunction.
func (g *Graph) Or(a, b Signal) Signal { return g.And(a.Not(), b.Not()).Not() }

// And is the conjunction. It sees a multiplexer that is spelled out in three of them.
func (g *Graph) And(a, b Signal) Signal {
	a, b = min(a, b), max(a, b)
	switch {
	case a == False || a == b.Not():
		return False
	case a == True || a == b:
		return b
	}
	first, second := g.gates[a.Variable()], g.gates[b.Variable()]
	if a&b&1 == 1 && first.isAnd() && second.isAnd() {
		for _, one := range [...]gate{first, {selector: first.high, high: first.selector}} {
			switch one.selector.Not() {
			case second.selector:
				return g.Mux(one.selector, one.high, second.high).Not()
			case second.high:
				return g.Mux(one.selector, one.high, second.selector).Not()
			}
		}
	}
	return g.store(gate{a, b, False})
}

// Mux is high if the selector is true, and else low.
func (g *Graph) Mux(selector, high, low Signal) Signal {
	if selector&1 == 1 {
		selector, high, low = selector.Not(), low, high
	}
	switch {
	case selector == False || high == low:
		return low
	case high == True || high == selector:
		return g.Or(selector, low)
	case high == False || high == selector.Not():
		return g.And(selector.Not(), low)
	case low == False || low == selector:
		return g.And(selector, high)
	case low == True || low == selector.Not():
		return g.Or(selector.Not(), high)
	}
	inverted := high & 1
	high, low = high^inverted, low^inverted
	if high == low.Not() && high < selector {
		selector, high, low = high, selector, selector.Not()
	}
	return g.store(gate{selector, high, low}) ^ inverted
}

func (g *Graph) store(added gate) Signal {
	signal, known := g.known[added]
	if !known {
		signal = dense.Positive(uint32(len(g.gates)))
		g.gates, g.known[added] = append(g.gates, added), signal
	}
	return signal
}

// Evaluate gives the value of any signal under the inputs, which have a bit each.
func (g *Graph) Evaluate(inputs uint64) func(Signal) bool {
	values := make([]bool, len(g.gates))
	value := func(signal Signal) bool { return values[signal.Variable()] != (signal&1 == 1) }
	for node := 1; node < len(values); node++ {
		switch gate := g.gates[node]; {
		case node <= g.inputs:
			values[node] = inputs>>(node-1)&1 == 1
		case value(gate.selector):
			values[node] = value(gate.high)
		default:
			values[node] = value(gate.low)
		}
	}
	return value
}
