package portfolio_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/internal/files/generate"
	"github.com/racesat/racesat/internal/sat/drat"
	"github.com/racesat/racesat/internal/testkit/oracle"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/profiles"
	"github.com/racesat/racesat/solvers"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// hectic is the default set with every technique due within a few conflicts.
func hectic() *profiles.Set {
	set := must(profiles.Builtin("default"))
	// The others would end these small races before anything is learned or shared.
	set.Profiles = slices.DeleteFunc(set.Profiles, func(profile profiles.Profile) bool {
		return profile.Algorithm.New != nil && profile.Algorithm.Name != "cdcl" && profile.Name != "walker"
	})
	for _, name := range []string{"mode-interval", "rephase-interval", "reduce-interval", "probe-interval", "simplify-interval"} {
		if err := set.Override(name, "20"); err != nil {
			panic(err)
		}
	}
	return set
}

// certify solves with a proof, and checks the model or the proof.
func certify(t *testing.T, formula *cnf.Formula, options portfolio.Options) portfolio.Result {
	t.Helper()
	var proof bytes.Buffer
	options.Proof, options.LRAT = &proof, (options.Seed/2+uint64(options.Workers))%2 == 1
	result, err := portfolio.Solve(t.Context(), formula, options)
	switch {
	case err != nil:
	case slices.ContainsFunc(result.Workers, func(worker portfolio.Worker) bool { return worker.Fault != "" }):
		err = fmt.Errorf("a solver was dropped: %+v", result.Workers)
	case result.Status == portfolio.Satisfiable:
		err = formula.Check(result.Model)
	case result.Status == portfolio.Unsatisfiable:
		_, err = drat.Check(t.Context(), formula.Clauses(), &proof)
	}
	if err != nil {
		t.Fatalf("seed %d, %d workers, factor %d: %v", options.Seed, options.Workers, options.Factor, err)
	}
	return result
}

// everyProfile has each built-in set, and each of their profiles and each solver alone.
func everyProfile(suits func(solvers.Algorithm) bool) map[string]*profiles.Set {
	sets := map[string]*profiles.Set{}
	for _, name := range profiles.Names() {
		sets[name] = must(profiles.Builtin(name))
		for _, profile := range must(profiles.Builtin(name)).Profiles {
			sets[name+"/"+profile.Name] = must(profiles.Builtin(name + "/" + profile.Name))
		}
	}
	var catalog profiles.Catalog
	for _, algorithm := range catalog.Algorithms() {
		sets["solver/"+algorithm.Name] = must(catalog.Solvers(algorithm.Name))
	}
	delete(sets, "solver/command") // it needs a program
	maps.DeleteFunc(sets, func(_ string, set *profiles.Set) bool {
		return !slices.ContainsFunc(set.Profiles, func(profile profiles.Profile) bool { return suits(profile.Algorithm) })
	})
	return sets
}

func hasComplete(set *profiles.Set) bool {
	return slices.ContainsFunc(set.Profiles, func(profile profiles.Profile) bool { return profile.Algorithm.Complete })
}

func TestEveryProfileAgainstBruteForce(t *testing.T) {
	for name, set := range everyProfile(func(algorithm solvers.Algorithm) bool { return algorithm.New != nil }) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			complete, mayLeave := hasComplete(set), len(set.Profiles) == 1 && isSpecialist(set.Profiles[0])
			// An optimiser writes no proof, so its refutations do not count here.
			complete = complete && !adapter.Abilities(set.Profiles[0].Algorithm).Can(contract.Optimise)
			models := 0
			for seed := range uint64(48) {
				formula := oracle.Formula(seed, 6+int(seed%13))
				options := portfolio.Options{
					Profiles: set, Seed: seed, MaxEvaluations: 2000, TextProof: seed%5 == 0, Deterministic: seed%7 == 0,
					Workers: []int{1, 2, 8}[seed%3], Factor: []int{0, 3}[seed/3%2], NoPreprocess: seed/6%4 != 0,
				}
				result, satisfiable := certify(t, formula, options), oracle.Satisfiable(formula)
				if result.Status == portfolio.Unknown && complete && !mayLeave || result.Status == portfolio.Unsatisfiable && satisfiable {
					t.Fatalf("seed %d: %v (%s)", seed, result.Status, result.Reason)
				}
				if result.Status == portfolio.Unsatisfiable && !complete && result.Winner.Solver != "preprocess" {
					t.Fatalf("seed %d: an incomplete solver refuted", seed)
				}
				if result.Status == portfolio.Satisfiable {
					models++
				}
			}
			if models < 10 && !mayLeave {
				t.Errorf("only %d models were found", models)
			}
		})
	}
}

// These are long enough for workers to share clauses, simplify and take turns.
func TestSharedRacesAreCertified(t *testing.T) {
	var imported int64
	for seed := range uint64(24) {
		formula := must(generate.Random(150, 640, 3, seed))
		if seed%2 == 0 {
			formula = oracle.Formula(seed, 75)
		}
		set := hectic()
		_ = set.Override("share-random", "-1")
		result := certify(t, formula, portfolio.Options{
			Profiles: set, Seed: seed, Workers: []int{2, 3, 8}[seed%3], Factor: []int{0, 0, 3}[seed/3%3], Deterministic: seed%5 == 0,
		})
		if result.Status == portfolio.Unknown {
			t.Fatalf("seed %d: %s", seed, result.Reason)
		}
		for _, worker := range result.Workers {
			imported += worker.Counters["imported"]
		}
	}
	if imported < 100 {
		t.Errorf("only %d clauses were shared", imported)
	}
}

