package bench_test

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/racesat/racesat/portfolio/bench"
)

func TestAnUnfinishedOptimisationHasAScore(t *testing.T) {
	options := experiment(t, "cores", "weighted-walk")
	if err := os.Remove("a.cnf"); err != nil {
		t.Fatal(err)
	}
	// A walk finds the cheapest cover of a triangle, but cannot prove it so.
	write(t, "a.wcnf", "h 1 2 0\nh 2 3 0\nh 1 3 0\n3 -1 0\n4 -2 0\n5 -3 0\n")
	options.MaxEvaluations = 1000
	for resumed := 0; resumed <= 2; resumed += 2 {
		result := must(bench.Run(t.Context(), options))
		rows := regexp.MustCompile(`(?m)^cores +1/1 .* 1\.0000\n^weighted-walk +0/1 .* 1\.0000$`)
		if result.Resumed != resumed || !rows.MatchString(result.Table) || strings.Count(read("out/runs.csv"), ",0,7,") != 2 {
			t.Errorf("%d resumed\n%s\n%s", result.Resumed, result.Table, read("out/runs.csv"))
		}
	}
}
