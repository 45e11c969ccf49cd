package portfolio_test

import (
	"context"
	"fmt"
	"math/big"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/files/generate"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/profiles"
	"github.com/racesat/racesat/solvers"
)

func parse(text string) *fuzzy.Problem {
	return must(fuzzy.Read(context.Background(), strings.NewReader(text), fuzzy.ReadOptions{}))
}

func only(names ...string) *profiles.Set { return must(new(profiles.Catalog).Solvers(names...)) }

// decide solves, and checks any model and that no solver failed.
func decide(t *testing.T, problem *fuzzy.Problem, options portfolio.Options) portfolio.Result {
	t.Helper()
	result, err := portfolio.SolveFuzzy(t.Context(), problem, options)
	if err == nil && result.FuzzyModel != nil {
		err = problem.Check(result.FuzzyModel)
	}
	if err != nil || slices.ContainsFunc(result.Workers, func(worker portfolio.Worker) bool { return worker.Fault != "" }) {
		t.Fatalf("seed %d: %v, %+v\n%s", options.Seed, err, result.Workers, written(problem))
	}
	return result
}

func written(problem *fuzzy.Problem) string {
	var text strings.Builder
	must(problem.WriteTo(&text))
	return text.String()
}

// onGrid tries every point of a grid, and returns whether one is a model or a
// countermodel, and the best degree of the goal's formula among them.
func onGrid(problem *fuzzy.Problem, steps int) (found bool, best rational.Number) {
	graph := (*dag.Box)(problem).Graph()
	values := make([]rational.Number, len(graph.Names))
	var try func(variable int)
	try = func(variable int) {
		if variable < len(values) {
			for step := range steps + 1 {
				values[variable] = rational.New(int64(step), int64(steps))
				try(variable + 1)
			}
			return
		}
		if !graph.Satisfied(values) {
			return
		}
		var degree rational.Number
		if graph.Goal != dag.Satisfy {
			degree = must(graph.Evaluate(values)).Of(graph.Target.Formula)
		}
		if graph.Goal != dag.Prove || degree.Less(graph.Target.Low) {
			if !found || (graph.Goal == dag.Minimize) == degree.Less(best) {
				found, best = true, degree
			}
		}
	}
	try(0)
	return found, best
}

func TestEveryFuzzyProfileAgainstAGrid(t *testing.T) {
	for name, set := range everyProfile(func(algorithm solvers.Algorithm) bool { return algorithm.NewFuzzy != nil }) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			_ = set.Override("finest-grid", "24")
			models := 0
			for seed := range uint64(48) {
				goal := dag.Goal(seed % 4)
				problem := generate.Mixed(seed, 3, 3, piecewiseLinear, goal)
				result := decide(t, problem, portfolio.Options{
					Profiles: set, Seed: seed, MaxEvaluations: 1000, Deterministic: seed%7 == 0,
					Workers: []int{1, 2, 8}[seed%3], Factor: []int{0, 0, 2}[seed/4%3], NoPreprocess: seed/12%2 == 0,
				})
				found, best := onGrid(problem, 4)
				refuted := result.Status == portfolio.Unsatisfiable || result.Status == portfolio.Valid
				beaten := result.Status == portfolio.Optimum && found && best.Big().Cmp(result.Degree) == map[dag.Goal]int{dag.Maximize: 1, dag.Minimize: -1}[goal]
				mayLeave := len(set.Profiles) == 1 && set.Profiles[0].Algorithm.Name == "milp" // at a jump of Gödel's implication
				if refuted && found || beaten || hasComplete(set) && !mayLeave && result.Reason != "" {
					t.Fatalf("seed %d: %v %v (%s), but the grid has %v\n%s", seed, result.Status, result.Degree, result.Reason, best, written(problem))
				}
				if result.FuzzyModel != nil {
					models++
				}
			}
			if models < 8 {
				t.Errorf("only %d models were found", models)
			}
		})
	}
}

func TestGoals(t *testing.T) {
	for text, want := range map[string]string{
		"x & x = 1/3": "SATISFIABLE x=2/3",
		"prove (a -> b) -> ((b -> c) -> (a -> c))":     "VALID",
		"prove min(a, ~a) >= 1/2\na = 0.4":             "INVALID a=2/5",
		"maximize min(x, ~(x | x))":                    "OPTIMUM FOUND 1/3 x=1/3",
		"minimize max(x, ~x)":                          "OPTIMUM FOUND 1/2 x=1/2",
		"x >= 0.6\nx | x <= 0.9\nmaximize x":           "UNSATISFIABLE",
		"logic goedel\n0.5 -> x <= 0.9\nmaximize x":    "SATISFIABLE limit 1/2",
		"logic goedel\n~x = 0\nminimize x":             "SATISFIABLE limit 0",
		"logic product\nx & x = 1/4":                   "SATISFIABLE x=1/2",
		"logic product\nx & y >= 0.3\nSW(x, y) <= 0.9": "UNSATISFIABLE",
		"logic product\nx & N(x) >= 0.26":              "UNSATISFIABLE",
	} {
		for _, raw := range []bool{false, true} {
			var steps []*big.Rat
			result := decide(t, parse(text), portfolio.Options{NoPreprocess: raw, Workers: 2, Progress: func(event portfolio.Event) {
				if event.Kind == portfolio.Improved {
					steps = append(steps, event.Degree)
				}
			}})
			got := result.Status.String()
			switch {
			case result.Limit != nil:
				got += " limit " + result.Limit.RatString()
			case result.Degree != nil:
				got += " " + steps[len(steps)-1].RatString()
			}
			for name, value := range result.FuzzyModel {
				if result.Limit == nil {
					got += fmt.Sprintf(" %s=%s", name, value.RatString())
				}
			}
			if got != want {
				t.Errorf("%q, unpreprocessed %v: got %s, want %s", text, raw, got, want)
			}
		}
	}
}

