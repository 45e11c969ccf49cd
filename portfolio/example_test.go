package portfolio_test

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/profiles"
	"github.com/racesat/racesat/solvers"
)

func ExampleSolve() {
	ctx := context.Background()
	formula, err := cnf.Read(ctx, strings.NewReader("p cnf 2 2\n1 2 0\n-1 0\n"), cnf.ReadOptions{Name: "example"})
	if err != nil {
		log.Fatal(err)
	}
	result, err := portfolio.Solve(ctx, formula, portfolio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, slices.Collect(result.Model.Literals()))
	// Output: SATISFIABLE [-1 2]
}

func ExampleSolveFuzzy() {
	var problem fuzzy.Problem
	warm, dry := problem.Variable("warm"), problem.Variable("dry")
	problem.Bound(new(big.Rat), problem.Apply(fuzzy.LukasiewiczAnd, warm, dry), big.NewRat(1, 5))
	problem.Maximize(problem.Apply(fuzzy.Minimum, warm, dry))
	result, err := portfolio.SolveFuzzy(context.Background(), &problem, portfolio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Degree)
	fmt.Println(result.FuzzyModel["warm"], result.FuzzyModel["dry"])
	// Output:
	// OPTIMUM FOUND 3/5
	// 3/5 3/5
}

func ExampleIncremental() {
	const rain, wet, slippery = 1, 2, 3
	solver, err := portfolio.NewIncremental(portfolio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	solver.Add(-rain, wet)
	result, _ := solver.Solve(context.Background(), rain, -slippery)
	fmt.Println(result.Status)

	solver.Add(-wet, slippery)
	result, _ = solver.Solve(context.Background(), rain, -slippery)
	fmt.Println(result.Status, result.Failed)
	// Output:
	// SATISFIABLE
	// UNSATISFIABLE [-3 1]
}

func ExampleIncremental_Ask() {
	const app, gui, toolkit, console = 1, 2, 3, 4
	ctx := context.Background()
	solver, err := portfolio.NewIncremental(portfolio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	solver.Add(-app, gui, console)
	solver.Add(-gui, toolkit)
	_ = solver.Prefer(-app, -gui, -toolkit, -console)
	_ = solver.DecideFirst(toolkit)
	result, _ := solver.Solve(ctx, app)
	fmt.Println(slices.Collect(result.Model.Literals()))

	_ = solver.Push()
	solver.Add(-console)
	backbone, _, _ := solver.Backbone(ctx, app)
	result, _ = solver.Ask(ctx, portfolio.Query{Assumptions: []cnf.Literal{app, -toolkit}, Minimal: true})
	fmt.Println(backbone, result.Failed)
	_ = solver.Pop()
	// Output:
	// [1 -2 -3 4]
	// [1 2 3 -4] [-3 1]
}

func ExampleEnumeration_Count() {
	var formula cnf.Formula
	formula.Add(1, 2, 100)
	all := portfolio.Enumerate(&formula, portfolio.Options{}).Count(context.Background())
	projected := portfolio.Enumerate(&formula, portfolio.Options{}).Project(1, 2).Count(context.Background())
	fmt.Println(all, projected)
	// Output: 1109194275199700726309615304704 4
}

func ExampleEnumerate() {
	var formula cnf.Formula
	formula.Add(1, 2)
	formula.Add(-1, -2)
	enumeration := portfolio.Enumerate(&formula, portfolio.Options{})
	for model := range enumeration.Models(context.Background()) {
		fmt.Println(slices.Collect(model.Literals()))
	}
	result, err := enumeration.Result()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("that is all:", result.Status == portfolio.Unsatisfiable)
	// Unordered output:
	// that is all: true
	// [1 -2]
	// [-1 2]
}

// guesser tries random assignments.
type guesser struct{ bias float64 }

func (g guesser) Solve(_ context.Context, formula *cnf.Formula, race solvers.Race) (solvers.Answer, error) {
	source := rand.New(rand.NewPCG(race.Seed(), 0))
	for race.Spend(int64(formula.Size())) && race.Evaluate(1) > 0 {
		model := cnf.NewModel(formula.Variables())
		for variable := 1; variable <= formula.Variables(); variable++ {
			if source.Float64() < g.bias {
				model.Set(cnf.Literal(variable))
			}
		}
		if formula.Check(model) == nil {
			return solvers.Answer{Model: model}, nil
		}
	}
	return solvers.Answer{}, nil
}

func Example_ownSolver() {
	var catalog profiles.Catalog
	err := catalog.Register(solvers.Algorithm{
		Name:       "guesser",
		Parameters: []solvers.Parameter{{Name: "bias", Kind: solvers.Real, Max: 1, Default: "0.5", Help: "chance of true"}},
		New:        func(settings solvers.Settings) solvers.Solver { return guesser{settings.Real("bias")} },
	})
	if err != nil {
		log.Fatal(err)
	}
	set, err := catalog.Solvers("guesser", "cdcl")
	if err != nil {
		log.Fatal(err)
	}
	var formula cnf.Formula
	formula.Add(1, 2, 3)
	result, err := portfolio.Solve(context.Background(), &formula, portfolio.Options{
		Profiles: set, Workers: 2, NoPreprocess: true, Deterministic: true,
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, "by", result.Winner.Solver)
	// Output: SATISFIABLE by guesser
}

func ExampleExplain() {
	const rain, wet, slippery, cold = 1, 2, 3, 4
	var formula cnf.Formula
	formula.Add(rain)
	formula.Add(-cold, slippery)
	formula.Add(-rain, wet)
	formula.Add(-wet)
	explanation, err := portfolio.Explain(context.Background(), &formula, nil, portfolio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(explanation.Status, explanation.Clauses, explanation.Minimal)
	// Output: UNSATISFIABLE [0 2 3] true
}

func ExampleSolveFuzzy_queries() {
	var problem fuzzy.Problem
	warm, dry := problem.Variable("warm"), problem.Variable("dry")
	problem.Bound(big.NewRat(4, 5), problem.Apply(fuzzy.LukasiewiczImplies, warm, dry), big.NewRat(1, 1))
	problem.Label("drying")
	problem.Range(problem.Sum(fuzzy.Term{Weight: big.NewRat(2, 1), Formula: warm}, fuzzy.Term{Weight: big.NewRat(-2, 1), Formula: dry}))
	problem.NextQuery()
	problem.ProveAtMost(problem.Apply(fuzzy.Delta, warm), big.NewRat(1, 2))
	for _, query := range problem.Queries() {
		result, err := portfolio.SolveFuzzy(context.Background(), query, portfolio.Options{})
		fmt.Println(result.Status, result.Interval, err)
	}
	// Output:
	// OPTIMUM FOUND &{-2/1 2/5} <nil>
	// INVALID <nil> <nil>
}
