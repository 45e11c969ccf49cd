package problem_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/files/problem"
)

func TestAProjectionTakesTheFormsOfDIMACS(t *testing.T) {
	for _, text := range []string{
		"p cnf 3 0\nc p show 1 2 0\x1a", "p cnf 3 0\nc ind 1 2 0 c inputs\n", "p cnf 3 0\nc p\u200b show 1 2 0\n",
		"p cnf 3 0 c p show 1 2 0\n", "p cnf 3 0c ind 2 1 0\r\n",
	} {
		var projection problem.Projection
		var options cnf.ReadOptions
		projection.Follow(&options)
		if _, err := cnf.Read(t.Context(), strings.NewReader(text), options); err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		if shown, err := projection.Shown("in", 3); !slices.Equal(shown, []int{1, 2}) {
			t.Errorf("%q: %v, %v", text, shown, err)
		}
	}
}
