package fuzzy_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/internal/files/generate"
	"github.com/racesat/racesat/internal/fuzzy/dag"
)

func graphOf(problem *fuzzy.Problem) *dag.Graph { return (*dag.Box)(problem).Graph() }

func read(t testing.TB, text string) (problem *fuzzy.Problem, warnings []string) {
	t.Helper()
	problem, err := fuzzy.Read(t.Context(), strings.NewReader(text), fuzzy.ReadOptions{
		Warn: func(message string) { warnings = append(warnings, message) },
	})
	if err != nil {
		t.Fatalf("%.200q: %v", text, err)
	}
	return problem, warnings
}

func written(t testing.TB, problem *fuzzy.Problem) string {
	t.Helper()
	var text strings.Builder
	if count, err := problem.WriteTo(&text); err != nil || count != int64(text.Len()) {
		t.Fatalf("wrote %d of %d bytes: %v", count, text.Len(), err)
	}
	return text.String()
}

func TestMeaning(t *testing.T) {
	const blocks = "f:\nUnit 1 :: Clause :: 1 -2 1\nUnit 2 :: Clause :: 3\n"
	for text, want := range map[string]string{
		"a | b & ~c | d":                   "a | (b & ~c) | d",
		"a <–> b":                          "min(a -> b, b -> a)",
		"a -> b -> c":                      "a -> (b -> c)",
		"a & b -> c | d":                   "(~a | ~b) | (c | d)",
		"a <-> b <-> c":                    "min(max(a & ~b, b & ~a) | c, c -> min(a -> b, b -> a))",
		"¬a ⊗ (b ⊕ c) ≥ .5":                "~a & (b | c) >= 0.5",
		"1/3 <= ~~a <= 75e-2 # why":        "1/3 <= a <= 0.75",
		"0.75 >= a >= 0.25\n0.5<=b\nc<=0":  "0.25 <= a <= 0.75\nb >= 0.5\nc <= 0",
		"a = 010/20\n0 <= b <= 1":          "a = 0.5\nb >= 0",
		"LOGIC Gödel\n~a | b & c -> d":     "IM(max(NP(a), min(b, c)), d)",
		"logic product\na & b & c -> a|b":  "IP(TP(a, TP(b, c)), SP(a, b))",
		"Let x = MAX(a, 0.25)\nMaximize x": "maximize max(a, 0.25)",
		"prove a >= 3/4":                   "prove a >= 0.75",
		"minimize tw(a)":                   "minimize a",
		"logic -> Let\nmin | N":            "(logic) -> (Let)\nmin | N",
		"cafe\u0301\u00a0|\u200bcafé | 雨":  "café | café | 雨",
		"IW(0,1) | min(0, 1) | max(0,0.5)": "(1 | 1) | min(0, 1) | max(0, 0.5)",
		"a # one\u2028b\n\x1a":             "a\nb",

		"0.5;1.0;TW(p,N(q));\n;;\n-0.0;0.25;SM(p,TW(1,0))": "p & ~q >= 0.5\nmax(p, 1 & 0) <= 0.25",

		"c hello\nSat\n" + blocks + "Unit 3 :: Conjunction :: 1 2": "(x1 | ~x2 | x1) & x3",
		"cons\n" + blocks + "c:\nunit 1::clause::-1":               "x3\nx2 >= 0\nprove ~x1",
		"Sat\n" + blocks + "Unit 3 :: Maximum :: 1 2 2":            "max(x1 | ~x2 | x1, x3, x3)",

		"-= Formula phi =-\nUnit 1 :: Clause :: 7\n-= Set =-\nFormula 1:\nUnit 1 :: Clause :: 7\n" +
			"Unit 2 :: Negation :: 1\nUnit 3 :: Equivalence :: 1 2": "min(~x7 | ~x7, x7 | x7)\nmaximize x7",
	} {
		problem, warnings := read(t, text)
		if got := written(t, problem); got != "logic lukasiewicz\n"+want+"\n" || warnings != nil {
			t.Errorf("%q: got %q and %q, want %q", text, got, warnings, want)
		}
	}
}

