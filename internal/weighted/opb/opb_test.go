package opb

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/weighted/export"
	"github.com/racesat/racesat/internal/weighted/stated"
)

// rewrite is the problem as it is written, or empty, and the warnings and any error.
func rewrite(t *testing.T, source io.Reader, relaxed bool) (written, said string) {
	t.Helper()
	problem, err := Read(t.Context(), source, cnf.ReadOptions{Name: "f", Relaxed: relaxed, Warn: func(message string) { said += message }})
	if err != nil {
		return "", said + err.Error()
	}
	var text strings.Builder
	if _, err := export.Write(&text, problem, stated.OPB); err != nil {
		t.Skip(err) // no number is left for a new variable
	}
	return text.String(), said
}

var forms = map[string]string{
	"min: +2 x1 -3 x2 ;\n+1 x1 +1 x2 >= 1 ;\n":                                 "min: +2 x1 -3 x2 ;\n+1 x1 +1 x2 >= 1 ;\n",
	"MIN:2x1;\r\nx1+x2-x3=1;":                                                  "min: +2 x1 ;\n+1 x1 +1 x2 -1 x3 = 1 ;\n",
	"+1*v1 -2*v2 >= -1;":                                                       "+1 v1 -2 v2 >= -1 ;\n",
	"3 ~x1 + -2 x2 <= 2; * a comment; x1 >= 1;":                                "+3 x1 +2 x2 >= 1 ;\n",
	"\ufeff1 x1\n* 1 x2\n\u22121\u00a0x3 ≥ 0;\r":                               "+1 x1 -1 x3 >= 0 ;\n",
	"-9223372036854775808 x1 +18446744073709551617 x2 >= 9223372036854775808;": "-9223372036854775808 x1 +18446744073709551617 x2 >= 9223372036854775808 ;\n",
}

func TestForms(t *testing.T) {
	for text, want := range forms {
		written, said := rewrite(t, strings.NewReader(text), false)
		if _, statements, _ := strings.Cut(written, "\n"); statements != want || said != "" {
			t.Errorf("%q is read as %q; %s", text, written, said)
		}
	}
}

var faults = map[string]string{
	"* nothing\n":                              "f:1: no constraints and no objective",
	"1 x1 >= 1;\r\n1 x1 x2 >= 1;":              "f:2: a product of variables",
	"1 x1 >= 1;\r1 x1*x2 >= 1;":                "f:2: a product of variables",
	"\n\n1.5 x1 >= 1;":                         "f:3: '.' follows 1",
	"1,000 x1 >= 1;":                           "f:1: ',' follows 1",
	"1 x1 >= 1 000;":                           `f:1: bad token "000"`,
	"1 x1 > 0;":                                `f:1: bad token ">"`,
	"1 x1 >= x2;":                              `f:1: bad token "x2"`,
	"1 x1 + 2 >= 1;":                           `f:1: bad token ">="`,
	"1 x1 >= 1\n+1 x2 >= 1;":                   `f:2: bad token "+": expected the semicolon`,
	"min: 1 x1\n+1 x2 >= 1;":                   `f:2: bad token ">="`,
	"min: 1 x1;\nmin: 1 x2;":                   "f:2: a second objective",
	"max: 1 x1;":                               "f:1: an objective is minimised",
	"soft: 6;":                                 "f:1: soft constraints",
	"1 x0 >= 1;":                               "f:1: x0 is not a variable",
	"1 x1 >= 1;\n1 v1 >= 1;":                   "f:2: v1 follows variables that begin with x",
	"1 x2147483648 >= 1;":                      "f:1: variable too large",
	"* #variable= 2147483648 #constraint= 0\n": "f:1: variable count too large",
	"1 x1 >= 1;\n1 x2 >= 1":                    "f:2: the statement has no terminating semicolon",
	"*\n* #variable= 1 #constraint= 2\n1 x1 >= 1;\n\n": "f:2: declared 2 constraints, found 1",
}

func TestFaultsNameTheirLines(t *testing.T) {
	for text, want := range faults {
		if written, said := rewrite(t, strings.NewReader(text), false); written != "" || !strings.HasPrefix(said, want) {
			t.Errorf("%q: %q, and not %q", text, said, want)
		}
	}
}

func TestRelaxedLeavesOutACutStatement(t *testing.T) {
	written, said := rewrite(t, strings.NewReader("* #variable= 3 #constraint= 2\n1 x1 >= 1;\n1 x2 >= 1"), true)
	if written != "* #variable= 3 #constraint= 1\n+1 x1 >= 1 ;\n" || !strings.Contains(said, "f:3: the last statement") || !strings.Contains(said, "may be truncated") {
		t.Errorf("%q; %s", written, said)
	}
	broken := io.MultiReader(strings.NewReader("1 x1 >= 1;\n1 x2 >="), iotest.ErrReader(io.ErrClosedPipe))
	if _, err := Read(t.Context(), broken, cnf.ReadOptions{Relaxed: true}); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a failed read is taken for the end: %v", err)
	}
}

func TestLimits(t *testing.T) {
	read := func(ctx context.Context, text string, memory int64) error {
		_, err := Read(ctx, strings.NewReader(text), cnf.ReadOptions{Memory: memory})
		return err
	}
	longest := strings.Repeat("9", longestNumber) + " x1 >= 1;"
	if err := read(t.Context(), longest, 0); err != nil {
		t.Error(err)
	}
	if err := read(t.Context(), "9"+longest, 0); err == nil || !strings.Contains(err.Error(), "more digits than the limit") {
		t.Error(err)
	}
	for _, text := range []string{longest, strings.Repeat("+1 x1 ", 5000) + ">= 1;", strings.Repeat("1 x1 >= 1;", 5000)} {
		if err := read(t.Context(), text, 20_000); !errors.Is(err, cnf.ErrMemory) {
			t.Errorf("%.20s: %v", text, err)
		}
	}
	ended, end := context.WithCancel(t.Context())
	end()
	if err := read(ended, longest, 0); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func FuzzRead(f *testing.F) {
	for _, table := range []map[string]string{forms, faults} {
		for text := range table {
			f.Add(text, len(text)%2 == 0)
		}
	}
	f.Fuzz(func(t *testing.T, text string, relaxed bool) {
		written, said := rewrite(t, strings.NewReader(text), relaxed)
		trickled, saidAgain := rewrite(t, iotest.OneByteReader(strings.NewReader(text)), relaxed)
		if written != trickled || said != "" && !strings.HasPrefix(said, "f:") {
			t.Fatalf("whole: %q, %q; byte by byte: %q, %q", written, said, trickled, saidAgain)
		}
		if again, said := rewrite(t, strings.NewReader(written), false); written != "" && (again != written || said != "") {
			t.Fatalf("%q came back as %q, %q", written, again, said)
		}
	})
}
