package narrow

import (
	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
)

// level makes one variable of those that are wanted high only as operands of one minimum. Lowering
// each to the least of them leaves that as it is, and harms nothing else.
func (r *round) level(graph *dag.Graph) {
	askers := make([]int, 2*len(graph.Nodes)) // by reference: how many want it high
	for _, bound := range graph.Bounds {
		askers[bound.Formula]++
	}
	if graph.Goal != dag.Satisfy {
		askers[graph.Target.Formula]++
	}
	for formula := dag.Ref(len(askers)); formula > 0; {
		formula--
		for place := 0; askers[formula] > 0 && place < len(graph.Nodes[formula.Node()].Operands); place++ {
			askers[graph.Nodes[formula.Node()].Rising(place)^formula&1]++
		}
	}
	involved := make([]bool, len(graph.Nodes))
	for index := range graph.Nodes {
		if graph.Nodes[index].Operator != dag.Minimum || askers[dag.RefTo(index)] == 0 {
			continue
		}
		first := unbuilt
		for _, operand := range graph.Nodes[index].Operands {
			if graph.Nodes[operand.Node()].Operator != dag.Variable || askers[operand] > 1 || involved[operand.Node()] || operand == first.Not() {
				continue
			}
			if first == unbuilt {
				first = operand
				continue
			}
			var same form
			same.add(r.image(first)^operand&1, rational.One())
			same = same.merged(r.builder.graph)
			r.definitions[operand.Node()], r.images[operand.Node()] = same, r.builder.sum(same)
			involved[operand.Node()], involved[first.Node()] = true, true
			r.removed++
		}
	}
}
