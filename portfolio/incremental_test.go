package portfolio_test

import (
	"bytes"
	"flag"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/files/generate"
	"github.com/racesat/racesat/internal/files/queries"
	"github.com/racesat/racesat/internal/sat/drat"
	"github.com/racesat/racesat/portfolio"
)

// guardedPigeons is unsatisfiable when the guard is assumed.
func guardedPigeons(options portfolio.Options, holes int, guard cnf.Literal) *portfolio.Incremental {
	solver := must(portfolio.NewIncremental(options))
	for clause := range must(generate.Pigeonhole(holes)).Clauses() {
		solver.Add(append([]cnf.Literal{-guard}, clause...)...)
	}
	return solver
}

func TestIncrementalKeepsWhatItLearned(t *testing.T) {
	const guard = 1_000_000
	solver := guardedPigeons(portfolio.Options{Workers: 1, Profiles: hectic()}, 6, guard)
	first, second := must(solver.Solve(t.Context(), 7, guard)), must(solver.Solve(t.Context(), guard))
	if !slices.Contains(first.Failed, guard) || !slices.Equal(second.Failed, []cnf.Literal{guard}) {
		t.Fatalf("failed %v, then %v", first.Failed, second.Failed)
	}
	third := must(solver.Solve(t.Context(), guard, 3))
	if before, after := second.Winner.Counters["conflicts"], third.Winner.Counters["conflicts"]; before < 50 || after != before {
		t.Errorf("%d conflicts, then %d", before, after)
	}
	if result := must(solver.Solve(t.Context(), 1, 2, 3)); result.Status != portfolio.Satisfiable {
		t.Errorf("without the guard: %v", result.Status)
	}
}

func TestIncrementalRaceIsDeterministic(t *testing.T) {
	var runs [2][]portfolio.Result
	for run := range runs {
		solver := guardedPigeons(portfolio.Options{Workers: 3, Deterministic: true, Profiles: hectic()}, 8, 99)
		for _, assumptions := range [][]cnf.Literal{{99, 1}, {-99}, {99, 2}} {
			runs[run] = append(runs[run], must(solver.Solve(t.Context(), assumptions...)))
		}
	}
	if !reflect.DeepEqual(runs[0], runs[1]) {
		t.Errorf("%+v\n%+v", runs[0], runs[1])
	}
}

// The pigeons make each call outlast its head start.
func TestHardCallsKeepScopesPreferencesAndProofs(t *testing.T) {
	const guard, other = 100, 101
	for seed := range uint64(4) {
		options := portfolio.Options{Workers: 3, Seed: seed}
		if seed%2 == 1 {
			options.Profiles = hectic()
		}
		solver := guardedPigeons(options, 7, guard)
		_ = solver.Push()
		solver.Add(-other)
		result := must(solver.Ask(t.Context(), portfolio.Query{Assumptions: []cnf.Literal{200}, Clause: []cnf.Literal{guard, other}}))
		if result.Status != portfolio.Unsatisfiable || len(result.Failed) > 1 || len(result.Workers) < 3 {
			t.Fatalf("in the scope: %+v", result)
		}
		_ = solver.Pop()
		if result := must(solver.Solve(t.Context(), other)); result.Status != portfolio.Satisfiable {
			t.Fatalf("after it: %+v", result)
		}

		solver = guardedPigeons(options, 7, guard)
		_, _ = solver.DecideFirst(guard, other, 5), solver.Prefer(guard, other, -5)
		result = must(solver.Solve(t.Context()))
		if model := result.Model; model.Holds(guard) || !model.Holds(other) || model.Holds(5) || len(result.Workers) < 3 {
			t.Fatalf("with preferences: %+v", result)
		}

		var proof bytes.Buffer
		options.Proof = &proof
		if result := must(guardedPigeons(options, 7, guard).Solve(t.Context(), guard)); len(result.Workers) < 3 {
			t.Fatalf("with a proof: %+v", result)
		}
		if _, err := drat.Check(t.Context(), must(generate.Pigeonhole(7)).Clauses(), bytes.NewReader(proof.Bytes())); err == nil {
			t.Error("the proof holds without the guard's unit")
		}
		formula := &cnf.Formula{}
		for clause := range must(generate.Pigeonhole(7)).Clauses() {
			formula.Add(append([]cnf.Literal{-guard}, clause...)...)
		}
		formula.Add(guard)
		if _, err := drat.Check(t.Context(), formula.Clauses(), &proof); err != nil {
			t.Error(err)
		}
	}
}

func TestABudgetOrAPollEndsOnlyItsCall(t *testing.T) {
	solver, polls := guardedPigeons(portfolio.Options{Workers: 2, Profiles: hectic()}, 13, 500), 0
	result := must(solver.Ask(t.Context(), portfolio.Query{Assumptions: []cnf.Literal{500}, Conflicts: 10}))
	if result.Status != portfolio.Unknown || !strings.Contains(result.Reason, "budget") || result.Workers[0].Counters["conflicts"] > 15 {
		t.Errorf("with a budget: %+v", result)
	}
	result = must(solver.Ask(t.Context(), portfolio.Query{Assumptions: []cnf.Literal{500}, Poll: func() bool {
		polls++
		_, err := solver.Solve(t.Context())
		return err != nil && polls < 20
	}}))
	if result.Status != portfolio.Unknown || polls != 20 || len(result.Workers) < 2 {
		t.Errorf("after %d polls: %+v", polls, result)
	}
	if result := must(solver.Solve(t.Context(), -500)); result.Status != portfolio.Satisfiable {
		t.Errorf("then %v", result.Status)
	}
}

