package detect

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/racesat/racesat/internal/text/input"
)

func TestTexts(t *testing.T) {
	for want, texts := range map[bool][]string{
		true: {
			"a | b", "a", "c | d", "c -> d\nc >= 0.5", "c = 0.5", "c&d", "p -> q", "p\nq", "x1 | x2", "x1 >= 1", "x1", "cloudy",
			"cold | cloudy\r", "0.5 <= a", "1 <= x1", "1 -> a", "0,5 <= a", "# p cnf 1 1\n(a | b)", "(set->a)", "(assert | a)",
			"a and b", "a | | b", "c & & d", "a > 0.5", "a => b", "maximise a", "prove 1", "logic godel", "My rules\na -> b",
			"% rules\na -> b", "warm 0.5\na | b", "¬a", "caf\xe9 | b", "sat -> a", "0;1;a", "1,0;1,0;N(a)", "low;high;formula\n0;1;a",
			"c comment\nSat\nf:\nUnit 1 :: Clause :: 1", "Cons\n", "-= Formula phi =-\n",
			"c1: a -> b\nc2: Tall(ann) >= 0.5", "cost: minimize a", "goal: maximize 2 * a", "R1: soft 2: a", "Soft 1: a",
			"a\nmaximize: a", "if a then b", `a /\ b`, "a ⊃ b", "[a & b] | c", "a | b\r\n\x1a\r\n", "a | b\nc\x00\r\x00\n\x00d\x00",
		},
		false: {
			"", "c", "# nothing", "c a | b\n1 2 0", "c -> see below\np cnf 1 1\n1 0", "c ======\nc | a | b |\nc (x)", "c = 5\nc some words\nc more words",
			"Title (2024)\np cnf 1 1", "1\n2\n0", "1,2,0", "1 2 0 c a | b", "1 2 0c a | b", "1 0c a | b", "h 1 2 0\n3 -1 0", "x1 2 0", "x -1 2 0", "e 1 0", "−1 2 0",
			"+1 x1 +1 x2 >= 1 ;", "1 ~x1 >= 1;", "min: 1 x1;", "(set-logic QF_LRA)", "; note\n(assert a)", "(declare-const a Real)", "(assert (> a b))",
			"comment: a | b\n1 2 0", "Error: timeout", "Soft clauses: 5",
			"aag 3 2 0 1 1", "<!DOCTYPE html>", `{"a": 1}`, `["a|b"]`, "SAT\n1 2 0", "s SATISFIABLE\nv 1 0", "\x7fELF\x02(&", "%PDF-1.7\n1 0 obj\n<<", "hello world",
			strings.Repeat("c a long preamble (really)\n", 3000),
		},
	} {
		for _, text := range texts {
			if Fuzzy([]byte(text)) != want {
				t.Errorf("%.60q: want %v", text, want)
			}
		}
	}
}

func TestFiles(t *testing.T) {
	for pattern, want := range map[string]bool{
		"../../../testdata/dimacs-forms/*.cnf": false, "../../../testdata/fuzzy/*.fz": true, "../../../../shared/sets/fuzzy-*/*": true,
	} {
		t.Run(filepath.Base(pattern), func(t *testing.T) {
			paths, _ := filepath.Glob(pattern)
			if len(paths) == 0 {
				t.Skip("no files")
			}
			for _, path := range paths {
				content, err := os.ReadFile(path)
				if err != nil {
					t.Fatal(err)
				}
				var head []byte // stays empty for a broken stream
				if text, err := input.Text(bytes.NewReader(content)); err == nil {
					head, _ = io.ReadAll(io.LimitReader(text, 64<<10))
				}
				if filepath.Ext(path) != ".tsv" && Fuzzy(head) != want {
					t.Errorf("%s: want %v", path, want)
				}
			}
		})
	}
}
