package lower

import (
	"math/big"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/sat/knapsack"
	"github.com/racesat/racesat/internal/weighted/stated"
)

func TestStagesOfLongNumbersTakeLittleWork(t *testing.T) {
	const bytes, mostAllocated = 1000, 100 << 20
	source := rand.NewChaCha8([32]byte{})
	var objective stated.SumBuilder
	for variable := range cnf.Literal(3) {
		digits := make([]byte, bytes)
		_, _ = source.Read(digits)
		objective.Add(0, new(big.Int).SetBytes(digits), variable+1)
	}
	var problem stated.Problem
	problem.Minimise(objective.Finish(stated.AtMost, 0, nil))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	lowered, err := New(t.Context(), &problem)
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; err != nil || allocated > mostAllocated || len(lowered.Stages) < 8*bytes/64 {
		t.Fatalf("%d stages take %d bytes; %v", len(lowered.Stages), allocated, err)
	}
	later := new(big.Int)
	for index := len(lowered.Stages) - 1; index >= 0; index-- {
		stage := lowered.Stages[index]
		if later.Cmp(stage.Scale) >= 0 {
			t.Fatalf("the stages after %d outweigh a unit of it", index)
		}
		most := new(big.Int).SetUint64(knapsack.Total(stage.Terms))
		later.Add(later, most.Mul(most, stage.Scale))
	}
}
