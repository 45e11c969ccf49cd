// Package fuzzyrace plugs fuzzy problems into the race.
//
// Preprocessing divides a problem into independent parts. Each takes a race, and the one with
// a goal takes another for each step towards its optimum. So all workers share the bound, any
// solver can raise it, and each step is checked. A problem of product logic first becomes a linear one; see products.go.
package fuzzyrace

import (
	"context"
	"fmt"

	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/fuzzy/narrow"
	"github.com/racesat/racesat/internal/fuzzy/tree"
	"github.com/racesat/racesat/portfolio/internal/race"
)

// What a node, an operand or a bound takes: in the input, in preprocessing, and in a
// solver, where it becomes several inequalities.
const (
	inputBytes, narrowBytes, solverBytes = 100, 600, 1500
	leastSolverBytes                     = 4 << 20
)

// The shapes of a problem that is not piecewise linear, and of any other that has a goal.
const productShape, goalShape race.Shape = "share-product", "share-goal"

// problem is a fuzzy problem as a race.Problem.
type problem struct {
	plan   *race.Plan
	stated *fuzzy.Problem
	input  *dag.Graph
	Setting

	whole    narrow.Piece      // the preprocessed problem
	values   []rational.Number // of whole's variables, filled in part by part
	parts    []narrow.Part     // that are left; only the last can have a goal
	pieces   []narrow.Piece    // the instances of the first of them
	factored int64             // the bytes that they take
	tree     *tree.Pool        // of the only piece; who gets which branch depends on timing, which a repeatable race must not
	better   *dag.Bound        // what the goal must reach next, once its part has begun

	strides int // how far searchers must get beyond that; see aim

	lineup   *race.Lineup
	findings []finding // by seat
	found    finding   // the winner's
	result   Result    // so far
}

func (p *problem) Prepare(ctx context.Context) *race.Outcome {
	p.whole = narrow.Whole(question(p.input))
	if !p.plan.Preprocesses((inputBytes + narrowBytes) * int64(p.input.Size())) {
		p.values, p.parts = make([]rational.Number, len(p.input.Names)), []narrow.Part{narrow.Undivided(p.whole.Graph)}
		return nil
	}
	whole, refuted := narrow.Simplify(ctx, p.whole.Graph)
	switch {
	case refuted:
		return new(race.Preprocessed(race.Unsatisfiable))
	case ctx.Err() != nil:
		return new(race.Stopped(ctx))
	}
	graph := whole.Graph
	p.whole, p.values, p.parts = whole, make([]rational.Number, len(graph.Names)), narrow.Parts(graph)
	p.plan.Note(fmt.Sprintf("preprocessing left %d variables and %d bounds, in %d parts", len(graph.Names), len(graph.Bounds), len(p.parts)))
	if len(p.parts) == 0 {
		return new(race.Preprocessed(race.Satisfiable))
	}
	return nil
}

func (p *problem) Split(ctx context.Context) race.Job {
	if part := p.parts[0].Graph; p.better == nil {
		p.pieces = nil // the last part's make room
		factoring := narrow.Factor(ctx, part, p.plan.Factor, !p.plan.NoPreprocess, p.factoringRoom())
		p.pieces, p.factored = factoring.Pieces, factoring.Bytes
		if !p.plan.Deterministic {
			p.tree = &tree.Pool{}
		}
		if factoring.Cramped {
			p.plan.Note("factoring stops early to keep the memory budget")
		}
		if p.plan.Factor > 0 {
			p.plan.Note(fmt.Sprintf("factoring left %d instances", len(p.pieces)))
		}
		if part.Goal == dag.Maximize {
			p.better = &dag.Bound{}
		}
	}
	return p.job()
}

func (p *problem) heldBytes() int64 {
	return inputBytes * int64(2*p.input.Size()+p.whole.Graph.Size())
}

func (p *problem) bytesPerSolver() int64 {
	return leastSolverBytes + solverBytes*int64(p.whole.Graph.Size())
}

// factoringRoom is half of what one solver leaves.
func (p *problem) factoringRoom() int64 { return p.plan.Spare(p.heldBytes()+p.bytesPerSolver()) / 2 }

func (p *problem) LineUp() (_ *race.Lineup, err error) {
	if p.lineup == nil {
		shape := race.AnyShape
		if p.whole.Graph.HasProducts() {
			shape = productShape
		} else if p.input.Goal != dag.Satisfy {
			shape = goalShape
		}
		factored := p.factored
		if p.plan.Factor > 0 && len(p.parts) > 1 {
			factored = p.factoringRoom() // the same solvers go on to larger parts
		}
		p.lineup, err = p.plan.LineUp(shape, p.heldBytes()+factored, p.bytesPerSolver())
	}
	if p.lineup != nil {
		p.findings = make([]finding, len(p.lineup.Seats))
	}
	return p.lineup, err
}

func (p *problem) Rebuild(outcome race.Outcome) (*race.Outcome, error) {
	if outcome.Standings == nil {
		outcome.Standings = p.result.Standings // no race was run
	}
	p.result.Standings = outcome.Standings
	if outcome.Status == race.Unknown {
		p.found = p.nearestFinding()
	}
	for place, value := range p.found.values {
		p.values[p.parts[0].Variables[place]] = value
	}
	switch {
	case p.better != nil:
		return p.step(outcome)
	case outcome.Status == race.Satisfiable && len(p.parts) > 1:
		p.parts = p.parts[1:]
		return nil, nil
	case outcome.Status == race.Unknown && p.found.values != nil:
		p.result.Nearest = p.nearest()
	}
	return &outcome, nil
}

// Check has nothing to do after an optimization, whose every step is checked.
func (p *problem) Check() (err error) {
	if p.result.Model == nil {
		p.result.Model, err = p.checkedModel()
	}
	return err
}

// checkedModel lifts the values to the input and checks them there. Every model that
// leaves the package comes through here.
func (p *problem) checkedModel() (fuzzy.Model, error) {
	values, err := p.whole.Lift(p.values)
	if err != nil {
		return nil, fmt.Errorf("rebuilding the model: %w", err)
	}
	model := fuzzy.Model(p.input.Model(values))
	if err := p.stated.Check(model); err != nil {
		return nil, fmt.Errorf("checking the model: %w", err)
	}
	return model, nil
}

func (p *problem) nearest() map[string]float64 {
	values, err := p.whole.Lift(p.values)
	if err != nil {
		return nil
	}
	point := map[string]float64{}
	for index, name := range p.input.Names {
		point[name] = values[index].Float()
	}
	return point
}
