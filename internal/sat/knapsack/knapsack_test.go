package knapsack

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/racesat/racesat/internal/sat/dense"
)

func TestSimplifiedHasTheSameModels(t *testing.T) {
	clauses, counts := 0, 0
	for seed := range uint64(3000) {
		source := rand.New(rand.NewPCG(seed, 1))
		values := make([]dense.Value, 1+source.IntN(6))
		heaviest := []uint64{1, 4, 50, math.MaxUint64 / uint64(len(values))}[source.IntN(4)]
		var original Constraint
		for variable := range uint32(len(values)) {
			original.Terms = append(original.Terms, Term{1 + source.Uint64N(heaviest), dense.Positive(variable) | dense.Literal(source.IntN(2))})
			original.Limit += original.Terms[variable].Weight * source.Uint64N(2)
		}
		original.Limit -= min(original.Limit, source.Uint64N(2))
		simplified, falses := Constraint{slices.Clone(original.Terms), original.Limit}.Simplified()
		clause := simplified.Clause()
		holds := func(literal dense.Literal) bool { return values[literal.Variable()] == literal.Sign() }
		for row := range 1 << len(values) {
			for variable := range values {
				values[variable] = dense.ValueOf(row>>variable&1 == 1)
			}
			met := Count(simplified.Terms, values) <= simplified.Limit
			if (met && !slices.ContainsFunc(falses, holds)) != (Count(original.Terms, values) <= original.Limit) || clause != nil && slices.ContainsFunc(clause, holds) != met {
				t.Fatalf("%v becomes %v, %v and %v, which differ at %v", original, simplified, falses, clause, values)
			}
		}
		if len(simplified.Terms) > 0 && (simplified.Terms[0].Weight > simplified.Limit || Total(simplified.Terms) <= simplified.Limit || Divisor(simplified.Terms) != 1) {
			t.Fatalf("%v stops at %v", original, simplified)
		}
		if clause != nil {
			clauses++
		} else if len(simplified.Terms) > 0 && simplified.IsCardinality() {
			counts++
		}
	}
	if min(clauses, counts) < 50 {
		t.Errorf("only %d clauses and %d counts", clauses, counts)
	}
}

func TestNearlyEqualWeightsAreACount(t *testing.T) {
	simplified, _ := Constraint{[]Term{{100, 0}, {101, 2}, {103, 4}, {107, 6}}, 250}.Simplified()
	if !simplified.IsCardinality() || simplified.Limit != 2 || len(simplified.Terms) != 4 {
		t.Error(simplified)
	}
}