func TestMisuseIsRefused(t *testing.T) {
	solver, walker := must(portfolio.NewIncremental(portfolio.Options{})), must(portfolio.NewIncremental(portfolio.Options{Profiles: only("walksat")}))
	proving := must(portfolio.NewIncremental(portfolio.Options{Proof: &bytes.Buffer{}}))
	ask := func(solver *portfolio.Incremental, query portfolio.Query) error {
		_, err := solver.Ask(t.Context(), query)
		return err
	}
	stray := &atMost{stray: 9}
	for want, err := range map[string]error{
		"assumption 0": ask(solver, portfolio.Query{Assumptions: []cnf.Literal{1, 0}}), "member 0": ask(solver, portfolio.Query{Clause: []cnf.Literal{0}}),
		"negative": ask(solver, portfolio.Query{Conflicts: -1}), "no scope": solver.Pop(), "preference 0": solver.Prefer(0),
		"-1 is not a variable": solver.DecideFirst(-1), "no propagator": solver.Observe(1), "nil": solver.Connect(nil),
		"cdcl profile": ask(walker, portfolio.Query{Conflicts: 1}), "taken back": proving.Push(), "propagator's clauses": proving.Connect(stray),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	_ = solver.Connect(stray)
	if err := ask(solver, portfolio.Query{}); err == nil || !strings.Contains(err.Error(), "gave 9") {
		t.Errorf("a stray literal: %v", err)
	}
	stray.stray = 0
	if result := must(solver.Solve(t.Context(), 2)); result.Status != portfolio.Satisfiable {
		t.Errorf("then %v", result.Status)
	}
}

func TestASteadyCallAllocatesOnlyItsResult(t *testing.T) {
	solver, ctx, calls := guardedPigeons(portfolio.Options{}, 20, 500), t.Context(), 0
	assumptions := []cnf.Literal{-500, 0}
	// The model takes two, the workers two, and their counters four.
	if allocations := testing.AllocsPerRun(500, func() {
		calls++
		assumptions[1] = cnf.Literal(1 + calls%400)
		must(solver.Solve(ctx, assumptions...))
	}); allocations > 8 {
		t.Errorf("%v allocations", allocations)
	}
}

var recordedCalls = flag.String("calls", "", "a file of incremental CNF for BenchmarkRecordedCalls")

// scripts/benchmark-ipasir runs this on the calls that it makes from C.
func BenchmarkRecordedCalls(b *testing.B) {
	if *recordedCalls == "" {
		b.Skip("no file is given")
	}
	var durations []time.Duration
	for b.Loop() {
		solver := must(portfolio.NewIncremental(portfolio.Options{}))
		err := queries.Read(b.Context(), bytes.NewReader(must(os.ReadFile(*recordedCalls))), cnf.ReadOptions{}, queries.Listener{
			Clause: func(clause []cnf.Literal) error {
				solver.Add(clause...)
				return nil
			},
			Query: func(assumptions []cnf.Literal) error {
				start := time.Now()
				_, err := solver.Solve(b.Context(), assumptions...)
				durations = append(durations, time.Since(start))
				return err
			},
		})
		if err != nil {
			b.Fatal(err)
		}
	}
	slices.Sort(durations)
	b.ReportMetric(float64(durations[len(durations)/2])/1e3, "median-µs")
}

// A formula that outgrows its lineup gets a new engine, which has none of the propagator's clauses.
func TestANewEngineKeepsWhatThePropagatorWasTold(t *testing.T) {
	solver := must(portfolio.NewIncremental(portfolio.Options{Workers: 4, Memory: 32 << 20}))
	_ = solver.Connect(&atMost{open: []cnf.Literal{1}, values: map[int]int{}})
	_, _ = solver.Observe(1), solver.Prefer(1)
	for last := cnf.Literal(2); last < 20_000; {
		if result := must(solver.Solve(t.Context())); result.Status != portfolio.Satisfiable || result.Model.Holds(1) {
			t.Fatalf("with %d variables: %v, and the forbidden one is %v", last, result.Status, result.Model.Holds(1))
		}
		for end := 2 * last; last < end; last++ {
			solver.Add(last, last+1)
		}
	}
}

// Without a free thread, a poll would wait for the 10 ms after which Go preempts a worker.
func TestPollsKeepPaceWithWorkersOnEveryThread(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	const guard, polls, ticksPerPoll = 500, 30, 400_000
	solver, left := guardedPigeons(portfolio.Options{Workers: 1, Profiles: only("cdcl")}, 13, guard), polls
	result := must(solver.Ask(t.Context(), portfolio.Query{Assumptions: []cnf.Literal{guard}, Poll: func() bool {
		left--
		return left > 0
	}}))
	if ticks := result.Workers[0].Counters["ticks"]; ticks > polls*ticksPerPoll {
		t.Errorf("%d ticks for %d polls", ticks, polls)
	}
}
