package fuzzyrace

import (
	"math/big"

	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/fuzzy/narrow"
)

// question is the problem as solvers see it, who only satisfy and maximize: a proof is a search for a
// countermodel, and a minimum is the maximum of the negation.
func question(input *dag.Graph) *dag.Graph {
	graph := *input
	switch input.Goal {
	case dag.Prove:
		graph = *narrow.With(input, input.Target.Negation())
		graph.Goal, graph.Base = dag.Satisfy, nil
	case dag.Minimize:
		graph.Goal, graph.Target.Formula = dag.Maximize, input.Target.Formula.Not()
	case dag.Satisfy, dag.Maximize:
	}
	graph.Scale = dag.Scale{}
	return &graph
}

// Degree is what a model that has been checked gives the goal's formula. It is never taken
// from whoever found the model, be that a solver or another process.
func Degree(input *dag.Graph, model fuzzy.Model) (rational.Number, error) {
	values, _, _ := input.Values(model)
	degrees, err := input.Evaluate(values)
	if err != nil {
		return rational.Number{}, err
	}
	return input.Scale.Of(degrees.Of(input.Target.Formula)), nil
}

// reported turns a degree of the question's goal into what the user is told.
func reported(input *dag.Graph, degree rational.Number) *big.Rat {
	return input.Scale.Of(oriented(input, degree)).Big()
}

// oriented turns a degree of the input's goal into one of its question's, where higher
// is better, and back.
func oriented(input *dag.Graph, degree rational.Number) rational.Number {
	if input.Goal == dag.Minimize {
		return degree.Complement()
	}
	return degree
}

// IsBetter compares two degrees of an optimization. Any is better than nil.
func IsBetter(input *dag.Graph, degree, than *big.Rat) bool {
	return than == nil || oriented(input, rational.FromBig(than)).Less(oriented(input, rational.FromBig(degree)))
}
