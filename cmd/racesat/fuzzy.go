package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/internal/files/solution"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/portfolio/cluster"
)

// A place is where a file has a statement.
type place struct {
	Line  int    `json:"line"`
	Label string `json:"label,omitempty"`
}

func (p place) String() string {
	if p.Label == "" {
		return fmt.Sprintf("line %d", p.Line)
	}
	return fmt.Sprintf("line %d (%s)", p.Line, p.Label)
}

// solveFuzzy answers each query in turn. It prints all but the last, which it returns.
func (s *solving) solveFuzzy(ctx context.Context, connected *cluster.Cluster, problem *fuzzy.Problem, options portfolio.Options) (portfolio.Result, error) {
	solve := portfolio.SolveFuzzy
	if connected != nil {
		solve = connected.SolveFuzzy
	}
	options.Enclose = true
	queries := problem.Queries()
	if len(queries) == 1 {
		return solve(ctx, problem, options)
	} else if options.Proof != nil {
		return portfolio.Result{}, errors.New("--proof takes one query, and the file has several; --verify checks each")
	}
	for index := 0; ; index++ {
		query := (*dag.Box)(queries[index]).Query()
		s.updates <- func(out *printer) { out.beginQuery(place{query.Line, query.Label}) }
		result, err := solve(ctx, queries[index], options)
		if err != nil || index == len(queries)-1 {
			return result, err
		}
		s.updates <- func(out *printer) { _ = out.finish(result) } // it keeps any error in writing
	}
}

func (p *printer) beginQuery(query place) {
	p.query, p.soFar = &query, portfolio.Result{}
	p.comment("the query of " + query.String())
}

// spellDegree is empty for nil.
func spellDegree(degree *big.Rat) string {
	if degree == nil {
		return ""
	}
	return solution.Decimal(degree)
}

func spellInterval(interval portfolio.Interval) [2]string {
	return [2]string{solution.Decimal(interval.Low), solution.Decimal(interval.High)}
}

// intervals prints a range, or what stands for an irrational model and its degree.
func (p *printer) intervals(result portfolio.Result) {
	if result.Interval != nil {
		ends := spellInterval(*result.Interval)
		p.write("r " + ends[0] + " " + ends[1] + "\n")
	}
	if result.Enclosure == nil {
		return
	}
	p.comment("the model is irrational, and has been checked exactly; these are enclosures")
	if !p.noModel {
		p.wrap("e", "", p.pairs(func(name string) string {
			ends := spellInterval(result.Enclosure[name])
			return name + "=[" + ends[0] + "," + ends[1] + "]"
		}))
	}
}
