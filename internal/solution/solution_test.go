package solution

import (
	"errors"
	"strings"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
)

func example() *cnf.Formula {
	formula := &cnf.Formula{}
	formula.Add(1, 2)
	formula.Add(-1, 3)
	return formula
}

func TestCheck(t *testing.T) {
	for output, want := range map[string]string{
		"c hello\ns SATISFIABLE\nv 1 -2\nv 3 0\n": "",
		"\ufeffv -1 2 0\r\nv 1 3 0\r\n":           "",
		"v 1\rv 3":                                "",
		"SAT\n-1 2 3 0\n":                         "",
		`{"status":"SATISFIABLE","model":[-1,2]}`: "",
		"v 2 0":                 "out:1: not a model: no literal of clause 2",
		"v 1 3 0\nv 1 -3 0":     "out:2: not a model",
		"v 1 -1 3 0":            "variable 1 has both values",
		"v 1 x 0":               `"x" is not a literal`,
		"v 4294967297 3 0":      "too large",
		"s UNSATISFIABLE\n":     "holds no model",
		`{"model":null}`:        "holds no model",
		`{"models":[[1,3],[]]}`: "not a model",
	} {
		_, err := Check(example(), strings.NewReader(output), "out")
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", output, err, want)
		}
	}
}

func FuzzCheck(f *testing.F) {
	f.Add("s SATISFIABLE\nv 1 -2 3 0\n")
	f.Add(`{"models":[[1,3]]}`)
	unsatisfiable := example()
	unsatisfiable.Add(-2)
	unsatisfiable.Add(-3)
	f.Fuzz(func(t *testing.T, output string) {
		_, err := Check(unsatisfiable, strings.NewReader(output), "out")
		if err == nil || errors.Is(err, ErrWrong) && !strings.HasPrefix(err.Error(), "out:") {
			t.Fatalf("got %v", err)
		}
	})
}