func TestErrors(t *testing.T) {
	const block = "Sat\nf:\nUnit 1 :: Clause :: 1\n"
	for _, c := range [][2]string{
		{"# nothing", "1:1: the input holds no formula"},
		{"a\r\nb >= 0,5", "2:7: a decimal comma; write 0.5"},
		{"min(a, 0,5)", "1:9: a decimal comma"},
		{"min(0,1)", "1:6: this may be a decimal comma"},
		{"0,5;1;a", "1:2: a decimal comma"},
		{"0;1;TW(a,0,1)", "1:11: this may be a decimal comma"},
		{"é >= 1.5", "1:6: the degree 1.5 is outside [0, 1]"},
		{"a >= −0.5", "1:6: the degree −0.5 is outside"},
		{"a >= 1/0", "1:6: bad number 1/0: the denominator is zero"},
		{"a >= 0.1.2", "1:6: bad number"},
		{"a >= 1e-99999999999999999999", "1:6: bad number 1e-99999999999999999999: the exponent is beyond"},
		{"a >= 0." + strings.Repeat("3", 5000), "1:6: the number is longer than"},
		{"a | mim(a, b)", `1:5: unknown function "mim"; the nearest is "min"`},
		{"not(a)", `1:1: unknown function "not"; negation is ~`},
		{"logic godell", `1:7: unknown logic "godell"; the nearest is "goedel"`},
		{"N(a, b)", "1:1: N takes one operand, not 2"},
		{"IW(a)", "1:1: IW takes two operands, not 1"},
		{"min()", "1:5: expected a formula"},
		{"(a, b)", "1:3: expected a connective or )"},
		{"a & (b | c", "1:5: this parenthesis is never closed"},
		{"a)", "1:2: expected the end of the line"},
		{"a ~ b", "1:3: expected the end of the line"},
		{"a &", "1:4: expected a formula, but the line ends"},
		{"a > 0.5", `1:3: expected the end of the line, found ">"; bounds cannot be strict`},
		{"a <= b", "1:6: a bound must be a number"},
		{"0.2 <= a >= 0.5", "1:10: two bounds are written"},
		{"caf\xe9", "1:4: a broken character or a legacy encoding"},
		{"prove a = 1", "1:9: a goal is one of"},
		{"prove a\nsoft 2: a", "2:1: soft rules are a file's goal, and line 1"},
		{"let a = b\nlet a = c", "2:5: a is already defined on line 1"},
		{"a\nlet a = c", "2:5: a is already used as a variable"},
		{"let a = ~a", "1:5: a is used in its own definition"},
		{"0;1;a\n#DIV/0!;1;b", "2:1: a spreadsheet's error value"},
		{";;", "1:1: "},
		{"0;1;a & b", "1:7: SATFuL has no &"},
		{"0;1;a\n0;a", "2:3: expected a degree"},
		{"Sat", "1:1: the input holds no formula"},
		{"Cons\nf:\nUnit 1 :: Clause :: 1", "1:1: Cons needs a C: block"},
		{"Unit 1 :: Clause :: 1", "1:1: a unit before any block"},
		{block + "f:", "4:1: the block has no unit"},
		{block + "C:", "4:1: a C: block in a file that starts with Sat"},
		{block + "Cons", "4:1: Cons must come once"},
		{block + "Clause :: 1", "4:1: expected Unit"},
		{block + "Unit 3 :: Clause :: 1", "4:6: expected unit 2"},
		{block + "Unit 2 :: Negation :: 2", "4:23: 2 is not an earlier unit"},
		{block + "Unit 2 :: Implication :: 1", "4:11: Implication takes two operands, not 1"},
		{block + "Unit 2 :: Clause :: 1 0", "4:23: variables count from 1"},
		{block + "Unit 2 :: Clause :: 1.5", "4:21: expected a whole number"},
		{block + "Unit 2 :: Negtion :: 1", `4:11: unknown kind of unit "Negtion"; the nearest is "negation"`},
		{strings.Repeat("~", 1_000_001) + "a", "1:1000001: the formula is nested deeper than the limit"},
	} {
		_, err := fuzzy.Read(t.Context(), strings.NewReader(c[0]), fuzzy.ReadOptions{Name: "file"})
		if err == nil || !strings.HasPrefix(err.Error(), "file:"+c[1]) || len(err.Error()) > 400 {
			t.Errorf("%.60q: got %.500v, want %s", c[0], err, c[1])
		}
	}
}

func TestCaret(t *testing.T) {
	_, err := fuzzy.Read(t.Context(), strings.NewReader("\t雨 >= 2"), fuzzy.ReadOptions{})
	if err == nil || !strings.HasSuffix(err.Error(), "\n     雨 >= 2\n           ^") {
		t.Errorf("got %v", err)
	}
}

func TestWarnings(t *testing.T) {
	for _, c := range [][3]string{
		{"a >= 0.19999999999999996\nb = 0.3333333333333333\nc <= 1.0000000000000002", "a >= 0.2\nb = 1/3\nc >= 0", "rounded float"},
		{"a <= -1.1102230246251565e-16", "a <= 0", "rounded float"},
		{"a >= 0.33333333333333\nb >= 0.500000000000000000", "a >= 0.33333333333333\nb >= 0.5", ""},
		{"a >= 0.123456789012345", "a >= 24691357802469/200000000000000", ""},
		{"0.8 <= a <= 0.2", "0.8 <= a <= 0.2", "input:1:1: the lower bound is above"},
		{"1;0;a", "1 <= a <= 0", "the lower bound is above"},
		{"Gödel\na & b", "Gödel\na & b", "to choose the logic, write logic Gödel"},
		{"a -> false", "a -> false", "false is a variable"},
	} {
		problem, warnings := read(t, c[0])
		if got := written(t, problem); got != "logic lukasiewicz\n"+c[1]+"\n" ||
			len(warnings) != min(len(c[2]), 1) || !strings.Contains(strings.Join(warnings, ""), c[2]) {
			t.Errorf("%q: got %q and %q", c[0], got, warnings)
		}
	}
}

