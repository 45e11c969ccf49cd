package cnf

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

func FuzzRead(f *testing.F) {
	paths, _ := filepath.Glob(formsFolder + "*.cnf")
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(text), false)
	}
	f.Add("p cnf 99999999 3\r\n12345678 -87654321 0\r\n-123456789 7\t0 5 -6 0\n1 2 -", true)
	f.Fuzz(func(t *testing.T, text string, relaxed bool) {
		formula, said := readText(t, text, relaxed)
		trickled, saidAgain := readAll(t, iotest.OneByteReader(strings.NewReader(text)), relaxed)
		if (formula == nil) != (trickled == nil) || said != "" && !strings.HasPrefix(said, "f:") {
			t.Fatalf("whole: %q; byte by byte: %q", said, saidAgain)
		}
		if formula == nil {
			return
		}
		written := dimacs(t, formula)
		if said != saidAgain || written != dimacs(t, trickled) {
			t.Fatalf("whole: %q, %q; byte by byte: %v, %q", written, said, trickled, saidAgain)
		}
		again, said := readText(t, written, false)
		if said != "" || !slices.Equal(again.cells, formula.cells) || dimacs(t, again) != written {
			t.Fatalf("%q came back as %v, %q", written, again, said)
		}
	})
}

// FuzzShortcut holds scanPlain to the rules that it shortcuts. It stops at a
// form feed, so one after each space and line end leaves every word to those rules.
func FuzzShortcut(f *testing.F) {
	f.Add("p cnf 9 2\r\n1 -2 0\n12345678 -87654321\n0 007 -123456789 0 0 c and some more text\n")
	f.Fuzz(func(t *testing.T, text string) {
		text = strings.ReplaceAll(text, "\x00", "")
		fast, said := readText(t, "c\n"+text, true)
		slow, saidAgain := readText(t, "c\n\f"+strings.NewReplacer(" ", " \f", "\t", "\t\f", "\n", "\n\f").Replace(text), true)
		if (fast == nil) != (slow == nil) || fast != nil && (said != saidAgain || dimacs(t, fast) != dimacs(t, slow)) {
			t.Fatalf("fast: %v, %q; slow: %v, %q", fast, said, slow, saidAgain)
		}
	})
}
