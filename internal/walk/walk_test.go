package walk

import (
	"fmt"
	"slices"
	"testing"

	"github.com/racesat/racesat/internal/dense"
	"github.com/racesat/racesat/internal/generate"
	"github.com/racesat/racesat/internal/random"
)

func randomState(variables, clauses, length int) (*State, *random.Source) {
	formula, _ := generate.Random(variables, clauses, length, 1)
	state, source := New(variables, func(yield func([]dense.Literal) bool) {
		for clause := range formula.Clauses() {
			yield(dense.AppendDIMACS(nil, clause))
		}
	}), random.New(1)
	state.Randomize(&source)
	return state, &source
}

func TestIncrementalStateMatchesARecount(t *testing.T) {
	state, source := randomState(40, 400, 3)
	fresh, _ := randomState(40, 400, 3)
	_, fewest := state.Best()
	for range 2000 {
		state.Flip(source.Below(40))
		fresh.Assign(state.Values())
		if !slices.Equal(state.breaks, fresh.breaks) || !slices.Equal(slices.Sorted(slices.Values(state.False())), fresh.False()) {
			t.Fatalf("after %d flips, the breaks or the false clauses are wrong", state.Flips)
		}
		fewest = min(fewest, len(state.False()))
		best, count := state.Best()
		if fresh.Assign(best); count != fewest || len(fresh.False()) != fewest {
			t.Fatalf("the best has %d false clauses and claims %d, not %d", len(fresh.False()), count, fewest)
		}
	}
}

func BenchmarkProbSAT(b *testing.B) {
	for length, clauses := range map[int]int{3: 2500, 5: 12000, 7: 50000} {
		b.Run(fmt.Sprint(length, "-SAT"), func(b *testing.B) {
			state, source := randomState(500, clauses, length)
			weights := Exponential(BaseFor(state.MeanLength()))
			for b.Loop() {
				state.ProbSAT(weights, source, 1000)
			}
			b.ReportMetric(float64(state.Flips)/b.Elapsed().Seconds(), "flips/s")
		})
	}
}
