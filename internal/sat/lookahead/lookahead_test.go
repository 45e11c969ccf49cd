package lookahead

import (
	"bytes"
	"iter"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/files/generate"
	"github.com/racesat/racesat/internal/sat/cubes"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/drat"
	"github.com/racesat/racesat/internal/sat/proof"
	"github.com/racesat/racesat/internal/testkit/oracle"
)

func tidyClauses(formula *cnf.Formula) iter.Seq[[]dense.Literal] {
	return func(yield func([]dense.Literal) bool) {
		var tidier dense.Tidier
		for clause := range formula.Clauses() {
			if tidy, tautology := tidier.Tidy(dense.AppendDIMACS(nil, clause)); !tautology && !yield(tidy) {
				return
			}
		}
	}
}

func usual() Options {
	return Options{Candidates: 0.1, MinCandidates: 5, Rounds: 1, BinaryWeight: 4, LongWeight: 0.25, DoubleDecay: 0.95, Memory: 1 << 30}
}

// decide has workers with random options search one tree. They take turns at random,
// in the middle of nodes too, and some are stopped for good. It checks the model or
// the proof, and returns the outcome and the number of cubes that were taken.
func decide(t *testing.T, formula *cnf.Formula, workers int, source *rand.Rand) (Outcome, int64) {
	t.Helper()
	var written bytes.Buffer
	var pool cubes.Pool
	writer, names := proof.NewWriter(&written, formula.Variables(), proof.Binary, nil), make([]uint32, formula.Variables())
	for variable := range names {
		names[variable] = uint32(variable)
	}
	var turns []func() (struct{}, bool)
	var searchers []*Searcher
	outcome, winner := Stopped, 0
	for number := range workers {
		options := usual()
		options.MinCandidates, options.DoubleDecay = 1+source.IntN(6), float64(source.IntN(3))/2
		options.Memory, options.Proof = int64(source.IntN(2))<<30, writer.NewLog(names)
		searcher := New(formula.Variables(), tidyClauses(formula), options)
		turn, stop := iter.Pull(func(yield func(struct{}) bool) {
			searcher.options.Spend = func(int64) bool { return yield(struct{}{}) && (number == 0 || source.IntN(100) > 0) }
			if ended := searcher.Search(&pool); ended != Stopped {
				outcome, winner = ended, number
			}
		})
		defer stop()
		searcher.reportAt = 200
		turns, searchers = append(turns, turn), append(searchers, searcher)
	}
	for outcome == Stopped {
		turns[source.IntN(workers)]()
	}
	if outcome == Satisfied {
		values := searchers[winner].Values()
		for clause := range tidyClauses(formula) {
			if !slices.ContainsFunc(clause, func(l dense.Literal) bool { return values[l.Variable()] == l.Sign() }) {
				t.Fatalf("the model breaks %v", clause)
			}
		}
	} else if _, err := drat.Check(t.Context(), formula.Clauses(), &written); err != nil {
		t.Fatal(err)
	}
	var taken int64
	for _, searcher := range searchers {
		taken += searcher.Cubes
	}
	return outcome, taken
}

func TestAgreesWithBruteForce(t *testing.T) {
	for seed := range uint64(300) {
		formula := oracle.Formula(seed, 4+int(seed%20))
		if outcome, _ := decide(t, formula, 1+int(seed%3), rand.New(rand.NewPCG(seed, 1))); (outcome == Satisfied) != oracle.Satisfiable(formula) {
			t.Fatalf("seed %d: outcome %d", seed, outcome)
		}
	}
}

func TestDividedTreesGiveModelsAndProofs(t *testing.T) {
	var outcomes [3]int
	var taken int64
	for seed := range uint64(80) {
		shape := [...][3]int{{90, 390, 3}, {36, 365, 4}, {24, 520, 5}, {14, 1250, 7}}[seed%4]
		formula, err := generate.Random(shape[0], shape[1], shape[2], seed)
		if err != nil {
			t.Fatal(err)
		}
		outcome, cubes := decide(t, formula, 1+int(seed%5), rand.New(rand.NewPCG(seed, 2)))
		outcomes[outcome]++
		taken += cubes
	}
	if outcomes[Satisfied] < 10 || outcomes[Refuted] < 10 || taken < 400 {
		t.Errorf("the test has lost its bite: outcomes %v, %d cubes", outcomes, taken)
	}
}

func TestStopsAtOnceAndLeavesItsCube(t *testing.T) {
	formula, err := generate.Random(500, 2200, 3, 1)
	if err != nil {
		t.Fatal(err)
	}
	for limit := 1; limit < 6; limit++ {
		options, calls := usual(), 0
		options.Spend = func(ticks int64) bool {
			calls++
			if ticks > 1<<17 {
				t.Errorf("%d ticks in one report", ticks)
			}
			return calls < limit
		}
		var pool cubes.Pool
		if outcome := New(500, tidyClauses(formula), options).Search(&pool); outcome != Stopped || calls != limit || pool.Take() == nil {
			t.Errorf("outcome %d after %d reports, stopped at %d", outcome, calls, limit)
		}
	}
}

func BenchmarkRefute(b *testing.B) {
	formula, err := generate.Random(280, 1220, 3, 1)
	if err != nil {
		b.Fatal(err)
	}
	options := usual()
	options.Spend = func(int64) bool { return true }
	for b.Loop() {
		searcher := New(280, tidyClauses(formula), options)
		searcher.Search(&cubes.Pool{})
		b.ReportMetric(float64(searcher.Nodes), "nodes")
	}
}
