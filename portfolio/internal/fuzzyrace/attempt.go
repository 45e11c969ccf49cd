package fuzzyrace

import (
	"context"
	"errors"
	"slices"

	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/fuzzy/narrow"
	"github.com/racesat/racesat/portfolio/internal/race"
)

const (
	// A solver takes about so many ticks for each node to start.
	setupTicks = 20
	// A searcher's best point becomes fractions this close to it.
	nearness = 1e-9
)

// finding is a seat's model of the part or, failing that, its best point.
type finding struct {
	values     []rational.Number
	supremum   *rational.Number
	shortfall  float64
	bySearcher bool
}

// job is a race on the pieces, in which any goal must reach the better bound.
func (p *problem) job() race.Job {
	p.findings, p.found = nil, finding{}
	if len(p.pieces) == 0 {
		return race.Job{}
	}
	graphs, further := make([]*dag.Graph, len(p.pieces)), make([]*dag.Graph, len(p.pieces))
	for instance, piece := range p.pieces {
		graphs[instance], further[instance] = piece.Graph, piece.Graph
		if p.better != nil {
			better := dag.Bound{Formula: piece.Graph.Target.Formula, Low: p.better.Low, Strict: p.better.Strict}
			graphs[instance] = narrow.With(piece.Graph, better)
			better.Low = p.aim()
			further[instance] = narrow.With(piece.Graph, better)
		}
	}
	return race.Job{
		Instances:  len(graphs),
		Epochs:     p.Epochs,
		SetupTicks: setupTicks * int64(len(graphs[0].Nodes)),
		Attempt: func(ctx context.Context, e *race.Entrant, instance int) (verdict race.Verdict, err error) {
			graph := further[instance]
			if e.Can(contract.Refute) {
				graph = graphs[instance]
			}
			if !rational.Watched(func() { verdict, err = p.attempt(ctx, e, graph, p.pieces[instance]) }) {
				<-ctx.Done() // which follows the Watch's context
				return race.Verdict{}, ctx.Err()
			}
			return verdict, err
		},
	}
}

func (p *problem) attempt(ctx context.Context, e *race.Entrant, graph *dag.Graph, piece narrow.Piece) (race.Verdict, error) {
	request := contract.Request{Graph: graph}
	if len(p.pieces) == 1 {
		request.Port = e.Port // instances number their variables differently, so they have nothing to exchange
		request.Tree = p.tree
	}
	reply, err := e.Ask(ctx, request)
	switch {
	case err != nil:
		return race.Verdict{}, err
	case reply.Satisfied && (len(reply.Degrees) != len(graph.Names) || !graph.Satisfied(reply.Degrees)):
		return race.Verdict{}, errors.New("it returned a wrong model")
	case reply.Satisfied:
		values, err := piece.Lift(slices.Clone(reply.Degrees))
		if !e.Can(contract.Improve) {
			reply.Supremum = nil
		}
		return race.Verdict{Status: race.Satisfiable, Keep: func() {
			p.found = finding{values: values, supremum: reply.Supremum, bySearcher: !e.Can(contract.Refute)}
		}}, err
	case reply.Refuted:
		return race.Verdict{Status: race.Unsatisfiable, OnlyInstance: true}, nil
	}
	if old := p.findings[e.Number]; reply.Nearest != nil && (old.values == nil || reply.Shortfall < old.shortfall) {
		values := make([]rational.Number, len(reply.Nearest))
		for index, value := range reply.Nearest {
			values[index] = rational.Near(min(max(value, 0), 1), nearness)
		}
		if values, err := piece.Lift(values); err == nil {
			p.findings[e.Number] = finding{values: values, shortfall: reply.Shortfall}
		}
	}
	return race.Verdict{}, nil
}

func (p *problem) nearestFinding() (nearest finding) {
	for _, found := range p.findings {
		if found.values != nil && (nearest.values == nil || found.shortfall < nearest.shortfall) {
			nearest = found
		}
	}
	return nearest
}
