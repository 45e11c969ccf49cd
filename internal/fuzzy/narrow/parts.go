package narrow

import (
	"cmp"
	"slices"

	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/sat/dense"
)

// mostParts bounds the number of races; the smallest parts go together.
const mostParts = 8

// Part is a problem that shares no variable with the others of its whole.
type Part struct {
	Graph *dag.Graph
	// Variables gives the whole's variable behind each of the Graph's.
	Variables []int
}

// Parts splits a problem into independent ones: the smallest first, as they are the
// likeliest to be refuted quickly, but the one with the goal last. A problem with
// products stays whole, or a part that cannot be decided would hide one that can.
func Parts(graph *dag.Graph) []Part {
	if graph.HasProducts() {
		return []Part{Undivided(graph)}
	}
	representative := components(graph)
	groups, goal := map[int][]dag.Bound{}, -1
	var order []int
	for _, bound := range graph.Bounds {
		key := representative(bound.Formula.Node())
		groups[key] = append(groups[key], bound)
		if len(groups[key]) == 1 {
			order = append(order, key)
		}
	}
	if graph.Goal != dag.Satisfy {
		goal = representative(graph.Target.Formula.Node())
		order = slices.DeleteFunc(order, func(key int) bool { return key == goal })
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(len(groups[a]), len(groups[b])) })
	for len(order) > mostParts {
		groups[order[1]], order = append(groups[order[0]], groups[order[1]]...), order[1:]
	}
	if goal >= 0 {
		order = append(order, goal)
	}
	if len(order) == 1 {
		return []Part{Undivided(graph)}
	}
	var parts []Part
	for _, key := range order {
		part := dag.Graph{Nodes: graph.Nodes, Names: graph.Names, Bounds: groups[key], Watch: graph.Watch}
		if key == goal {
			part.Goal, part.Target = graph.Goal, graph.Target
		}
		compact, variables := extract(&part)
		parts = append(parts, Part{compact, variables})
	}
	return parts
}

// components returns a function that names a node's connected component.
func components(graph *dag.Graph) (representative func(node int) int) {
	parents := make([]int, len(graph.Nodes))
	representative = func(node int) int {
		for parents[node] != node {
			parents[node] = parents[parents[node]]
			node = parents[node]
		}
		return node
	}
	for index := range parents {
		parents[index] = index
		for _, operand := range graph.Nodes[index].Operands {
			if graph.Nodes[operand.Node()].Operator != dag.Constant {
				parents[representative(operand.Node())] = index
			}
		}
	}
	return representative
}

// Compact is the problem without the nodes and variables that it does not use.
func Compact(graph *dag.Graph) *dag.Graph {
	compact, _ := extract(graph)
	return compact
}

// extract copies what the bounds and the goal use, and lists the variables behind the copy's.
func extract(graph *dag.Graph) (compact *dag.Graph, variables []int) {
	uses, count := graph.Used(), 0
	for _, used := range uses {
		count += int(dense.Bit(used))
	}
	compact = &dag.Graph{Goal: graph.Goal, Nodes: make([]dag.Node, 0, count), Watch: graph.Watch}
	images := make([]dag.Ref, len(graph.Nodes))
	image := func(formula dag.Ref) dag.Ref { return images[formula.Node()] ^ formula&1 }
	for index, used := range uses {
		if !used {
			continue
		}
		node := graph.Nodes[index]
		node.Operands = slices.Clone(node.Operands)
		for place, operand := range node.Operands {
			node.Operands[place] = image(operand)
		}
		if node.Operator == dag.Variable {
			compact.Names, variables = append(compact.Names, graph.Names[node.Index]), append(variables, node.Index)
			node.Index = len(variables) - 1
		}
		images[index], compact.Nodes = dag.RefTo(len(compact.Nodes)), append(compact.Nodes, node)
	}
	for _, bound := range graph.Bounds {
		bound.Formula = image(bound.Formula)
		compact.Bounds = append(compact.Bounds, bound)
	}
	if graph.Goal != dag.Satisfy {
		compact.Target.Formula = image(graph.Target.Formula)
	}
	return compact, variables
}

// Undivided is a problem as its own only Part.
func Undivided(graph *dag.Graph) Part {
	part := Part{graph, make([]int, len(graph.Names))}
	for index := range part.Variables {
		part.Variables[index] = index
	}
	return part
}
