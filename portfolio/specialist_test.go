package portfolio_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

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

func TestSpecialistsAreOffUnderAProof(t *testing.T) {
	var notes string
	result := certify(t, must(generate.Pigeonhole(7)), portfolio.Options{Workers: 2, Progress: func(event portfolio.Event) { notes += event.Message }})
	if result.Status != portfolio.Unsatisfiable || strings.Count(notes, "writes no proof, so it is off") != 4 {
		t.Errorf("%v, %q", result.Status, notes)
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
