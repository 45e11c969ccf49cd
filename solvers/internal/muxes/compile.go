package muxes

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/racesat/racesat/internal/base/vector"
	"github.com/racesat/racesat/internal/sat/dense"
)

// LaneInputs is how many inputs a row holds every value of.
const LaneInputs = 13

// A look at the conditions costs about as much as a few gates, so there are this many between two.
const gatesPerLook = 48

// Program is a Graph's conditions as code. It is only read.
type Program struct {
	lanes, counted []int // inputs; of the counted ones, the first moves most seldom
	// stages[n] has the gates that read counted[n-1] and no later one.
	stages [][]stretch
	rows   int
}

// A stretch is code, and the row that then has the lanes in which all conditions so far hold.
type stretch struct {
	code  []vector.Selection
	alive place
}

// A place is a row, which may hold the inverse of its signal.
type place = dense.Literal

type compiler struct {
	*Graph
	*Program
	stageOf []uint8 // by node
	order   []uint32
	chain   uint32 // the first of the nodes that join the conditions, which come last
	ordered []bool
}

// Compile makes the Program that looks for inputs under which all conditions hold. They are
// tested in the order given, as far as their inputs allow. It adds gates to the Graph.
func (g *Graph) Compile(conditions []Signal) *Program {
	c := &compiler{Graph: g, Program: &Program{}, chain: uint32(g.Len())}
	c.arrangeInputs(conditions)
	c.assignStages()
	conditions = slices.Clone(conditions)
	slices.SortStableFunc(conditions, func(a, b Signal) int { return cmp.Compare(c.stageOf[a.Variable()], c.stageOf[b.Variable()]) })
	alive := True
	for _, condition := range conditions {
		// Unlike And, this makes each link of the chain an operand of the next.
		g.gates = append(g.gates, gate{alive, condition, False})
		alive = dense.Positive(uint32(g.Len() - 1))
	}
	c.assignStages()
	c.ordered = make([]bool, g.Len())
	for link := c.chain; int(link) < g.Len(); link++ {
		c.put(link)
	}
	slices.SortStableFunc(c.order, func(a, b uint32) int { return cmp.Compare(c.stageOf[a], c.stageOf[b]) })
	c.emit(alive)
	return c.Program
}

// arrangeInputs gives the lanes to the inputs that most gates depend on, as those cost nothing
// to move. One that no condition depends on is left out.
func (c *compiler) arrangeInputs(conditions []Signal) {
	supports, needed := make([]uint64, c.Len()), make([]bool, c.Len())
	for node, gate := range c.gates {
		if node > 0 && node <= c.inputs {
			supports[node] = 1 << (node - 1)
		}
		for _, operand := range gate.operands() {
			supports[node] |= supports[operand.Variable()]
		}
	}
	for _, condition := range conditions {
		needed[condition.Variable()] = true
	}
	var dependants [MaxInputs]int
	for node, gate := range slices.Backward(c.gates) {
		if !needed[node] {
			continue
		}
		for _, operand := range gate.operands() {
			needed[operand.Variable()] = true
		}
		for support := supports[node]; support != 0; support &= support - 1 {
			dependants[bits.TrailingZeros64(support)]++
		}
	}
	var used []int
	for input, count := range dependants {
		if count > 0 {
			used = append(used, input)
		}
	}
	slices.SortStableFunc(used, func(a, b int) int { return dependants[b] - dependants[a] })
	c.lanes, c.counted = used[:min(len(used), LaneInputs)], used[min(len(used), LaneInputs):]
}

func (c *compiler) assignStages() {
	c.stageOf = make([]uint8, c.Len())
	for index, input := range c.counted {
		c.stageOf[1+input] = uint8(index + 1)
	}
	for node, gate := range c.gates {
		for _, operand := range gate.operands() {
			c.stageOf[node] = max(c.stageOf[node], c.stageOf[operand.Variable()])
		}
	}
}

// put adds to the order the gates that a node needs and that are not in it yet. They keep the
// Graph's order among themselves, in which neighbours seldom wait for each other.
func (c *compiler) put(node uint32) {
	start := len(c.order)
	reach := func(node uint32) {
		if int(node) > c.inputs && !c.ordered[node] {
			c.order, c.ordered[node] = append(c.order, node), true
		}
	}
	reach(node)
	for next := start; next < len(c.order); next++ {
		for _, operand := range c.gates[c.order[next]].operands() {
			reach(operand.Variable())
		}
	}
	slices.Sort(c.order[start:])
}

// emit writes the code. A row is used again once its last reader has run, unless that is in a
// later stage, which runs many times over.
func (c *compiler) emit(last Signal) {
	const kept = ^uint32(0)
	lastReader := make([]uint32, c.Len())
	for _, node := range c.order {
		for _, operand := range c.gates[node].operands() {
			lastReader[operand.Variable()] = node
			if int(operand.Variable()) <= c.inputs || c.stageOf[operand.Variable()] < c.stageOf[node] {
				lastReader[operand.Variable()] = kept
			}
		}
	}
	lastReader[last.Variable()] = kept
	places := make([]place, c.Len())
	for c.rows = 0; c.rows <= c.inputs; c.rows++ {
		places[c.rows] = dense.Positive(uint32(c.rows))
	}
	c.stages = make([][]stretch, 1+len(c.counted))
	var free []uint32
	var code []vector.Selection
	alive := True
	for index, node := range c.order {
		row, stage := uint32(c.rows), c.stageOf[node]
		if len(free) > 0 {
			row, free = free[len(free)-1], free[:len(free)-1]
		}
		c.rows = max(c.rows, int(row)+1)
		selection, result := selectionOf(c.gates[node], places, row)
		code, places[node] = append(code, selection), result
		for _, operand := range c.gates[node].operands() {
			if lastReader[operand.Variable()] == node {
				free, lastReader[operand.Variable()] = append(free, places[operand.Variable()].Variable()), kept
			}
		}
		if node >= c.chain {
			alive = dense.Positive(node)
		}
		// A link of the chain lasts at least until the next is made.
		if index+1 == len(c.order) || c.stageOf[c.order[index+1]] != stage || alive.Variable() == node && len(code) >= gatesPerLook {
			c.stages[stage], code, alive = append(c.stages[stage], stretch{code, alive.Substituted(places)}), nil, True
		}
	}
	deepest := &c.stages[len(c.counted)]
	*deepest = append(*deepest, stretch{alive: last.Substituted(places)})
}

func selectionOf(g gate, places []place, row uint32) (vector.Selection, place) {
	selector, high, low := g.selector.Substituted(places), g.high.Substituted(places), g.low.Substituted(places)
	if selector&1 == 1 {
		high, low = low, high
	}
	offset := func(p place) uint32 { return p.Variable() * vector.RowBytes }
	selection := vector.Selection{To: row * vector.RowBytes, Selector: offset(selector), High: offset(high), Low: offset(low), Invert: -int32((high ^ low) & 1)}
	return selection, dense.Positive(row) | high&1
}
