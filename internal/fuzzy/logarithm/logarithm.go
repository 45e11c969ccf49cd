// Package logarithm decides problems of product and Gödel logic by making them piecewise linear.
//
// A degree above zero is e to the minus a cost. Products add costs, and all else compares them. The
// image of a degree is 1 less a tiny multiple of its cost, and that of zero is zero, a case of its own.
// Łukasiewicz's conjunction of images is then the image of the product (after Cignoli and Torrens).
//
// The constants are products of powers of coprime whole numbers, the bases. Each base's logarithm is a
// variable, held in a narrow range up to a common scale. So the image has a model if the problem has
// one, and 0.6 times 0.5 is exactly 0.3 in it. The way back solves the comparisons that are ties at
// the image's model, which gives each variable as a product of powers. That is checked exactly.
package logarithm

import (
	"math/big"
	"strconv"

	"github.com/racesat/racesat/internal/base/equations"
	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
)

// Space is a problem that has an image. Its costs are over columns: the variables, then the bases.
type Space struct {
	graph *dag.Graph
	used  []bool
	// plains has, by node, the reference whose degree is a product. That is the negation for a maximum.
	plains []dag.Ref
	bases  []*big.Int
}

// NewSpace returns nil unless the problem multiplies variables, and has nothing of Łukasiewicz's logic.
func NewSpace(graph *dag.Graph) *Space {
	s, multiplies := &Space{graph: graph, used: graph.Used(), plains: make([]dag.Ref, len(graph.Nodes))}, false
	for index, used := range s.used {
		if !used {
			continue
		}
		node, sign := &graph.Nodes[index], dag.Ref(0)
		varying := 0
		for _, operand := range node.Operands {
			if s.isConstant(operand) {
				continue
			}
			if node.Operator == dag.Minimum && varying == 0 || s.isDelta(node) {
				sign = operand ^ s.plains[operand.Node()]
			}
			if operand^sign != s.plains[operand.Node()] {
				return nil
			}
			varying++
		}
		if node.Operator == dag.Sum {
			return nil
		}
		s.plains[index] = dag.RefTo(index)
		if node.Operator == dag.Minimum {
			s.plains[index] ^= sign
		}
		multiplies = multiplies || node.Operator == dag.Times && varying == 2 || node.Operator == dag.Goguen && !s.isConstant(node.Operands[0])
	}
	if !multiplies {
		return nil
	}
	s.bases = coprimeBases(s.constants(), graph.Watch)
	return s
}

func (s *Space) isConstant(formula dag.Ref) bool {
	return s.graph.Nodes[formula.Node()].Operator == dag.Constant
}

// isDelta tells Baaz's Δ of a product, which is Gödel's negation of 1 less that.
func (s *Space) isDelta(node *dag.Node) bool {
	if node.Operator != dag.Goedel || s.isConstant(node.Operands[0]) {
		return false
	}
	right, isConstant := s.graph.ConstantOf(node.Operands[1])
	return isConstant && right.IsZero() && s.isTurned(node.Operands[0])
}

// isTurned reports whether a reference is 1 less a product.
func (s *Space) isTurned(formula dag.Ref) bool { return formula != s.plains[formula.Node()] }

// level is what a bound compares its product with.
func (s *Space) level(bound dag.Bound) rational.Number {
	if s.isTurned(bound.Formula) {
		return bound.Low.Complement()
	}
	return bound.Low
}

// constants lists them as the products meet them, which may be 1 less a node's degree.
func (s *Space) constants() (all []rational.Number) {
	note := func(formula dag.Ref) {
		if degree, isConstant := s.graph.ConstantOf(formula); isConstant {
			all = append(all, degree)
		}
	}
	for index, used := range s.used {
		for place := 0; used && place < len(s.graph.Nodes[index].Operands); place++ {
			note(s.graph.Nodes[index].Operands[place] ^ s.plains[index]&1)
		}
	}
	for _, bound := range s.graph.Bounds {
		note(s.plains[bound.Formula.Node()])
		all = append(all, s.level(bound))
	}
	if s.graph.Goal != dag.Satisfy {
		note(s.plains[s.graph.Target.Formula.Node()])
	}
	return all
}

// HasBases reports whether any constant is other than 0 and 1.
func (s *Space) HasBases() bool { return len(s.bases) > 0 }

// A Degree is zero, or else has a cost.
type Degree struct {
	isZero bool
	cost   []equations.Term
}

// A reading gives the connectives a meaning over values of some type.
type reading[Value Degree | image] struct {
	variable func(index int) Value
	constant func(degree rational.Number) Value
	binary   func(operator dag.Operator, a, b Value) Value
	delta    func(a Value) Value
	extreme  func(operands []Value, greatest bool) Value
}

// read returns what gives the value of a plain reference.
func read[Value Degree | image](s *Space, r reading[Value]) func(plain dag.Ref) Value {
	values := make([]Value, len(s.used))
	of := func(plain dag.Ref) Value {
		if degree, isConstant := s.graph.ConstantOf(plain); isConstant {
			return r.constant(degree)
		}
		return values[plain.Node()]
	}
	for index, used := range s.used {
		s.graph.Watch.Check()
		switch node, sign := &s.graph.Nodes[index], s.plains[index]&1; {
		case !used || node.Operator == dag.Constant:
		case node.Operator == dag.Variable:
			values[index] = r.variable(node.Index)
		case node.Operator == dag.Minimum:
			var operands []Value
			for _, operand := range node.Operands {
				operands = append(operands, of(operand^sign))
			}
			values[index] = r.extreme(operands, sign == 1)
		case s.isDelta(node):
			values[index] = r.delta(of(node.Operands[0].Not()))
		default:
			values[index] = r.binary(node.Operator, of(node.Operands[0]), of(node.Operands[1]))
		}
	}
	return of
}

// names are for an image's variables, which come in the order of the columns, and end with the scale.
func (s *Space) names() (names []string) {
	for index := range len(s.graph.Names) + len(s.bases) + 1 {
		names = append(names, "x"+strconv.Itoa(index))
	}
	return names
}
