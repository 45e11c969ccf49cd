package portfolio_test

import (
	"flag"
	"fmt"
	"iter"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/files/generate"
	"github.com/racesat/racesat/internal/testkit/oracle"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/profiles"
)

func TestEnumerationListsEachModelOnce(t *testing.T) {
	for seed := range uint64(120) {
		formula := oracle.Formula(seed, 4+int(seed%12))
		formula.Declare(formula.Variables() + int(seed%3))
		count, result := distinct(t, formula, portfolio.Options{Workers: 2, Profiles: hectic(), Seed: seed}, 0)
		if count != oracle.Count(formula, 1<<20) || result.Status != portfolio.Unsatisfiable {
			t.Fatalf("seed %d: %d models, then %v", seed, count, result.Status)
		}
	}
}

// distinct counts the models, up to a limit, and fails at one that is repeated or wrong.
func distinct(t *testing.T, formula *cnf.Formula, options portfolio.Options, limit int) (int, portfolio.Result) {
	t.Helper()
	enumeration, seen := portfolio.Enumerate(formula, options), map[string]bool{}
	for model := range enumeration.Models(t.Context()) {
		key := fmt.Sprint(slices.Collect(model.Literals()))
		if seen[key] || formula.Check(model) != nil {
			t.Fatalf("seed %d: %s is repeated or wrong", options.Seed, key)
		}
		seen[key] = true
		if len(seen) == limit {
			break
		}
	}
	return len(seen), must(enumeration.Result())
}

func TestALongEnumerationLosesNoModelAcrossWorkers(t *testing.T) {
	for seed := range uint64(3) {
		formula := must(generate.Random(17, 16, 3, seed))
		options := portfolio.Options{Workers: 1 + 2*int(seed), Seed: seed, Deterministic: seed%3 == 0}
		if count, result := distinct(t, formula, options, 0); count < 500 || count != oracle.Count(formula, 1<<20) || result.Status != portfolio.Unsatisfiable {
			t.Errorf("seed %d: %d models, then %v", seed, count, result.Status)
		}
	}
}

func TestIncompleteSolversListEveryModelThatTheyCanFind(t *testing.T) {
	var formula cnf.Formula
	formula.Add(1, 2, 3, 4, 5, 6, 7, 8)
	options := portfolio.Options{Workers: 1, Profiles: only("walksat"), MaxEvaluations: 20_000}
	if count, result := distinct(t, &formula, options, 0); count != 255 || result.Status != portfolio.Unknown {
		t.Errorf("%d models, then %v", count, result.Status)
	}
}

var countedFormulas = flag.Int("count.formulas", 400, "seeded formulas to count and list against brute force")

func TestCountsAndProjectionsAgainstBruteForce(t *testing.T) {
	for seed := range uint64(*countedFormulas) {
		source, variables := rand.New(rand.NewPCG(seed, 3)), 3+int(seed%11)
		formula := oracle.Formula(seed, variables)
		if seed%2 == 0 { // sparse, so that it falls apart
			formula = &cnf.Formula{}
			for range source.IntN(2 * variables) {
				formula.Add(oracle.Clause(source, variables, 2+source.IntN(2))...)
			}
		}
		formula.Declare(formula.Variables() + int(seed%3)/2)
		options := portfolio.Options{Workers: 1 + source.IntN(3), Seed: seed, Profiles: []*profiles.Set{nil, hectic(), only("lookahead")}[source.IntN(7)/3]}
		enumeration, shown, mask := portfolio.Enumerate(formula, options), []int{}, ^uint(0)
		if seed%5 > 1 {
			mask = uint(source.Uint64()) & (1<<formula.Variables() - 1)
			for variable := range formula.Variables() {
				if mask>>variable&1 == 1 {
					shown = append(shown, variable+1)
				}
			}
			enumeration.Project(shown...)
		}
		want := map[uint]bool{}
		for _, model := range modelsOf(slices.Collect(formula.Clauses()), formula.Variables()) {
			want[model&mask] = true
		}
		if count := enumeration.Count(t.Context()); count == nil || count.Int64() != int64(len(want)) {
			t.Fatalf("seed %d: counted %v, not %d", seed, count, len(want))
		}
		if len(want) > 100 && options.Profiles != nil && len(options.Profiles.Profiles) == 1 {
			continue // a race for each model
		}
		for model := range enumeration.Models(t.Context()) {
			if !want[bitsOf(model)&mask] || formula.Check(model) != nil {
				t.Fatalf("seed %d: %b is repeated or wrong", seed, bitsOf(model))
			}
			delete(want, bitsOf(model)&mask)
		}
		if result := must(enumeration.Result()); len(want) > 0 || result.Status != portfolio.Unsatisfiable {
			t.Fatalf("seed %d: %d are left at %v", seed, len(want), result.Status)
		}
	}
}

// These need learning, reductions and hard paths, which brute force does not reach.
func TestCountsAgainstListings(t *testing.T) {
	for seed := range uint64(*countedFormulas / 50) {
		formula := must(generate.Random(110, 400+10*int(seed%4), 3, seed))
		enumeration := portfolio.Enumerate(formula, portfolio.Options{Workers: 3, Profiles: hectic(), Memory: 64 << 20})
		enumeration.Project(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12)
		listed := int64(0)
		for range enumeration.Models(t.Context()) {
			listed++
		}
		if count := enumeration.Count(t.Context()); count == nil || count.Int64() != listed {
			t.Errorf("seed %d: counted %v, and listed %d", seed, count, listed)
		}
	}
}

func TestALongChainIsCountedByHalves(t *testing.T) {
	const length = 20_000
	var formula cnf.Formula
	for variable := cnf.Literal(1); variable < length; variable++ {
		formula.Add(-variable, variable+1)
	}
	formula.Declare(length + 70)
	enumeration := portfolio.Enumerate(&formula, portfolio.Options{Workers: 1, Memory: 128 << 20})
	if count, want := enumeration.Count(t.Context()), new(big.Int).Lsh(big.NewInt(length+1), 70); count == nil || count.Cmp(want) != 0 {
		t.Errorf("counted %v, not %v", count, want)
	}
}

func BenchmarkEnumerate(b *testing.B) {
	formula := must(generate.Random(30, 40, 3, 1))
	next, stop := iter.Pull(portfolio.Enumerate(formula, portfolio.Options{Workers: 1}).Models(b.Context()))
	defer stop()
	for b.Loop() {
		if _, more := next(); !more {
			b.Fatal("the models ran out")
		}
	}
}
