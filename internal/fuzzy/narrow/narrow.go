// Package narrow is the preprocessing and factoring of fuzzy problems.
//
// It first shortens chains of rules. Then it works in rounds, each of which rebuilds the graph. A round finds equations and
// substitutes a variable of each; or, if there are none, tightens the variables'
// ranges by interval reasoning and fixes those that occur with one polarity. The
// rebuilding folds constants, flattens nested sums, drops clamps that the ranges
// show to be idle, and drops bounds that always hold.
//
// These general rules undo the usual encodings. A chain of doublings collapses into
// one weighted sum, z <-> ~(k copies of z) then narrows z to 1/(k+1), and sums that
// can no longer saturate turn the remaining equivalences into linear equations.
package narrow

import (
	"context"
	"slices"

	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
)

const (
	mostRounds = 40
	// workBudget, in nodes and operands, cuts the rounds short on a large problem.
	workBudget = 10_000_000
	// Without equations, a round must remove one variable in so many to earn another.
	variablesPerRemoval = 8
)

// Piece is a problem, and the way from its models to those of the one it came from.
type Piece struct {
	Graph *dag.Graph
	Lift  func(values []rational.Number) ([]rational.Number, error)

	liftBytes int64 // about what Lift holds on to
}

// Whole is a problem as a Piece of itself.
func Whole(graph *dag.Graph) Piece {
	return Piece{Graph: graph, Lift: func(values []rational.Number) ([]rational.Number, error) { return values, nil }}
}

// then puts a Piece of p's Graph in its place.
func (p Piece) then(next Piece) Piece {
	lift := p.Lift // not p, whose graph may then be collected
	return Piece{Graph: next.Graph, liftBytes: p.liftBytes + next.liftBytes, Lift: func(values []rational.Number) ([]rational.Number, error) {
		values, err := next.Lift(values)
		if err != nil {
			return nil, err
		}
		return lift(values)
	}}
}

// Simplify returns a problem with a model exactly if the graph has one, and the
// same optimum, unless it refutes the graph. Its Goal must be Satisfy or Maximize.
// If the context ends, it returns what it has so far.
func Simplify(ctx context.Context, graph *dag.Graph) (_ Piece, refuted bool) {
	piece := Whole(graph)
	switch shorter, refuted := shortenChains(graph); {
	case refuted:
		return piece, true
	case shorter.Graph != nil:
		piece = shorter
	}
	equations := false
	for count, work := 0, 0; count < mostRounds && (count < 2 || work < workBudget) && ctx.Err() == nil; count++ {
		r := newRound(ctx, piece.Graph)
		next, refuted := r.run()
		if refuted {
			return piece, true
		}
		if next.Graph == nil {
			break
		}
		work += piece.Graph.Size()
		// Where there are equations, tighter ranges may bring out more.
		fruitful := equations || len(r.definitions) > 0 || r.removed > len(piece.Graph.Names)/variablesPerRemoval
		equations = len(r.definitions) > 0 || equations && r.removed > 0
		piece = piece.then(next)
		if !fruitful {
			break
		}
	}
	return piece, false
}

// With is the graph with one more bound. The two share their nodes.
func With(graph *dag.Graph, bound dag.Bound) *dag.Graph {
	with := *graph
	with.Bounds, with.Base = append(slices.Clip(graph.Bounds), bound), graph
	return &with
}
