package portfolio_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/files/generate"
	"github.com/racesat/racesat/internal/testkit/oracle"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/profiles"
)

func sum(result portfolio.Result, solver, counter string) (total int64) {
	for _, worker := range result.Workers {
		if worker.Solver == solver {
			total += worker.Counters[counter]
		}
	}
	return total
}

func TestEachWorkerCountAgainstItsProof(t *testing.T) {
	imported, counts := map[int]int64{}, []int{1, 2, 7, 64}
	if testing.Short() {
		counts = []int{3}
	}
	for seed := range uint64(3) {
		formula := []*cnf.Formula{
			must(generate.Random(150, 660, 3, seed)), oracle.Colouring(seed, 40, 5, 30), must(generate.Pigeonhole(7)),
		}[seed]
		set := hectic()
		_ = set.Override("share-random", "-1")
		var statuses []portfolio.Status
		for _, workers := range counts {
			options := portfolio.Options{Profiles: set, Seed: seed, Workers: workers, Deterministic: seed == 1}
			result := certify(t, formula, options)
			imported[workers] += sum(result, "cdcl", "imported")
			options.Profiles = nil // with the specialists, which a proof turns off
			statuses = append(statuses, result.Status, must(portfolio.Solve(t.Context(), formula, options)).Status)
		}
		if len(slices.Compact(slices.Clone(statuses))) > 1 || statuses[0] == portfolio.Unknown {
			t.Errorf("seed %d: %v", seed, statuses)
		}
	}
	if slices.ContainsFunc(counts, func(workers int) bool { return workers > 1 && imported[workers] < 100 }) {
		t.Errorf("too few clauses were shared: %v", imported)
	}
}

func TestHelpersAgainstAProof(t *testing.T) {
	// The first profile only fills the workers, and leaves at once.
	const source = "[[profile]]\nsolver = 'anneal'\n[[profile]]\nsolver = 'symmetry'\nshare = 0.05\nreach = 0\nbits = 0\n"
	set := must(new(profiles.Catalog).Read(strings.NewReader(source), "helped"))
	answers, imported := map[portfolio.Status]int{}, int64(0)
	for seed := range uint64(8) {
		formula := must(generate.Random(180, 770, 3, seed))
		if seed%4 == 0 {
			formula = oracle.Colouring(seed, 50, 6, 30)
		}
		result := must(portfolio.Solve(t.Context(), formula, portfolio.Options{Profiles: set, Workers: 4 + int(seed), MaxEvaluations: 1}))
		if wanted := certify(t, formula, portfolio.Options{Workers: 1}).Status; result.Status != wanted {
			t.Errorf("seed %d: %v, not %v", seed, result.Status, wanted)
		}
		answers[result.Status]++
		imported += sum(result, "symmetry", "imported")
	}
	if len(answers) != 2 || imported == 0 {
		t.Errorf("the answers were %v, with %d clauses shared", answers, imported)
	}
}

func TestIdleWorkersLeaveWithTheLastSpecialist(t *testing.T) {
	const source = "[[profile]]\nsolver = 'anneal'\n[[profile]]\nsolver = 'symmetry'\nshare = 0.05\n"
	set := must(new(profiles.Catalog).Read(strings.NewReader(source), "helped"))
	result := must(portfolio.Solve(t.Context(), must(generate.Random(180, 900, 3, 1)), portfolio.Options{Profiles: set, Workers: 8, MaxEvaluations: 1}))
	if result.Status != portfolio.Unknown || sum(result, "symmetry", "conflicts") > 0 {
		t.Errorf("%v, by %v", result.Status, result.Workers)
	}
}

func TestHelpersDivideAnExhaustiveSearch(t *testing.T) {
	set := must(new(profiles.Catalog).Solvers("exhaustive"))
	for seed, likeness := range []oracle.Likeness{oracle.Rewritten, oracle.Faulty, oracle.Rewritten} {
		formula, workers := oracle.Miter(uint64(seed), 26, 300, likeness), 2+3*seed
		result := must(portfolio.Solve(t.Context(), formula, portfolio.Options{Profiles: set, Workers: workers, NoPreprocess: true}))
		if wanted := certify(t, formula, portfolio.Options{Workers: 1}).Status; result.Status != wanted || len(result.Workers) != 2*workers-1 {
			t.Errorf("seed %d: %v by %v, not %v", seed, result.Status, result.Workers, wanted)
		}
	}
}
