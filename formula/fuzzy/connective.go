package fuzzy

import (
	"slices"

	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
)

// Connective is an operation on degrees.
type Connective uint8

// The connectives, each with its name in files and its meaning.
const (
	Not                Connective = iota // N: 1-a
	LukasiewiczAnd                       // TW: max(0, a+b-1)
	LukasiewiczOr                        // SW: min(1, a+b)
	LukasiewiczImplies                   // IW: min(1, 1-a+b)
	GoedelNot                            // NP: 1 if a = 0, else 0; also product logic's negation
	Minimum                              // TM: Gödel's conjunction
	Maximum                              // SM: Gödel's disjunction
	GoedelImplies                        // IM: 1 if a <= b, else b
	ProductAnd                           // TP: ab
	ProductOr                            // SP: a+b-ab
	ProductImplies                       // IP: 1 if a <= b, else b/a
	KleeneImplies                        // IK: max(1-a, b); the implication of Zadeh's logic
	Delta                                // Δ: 1 if a = 1, else 0
)

const lastConnective = Delta

// function is the name in files.
func (c Connective) function() string {
	return [...]string{"N", "TW", "SW", "IW", "NP", "TM", "SM", "IM", "TP", "SP", "IP", "IK", "Δ"}[c]
}

func (c Connective) isImplication() bool {
	return c == LukasiewiczImplies || c == GoedelImplies || c == ProductImplies || c == KleeneImplies
}

// refuse says how many operands the connective takes, or nothing if the count suits it.
func (c Connective) refuse(count int) string {
	switch {
	case (c == Not || c == GoedelNot || c == Delta) && count != 1:
		return "one operand"
	case c.isImplication() && count != 2:
		return "two operands"
	case count == 0:
		return "one or more operands"
	}
	return ""
}

// build adds the connective's nodes. It overwrites the operands, but does not keep them.
func (c Connective) build(graph *dag.Graph, operands []dag.Ref) dag.Ref {
	switch c {
	case Not:
		return operands[0].Not()
	case LukasiewiczAnd:
		return LukasiewiczOr.dual(graph, operands)
	case LukasiewiczOr:
		return join(graph, dag.Sum, operands...)
	case LukasiewiczImplies:
		return join(graph, dag.Sum, operands[0].Not(), operands[1])
	case GoedelNot:
		return join(graph, dag.Goedel, operands[0], graph.AddConstant(rational.Number{}))
	case Delta:
		return join(graph, dag.Goedel, operands[0].Not(), graph.AddConstant(rational.Number{}))
	case KleeneImplies:
		return join(graph, dag.Minimum, operands[0], operands[1].Not()).Not()
	case Minimum:
		return join(graph, dag.Minimum, operands...)
	case Maximum:
		return Minimum.dual(graph, operands)
	case GoedelImplies:
		return join(graph, dag.Goedel, operands...)
	case ProductAnd:
		if half := len(operands) / 2; half > 0 {
			return join(graph, dag.Times, c.build(graph, operands[:half]), c.build(graph, operands[half:]))
		}
		return operands[0]
	case ProductOr:
		return ProductAnd.dual(graph, operands)
	default:
		return join(graph, dag.Goguen, operands...)
	}
}

// dual builds the De Morgan dual of the connective.
func (c Connective) dual(graph *dag.Graph, operands []dag.Ref) dag.Ref {
	for place, operand := range operands {
		operands[place] = operand.Not()
	}
	return c.build(graph, operands).Not()
}

func join(graph *dag.Graph, operator dag.Operator, operands ...dag.Ref) dag.Ref {
	if len(operands) == 1 {
		return operands[0]
	}
	return graph.Add(dag.Node{Operator: operator, Operands: slices.Clone(operands)})
}

// equivalence is the smaller of the two implications.
func equivalence(graph *dag.Graph, implies Connective, a, b dag.Ref) dag.Ref {
	return join(graph, dag.Minimum, implies.build(graph, []dag.Ref{a, b}), implies.build(graph, []dag.Ref{b, a}))
}
