package fuzzy

import (
	"errors"
	"fmt"
	"slices"

	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
)

// checkWritable names the first thing in the graph that the .fz format cannot say.
func checkWritable(graph *dag.Graph, queries []dag.Query, used []bool) error {
	for _, name := range graph.Names {
		if !isName(name) {
			return fmt.Errorf("the name %q", name)
		}
	}
	bounds := graph.Bounds
	for _, query := range queries {
		bounds = append(slices.Clip(bounds), query.Target)
	}
	for _, bound := range bounds {
		if bound.Strict {
			return errors.New("a strict bound")
		}
		if err := checkDegree(bound.Low); err != nil {
			return err
		}
	}
	for index, node := range graph.Nodes {
		if !used[index] {
			continue
		}
		isWeighted := slices.ContainsFunc(node.Weights, func(weight rational.Number) bool { return !weight.IsOne() })
		if node.Operator == dag.Sum && (isWeighted || !node.Offset.IsZero()) {
			return errors.New("a sum with weights or an offset")
		}
		if err := checkDegree(node.Offset); err != nil {
			return err
		}
	}
	return nil
}

func isName(name string) bool {
	first := scan(name, 0)
	read, arguments, _ := atomAt(name, first)
	return first.kind == word && read == name && (arguments == nil || spellingAdvice(first.text) == "")
}

func checkDegree(degree rational.Number) error {
	switch {
	case !isDegree(degree):
		return fmt.Errorf("the degree %s", brief(degree.String()))
	case degree.Bits() > 64 && max(len(degree.String()), len(degree.Complement().String())) > longestFraction:
		return fmt.Errorf("a fraction of more than %d characters", longestFraction)
	}
	return nil
}
