package narrow

import (
	"context"
	"slices"

	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
)

const (
	unbuilt = ^dag.Ref(0)
	// Asking the context takes a lock, so it is not done for every node.
	buildsPerPoll = 256
)

// A round rebuilds one graph as another.
type round struct {
	old    *dag.Graph
	bounds []dag.Bound // the old graph's, split up and without repeats
	box    []dag.Range // by variable

	builder     builder
	images      []dag.Ref    // by old node
	definitions map[int]form // by old variable node, over new nodes
	removed     int          // variables fixed or substituted
	stack       []int
	ctx         context.Context
	builds      int
	abandoned   bool // the context has ended, and what is built no longer matters
}

func newRound(ctx context.Context, old *dag.Graph) *round {
	return &round{ctx: ctx, old: old, definitions: map[int]form{}}
}

// run returns a Piece without a Graph if the context ends.
func (r *round) run() (next Piece, refuted bool) {
	split := *r.old
	split.Bounds = conjuncts(r.old)
	r.bounds, r.box = split.Bounds, split.Ranges()
	if slices.ContainsFunc(r.box, func(span dag.Range) bool { return span.High.Less(span.Low) }) {
		return next, true
	}
	r.startBuilding()
	r.substitute()
	if r.removed == 0 && len(r.builder.ranges) == 0 {
		r.level(&split)
	}
	if r.removed == 0 {
		if len(r.builder.ranges) > 0 {
			r.startBuilding() // those nodes rest on ranges that are about to change
		}
		feasible := contract(r.ctx, &split, r.box)
		if !feasible {
			return next, true
		}
		r.fixMonotone(&split)
	}
	for _, bound := range r.bounds {
		bound.Formula = r.image(bound.Formula)
		r.builder.require(bound)
	}
	if r.old.Goal != dag.Satisfy {
		r.builder.graph.Target.Formula = r.image(r.old.Target.Formula)
	}
	next = r.finish()
	if r.abandoned {
		return Piece{}, false
	}
	return next, r.builder.refuted
}

func (r *round) startBuilding() {
	r.images = slices.Repeat([]dag.Ref{unbuilt}, len(r.old.Nodes))
	r.builder = builder{graph: &dag.Graph{Names: r.old.Names, Goal: r.old.Goal, Watch: r.old.Watch}, box: r.box, ranges: make(ranges, 0, len(r.old.Nodes))}
	r.builder.graph.Reserve(len(r.old.Nodes))
}

// conjuncts splits bounds on minima, and keeps the strongest for each formula.
func conjuncts(graph *dag.Graph) (bounds []dag.Bound) {
	strongest := make([]dag.Bound, 2*len(graph.Nodes))
	demand := func(formula dag.Ref, bound dag.Bound) {
		if old := strongest[formula]; !bound.Holds(old.Low) {
			strongest[formula] = dag.Bound{Formula: formula, Low: bound.Low, Strict: bound.Strict}
		}
	}
	for _, bound := range graph.Bounds {
		demand(bound.Formula, bound)
	}
	for formula := len(strongest) - 1; formula >= 0; formula-- {
		bound, node := strongest[formula], &graph.Nodes[dag.Ref(formula).Node()]
		switch {
		case bound.Holds(rational.Number{}):
		case node.Operator == dag.Minimum && !bound.Formula.Negated():
			for _, operand := range node.Operands {
				demand(operand, bound)
			}
		default:
			bounds = append(bounds, bound)
		}
	}
	slices.Reverse(bounds)
	return bounds
}

// fixMonotone sets a variable that only ever helps by rising, or by falling, to
// that end of its range.
func (r *round) fixMonotone(graph *dag.Graph) {
	wanted := make([]bool, 2*len(graph.Nodes)) // by reference: that it be high
	for _, bound := range graph.Bounds {
		if bound.Strict || graph.Nodes[bound.Formula.Node()].Operator != dag.Variable {
			wanted[bound.Formula] = true
		}
	}
	if graph.Goal != dag.Satisfy {
		wanted[graph.Target.Formula] = true
	}
	for index := len(graph.Nodes) - 1; index >= 0; index-- {
		node, plain := &graph.Nodes[index], dag.RefTo(index)
		for place := range node.Operands {
			operand := node.Rising(place)
			wanted[operand] = wanted[operand] || wanted[plain]
			wanted[operand.Not()] = wanted[operand.Not()] || wanted[plain.Not()]
		}
		if node.Operator != dag.Variable {
			continue
		}
		if span := &r.box[node.Index]; !wanted[plain] {
			span.High = span.Low
		} else if !wanted[plain.Not()] {
			span.Low = span.High
		}
		if r.box[node.Index].Low.Equal(r.box[node.Index].High) {
			r.removed++
		}
	}
}

