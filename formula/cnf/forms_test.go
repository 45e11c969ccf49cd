package cnf

import (
	"os"
	"slices"
	"strings"
	"testing"
)

const formsFolder = "../../testdata/dimacs-forms/"

// bruteForce tries every assignment of the variables in use.
func bruteForce(formula *Formula) string {
	var used []Literal
	for clause := range formula.Clauses() {
		for _, literal := range clause {
			used = append(used, Literal(literal.Variable()))
		}
	}
	slices.Sort(used)
	used = slices.Compact(used)
	for values := range 1 << len(used) {
		model := NewModel(formula.Variables())
		for index, variable := range used {
			model.Set(variable * Literal(values>>index&1*2-1))
		}
		if formula.Check(model) == nil {
			return "SAT"
		}
	}
	return "UNSAT"
}

func TestForms(t *testing.T) {
	messages := map[string]string{
		"satlib-percent-stripped": ":4: extra (empty) clause; header says 2",
		"header-too-few-clauses":  "declared 3 clauses, found 4",
		"header-too-many-clauses": "declared 4 clauses, found 3; the file may be truncated",
		"header-too-few-vars":     ":2: variable 7 is above the 2",
		"header-missing":          "no p cnf header",
		"header-no-counts":        ":1: header needs variable and clause counts",
		"header-negative":         ":1: negative variable count",
		"missing-final-zero":      ":5: the last clause has no terminating 0",
		"no-zeros":                "clause begun on line 2 has no terminating 0; newlines do not end clauses",
		"xor-lines":               ":2: XOR constraints",
		"inccnf":                  ":1: incremental CNF",
		"wcnf-old":                ":1: WCNF (MaxSAT), not CNF",
		"opb":                     ":1: looks like OPB",
		"lfs-pointer":             ":1: a Git LFS pointer",
		"empty-file":              "empty input",
		"comments-only":           "no header and no clauses",
		"negative-zero":           ":2: -0 is not a literal (0-based variables?",
		"lone-minus":              ":2: digit expected after -",
		"float-literal":           ":2: bad token 1.0",
		"huge-header-clauses":     "declared 4000000000 clauses, found 1",
		"literal-wraps-32":        ":2: variable too large",
		"gzip-truncated":          "gzip stream ends early",
	}
	variables := map[string]int{"header-too-few-vars": 7, "header-unused-vars": 5, "c-ind": 3}
	table, err := os.ReadFile(formsFolder + "expected.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		fields := strings.Split(row, "\t")
		name := strings.TrimSuffix(fields[0], ".cnf")
		text, err := os.ReadFile(formsFolder + fields[0])
		if err != nil {
			t.Fatal(err)
		}
		var formula *Formula
		var said string
		if size := allocated(func() { formula, said = readText(t, string(text), false) }); size > 256<<10 {
			t.Errorf("%s took %d bytes", name, size)
		}
		answer := "ERROR"
		if formula != nil {
			answer = bruteForce(formula)
			if want, listed := variables[name]; listed && formula.Variables() != want {
				t.Errorf("%s has %d variables, want %d", name, formula.Variables(), want)
			}
		}
		if answer != fields[1] || !says(said, messages[name]) {
			t.Errorf("%s: %s, %q; want %s, %q", name, answer, said, fields[1], messages[name])
		}
	}
}
