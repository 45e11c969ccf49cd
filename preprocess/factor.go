package preprocess

import (
	"context"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/sat/dense"
)

// Factoring is a tree of case distinctions. A node is the literals assumed on the way to it.
type Factoring struct {
	// Instances are the leaves that unit propagation does not refute. The formula
	// has a model exactly if one of them has.
	Instances [][]cnf.Literal
	// Others are the remaining nodes, children first and the root last. Once the
	// Instances are refuted, unit propagation refutes these in turn.
	Others [][]cnf.Literal
}

// Factor splits the simplified formula on the variable that is in the most open
// clauses, depth times over (Moritz and Springer). The only error is the context's.
func (s *Simplified) Factor(ctx context.Context, depth int) (Factoring, error) {
	instances, others, err := s.prepared.Factor(ctx, depth)
	return Factoring{signed(instances), signed(others)}, err
}

func signed(cubes [][]dense.Literal) (converted [][]cnf.Literal) {
	for _, cube := range cubes {
		converted = append(converted, dense.AppendSigned[cnf.Literal](nil, cube))
	}
	return converted
}