// image builds an old formula in the new graph, with all beneath it.
func (r *round) image(formula dag.Ref) dag.Ref {
	r.stack = append(r.stack[:0], formula.Node())
	for len(r.stack) > 0 {
		index, waiting := r.stack[len(r.stack)-1], len(r.stack)
		if r.images[index] == unbuilt {
			for _, operand := range r.old.Nodes[index].Operands {
				if r.images[operand.Node()] == unbuilt {
					r.stack = append(r.stack, operand.Node())
				}
			}
			if len(r.stack) > waiting {
				continue
			}
			r.images[index] = r.build(index)
		}
		r.stack = r.stack[:waiting-1]
	}
	return r.built(formula)
}

func (r *round) built(formula dag.Ref) dag.Ref { return r.images[formula.Node()] ^ formula&1 }

func (r *round) build(index int) dag.Ref {
	r.builds++
	if r.abandoned || r.builds%buildsPerPoll == 0 && r.ctx.Err() != nil {
		r.abandoned = true
		return r.builder.constant(rational.Number{})
	}
	switch node := &r.old.Nodes[index]; node.Operator {
	case dag.Constant:
		return r.builder.constant(node.Offset)
	case dag.Variable:
		return r.builder.variable(node.Index)
	case dag.Sum:
		return r.builder.sum(r.translate(formOf(r.old, dag.RefTo(index))))
	case dag.Minimum:
		operands := make([]dag.Ref, len(node.Operands))
		for place, operand := range node.Operands {
			operands[place] = r.built(operand)
		}
		return r.builder.minimum(operands)
	default:
		return r.builder.binary(node.Operator, r.built(node.Operands[0]), r.built(node.Operands[1]))
	}
}

// translate carries a form over nodes that are built. A substituted variable enters
// as its definition, without a clamp, since bounds keep that within [0, 1].
func (r *round) translate(old form) form {
	next := form{offset: old.offset}
	for _, term := range old.terms {
		if definition, defined := r.definitions[term.node]; defined {
			next.addForm(definition, term.weight)
		} else {
			next.add(r.images[term.node], term.weight)
		}
		r.old.Watch.Look(next.offset)
	}
	return next.merged(r.builder.graph)
}

// finish states the ranges that the rebuilding relied on, and drops what is unused.
func (r *round) finish() Piece {
	built, images := r.builder.graph, make([]dag.Ref, len(r.old.Names))
	for variable := range images {
		images[variable] = r.builder.constant(r.box[variable].Low) // unless it has a node
	}
	for index := range r.old.Nodes {
		node := &r.old.Nodes[index]
		if node.Operator != dag.Variable {
			continue
		}
		images[node.Index] = r.image(dag.RefTo(index))
		if _, defined := r.definitions[index]; defined || built.Nodes[images[node.Index].Node()].Operator != dag.Variable {
			continue
		}
		for _, bound := range []dag.Bound{
			{Formula: images[node.Index], Low: r.box[node.Index].Low},
			{Formula: images[node.Index].Not(), Low: r.box[node.Index].High.Complement()},
		} {
			if bound.Low.Sign() > 0 {
				built.Bounds = append(built.Bounds, bound)
			}
		}
	}
	compact, variables := extract(built)
	nodes := &dag.Graph{Nodes: built.Nodes, Watch: built.Watch}
	const bytesPerVariable = 16
	return Piece{Graph: compact, liftBytes: nodeBytes(nodes) + bytesPerVariable*int64(len(images)), Lift: func(values []rational.Number) ([]rational.Number, error) {
		all := make([]rational.Number, len(images))
		for place, variable := range variables {
			all[variable] = values[place]
		}
		degrees, err := nodes.Evaluate(all, images...)
		if err != nil {
			return nil, err
		}
		for variable, image := range images {
			all[variable] = degrees.Of(image)
		}
		return all, nil
	}}
}
