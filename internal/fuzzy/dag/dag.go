// Package dag is a fuzzy problem as every solver sees it: a shared graph of a few
// primitive connectives, and lower bounds on some of its nodes.
//
// A reference to a node may be negated, to mean 1 less its degree. That gives the
// duals (max, the Łukasiewicz t-norm, the probabilistic sum) and upper bounds for
// free. Equal nodes are stored once, and operands come before the nodes that use
// them, so no pass needs recursion however deep the formulas are.
package dag

import (
	"slices"

	"github.com/racesat/racesat/internal/base/rational"
)

// Ref is twice a node's index, plus one if negated.
type Ref uint32

// Not refers to 1 less the degree.
func (r Ref) Not() Ref { return r ^ 1 }

// Node is the node's index.
func (r Ref) Node() int { return int(r >> 1) }

// Negated reports whether the reference is to 1 less the node's degree.
func (r Ref) Negated() bool { return r&1 != 0 }

// RefTo is the plain reference to a node.
func RefTo(node int) Ref { return Ref(node) << 1 }

// Operator is a node's kind.
type Operator uint8

// The operators.
const (
	Constant Operator = iota // Offset
	Variable                 // the variable numbered Index
	Sum                      // Offset + each operand times its weight, clamped to [0, 1]
	Minimum                  // the least of the operands
	Times                    // a * b
	Goedel                   // 1 if a <= b, else b
	Goguen                   // 1 if a <= b, else b / a
)

// Node is one connective.
type Node struct {
	Operator Operator
	Index    int
	Operands []Ref
	// Weights are positive, and nil means all 1. Only preprocessing makes a Sum with
	// weights or an offset; any other is Łukasiewicz's t-conorm.
	Weights []rational.Number
	Offset  rational.Number
}

// Weight is the weight of a Sum's operand.
func (n *Node) Weight(operand int) rational.Number {
	if n.Weights == nil {
		return rational.One()
	}
	return n.Weights[operand]
}

// Bound demands a degree of at least Low or, if Strict, above it.
type Bound struct {
	Formula Ref
	Low     rational.Number
	Strict  bool
}

// Holds reports whether a degree meets the bound.
func (b Bound) Holds(degree rational.Number) bool {
	order := degree.Compare(b.Low)
	return order > 0 || order == 0 && !b.Strict
}

// Negation is the bound that holds where this one does not.
func (b Bound) Negation() Bound { return Bound{b.Formula.Not(), b.Low.Complement(), !b.Strict} }

// Goal is what is asked beyond a model.
type Goal uint8

// The goals.
const (
	Satisfy Goal = iota
	Maximize
	Minimize
	Prove
)

// Graph is a problem. The zero Graph is an empty one.
type Graph struct {
	Nodes  []Node
	Names  []string // of the variables, in order of first use
	Bounds []Bound
	Goal   Goal
	// Target is the Goal's formula and, for Prove, the degree. Solvers are only ever
	// given Satisfy and Maximize, and may ignore it: any model is an answer.
	Target Bound
	// Scale is how the Target's degree is reported.
	Scale Scale
	// Base, if not nil, is the same graph without the last of Bounds, which asks
	// for a better Target than the best so far.
	Base *Graph
	// Watch ends arithmetic on long numbers, here and in all that is made from the graph.
	Watch rational.Watch

	interned map[uint64]int
}

// Reserve makes room in an empty graph.
func (g *Graph) Reserve(nodes int) {
	g.Nodes, g.interned = make([]Node, 0, nodes), make(map[uint64]int, nodes)
}

// Add returns the node, adding it unless it is there. It keeps the slices.
func (g *Graph) Add(node Node) Ref {
	if g.interned == nil {
		g.internAll()
	}
	for key := node.hash(); ; key++ {
		index, taken := g.interned[key]
		if !taken {
			g.interned[key], g.Nodes = len(g.Nodes), append(g.Nodes, node)
			return RefTo(len(g.Nodes) - 1)
		}
		if g.Nodes[index].equal(&node) {
			return RefTo(index)
		}
	}
}

// internAll indexes the nodes of a copy. Preprocessing relies on each variable having one node.
func (g *Graph) internAll() {
	g.interned = make(map[uint64]int, len(g.Nodes))
	for index := range g.Nodes {
		for key := g.Nodes[index].hash(); ; key++ {
			if _, taken := g.interned[key]; !taken {
				g.interned[key] = index
				break
			}
		}
	}
}

// AddConstant adds a degree.
func (g *Graph) AddConstant(degree rational.Number) Ref {
	return g.Add(Node{Operator: Constant, Offset: degree})
}

// ConstantOf is a reference's degree, if it is to a Constant.
func (g *Graph) ConstantOf(formula Ref) (degree rational.Number, isConstant bool) {
	node := &g.Nodes[formula.Node()]
	if formula.Negated() {
		return node.Offset.Complement(), node.Operator == Constant
	}
	return node.Offset, node.Operator == Constant
}

// AddVariable adds the node of a variable, which needs its place in Names.
func (g *Graph) AddVariable(index int) Ref { return g.Add(Node{Operator: Variable, Index: index}) }

func (n *Node) hash() uint64 {
	const odd = 0xff51afd7ed558ccd
	sum := (uint64(n.Operator)<<56^uint64(n.Index))*odd + n.Offset.Hash()
	for place, operand := range n.Operands {
		sum = ((sum^sum>>29)*odd+uint64(operand))*odd + n.Weight(place).Hash()
	}
	return sum * odd
}

func (n *Node) equal(other *Node) bool {
	return n.Operator == other.Operator && n.Index == other.Index && n.Offset.Equal(other.Offset) &&
		slices.Equal(n.Operands, other.Operands) && slices.EqualFunc(n.Weights, other.Weights, rational.Number.Equal)
}

// Used tells, by node, those that a bound, the goal or another formula depends on.
func (g *Graph) Used(others ...Ref) []bool {
	used := make([]bool, len(g.Nodes))
	for _, formula := range others {
		used[formula.Node()] = true
	}
	for _, bound := range g.Bounds {
		used[bound.Formula.Node()] = true
	}
	if g.Goal != Satisfy {
		used[g.Target.Formula.Node()] = true
	}
	for index := len(used) - 1; index >= 0; index-- {
		for _, operand := range g.Nodes[index].Operands {
			used[operand.Node()] = used[operand.Node()] || used[index]
		}
	}
	return used
}

// Size counts nodes, operands and bounds.
func (g *Graph) Size() int {
	size := len(g.Nodes) + len(g.Bounds)
	for index := range g.Nodes {
		size += len(g.Nodes[index].Operands)
	}
	return size
}

// HasProducts reports whether the problem is more than piecewise linear.
func (g *Graph) HasProducts() bool {
	for index, used := range g.Used() {
		if operator := g.Nodes[index].Operator; used && (operator == Times || operator == Goguen) {
			return true
		}
	}
	return false
}

// Denominator is the least common one of the constants and bounds, or zero if it
// is above the limit.
func (g *Graph) Denominator(limit int64) int64 {
	common := int64(1)
	for index, used := range g.Used() {
		if used {
			common = g.Nodes[index].Offset.CommonDenominator(common, limit)
		}
	}
	for _, bound := range g.Bounds {
		common = bound.Low.CommonDenominator(common, limit)
	}
	return common
}
