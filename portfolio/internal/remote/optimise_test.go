package remote

import (
	"context"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/formula/weighted"
	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/internal/testkit/oracle"
	"github.com/racesat/racesat/portfolio"
)

func TestWeightedProblemsAgainstBruteForce(t *testing.T) {
	c := newCluster(t, 2)
	for seed := range uint64(25) {
		drawn, read := oracle.NewWeighted(seed, 8), weighted.ReadWCNF
		if drawn.Format == "opb" {
			read = weighted.ReadOPB
		}
		input := must(read(t.Context(), strings.NewReader(drawn.Text), cnf.ReadOptions{}))
		result, err := c.Solve(t.Context(), problem.Problem{Weighted: input}, portfolio.Options{NoPreprocess: seed%2 == 0})
		want := portfolio.Unsatisfiable
		if drawn.Optimum != nil {
			want = portfolio.Optimum
		} else if drawn.Satisfiable {
			want = portfolio.Satisfiable
		}
		if _, wrong := input.Cost(result.Model); err != nil || result.Status != want || result.Cost.String() != drawn.Optimum.String() || drawn.Satisfiable && wrong != nil {
			t.Errorf("seed %d: %v at %v, and not %v at %v; %v, %v", seed, result.Status, result.Cost, want, drawn.Optimum, err, wrong)
		}
	}
}

func TestACancelledOptimisationKeepsTheWorkersBestModel(t *testing.T) {
	var input weighted.Problem
	source := rand.New(rand.NewPCG(1, 1))
	for range 6000 {
		input.AddSoft(1+source.Uint64N(9), oracle.Clause(source, 700, 3)...)
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	var costs []*big.Int
	result, err := newCluster(t, 2).Solve(ctx, problem.Problem{Weighted: &input}, portfolio.Options{Progress: func(event portfolio.Event) {
		if event.Kind == portfolio.Improved {
			costs = append(costs, event.Cost)
		}
		if len(costs) == 2 {
			cancel()
		}
	}})
	if err != nil || result.Status != portfolio.Satisfiable || len(costs) < 2 || costs[1].Cmp(costs[0]) >= 0 || must(input.Cost(result.Model)).Cmp(costs[len(costs)-1]) != 0 {
		t.Errorf("%v at %v, after %v; %v", result.Status, result.Cost, costs, err)
	}
}

func TestAnOptimumThatAModelBeatsIsNotBelieved(t *testing.T) {
	var input weighted.Problem
	input.Add(1, 2)
	input.AddSoft(3, -1)
	input.AddSoft(5, -2)
	c := newCluster(t, 0)
	pretend(t, c, workerKey(1),
		report{Ending: improving, Status: portfolio.Satisfiable, Trues: []cnf.Literal{1}},
		report{Ending: finished, Status: portfolio.Optimum, Trues: []cnf.Literal{2}})
	if result, err := c.Solve(t.Context(), problem.Problem{Weighted: &input}, portfolio.Options{}); result.Status == portfolio.Optimum || err == nil && result.Cost.Int64() != 3 {
		t.Errorf("%v at %v; %v", result.Status, result.Cost, err)
	}
}
