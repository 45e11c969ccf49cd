package fuzzyrace

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/certificate"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/fuzzy/narrow"
	"github.com/racesat/racesat/internal/fuzzy/tree"
	"github.com/racesat/racesat/portfolio/internal/race"
)

// A problem with products may never be decided, so each of an explanation's races gets so many epochs.
const productEpochs = 2000

// refuted is the problem that an answer says has no model, and the claim in a certificate's words.
// It is nil for an answer that a model alone shows.
func refuted(input *dag.Graph, found Result) (_ *dag.Graph, claim string) {
	graph := *question(input)
	graph.Goal = dag.Satisfy
	switch degree := cmp.Or(found.Limit, found.Degree); {
	case found.Status == race.Unsatisfiable || found.Status == race.Valid:
		return &graph, "refutation"
	case degree == nil || found.Status != race.Optimum && found.Limit == nil:
		return nil, ""
	default:
		reached := oriented(input, input.Scale.Inverse(rational.FromBig(degree)))
		graph.Bounds = append(slices.Clip(graph.Bounds), dag.Bound{Formula: graph.Target.Formula, Low: reached, Strict: found.Limit == nil})
		return &graph, map[bool]string{true: "optimum ", false: "limit "}[found.Limit == nil] + degree.RatString()
	}
}

// certify searches again, on the problem as it was stated. If the context ends first, there is no answer.
func (p *problem) certify(ctx context.Context) (err error) {
	graph, claim := refuted(p.input, p.result)
	if graph == nil && p.result.Status == race.Optimum {
		return tree.ErrNotLinear
	} else if graph == nil {
		return nil
	}
	var kept bytes.Buffer
	var outputs []io.Writer
	if p.plan.Proof != nil {
		outputs = append(outputs, p.plan.Proof)
	}
	if p.plan.Verify {
		outputs = append(outputs, &kept)
	}
	if !rational.Watched(func() { err = tree.Certify(graph, certificate.Header+"\n"+claim, io.MultiWriter(outputs...)) }) {
		p.result = Result{Outcome: race.Outcome{Reason: race.Stopped(ctx).Reason + " while writing the certificate", Standings: p.result.Standings}}
		return nil
	}
	if err != nil || !p.plan.Verify {
		return err
	}
	report, err := certificate.Check(ctx, p.input, &kept)
	if err != nil {
		return fmt.Errorf("checking the certificate: %w", err)
	}
	p.plan.Note(fmt.Sprintf("the certificate is verified, with %d cases", report.Leaves))
	return nil
}

// An explainer drops statements while what is left still refutes.
type explainer struct {
	*problem
	graph   *dag.Graph
	epochs  int64
	dropped []bool // by statement
	doubt   string // why one that is kept may not be needed
}

// Explain is portfolio.ExplainFuzzy.
func Explain(ctx context.Context, plan *race.Plan, stated *fuzzy.Problem) (_ Result, statements []int, minimal bool, err error) {
	box := (*dag.Box)(stated)
	if box.Query().IsRange {
		return Result{}, nil, false, errors.New("a range has no explanation; minimize and maximize have one each")
	}
	found, err := Solve(ctx, plan, stated, Setting{Enclose: true})
	if span := found.Interval; span != nil && span.Low.Cmp(span.High) == 0 {
		found.Degree = span.Low // only the model is irrational
	}
	graph, _ := refuted(box.Graph(), found)
	if graph == nil && found.Status == race.Optimum {
		return found, nil, false, errors.New("the optimum is irrational; explain a proof of a bound near it")
	} else if graph == nil {
		return found, nil, false, err
	}
	x := &explainer{problem: newProblem(plan, stated, Setting{}), graph: graph, dropped: make([]bool, box.Stated()+len(box.Graph().Bounds))}
	if graph.HasProducts() {
		x.epochs = productEpochs
	}
	for index := range box.Graph().Bounds {
		statements = append(statements, box.Origin(index).Number-1)
	}
	statements = slices.Compact(statements)
	if err := x.drop(ctx, statements); err != nil {
		return Result{}, nil, false, err
	}
	found.Reason = x.doubt
	return found, slices.DeleteFunc(statements, func(statement int) bool { return x.dropped[statement] }), x.doubt == "", nil
}

// drop tries without all of some statements, and failing that without each half, the later first (after Junker's QuickXplain).
func (x *explainer) drop(ctx context.Context, statements []int) error {
	if len(statements) == 0 {
		return nil
	} else if ctx.Err() != nil {
		x.doubt = race.Stopped(ctx).Reason
		return nil
	}
	mark := func(dropped bool) {
		for _, statement := range statements {
			x.dropped[statement] = dropped
		}
	}
	mark(true)
	rest := *x.graph
	rest.Bounds = nil
	for index, bound := range x.graph.Bounds {
		if index >= len(x.input.Bounds) || !x.dropped[(*dag.Box)(x.stated).Origin(index).Number-1] {
			rest.Bounds = append(rest.Bounds, bound)
		}
	}
	found, err := x.aside(ctx, narrow.Compact(&rest), x.epochs)
	if err != nil || found.Status == race.Unsatisfiable {
		return err
	}
	mark(false)
	if len(statements) == 1 {
		x.doubt = cmp.Or(x.doubt, found.Reason)
		return nil
	}
	return cmp.Or(x.drop(ctx, statements[len(statements)/2:]), x.drop(ctx, statements[:len(statements)/2]))
}
