package portfolio_test

import (
	"context"
	"reflect"
	"slices"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/files/generate"
	"github.com/racesat/racesat/internal/testkit/oracle"
	"github.com/racesat/racesat/portfolio"
)

func subset(formula *cnf.Formula, places []int, leftOut func(place int) bool) *cnf.Formula {
	clauses, some := slices.Collect(formula.Clauses()), &cnf.Formula{}
	for _, place := range places {
		if !leftOut(place) {
			some.Add(clauses[place]...)
		}
	}
	return some
}

func TestExplanationsAgainstBruteForce(t *testing.T) {
	conflicts := 0
	const seeds = 120
	for seed := range uint64(seeds) {
		formula := []*cnf.Formula{oracle.Formula(seed, 3+int(seed%12)), must(generate.Random(16, 130, 3, seed))}[min(seed%4, 1)^1]
		var groups []int
		groupOf := func(place int) int { return place + 1 }
		if seed%3 == 0 {
			groupOf = func(place int) int { return place * 7 % (2 + int(seed%17)) * 10 }
			for place := range formula.Len() {
				groups = append(groups, groupOf(place))
			}
		}
		found := must(portfolio.Explain(t.Context(), formula, groups, portfolio.Options{Workers: 1 + int(seed%5), Seed: seed}))
		if satisfiable := oracle.Satisfiable(formula); satisfiable != (found.Status == portfolio.Satisfiable) || satisfiable == found.Minimal {
			t.Fatalf("seed %d: %+v", seed, found)
		} else if satisfiable {
			continue
		}
		conflicts++
		for _, tried := range append([]int{-1}, found.Clauses...) {
			if tried >= 0 && groupOf(tried) == 0 {
				continue
			}
			rest := subset(formula, found.Clauses, func(place int) bool { return tried >= 0 && groupOf(place) == groupOf(tried) })
			if oracle.Satisfiable(rest) != (tried >= 0) {
				t.Fatalf("seed %d: %v without %d", seed, found.Clauses, tried)
			}
		}
	}
	if conflicts < seeds/3 || conflicts == seeds {
		t.Errorf("%d conflicts", conflicts)
	}
}

func TestAStoppedExplanationStillConflicts(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	formula := must(generate.Random(60, 400, 3, 1))
	found := must(portfolio.Explain(ctx, formula, nil, portfolio.Options{Workers: 1, Progress: func(event portfolio.Event) {
		if len(event.Message) > 7 && event.Message[:7] == "a proof" {
			cancel()
		}
	}}))
	rest := subset(formula, found.Clauses, func(int) bool { return false })
	if found.Minimal || found.Reason == "" || rest.Len() >= formula.Len() || certify(t, rest, portfolio.Options{Workers: 1}).Status != portfolio.Unsatisfiable {
		t.Errorf("%d clauses: %+v", rest.Len(), found.Result)
	}
}

func TestADeterministicExplanationRepeats(t *testing.T) {
	formula, options := must(generate.Random(60, 400, 3, 2)), portfolio.Options{Workers: 3, Deterministic: true}
	if first, second := must(portfolio.Explain(t.Context(), formula, nil, options)), must(portfolio.Explain(t.Context(), formula, nil, options)); !first.Minimal || !reflect.DeepEqual(first, second) {
		t.Errorf("%v, and then %v", first.Clauses, second.Clauses)
	}
	for _, groups := range [][]int{{1}, slices.Repeat([]int{-1}, formula.Len())} {
		if _, err := portfolio.Explain(t.Context(), formula, groups, options); err == nil {
			t.Errorf("the groups %v were taken", groups[:1])
		}
	}
}
