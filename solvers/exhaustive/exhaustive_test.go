package exhaustive_test

import (
	"math/rand/v2"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/base/vector"
	"github.com/racesat/racesat/internal/files/generate"
	"github.com/racesat/racesat/internal/testkit/oracle"
	"github.com/racesat/racesat/preprocess"
	"github.com/racesat/racesat/solvers/cdcl"
	"github.com/racesat/racesat/solvers/exhaustive"
	"github.com/racesat/racesat/solvers/internal/solvertest"
)

// agrees solves what preprocessing leaves, and returns whether that has a model.
func agrees(t *testing.T, seed uint64, input *cnf.Formula, depth preprocess.Depth) bool {
	t.Helper()
	simplified, err := preprocess.Simplify(t.Context(), input, preprocess.Options{Depth: depth})
	if err != nil || simplified.Refuted() {
		return false
	}
	formula := simplified.Formula()
	answer := solvertest.Solve(t, exhaustive.Algorithm(), "", formula, solvertest.NewRace(seed, 0))
	wanted := solvertest.Solve(t, cdcl.Algorithm(), "", formula, solvertest.NewRace(seed, 0))
	if answer.Refuted != wanted.Refuted || (answer.Model == nil) != wanted.Refuted {
		t.Fatalf("seed %d: %+v, but cdcl says %+v", seed, answer, wanted)
	}
	return !answer.Refuted
}

func TestAgainstClauseLearningWithEachKernel(t *testing.T) {
	for _, kernel := range vector.Available() {
		t.Setenv(vector.Variable, kernel.String())
		models := 0
		const seeds = 300
		for seed := range uint64(seeds) {
			depth := []preprocess.Depth{preprocess.Renumber, preprocess.Units, preprocess.Full}[seed/3%3]
			formula := []*cnf.Formula{
				oracle.Formula(seed, 3+int(seed%20)), oracle.Miter(seed, 3+int(seed%16), 60, oracle.Faulty), oracle.Miter(seed, 17, 40, oracle.Rewritten),
			}[seed%3]
			if agrees(t, seed, formula, depth) {
				models++
			}
		}
		if models < seeds/5 || models > seeds*4/5 {
			t.Errorf("%v: %d of %d formulas had a model", kernel, models, seeds)
		}
	}
}

// A lone model must be found wherever it lies among the rows, the stages and the parts.
func TestFindsANeedle(t *testing.T) {
	for seed := range uint64(40) {
		source := rand.New(rand.NewPCG(seed, 1))
		const variables = 24
		formula, hidden := &cnf.Formula{}, cnf.NewModel(variables)
		for _, literal := range oracle.Clause(source, variables, variables) {
			hidden.Set(literal)
		}
		for formula.Len() < 600 {
			if clause := oracle.Clause(source, variables, 4); hidden.Holds(clause[0]) {
				formula.Add(clause...)
			}
		}
		if !agrees(t, seed, formula, preprocess.Renumber) {
			t.Errorf("seed %d: no model", seed)
		}
	}
}

func TestFindsTheInputsOfAShuffledCircuit(t *testing.T) {
	const inputs = 20
	for seed := range uint64(5) {
		race := solvertest.NewRace(seed, 0)
		answer := solvertest.Solve(t, exhaustive.Algorithm(), "", oracle.Shuffled(seed, oracle.Miter(seed, inputs, 300, oracle.Rewritten)), race)
		if !answer.Refuted || race.Counters["inputs"] > inputs+4 {
			t.Errorf("seed %d: %+v with %v", seed, answer, race.Counters)
		}
	}
}

func TestGivesUpOnManyInputsAndForecastsOnFewer(t *testing.T) {
	formula, err := generate.Random(36, 5000, 9, 1)
	if err != nil {
		t.Fatal(err)
	}
	race := solvertest.NewLimited(1, 20_000_000)
	if answer := solvertest.Solve(t, exhaustive.Algorithm(), "max-inputs=20", formula, race); answer.Refuted || answer.Model != nil || race.Expected > 0 {
		t.Errorf("%+v, expecting %g", answer, race.Expected)
	}
	race = solvertest.NewLimited(1, 60_000_000)
	if answer := solvertest.Solve(t, exhaustive.Algorithm(), "", formula, race); answer.Model == nil && race.Expected < 1e6 || answer.Refuted || race.Late > 1 {
		t.Errorf("%+v, expecting %g, with %d late reports", answer, race.Expected, race.Late)
	}
}
