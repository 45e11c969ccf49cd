package problem

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
)

func TestAHeaderThatOverrulesWCNFGetsAWarning(t *testing.T) {
	for text, optimises := range map[string]bool{"p cnf 1 2\n1 0\n-1 0\n": false, "p wcnf 1 2\n1 1 0\n1 -1 0\n": true} {
		path := filepath.Join(t.TempDir(), "a")
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		file, err := os.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		said := ""
		p, err := Read(t.Context(), file, "wcnf", cnf.ReadOptions{Name: "a", Warn: func(message string) { said += message }})
		_ = file.Close()
		if err != nil || p.Optimises() != optimises || strings.Contains(said, "every clause is hard") == optimises {
			t.Errorf("%q: %q, %v", text, said, err)
		}
	}
}
