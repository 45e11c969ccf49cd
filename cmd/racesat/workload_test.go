package main

import (
	"bytes"
	"context"
	"io"
	"testing"
	"time"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/formula/weighted"
	"github.com/racesat/racesat/internal/files/generate"
	"github.com/racesat/racesat/internal/sat/drat"
	"github.com/racesat/racesat/internal/testkit/oracle"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/profiles"
)

// BenchmarkWorkload is the run that default.pgo is a profile of; docs/architecture.md
// has the command. All its formulas are generated.
func BenchmarkWorkload(b *testing.B) {
	briefly := func(formula *cnf.Formula, options portfolio.Options) {
		ctx, cancel := context.WithTimeout(b.Context(), 500*time.Millisecond)
		defer cancel()
		if _, err := portfolio.Solve(ctx, formula, options); err != nil {
			b.Fatal(err)
		}
	}
	read := func(source io.Reader) *cnf.Formula {
		formula, err := cnf.Read(b.Context(), source, cnf.ReadOptions{})
		if err != nil {
			b.Fatal(err)
		}
		return formula
	}
	var catalog profiles.Catalog
	for b.Loop() {
		learners, _ := catalog.Solvers("cdcl")
		for seed := range uint64(4) {
			for _, formula := range []*cnf.Formula{
				oracle.Miter(seed, 200, 20_000, oracle.Rewritten), oracle.MappedMiter(seed, 60, 2000, false),
				oracle.Colouring(seed, 150, 9, 110), oracle.RotatorMiter(8, false),
			} {
				briefly(formula, portfolio.Options{Proof: io.Discard})
				briefly(formula, portfolio.Options{Profiles: learners, NoPreprocess: true})
			}
			briefly(oracle.Colouring(seed, 150, 9, 110), portfolio.Options{})
		}
		var text, proof bytes.Buffer
		large, _ := generate.Random(500_000, 2_000_000, 3, 1)
		_, _ = large.WriteTo(&text)
		read(&text)
		hard, _ := generate.Random(300, 1500, 3, 1)
		bounded, _ := generate.Fuzzy(150, 450, 5, 8, true, 1)
		for _, algorithm := range catalog.Algorithms() {
			set, _ := catalog.Solvers(algorithm.Name)
			if algorithm.Name == "command" {
				continue
			}
			if algorithm.New != nil {
				briefly(hard, portfolio.Options{Profiles: set})
				continue
			}
			ctx, cancel := context.WithTimeout(b.Context(), 700*time.Millisecond)
			for ctx.Err() == nil {
				_, _ = portfolio.SolveFuzzy(ctx, bounded, portfolio.Options{Profiles: set})
			}
			cancel()
		}
		for _, length := range []int{2, 4} {
			rules, _ := generate.Random(300, 600, 3, 1)
			wishes, _ := generate.Random(300, 500*length*length, length, 2)
			var problem weighted.Problem
			for clause := range rules.Clauses() {
				problem.Add(clause...)
			}
			for clause := range wishes.Clauses() {
				problem.AddSoft(uint64(1+clause[0].Variable()%7), clause...)
			}
			ctx, cancel := context.WithTimeout(b.Context(), 2*time.Second)
			_, _ = portfolio.SolveWeighted(ctx, &problem, portfolio.Options{})
			cancel()
		}
		crowd, _ := generate.Pigeonhole(60)
		briefly(crowd, portfolio.Options{})
		pigeons, _ := generate.Pigeonhole(8)
		briefly(pigeons, portfolio.Options{Proof: &proof})
		_, _ = drat.Check(b.Context(), pigeons.Clauses(), &proof)
	}
}
