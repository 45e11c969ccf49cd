package circuit

import (
	"fmt"
	"slices"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/sat/binaries"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/testkit/oracle"
)

func always(int64) bool { return true }

func extract(formula *cnf.Formula, spend func(int64) bool) (*Circuit, map[string]bool) {
	var tidier dense.Tidier
	var clauses [][]dense.Literal
	present := map[string]bool{}
	for clause := range formula.Clauses() {
		if tidy, tautology := tidier.Tidy(dense.AppendDIMACS(nil, clause)); !tautology {
			clauses, present[spell(tidy)] = append(clauses, tidy), true
		}
	}
	pairs := binaries.New(formula.Variables(), func(yield func(dense.Literal, dense.Literal) bool) {
		for _, clause := range clauses {
			if len(clause) == 2 && !yield(clause[0], clause[1]) {
				return
			}
		}
	})
	return Extract(formula.Variables(), slices.Values(clauses), &pairs, spend), present
}

func spell(clause []dense.Literal) string { return fmt.Sprint(slices.Sorted(slices.Values(clause))) }

func sample(seed uint64) *cnf.Formula {
	if seed%2 == 0 {
		return oracle.Formula(seed, 4+int(seed%13))
	}
	return oracle.Miter(seed, 3, 5, oracle.Likeness(seed%3))
}

func TestGatesAreInTheFormulaAndComputeTheirFunction(t *testing.T) {
	var found [Majority + 1]int
	for seed := range uint64(600) {
		c, present := extract(sample(seed), always)
		for _, gate := range c.Gates {
			found[gate.Kind]++
			value := func(literal dense.Literal) uint64 { return random.Mix(uint64(literal.Variable())) ^ -uint64(literal&1) }
			allowed := ^uint64(0)
			for clause := range c.Clauses(gate) {
				if !present[spell(clause)] {
					t.Fatalf("seed %d: the gate %+v needs the absent clause %v", seed, gate, clause)
				}
				var satisfied uint64
				for _, literal := range clause {
					satisfied |= value(literal)
				}
				allowed &= satisfied
			}
			if allowed != ^(c.Evaluate(gate, value) ^ value(gate.Output)) {
				t.Fatalf("seed %d: the gate %+v differs from its clauses", seed, gate)
			}
		}
	}
	if slices.Min(found[:]) < 50 {
		t.Errorf("a kind of gate was hardly found: %v", found)
	}
}

func TestEveryFactHoldsInEveryModel(t *testing.T) {
	facts := 0
	for seed := range uint64(600) {
		formula := sample(seed)
		c, _ := extract(formula, always)
		closure := NewClosure(c, nil, nil, always)
		closure.Close()
		for _, fact := range closure.Facts {
			facts++
			if oracle.Satisfiable(formula, cnf.Literal(-fact[0].DIMACS()), cnf.Literal(-fact[1].DIMACS())) {
				t.Fatalf("seed %d: a model breaks %v", seed, fact)
			}
		}
	}
	if facts < 500 {
		t.Errorf("only %d facts", facts)
	}
}

func TestWorkEndsWhenSpendSaysSo(t *testing.T) {
	formula := oracle.Miter(1, 8, 60, oracle.Copy)
	for allowed := 0; ; allowed += 7 {
		calls := 0
		spend := func(int64) bool { calls++; return calls <= allowed }
		c, _ := extract(formula, spend)
		NewClosure(c, nil, nil, spend).Close()
		if calls <= allowed {
			return
		} else if calls > allowed+7 {
			t.Fatalf("%d calls after the first refusal", calls-allowed-1)
		}
	}
}