func TestDamagedProofsAreRejected(t *testing.T) {
	formula := must(generate.Pigeonhole(5))
	var proof strings.Builder
	must(portfolio.Solve(t.Context(), formula, portfolio.Options{Workers: 1, Proof: &proof, TextProof: true}))
	lines := strings.SplitAfter(proof.String(), "\n")
	for name, damaged := range map[string][]string{
		"cut short":     lines[:len(lines)/2],
		"without start": lines[len(lines)/2:],
		"only the end":  {"0\n"},
	} {
		if _, err := drat.Check(t.Context(), formula.Clauses(), strings.NewReader(strings.Join(damaged, ""))); !errors.Is(err, drat.ErrRejected) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestDeterministicWhateverTheThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for seed := range uint64(4) {
		formula := must(generate.Random(195, 850, 3, seed))
		set := hectic()
		_ = set.Override("share-random", "-1")
		options := portfolio.Options{Profiles: set, Seed: seed, Workers: 2 + int(seed), Factor: int(seed%2) * 3, Deterministic: true}
		var first portfolio.Result
		for _, threads := range []int{1, 8} {
			runtime.GOMAXPROCS(threads)
			result := must(portfolio.Solve(t.Context(), formula, options))
			if threads == 1 {
				first = result
			} else if !reflect.DeepEqual(first, result) {
				t.Fatalf("seed %d:\n%+v\n%+v", seed, first, result)
			}
		}
		if !slices.ContainsFunc(first.Workers, func(worker portfolio.Worker) bool { return worker.Counters["imported"] > 0 }) {
			t.Errorf("seed %d: the race was too short to exchange anything", seed)
		}
	}
}

func TestCancellationLeavesNoGoroutine(t *testing.T) {
	formula, before := must(generate.Random(1500, 7000, 3, 1)), runtime.NumGoroutine()
	for _, deterministic := range []bool{false, true} {
		for _, at := range []portfolio.EventKind{portfolio.Note, portfolio.Running} {
			ctx, cancel := context.WithCancelCause(t.Context())
			result := must(portfolio.Solve(ctx, formula, portfolio.Options{
				Workers: 4, Factor: 2, Deterministic: deterministic,
				Progress: func(event portfolio.Event) {
					if event.Kind == at {
						cancel(errors.New("enough"))
					}
				},
			}))
			cancel(nil)
			if result.Status != portfolio.Unknown || result.Reason != "enough" {
				t.Errorf("got %v, %q", result.Status, result.Reason)
			}
		}
	}
	// A goroutine that has signalled its end may take a moment to be gone.
	for tries := 0; runtime.NumGoroutine() > before; tries++ {
		runtime.Gosched()
		if tries > 1_000_000 {
			t.Fatalf("%d goroutines, from %d", runtime.NumGoroutine(), before)
		}
	}
}

func TestManySolvesAtOnce(t *testing.T) {
	var group sync.WaitGroup
	set := hectic()
	for seed := range uint64(16) {
		group.Go(func() {
			formula := oracle.Formula(seed, 20)
			result, err := portfolio.Solve(t.Context(), formula, portfolio.Options{Profiles: set, Workers: 2, NoPreprocess: true})
			if err != nil || (result.Status == portfolio.Satisfiable) != oracle.Satisfiable(formula) {
				t.Errorf("seed %d: %v, %v", seed, result.Status, err)
			}
		})
	}
	group.Wait()
}

func TestFailedProofWriteIsAnError(t *testing.T) {
	reader, writer := io.Pipe()
	_ = reader.Close()
	_, err := portfolio.Solve(t.Context(), must(generate.Pigeonhole(14)), portfolio.Options{Workers: 2, Proof: writer})
	if !errors.Is(err, io.ErrClosedPipe) {
		t.Fatalf("got %v", err)
	}
}

func TestMemoryBudgetShrinksTheRace(t *testing.T) {
	formula := must(generate.Random(20_000, 66_000, 3, 1))
	for _, c := range []struct {
		mebibytes int64
		status    portfolio.Status
		says      string
	}{
		{1, portfolio.Unknown, "does not fit the memory budget of 1 MiB"},
		{20, portfolio.Unknown, "preprocessing is skipped"},
		{45, portfolio.Satisfiable, "workers to keep the memory budget"},
	} {
		var notes string
		result := must(portfolio.Solve(t.Context(), formula, portfolio.Options{
			Workers: 8, Memory: c.mebibytes << 20, Progress: func(event portfolio.Event) { notes += event.Message },
		}))
		if result.Status != c.status || !strings.Contains(notes+result.Reason, c.says) {
			t.Errorf("%d MiB: %v, %q, %q", c.mebibytes, result.Status, notes, result.Reason)
		}
	}
}

func TestSparseVariables(t *testing.T) {
	formula := &cnf.Formula{}
	formula.Add(cnf.MaxVariable, -5)
	formula.Add(5, 1_000_000_000)
	formula.Add(-1_000_000_000)
	for _, raw := range []bool{false, true} {
		if result := certify(t, formula, portfolio.Options{NoPreprocess: raw}); !result.Model.Holds(cnf.MaxVariable) {
			t.Error("the largest variable must be true")
		}
	}
	formula.Add(-cnf.MaxVariable)
	for _, raw := range []bool{false, true} {
		if result := certify(t, formula, portfolio.Options{NoPreprocess: raw}); result.Status != portfolio.Unsatisfiable {
			t.Errorf("got %v", result.Status)
		}
	}
}

func TestBadOptions(t *testing.T) {
	for _, options := range []portfolio.Options{{Workers: -1}, {Factor: 21}, {Memory: -1}, {Profiles: &profiles.Set{}}} {
		if _, err := portfolio.Solve(t.Context(), &cnf.Formula{}, options); err == nil {
			t.Errorf("%+v was accepted", options)
		}
	}
}