func TestSavedForms(t *testing.T) {
	for _, clean := range []string{"süß → b\nb <= 0.5\n", "0.5;1;TW(a,b)\n0;0.5;a\n", "Sat\nf:\nUnit 1 :: Clause :: 1 -2\n"} {
		wide, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(clean)
		var packed bytes.Buffer
		packer := gzip.NewWriter(&packed)
		if _, err := packer.Write([]byte(clean)); errors.Join(err, packer.Close()) != nil {
			t.Fatal(err)
		}
		want, _ := read(t, clean)
		for _, form := range []string{
			"\ufeff" + clean, wide, packed.String(), strings.TrimSpace(clean), strings.ReplaceAll(clean, " ", "\u00a0"),
			strings.ReplaceAll(clean, "\n", "\r"), strings.ReplaceAll(clean, "\n", " \r\n\r\n\t"),
			clean + "\x1a\r\n", strings.NewReplacer("-", "–", "→", "−>").Replace(clean),
		} {
			if got, _ := read(t, form); written(t, got) != written(t, want) {
				t.Errorf("%q reads as %q", form, written(t, got))
			}
		}
		if _, err := fuzzy.Read(t.Context(), bytes.NewReader(packed.Bytes()[:packed.Len()-3]), fuzzy.ReadOptions{}); err == nil {
			t.Error("read a stream that is cut short")
		}
	}
}

func TestDeepAndLong(t *testing.T) {
	const count = 100_000
	for text, nodes := range map[string]int{
		strings.Repeat("min(a, ~(", count) + "a" + strings.Repeat("))", count): count + 1,
		strings.Repeat("a -> ", count) + "a":                                   count + 1,
		strings.Repeat("~", count) + "a":                                       1,
		strings.Repeat("a | ", count) + "a":                                    2,
	} {
		problem, _ := read(t, text)
		again, _ := read(t, written(t, problem))
		if got := len(graphOf(problem).Nodes); got != nodes || len(graphOf(again).Nodes) != nodes {
			t.Errorf("%.20q: %d nodes, then %d", text, got, len(graphOf(again).Nodes))
		}
	}
}

func TestOptions(t *testing.T) {
	text := strings.Repeat("a -> ", 10_000) + "a"
	for _, budget := range []int64{1000, 100_000} {
		if _, err := fuzzy.Read(t.Context(), strings.NewReader(text), fuzzy.ReadOptions{Memory: budget}); !errors.Is(err, cnf.ErrMemory) {
			t.Errorf("budget %d: got %v", budget, err)
		}
	}
	for format, works := range map[fuzzy.Format]bool{fuzzy.FZ: true, fuzzy.SATFuL: false, fuzzy.Lukasol: false, 9: false} {
		if _, err := fuzzy.Read(t.Context(), strings.NewReader(text), fuzzy.ReadOptions{Format: format, Memory: 1 << 22}); (err == nil) != works {
			t.Errorf("format %d: got %v", format, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options := fuzzy.ReadOptions{Warn: func(string) { cancel() }}
	if _, err := fuzzy.Read(ctx, strings.NewReader("1 <= a <= 0\n"+text), options); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestFiles(t *testing.T) {
	for name, pattern := range map[string]string{"own": "../../testdata/fuzzy/*.fz", "shared": "../../../shared/sets/fuzzy-*/*"} {
		t.Run(name, func(t *testing.T) {
			paths, _ := filepath.Glob(pattern)
			if len(paths) == 0 {
				t.Skip("no files")
			}
			for _, path := range paths {
				content, err := os.ReadFile(path)
				if err != nil {
					t.Fatal(err)
				}
				if filepath.Ext(path) != ".tsv" {
					problem, _ := read(t, string(content))
					checkRoundTrip(t, problem, 1)
				}
			}
		})
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		"logic product\nlet t = min(a, 1/3)\n0.25 <= ~t & b -> c <-> t <= 5e-1\nprove t | (let) >= 0.5",
		"logic goedel\n¬a → IP(b, 0.19999999999999996) = 1\nminimize a",
		"0.5;1.0;TW(p,N(q))\n0;1;SP(r,0)",
		"Cons\nf:\nUnit 1 :: Clause :: 1 -2\nUnit 2 :: Equivalence :: 1 1\nC:\nUnit 1 :: Clause :: 2",
		"-= Formula phi =-\nUnit 1 :: Clause :: 1\nFormula 1:\nUnit 1 :: Clause :: -1",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if problem, err := fuzzy.Read(t.Context(), strings.NewReader(text), fuzzy.ReadOptions{Memory: 1 << 20}); err == nil {
			checkRoundTrip(t, problem, 2)
		}
	})
}

func BenchmarkRead(b *testing.B) {
	problem, err := generate.Fuzzy(40, 120, 5, 100, false, 1)
	if err != nil {
		b.Fatal(err)
	}
	text := written(b, problem)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		read(b, text)
	}
}
