package solution

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/racesat/racesat/internal/weighted/stated"
)

// weightedExample needs 1 or 2, which cost 3 and 5.
func weightedExample(format stated.Format) *stated.Problem {
	problem := &stated.Problem{Format: format}
	problem.Clauses.Add(1, 2)
	problem.AddSoft(3, -1)
	problem.AddSoft(5, -2)
	return problem
}

func TestEachWeightedModelIsChecked(t *testing.T) {
	for _, test := range []struct {
		format       stated.Format
		output, want string
	}{
		{stated.WCNF, "o 5\nv 01\no 3\nv 10\n", "2 3 []"},
		{stated.WCNF, "v 01\no 5\nv 10\no 3\n", "2 3 []"},
		{stated.WCNF, "v 01\nv 10\n", "2 3 []"},
		{stated.WCNF, "v 1\nv 0\n", "1 3 []"},
		{stated.WCNF, "o 3\nv 1\nv -2 0\no 3\n", "1 3 []"},
		{stated.OPB, "v -x1 x2\no 5\nv x1 -x2\no 3\n", "2 3 []"},
		{stated.WCNF, "o 5\nv 01\no 3\n", "1 5 [the last cost, 3, which no model follows]"},
		{stated.WCNF, "v 10\no 3\nv 00\no 0\n", "wrong"},
		{stated.WCNF, "v 10\nv 00\n", "wrong"},
		{stated.WCNF, "v 01\no 3\n", "wrong"},
		{stated.WCNF, "v 1\n", "wrong"},
	} {
		report, err := CheckWeighted(weightedExample(test.format), strings.NewReader(test.output), "f")
		got := fmt.Sprint(report.Models, report.Cost, report.Unchecked)
		if errors.Is(err, ErrWrong) {
			got = "wrong"
		}
		if got != test.want {
			t.Errorf("%q: %s, and not %s; %v", test.output, got, test.want, err)
		}
	}
}

func TestOnlyAProgramsBestModelIsFinal(t *testing.T) {
	for output, want := range map[string]string{
		"o 5\nv 01\no 3\ns OPTIMUM FOUND\nv 10\n": "3 true",
		"v 01\no 5\nv 10\no 3\ns OPTIMUM FOUND\n": "3 true",
		"v 01\nv 10\ns OPTIMUM FOUND\n":           "3 true",
		"o 3\nv 10\no 3\ns OPTIMUM FOUND\n":       "3 true",
		"o 5\nv 01\no 3\ns OPTIMUM FOUND\n":       "5 false",
		"o 5\nv 01\ns SATISFIABLE\n":              "5 false",
	} {
		model, final, err := ReadWeighted(strings.NewReader(output), 2)
		if cost, _ := weightedExample(stated.WCNF).Cost(model); err != nil || fmt.Sprint(cost, final) != want {
			t.Errorf("%q: %v %v, and not %s; %v", output, cost, final, want, err)
		}
	}
}
