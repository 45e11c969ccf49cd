package tree

import (
	"github.com/racesat/racesat/internal/fuzzy/dag"
)

// An evaluator tells in floating point whether a point is worth an exact look.
type evaluator struct {
	graph   *dag.Graph
	size    int
	numbers []float64 // each node's offset and weights, then each bound
	degrees []float64 // by reference
}

func newEvaluator(graph *dag.Graph) evaluator {
	e := evaluator{graph: graph, size: graph.Size(), degrees: make([]float64, 2*len(graph.Nodes))}
	for index := range graph.Nodes {
		node := &graph.Nodes[index]
		e.numbers = append(e.numbers, node.Offset.Float())
		for place := range node.Operands {
			e.numbers = append(e.numbers, node.Weight(place).Float())
		}
	}
	for _, bound := range graph.Bounds {
		e.numbers = append(e.numbers, bound.Low.Float())
	}
	return e
}

func (e *evaluator) promises(point []float64, floor dag.Bound, ticks *int64) bool {
	*ticks += int64(e.size / 2)
	numbers := e.numbers
	for index := range e.graph.Nodes {
		node := &e.graph.Nodes[index]
		degree := e.degree(node, numbers, point)
		e.degrees[dag.RefTo(index)], e.degrees[dag.RefTo(index).Not()], numbers = degree, 1-degree, numbers[1+len(node.Operands):]
	}
	meets := func(formula dag.Ref, low float64, strict bool) bool {
		return e.degrees[formula] > low+closeness || !strict && e.degrees[formula] > low-closeness
	}
	for index, bound := range e.graph.Bounds {
		if !meets(bound.Formula, numbers[index], bound.Strict) {
			return false
		}
	}
	return e.graph.Goal == dag.Satisfy || meets(e.graph.Target.Formula, floor.Low.Float(), floor.Strict)
}

func (e *evaluator) degree(node *dag.Node, numbers, point []float64) float64 {
	switch degree := numbers[0]; node.Operator {
	case dag.Variable:
		return point[node.Index]
	case dag.Constant, dag.Sum:
		for place, operand := range node.Operands {
			degree += float64(numbers[1+place] * e.degrees[operand])
		}
		return min(max(degree, 0), 1)
	case dag.Minimum:
		degree = 1
		for _, operand := range node.Operands {
			degree = min(degree, e.degrees[operand])
		}
		return degree
	}
	switch a, b := e.degrees[node.Operands[0]], e.degrees[node.Operands[1]]; {
	case node.Operator == dag.Times:
		return a * b
	case a <= b+closeness:
		return 1
	case node.Operator == dag.Goedel:
		return b
	default:
		return b / a
	}
}
