package portfolio_test

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"math/big"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/formula/weighted"
	"github.com/racesat/racesat/internal/testkit/oracle"
	"github.com/racesat/racesat/internal/weighted/export"
	"github.com/racesat/racesat/internal/weighted/stated"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/profiles"
)

var weightedProblems = flag.Int("weighted.problems", 300, "seeded problems to compare with brute force, and a twentieth as many larger ones")

func readWeighted(t testing.TB, format, text string) *weighted.Problem {
	t.Helper()
	read := weighted.ReadWCNF
	if format == "opb" {
		read = weighted.ReadOPB
	}
	problem, err := read(context.Background(), strings.NewReader(text), cnf.ReadOptions{})
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return problem
}

func setOf(t testing.TB, names string) *profiles.Set {
	t.Helper()
	if names == "" {
		return nil
	}
	set, err := new(profiles.Catalog).Solvers(strings.Split(names, ",")...)
	if err != nil {
		t.Fatal(err)
	}
	return set
}

// solveWeighted also holds the events to falling costs that end at the result's.
func solveWeighted(t *testing.T, problem *weighted.Problem, options portfolio.Options) portfolio.Result {
	t.Helper()
	var last *big.Int
	options.Progress = func(event portfolio.Event) {
		if event.Kind == portfolio.Warning && strings.Contains(event.Message, "dropped") {
			t.Error(event.Message)
		} else if event.Kind == portfolio.Improved {
			if cost, err := problem.Cost(event.Model); err != nil || cost.Cmp(event.Cost) != 0 || last != nil && cost.Cmp(last) >= 0 || cost.Cmp(event.LowerBound) < 0 {
				t.Errorf("after %v comes %v over %v, which costs %v; %v", last, event.Cost, event.LowerBound, cost, err)
			}
			last = event.Cost
		}
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	result, err := portfolio.SolveWeighted(ctx, problem, options)
	if err != nil || fmt.Sprint(last) != fmt.Sprint(result.Cost) {
		t.Errorf("the last improvement is %v, and the result %v; %v", last, result.Cost, err)
	}
	return result
}

func agrees(drawn oracle.Weighted, result portfolio.Result) bool {
	switch {
	case !drawn.Satisfiable:
		return result.Status == portfolio.Unsatisfiable
	case drawn.Optimum == nil:
		return result.Status == portfolio.Satisfiable && result.Cost == nil
	}
	return result.Status == portfolio.Optimum && result.Cost.Cmp(drawn.Optimum) == 0 && result.LowerBound.Cmp(drawn.Optimum) == 0
}

func TestWeightedAgainstBruteForce(t *testing.T) {
	sets := []string{"", "cores", "descent", "relaxation", "cdcl", "branch", "gauss,counting,symmetry,cdcl", "cores,descent,relaxation,weighted-walk,branch,ant"}
	seen := map[string]int{}
	for seed := range uint64(*weightedProblems) {
		drawn := oracle.NewWeighted(seed, 10)
		problem := readWeighted(t, drawn.Format, drawn.Text)
		for index, names := range sets {
			turn := int(seed)/5 + index
			options := portfolio.Options{Profiles: setOf(t, names), Seed: seed, Workers: []int{1, 2, 3, 7}[turn%4], NoPreprocess: turn%3 > 0, Deterministic: turn%23 == 0}
			result := solveWeighted(t, problem, options)
			gaveUp := names == "branch" && result.Reason == "every solver gave up"
			if t.Failed() || !gaveUp && !agrees(drawn, result) {
				t.Fatalf("seed %d, solvers %q, %+v: %v at %v, %s; want %v at %v for\n%s", seed, names, options, result.Status, result.Cost, result.Reason, drawn.Satisfiable, drawn.Optimum, drawn.Text)
			}
			seen[fmt.Sprint(drawn.Format, result.Status)]++
		}
	}
	for _, outcome := range []string{"wcnfOPTIMUM FOUND", "wcnfUNSATISFIABLE", "opbOPTIMUM FOUND", "opbSATISFIABLE", "opbUNSATISFIABLE", "knfSATISFIABLE", "knfUNSATISFIABLE"} {
		if seen[outcome] == 0 {
			t.Errorf("no problem ends as %s: %v", outcome, seen)
		}
	}
}

// largerProblem needs real search: a random MaxSAT problem, or covering under knapsack constraints.
func largerProblem(seed uint64) (format, text string) {
	source, lines := rand.New(rand.NewPCG(seed, 2)), []string{}
	variables, heaviest := 14+source.IntN(12), []int{1, 10, 1000}[source.IntN(3)]
	literal := func() int { return (1 + source.IntN(variables)) * (1 - 2*source.IntN(2)) }
	if seed%2 == 0 {
		for range source.IntN(2 * variables) {
			lines = append(lines, fmt.Sprint("h ", literal(), literal(), literal(), 0))
		}
		for long := source.IntN(3); len(lines) < 6*variables; {
			clause := []any{1 + source.IntN(heaviest), literal(), literal(), literal()}[:3+min(source.IntN(3)*long, 1)-source.IntN(12)/11]
			lines = append(lines, fmt.Sprint(append(clause, 0)...))
		}
		return "wcnf", strings.Join(lines, "\n")
	}
	sum := func(count, heaviest int) (text string, total int) {
		for _, variable := range source.Perm(variables)[:count] {
			weight := 1 + source.IntN(heaviest)
			text, total = text+fmt.Sprintf("+%d x%d ", weight, variable+1), total+weight
		}
		return text, total
	}
	objective, _ := sum(variables, heaviest)
	for range variables {
		terms, total := sum(3+source.IntN(8), []int{1, 9, 100}[source.IntN(3)])
		lines = append(lines, []string{fmt.Sprint(terms, ">= ", total/3+1, ";"), fmt.Sprint(terms, "<= ", total*3/4, ";")}[source.IntN(4)/3])
	}
	return "opb", "min: " + objective + ";\n" + strings.Join(lines, "\n")
}

func TestOptimisersAgainstEachOther(t *testing.T) {
	variants := [][]string{
		{"cores"}, {"descent"}, {"relaxation"}, {"branch"}, {""}, {"cores,descent,relaxation"},
		{"cores", "encoding", "0", "delay", "false", "exclusions", "false", "stratum-ratio", "1"},
		{"cores,weighted-walk", "minimise-effort", "0", "mode", "stable"}, {"cores,weighted-walk", "stratum-ratio", "1e18"},
		{"descent", "encoding", "0", "guided", "false", "neighbourhood-conflicts", "1"},
		{"branch", "cycle-length", "100"}, {"branch", "chain-length", "0", "probe-reach", "0"},
		{"relaxation", "cut-rounds", "0", "restart-conflicts", "1"},
	}
	for seed := range uint64(*weightedProblems / 20) {
		format, text := largerProblem(seed)
		problem, want := readWeighted(t, format, text), ""
		for _, variant := range variants {
			set := setOf(t, variant[0])
			for index := 1; index < len(variant); index += 2 {
				if err := set.Override(variant[index], variant[index+1]); err != nil {
					t.Fatal(err)
				}
			}
			result := solveWeighted(t, problem, portfolio.Options{Profiles: set, Seed: seed, Workers: 1 + int(seed/2%3)})
			got := fmt.Sprint(result.Status, result.Cost)
			if want == "" {
				want = got
			}
			if t.Failed() || got != want && (variant[0] != "branch" || format != "opb") {
				t.Fatalf("seed %d, %q: %s, and first %s", seed, variant, got, want)
			}
		}
	}
}

func TestConversionsKeepTheAnswer(t *testing.T) {
	for seed := range uint64(*weightedProblems / 2) {
		drawn := oracle.NewWeighted(seed, 8)
		from := (*stated.Box)(readWeighted(t, drawn.Format, drawn.Text)).Problem()
		for name, format := range map[string]stated.Format{"wcnf": stated.WCNF, "opb": stated.OPB, "knf": stated.KNF} {
			var text bytes.Buffer
			if _, err := export.Write(&text, from, format); err != nil {
				if name == drawn.Format || name == "opb" || !from.Optimises() {
					t.Fatalf("seed %d, to %s: %v", seed, name, err)
				}
				continue
			}
			result := solveWeighted(t, readWeighted(t, name, text.String()), portfolio.Options{Workers: 1})
			offset := new(big.Int)
			_, comments, _ := strings.Cut(text.String(), "\n")
			_, _ = fmt.Sscanf(comments, "c add %d", offset)
			if (result.Model != nil) != drawn.Satisfiable || drawn.Optimum != nil && result.Cost != nil && offset.Add(offset, result.Cost).Cmp(drawn.Optimum) != 0 {
				t.Fatalf("seed %d: %v at %v, and not %v, for\n%s\nfrom\n%s", seed, result.Status, result.Cost, drawn.Optimum, &text, drawn.Text)
			}
		}
	}
}

func TestIncompleteSolversTakeWeights(t *testing.T) {
	for _, name := range []string{"weighted-walk", "ant", "genetic", "fuzzy-genetic", "probsat"} {
		optimal, problems := 0, 0
		for seed := range uint64(150) {
			drawn := oracle.NewWeighted(seed, 8)
			result := solveWeighted(t, readWeighted(t, drawn.Format, drawn.Text), portfolio.Options{Profiles: setOf(t, name), Workers: 1, MaxEvaluations: 5000, NoPreprocess: true})
			if result.Reason == "" && !agrees(drawn, result) || result.Cost != nil && result.LowerBound.Cmp(drawn.Optimum) > 0 {
				t.Fatalf("%s, seed %d: %v at %v; want %v", name, seed, result.Status, result.Cost, drawn.Optimum)
			}
			if drawn.Format == "wcnf" && drawn.Optimum != nil {
				problems++
				optimal += map[bool]int{true: 1}[result.Cost != nil && result.Cost.Cmp(drawn.Optimum) == 0]
			}
		}
		if name != "probsat" && optimal < problems*3/4 {
			t.Errorf("%s reaches %d of %d optima", name, optimal, problems)
		}
	}
}

func TestAWeightedRaceIsRepeatable(t *testing.T) {
	for seed := range uint64(6) {
		format, text := largerProblem(seed)
		problem := readWeighted(t, format, text)
		run := func() (costs []string, result portfolio.Result) {
			result, _ = portfolio.SolveWeighted(context.Background(), problem, portfolio.Options{
				Workers: 3, Deterministic: true, Profiles: setOf(t, "descent,cores,weighted-walk,relaxation"), Memory: 1 << 30,
				Progress: func(event portfolio.Event) {
					if event.Kind == portfolio.Improved {
						costs = append(costs, event.Cost.String())
					}
				},
			})
			return costs, result
		}
		firstCosts, first := run()
		if costs, again := run(); !reflect.DeepEqual(first, again) || !reflect.DeepEqual(firstCosts, costs) || first.Winner == nil {
			t.Errorf("seed %d: %v and %+v, then %v and %+v", seed, firstCosts, first, costs, again)
		}
	}
}

func TestACancelledOptimisationKeepsItsBestModel(t *testing.T) {
	var problem weighted.Problem
	source := rand.New(rand.NewPCG(1, 1))
	literal := func() cnf.Literal { return (1 + cnf.Literal(source.IntN(700))) * cnf.Literal(1-2*source.IntN(2)) }
	for range 8000 {
		problem.AddSoft(1+source.Uint64N(9), literal(), literal(), literal())
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	var costs []*big.Int
	result, err := portfolio.SolveWeighted(ctx, &problem, portfolio.Options{Progress: func(event portfolio.Event) {
		if event.Kind == portfolio.Improved {
			costs = append(costs, event.Cost)
		}
		if len(costs) == 3 {
			cancel()
		}
	}})
	cost, wrong := problem.Cost(result.Model)
	if err != nil || wrong != nil || result.Status != portfolio.Satisfiable || result.Reason == "" || cost.Cmp(costs[len(costs)-1]) != 0 || result.LowerBound.Cmp(cost) >= 0 {
		t.Errorf("%v at %v over %v, after %v; %v, %v", result.Status, cost, result.LowerBound, costs, err, wrong)
	}
}
