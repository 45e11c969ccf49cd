package weighted_test

import (
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/formula/weighted"
)

// rewrite is the problem as it is written, or empty, and the warnings and any error.
func rewrite(t *testing.T, source io.Reader, relaxed bool) (written, said string) {
	t.Helper()
	problem, err := weighted.ReadWCNF(t.Context(), source, cnf.ReadOptions{Name: "f", Relaxed: relaxed, Warn: func(message string) { said += message }})
	if err != nil {
		return "", said + err.Error()
	}
	var text strings.Builder
	if _, err := problem.WriteTo(&text); err != nil {
		t.Fatal(err)
	}
	return text.String(), said
}

const preamble = "c WCNF, in the format of the MaxSAT Evaluations since 2022\n"

var forms = map[string]string{
	"c new\nh 1 2 0\n3 -1 0\n0 -2 0\n5 0\n":                     preamble + "h 1 2 0\n3 -1 0\n0 -2 0\n5 0\n",
	"H 1 0\r\n+3 -1 0 4 -1 0":                                   preamble + "h 1 0\n3 -1 0\n4 -1 0\n",
	"p wcnf 2 3 10\n9 -1 0\n10 1\n2 0\n11 -2 0\n":               preamble + "h 1 2 0\nh -2 0\n9 -1 0\n",
	"p wcnf 1 2\n10 1 0\n9223372036854775807 -1 0\n":            preamble + "10 1 0\n9223372036854775807 -1 0\nh 1 -1 0\n",
	"p wcnf 1 1 18446744073709551615\n18446744073709551615 1 0": preamble + "h 1 0\n",
	"p cnf 3 3\nx1 -2 0\n1 3 0\nx -3 2 0\n":                     "p cnf 3 3\n1 3 0\nx1 -2 0\nx-3 2 0\n",
	"p knf 3 2\nk 2 1 -2 3 0\n-1 0\n":                           "p knf 3 2\n-1 0\nk 2 1 -2 3 0\n",
}

func TestForms(t *testing.T) {
	for text, want := range forms {
		if written, said := rewrite(t, strings.NewReader(text), false); written != want || said != "" {
			t.Errorf("%q is read as %q; %s", text, written, said)
		}
	}
}

var faults = map[string]string{
	"h 1 0\n1.5 -1 0\n":                `f:2: bad weight "1.5"`,
	"h 1 0\r\n\r\n-3 -1 0\n":           `f:3: bad weight "-3"`,
	"h 1 0\n1\u00a0500 -1 0\n":         "f:2: a no-break space after 1",
	"h 1 2\n3 -1 0\n":                  "f:1: the clause has no terminating 0 on its line",
	"h 1 0\n3 -1":                      "f:2: clause begun on line 2 has no terminating 0",
	"h 1 0\n3":                         "f:2: clause begun on line 2 has no terminating 0",
	"h 1 0\np wcnf 1 1\n":              "f:2: the header comes after clauses",
	"c\np wcnf 1 1 0\n":                `f:2: bad top weight "0"`,
	"p wcnf 1 2 9\n9 1 0\n":            "f:1: declared 2 clauses, found 1",
	"p cnf 2 1\nk 1 1 2 0\n":           "f:2: a cardinality line needs the header p knf",
	"p knf 2 1\nk -1 1 2 0\n":          `f:2: bad bound "-1"`,
	"h 1 0\n9223372036854775808 1 0\n": "f:2: weight too large",
	"9223372036854775807 1 0\n9223372036854775807 2 0\n1 3 0\n": "f:3: the weights add up to more than the limit",
}

func TestFaultsNameTheirLines(t *testing.T) {
	for text, want := range faults {
		if written, said := rewrite(t, strings.NewReader(text), false); written != "" || !strings.HasPrefix(said, want) {
			t.Errorf("%q: %q, and not %q", text, said, want)
		}
	}
}

func TestRelaxedLeavesOutACutClauseWithItsWeight(t *testing.T) {
	if written, said := rewrite(t, strings.NewReader("h 1 0\n2 -1 0\n3 -1"), true); written != preamble+"h 1 0\n2 -1 0\n" || !strings.HasPrefix(said, "f:3:") {
		t.Errorf("%q; %s", written, said)
	}
}

func TestWeightsCountAsMemory(t *testing.T) {
	const clauses, memory = 10_000, 120_000
	for line, want := range map[string]error{"h 1 0\n": nil, "2 1 0\n": cnf.ErrMemory} {
		if _, err := weighted.ReadWCNF(t.Context(), strings.NewReader(strings.Repeat(line, clauses)), cnf.ReadOptions{Memory: memory}); !errors.Is(err, want) {
			t.Errorf("%q: %v", line, err)
		}
	}
}

func TestCostsPastSixtyFourBitsAreExactAndCanBeWritten(t *testing.T) {
	var problem weighted.Problem
	problem.Add(1)
	problem.AddSoft(math.MaxUint64, -1)
	problem.AddSoft(math.MaxUint64, -1)
	var text strings.Builder
	if _, err := problem.WriteTo(&text); err != nil {
		t.Fatal(err)
	}
	again, err := weighted.ReadOPB(t.Context(), strings.NewReader(text.String()), cnf.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for _, each := range []*weighted.Problem{&problem, again} {
		model := cnf.NewModel(1)
		if _, err := each.Cost(model); err == nil {
			t.Error("a false clause passes")
		}
		model.Set(1)
		if cost, err := each.Cost(model); err != nil || cost.String() != "36893488147419103230" {
			t.Errorf("%v, %v", cost, err)
		}
	}
}

func FuzzReadWCNF(f *testing.F) {
	for _, table := range []map[string]string{forms, faults} {
		for text := range table {
			f.Add(text, len(text)%2 == 0)
		}
	}
	f.Fuzz(func(t *testing.T, text string, relaxed bool) {
		written, said := rewrite(t, strings.NewReader(text), relaxed)
		// A byte at a time, the shortcut for plain literals never applies.
		trickled, saidAgain := rewrite(t, iotest.OneByteReader(strings.NewReader(text)), relaxed)
		if written != trickled || said != "" && !strings.HasPrefix(said, "f:") {
			t.Fatalf("whole: %q, %q; byte by byte: %q, %q", written, said, trickled, saidAgain)
		}
		lines := func(text string) []string { return slices.Sorted(strings.Lines(text)) }
		if again, said := rewrite(t, strings.NewReader(written), false); written != "" && !slices.Equal(lines(again), lines(written)) {
			t.Fatalf("%q came back as %q, %q", written, again, said)
		}
	})
}