func TestIrrationalModelsEndUnknownWithTheNearestPoint(t *testing.T) {
	result := decide(t, parse("logic product\nx & x = 1/2"), portfolio.Options{MaxEvaluations: 20_000, Workers: 2})
	if x := result.Nearest["x"]; result.Status != portfolio.Unknown || x < 0.707 || x > 0.7072 {
		t.Errorf("got %v near %v", result.Status, result.Nearest)
	}
}

func TestIndependentPartsAreSolvedApart(t *testing.T) {
	var text, note string
	for part := range 20 {
		text += fmt.Sprintf("max(a%d & b%[1]d, ~a%[1]d & ~b%[1]d) >= 1/4\nmax(a%[1]d & ~b%[1]d, ~a%[1]d & b%[1]d) >= 1/3\n", part)
	}
	result := decide(t, parse(text+"maximize min(a3, b3)"), portfolio.Options{Progress: func(event portfolio.Event) { note += event.Message }})
	if result.Status != portfolio.Optimum || result.Degree.RatString() != "2/3" || !strings.Contains(note, "in 9 parts") {
		t.Errorf("got %v %v, %q", result.Status, result.Degree, note)
	}
}

// A constant, and a fraction of an input, as lukasol files spell them.
func TestEncodingsAreUndone(t *testing.T) {
	text := "z2 <-> z | z\nz4 <-> z2 | z2\nz <-> ~(z2 | z4)\n" + // z = 1/7
		"y -> z\ny2 <-> y | y\ny4 <-> y2 | y2\nx <-> y | y2 | y4\n" + // y = x/7
		"w -> z\nw2 <-> w | w\nw4 <-> w2 | w2\nx <-> w | w2 | w4\n" +
		"maximize min(y4 | z, ~(w4 | w2))"
	var note string
	result := decide(t, parse(text), portfolio.Options{Progress: func(event portfolio.Event) { note += event.Message }})
	if result.Status != portfolio.Optimum || result.Degree.RatString() != "17/35" || !strings.Contains(note, "left 1 variables") {
		t.Errorf("got %v %v, %q", result.Status, result.Degree, note)
	}
}

func TestAnUndecidablePartHidesNoRefutation(t *testing.T) {
	text := "TP(x, x) = 0.5\n"
	for signs := range 8 {
		negation := func(bit int) string { return strings.Repeat("~", signs>>bit&1) }
		text += fmt.Sprintf("max(%sa, %sb, %sc)\n", negation(0), negation(1), negation(2))
	}
	if result := decide(t, parse(text), portfolio.Options{Profiles: only("exact")}); result.Status != portfolio.Unsatisfiable {
		t.Errorf("got %v", result.Status)
	}
}

func TestUnusedFormulasAreNotEvaluated(t *testing.T) {
	text := "logic product\nx = 0.5\nlet s0 = x\n"
	for level := range 24 {
		text += fmt.Sprintf("let s%d = s%d & s%[2]d\n", level+1, level)
	}
	if result := decide(t, parse(text), portfolio.Options{}); result.Status != portfolio.Satisfiable {
		t.Errorf("got %v", result.Status)
	}
}

func TestWideSumTakesFewPivots(t *testing.T) {
	var names []string
	for index := range 3000 {
		names = append(names, fmt.Sprint("v", index))
	}
	result := decide(t, parse(strings.Join(names, " | ")+" = 0.5"), portfolio.Options{Profiles: only("exact"), Workers: 1})
	if result.Status != portfolio.Satisfiable || result.Winner.Counters["pivots"] > 100 {
		t.Errorf("got %v, %+v", result.Status, result.Winner)
	}
}

func TestDeepNesting(t *testing.T) {
	const depth = 20_000
	var text strings.Builder
	for level := range depth {
		fmt.Fprintf(&text, "v%d %s (", level%50, []string{"&", "|", "->"}[level%3])
	}
	if result := decide(t, parse(text.String()+"x"+strings.Repeat(")", depth)+" = 1/2"), portfolio.Options{}); result.Status != portfolio.Satisfiable {
		t.Errorf("got %v", result.Status)
	}
}

func TestFuzzyRaceIsDeterministic(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	problem := must(generate.Fuzzy(60, 200, 5, 100, true, 1))
	problem.Maximize(problem.Variable(problem.Variables()[0]))
	var results []portfolio.Result
	for _, threads := range []int{1, 8} {
		runtime.GOMAXPROCS(threads)
		results = append(results, decide(t, problem, portfolio.Options{Workers: 3, Deterministic: true}))
	}
	if !reflect.DeepEqual(results[0], results[1]) || results[0].Status != portfolio.Optimum {
		t.Errorf("%+v\n%+v", results[0], results[1])
	}
}

func TestWrongKindOfSolverIsRefused(t *testing.T) {
	_, err := portfolio.SolveFuzzy(t.Context(), parse("a | b"), portfolio.Options{Profiles: only("cdcl")})
	_, other := portfolio.Solve(t.Context(), must(generate.Pigeonhole(2)), portfolio.Options{Profiles: only("cmaes")})
	if err == nil || other == nil {
		t.Errorf("got %v and %v", err, other)
	}
}
