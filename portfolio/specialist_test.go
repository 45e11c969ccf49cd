package portfolio_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/internal/files/generate"
	"github.com/racesat/racesat/internal/testkit/oracle"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/profiles"
)

func isSpecialist(profile profiles.Profile) bool {
	return adapter.Abilities(profile.Algorithm).Can(contract.Specialise)
}

func TestASpecialistRefutesTheWholeProblemRepeatably(t *testing.T) {
	formula := must(generate.Pigeonhole(16))
	for _, options := range []portfolio.Options{{Workers: 1}, {Workers: 2, Factor: 4}, {Workers: 5, NoPreprocess: true}} {
		options.Deterministic = true
		first, second := must(portfolio.Solve(t.Context(), formula, options)), must(portfolio.Solve(t.Context(), formula, options))
		if first.Status != portfolio.Unsatisfiable || !slices.Contains([]string{"counting", "symmetry"}, first.Winner.Solver) || !reflect.DeepEqual(first, second) {
			t.Errorf("%+v: %v by %+v, then by %+v", options, first.Status, first.Winner, second.Winner)
		}
	}
}

func TestSpecialistsAreCertified(t *testing.T) {
	for seed := range uint64(4) {
		var notes string
		options := portfolio.Options{Workers: 2, Seed: seed, Verify: seed%2 == 0, Progress: func(event portfolio.Event) { notes += event.Message }}
		result := certify(t, must(generate.Pigeonhole(12)), options)
		if result.Status != portfolio.Unsatisfiable || strings.Count(notes, "writes no proof") != 1 || strings.Contains(notes, "is verified") != options.Verify {
			t.Errorf("%v, %q", result.Status, notes)
		}
	}
}

func TestSpecialistsLoseNoModelOfAnEnumeration(t *testing.T) {
	set := must(new(profiles.Catalog).Solvers("symmetry", "counting", "gauss", "lookahead", "cdcl"))
	for seed := range uint64(6) {
		formula, models := oracle.Colouring(seed, 5, 3, 2+int(seed)), 0
		for range portfolio.Enumerate(formula, portfolio.Options{Workers: 1, Profiles: set}).Models(t.Context()) {
			models++
		}
		if want := oracle.Count(formula, 1<<20); models != want {
			t.Errorf("seed %d: %d of %d models", seed, models, want)
		}
	}
}

// Each clause of some parity constraints names a copy of its own, which hides them.
func TestASecondLookSeesWhatPreprocessingUncovers(t *testing.T) {
	const variables = 400
	formula := &cnf.Formula{}
	formula.Declare(variables)
	for three := range must(generate.Random(variables, variables+20, 3, 1)).Clauses() {
		for _, signs := range [][3]cnf.Literal{{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}} {
			twin := cnf.Literal(formula.Variables() + 1)
			formula.Add(twin, -three[0])
			formula.Add(-twin, three[0])
			formula.Add(signs[0]*twin, signs[1]*three[1], signs[2]*three[2])
		}
	}
	set := must(new(profiles.Catalog).Solvers("gauss"))
	plain := must(portfolio.Solve(t.Context(), formula, portfolio.Options{Workers: 1, Profiles: set, NoPreprocess: true}))
	again := must(portfolio.Solve(t.Context(), formula, portfolio.Options{Workers: 1, Profiles: set}))
	if plain.Status != portfolio.Unknown || again.Status != portfolio.Unsatisfiable || again.Winner.Solver != "gauss" {
		t.Errorf("%v from the input, and %v by %v", plain.Status, again.Status, again.Winner)
	}
}

func TestTimeGoesToTheSolverThatExpectsToFinish(t *testing.T) {
	const source = "[[profile]]\nsolver = 'anneal'\n[[profile]]\nsolver = 'exhaustive'\nshare = 0.2\n"
	set := must(new(profiles.Catalog).Read(strings.NewReader(source), "forecast"))
	options := portfolio.Options{Workers: 1, Profiles: set, NoPreprocess: true, Deterministic: true}
	formula := oracle.Miter(3, 30, 400, oracle.Rewritten)
	result := must(portfolio.Solve(t.Context(), formula, options))
	if result.Status != portfolio.Unsatisfiable || sum(result, "anneal", "ticks") > 2*sum(result, "exhaustive", "ticks") {
		t.Errorf("%v, by %v", result.Status, result.Workers)
	}
}
