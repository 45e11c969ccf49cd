package cardinality

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/packed"
)

const variables = 9

func always(int) bool { return true }

// nearCounts is binomial encodings, some of exact counts, from which a few clauses are missing.
func nearCounts(source *rand.Rand) *cnf.Formula {
	formula, signs := &cnf.Formula{}, source.IntN(1<<variables)
	formula.Declare(variables)
	covering := source.IntN(2) == 0
	atMost := func(bound int, members []int, signs int) {
		for subset := range uint(1) << len(members) {
			if bits.OnesCount(subset) != bound+1 || !covering && source.IntN(25) == 0 {
				continue
			}
			var clause []cnf.Literal
			for index, variable := range members {
				if subset>>index&1 == 1 {
					clause = append(clause, cnf.Literal((variable+1)*(1-2*(signs>>variable&1))))
				}
			}
			formula.Add(clause...)
		}
	}
	for range 2 + source.IntN(6) {
		members, bound, sides := source.Perm(variables)[:2+source.IntN(4)], 1, 2
		if !covering {
			bound, sides = 1+source.IntN(len(members)-1), source.IntN(3)
			signs ^= 1 << source.IntN(4*variables)
		}
		if sides != 0 {
			atMost(bound, members, signs)
		}
		if sides != 1 {
			atMost(len(members)-bound, members, ^signs)
		}
	}
	return formula
}

func modelOf(values []dense.Value) *cnf.Model {
	model := cnf.NewModel(len(values))
	for variable, value := range values {
		model.Set(cnf.Literal((variable + 1) * int(value)))
	}
	return model
}

func meets(system *System, values []dense.Value) bool {
	return !slices.ContainsFunc(system.Constraints, func(constraint Constraint) bool {
		count := 0
		for _, literal := range constraint.Literals {
			count += int(dense.Bit(values[literal.Variable()] == literal.Sign()))
		}
		return count > constraint.Bound
	})
}

// compareModels checks that a system has a formula's models, and reports whether there is one.
func compareModels(t *testing.T, seed uint64, formula *cnf.Formula, system *System) (satisfiable bool) {
	t.Helper()
	clauses, equations, values := slices.Collect(formula.Clauses()), system.Equations(always), make([]dense.Value, variables)
	holds := func(literal cnf.Literal) bool { return (values[literal.Variable()-1] > 0) == (literal > 0) }
	for row := range 1 << variables {
		for variable := range values {
			values[variable] = dense.Value(2*(row>>variable&1) - 1)
		}
		model := !slices.ContainsFunc(clauses, func(clause []cnf.Literal) bool { return !slices.ContainsFunc(clause, holds) })
		satisfiable = satisfiable || model
		if meets(system, values) != model {
			t.Fatalf("seed %d: the system and the formula differ at %b", seed, row)
		}
		for _, equation := range equations {
			odd := false
			for _, variable := range equation.Variables {
				odd = odd != (values[variable] > 0)
			}
			if model && odd != equation.Odd {
				t.Fatalf("seed %d: the model %b breaks %v", seed, row, equation)
			}
		}
	}
	return satisfiable
}

func TestReasoningAgreesWithBruteForce(t *testing.T) {
	var tightened, proofs, covered int
	for seed := range uint64(3000) {
		source := rand.New(rand.NewPCG(seed, 0))
		formula, budget := nearCounts(source), 1<<20
		if seed%4 == 0 {
			budget = source.IntN(600)
		}
		system := Detect(packed.Copy(formula), budget, always)
		before := len(system.Constraints)
		system.Tighten(always)
		if len(system.Constraints) > before {
			tightened++
		}
		satisfiable := compareModels(t, seed, formula, system)
		relaxation := NewRelaxation(variables)
		relaxation.Load(system.Constraints)
		for range 40 {
			relaxation.Step()
			if relaxation.Refutation(1<<30) != nil {
				proofs++
				if satisfiable {
					t.Fatalf("seed %d: a satisfiable formula is refuted", seed)
				}
				break
			}
		}
		if cover := system.Cover(); cover != nil {
			values, refuted, _ := cover.Solve(always)
			if refuted == satisfiable || satisfiable && formula.Check(modelOf(values)) != nil {
				t.Fatalf("seed %d: the cover gives %v, refuted: %t", seed, values, refuted)
			}
			covered++
		}
	}
	if tightened == 0 || proofs < 100 || covered < 100 {
		t.Errorf("%d tightened, %d proofs, %d covers", tightened, proofs, covered)
	}
}

func TestCoverAgreesWithBruteForce(t *testing.T) {
	refutations := 0
	for seed := range uint64(1000) {
		source, system := rand.New(rand.NewPCG(seed, 1)), &System{Variables: variables}
		signs := source.IntN(1 << variables)
		for range 1 + source.IntN(7) {
			item := Constraint{Bound: 1}
			for _, variable := range slices.Sorted(slices.Values(source.Perm(variables)[:3+source.IntN(3)])) {
				item.Literals = append(item.Literals, dense.Literal(2*variable+signs>>variable&1))
			}
			system.Constraints = append(system.Constraints, item, item.converse())
		}
		system.sort(always)
		values, satisfiable := make([]dense.Value, variables), false
		for row := range 1 << variables {
			for variable := range values {
				values[variable] = dense.Value(2*(row>>variable&1) - 1)
			}
			satisfiable = satisfiable || meets(system, values)
		}
		values, refuted, _ := system.Cover().Solve(always)
		if refuted == satisfiable || satisfiable && !meets(system, values) {
			t.Fatalf("seed %d: got %v, refuted: %t", seed, values, refuted)
		}
		refutations += int(dense.Bit(refuted))
	}
	if refutations < 100 {
		t.Errorf("only %d refutations", refutations)
	}
}
