package preprocess

import (
	"bytes"
	"slices"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/files/generate"
	"github.com/racesat/racesat/internal/preprocess/prepare"
	"github.com/racesat/racesat/internal/sat/drat"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/sat/proof"
	"github.com/racesat/racesat/internal/testkit/oracle"
)

// refutes reports whether preprocessing alone does, and checks the proof if so.
func refutes(t *testing.T, formula *cnf.Formula, workers int) bool {
	t.Helper()
	var written bytes.Buffer
	result, _ := prepare.Formula(t.Context(), packed.View{Formula: formula}, prepare.Full, packed.Setting{Proof: proof.NewWriter(&written, formula.Variables(), proof.Binary, nil), Workers: workers})
	if !result.Refuted {
		return false
	}
	if report, err := drat.Check(t.Context(), formula.Clauses(), &written); err != nil || report.AbsentDeletions > 0 {
		t.Fatalf("%v, %+v", err, report)
	}
	return true
}

func TestMitersNeedNoSearch(t *testing.T) {
	for _, likeness := range []oracle.Likeness{oracle.Copy, oracle.Rewritten} {
		refuted := 0
		for seed := range uint64(30) {
			if refutes(t, oracle.Miter(seed, 24, 300, likeness), 1) {
				refuted++
			}
		}
		if refuted < [...]int{oracle.Copy: 25, oracle.Rewritten: 15}[likeness] {
			t.Errorf("likeness %d: %d of 30 miters were refuted", likeness, refuted)
		}
	}
}

func TestFaultyMitersAgainstBruteForce(t *testing.T) {
	faulty := 0
	for seed := range uint64(500) {
		formula := oracle.Miter(seed, 3+int(seed%4), 4+int(seed%20), oracle.Faulty)
		if oracle.Satisfiable(formula) {
			faulty++
			if refutes(t, formula, 1) || !oracle.Satisfiable(simplified(t, formula, Full).Formula()) {
				t.Fatalf("seed %d: the models were lost", seed)
			}
		} else if !refutes(t, formula, 1) && oracle.Satisfiable(simplified(t, formula, Full).Formula()) {
			t.Fatalf("seed %d: a model appeared", seed)
		}
	}
	if faulty < 100 || faulty > 450 {
		t.Errorf("%d of 500 faults show, which tests one answer too little", faulty)
	}
}

// The core is too dense for elimination.
func TestShortCutsGoAndFailedLiteralsAreFixed(t *testing.T) {
	random, _ := generate.Random(40, 1500, 5, 1)
	with := func(binaries ...[]cnf.Literal) *cnf.Formula {
		return simplified(t, formulaOf(slices.Concat(slices.Collect(random.Clauses()), binaries)...), Full).Formula()
	}
	chain := [][]cnf.Literal{{-1, 2}, {-2, 3}, {-3, 4}}
	isShortCut := func(clause []cnf.Literal) bool { return slices.Equal(clause, []cnf.Literal{-1, 4}) }
	if slices.ContainsFunc(slices.Collect(with(append(chain, []cnf.Literal{-1, 4})...).Clauses()), isShortCut) {
		t.Error("the short cut is still there")
	}
	if left := with(append(chain, []cnf.Literal{-4, -1})...).Variables(); left != 39 {
		t.Errorf("%d variables are left beside the failed one", left)
	}
}

func TestShuffledMitersOfTablesNeedNoSearch(t *testing.T) {
	refuted := 0
	for seed := range uint64(20) {
		if refutes(t, oracle.Shuffled(seed, oracle.MappedMiter(seed, 20, 100, false)), 1+int(seed%3)) {
			refuted++
		}
		// Its proof is checked if the fault does not show.
		refutes(t, oracle.Shuffled(seed, oracle.MappedMiter(seed, 6, 20, true)), 2)
	}
	if refuted < 15 {
		t.Errorf("%d of 20 miters were refuted", refuted)
	}
}

func TestDeepEqualitiesAreProvedOnAnyNumberOfWorkers(t *testing.T) {
	counts := []int{1, 2, 5, 64}
	if testing.Short() {
		counts = []int{5}
	}
	for _, workers := range counts {
		if !refutes(t, oracle.RotatorMiter(6, false), workers) || refutes(t, oracle.RotatorMiter(6, true), workers) {
			t.Errorf("%d workers did not tell the faulty rotator from the right one", workers)
		}
	}
}
