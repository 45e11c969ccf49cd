package encode

import (
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/knapsack"
)

type recorder struct {
	variables int
	clauses   [][]dense.Literal
}

func (r *recorder) Fresh() dense.Literal {
	r.variables++
	return dense.Positive(uint32(r.variables - 1))
}

func (r *recorder) Add(clause ...dense.Literal) { r.clauses = append(r.clauses, slices.Clone(clause)) }

// propagate is the values that unit propagation gives, or nil at a conflict.
func (r *recorder) propagate(given []dense.Value) []dense.Value {
	values := append(slices.Clone(given), make([]dense.Value, r.variables-len(given))...)
	for changed := true; changed; {
		changed = false
		for _, clause := range r.clauses {
			open, last := 0, dense.None
			for _, literal := range clause {
				if values[literal.Variable()] != -literal.Sign() {
					open, last = open+1, literal
				}
			}
			if open == 0 {
				return nil
			} else if open == 1 && values[last.Variable()] == dense.Unknown {
				values[last.Variable()], changed = last.Sign(), true
			}
		}
	}
	return values
}

func (r *recorder) extends(given []dense.Value) bool {
	values := r.propagate(given)
	open := slices.Index(values, dense.Unknown)
	if open < 0 {
		return values != nil
	}
	return slices.ContainsFunc([]dense.Value{dense.False, dense.True}, func(value dense.Value) bool {
		values[open] = value
		return r.extends(values)
	})
}

func valuesOf(row uint, variables int) []dense.Value {
	values := make([]dense.Value, variables)
	for variable := range values {
		values[variable] = dense.ValueOf(row>>variable&1 == 1)
	}
	return values
}

func positives(count int) (literals []dense.Literal) {
	for variable := range uint32(count) {
		literals = append(literals, dense.Positive(variable))
	}
	return literals
}

func TestKnapsacksKeepTheirModelsAndPropagate(t *testing.T) {
	for seed := range uint64(400) {
		source := rand.New(rand.NewPCG(seed, 1))
		variables := 2 + source.IntN(7)
		heaviest := []uint64{1, 1, 5, 100, math.MaxUint64 / uint64(variables)}[source.IntN(5)]
		var constraint knapsack.Constraint
		for _, literal := range positives(variables) {
			constraint.Terms = append(constraint.Terms, knapsack.Term{Weight: 1 + source.Uint64N(heaviest), Literal: literal | dense.Literal(source.IntN(2))})
		}
		constraint.Limit = source.Uint64N(knapsack.Total(constraint.Terms))
		if constraint, _ = constraint.Simplified(); len(constraint.Terms) == 0 {
			continue
		}
		full, declined := &recorder{variables: variables}, &recorder{variables: variables}
		if !Knapsack(full, constraint, 1000) || !Knapsack(declined, constraint, 0) && (declined.clauses != nil || declined.variables != variables) {
			t.Fatalf("seed %d: %v", seed, constraint)
		}
		for row := range uint(1) << variables {
			values := valuesOf(row, variables)
			used := knapsack.Count(constraint.Terms, values)
			if full.extends(values) != (used <= constraint.Limit) {
				t.Fatalf("seed %d: %v at %v", seed, constraint, values)
			}
			for _, term := range constraint.Terms {
				if values[term.Literal.Variable()] != term.Literal.Sign() {
					values[term.Literal.Variable()] = dense.Unknown
				}
			}
			implied := full.propagate(values)
			if (implied != nil) != (used <= constraint.Limit) || implied != nil && slices.ContainsFunc(constraint.Terms, func(term knapsack.Term) bool {
				return implied[term.Literal.Variable()] == dense.Unknown && used+term.Weight > constraint.Limit
			}) {
				t.Fatalf("seed %d: %v at %v implies only %v", seed, constraint, values, implied)
			}
		}
	}
}

func TestAddersKeepTheModels(t *testing.T) {
	for seed := range uint64(300) {
		source := rand.New(rand.NewPCG(seed, 2))
		variables := 1 + source.IntN(5)
		var terms []Term
		for _, literal := range positives(variables) {
			weight := big.NewInt(1 + source.Int64N(200))
			terms = append(terms, Term{weight.Lsh(weight, []uint{0, 0, 9, 70}[source.IntN(4)]), literal})
		}
		sum := func(row uint) *big.Int {
			total := new(big.Int)
			for index, term := range terms {
				total.Add(total, new(big.Int).Mul(term.Weight, big.NewInt(int64(row>>index&1))))
			}
			return total
		}
		limit, sink := sum(source.UintN(1<<variables)), &recorder{variables: variables}
		limit.Abs(limit.Add(limit, big.NewInt(source.Int64N(3)-1)))
		AtMost(sink, Digits(sink, terms), limit)
		var tidier dense.Tidier
		for _, clause := range sink.clauses {
			if tidy, tautology := tidier.Tidy(slices.Clone(clause)); tautology || len(tidy) < len(clause) {
				t.Fatalf("seed %d: %v names a variable twice", seed, clause)
			}
		}
		for row := range uint(1) << variables {
			if sink.extends(valuesOf(row, variables)) != (sum(row).Cmp(limit) <= 0) {
				t.Fatalf("seed %d: %v within %v at %b", seed, terms, limit, row)
			}
		}
	}
}

func TestParitiesKeepTheModels(t *testing.T) {
	for variables := range 10 {
		sink := &recorder{variables: variables}
		Parity(sink, positives(variables))
		for row := range uint(1) << variables {
			if sink.extends(valuesOf(row, variables)) != (bits.OnesCount(row)%2 == 1) {
				t.Fatalf("%d variables at %b", variables, row)
			}
		}
	}
}

func TestATotalizerCountsAsFarAsItIsAsked(t *testing.T) {
	const variables = 7
	sink, totalizer := &recorder{variables: variables}, NewTotalizer(positives(variables))
	for _, count := range []int{2, 1, 5, 3, variables} {
		output := totalizer.AtLeast(sink, count)
		for row := range uint(1) << variables {
			if implied := sink.propagate(valuesOf(row, variables)); (implied[output.Variable()] == dense.True) != (bits.OnesCount(row) >= count) {
				t.Fatalf("at least %d of %b", count, row)
			}
		}
	}
}
