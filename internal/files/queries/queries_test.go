package queries_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/files/queries"
)

func transcript(t *testing.T, text string) (said string, err error) {
	note := func(prefix string) func([]cnf.Literal) error {
		return func(literals []cnf.Literal) error {
			if slices.Contains(literals, 0) {
				t.Errorf("a zero in %v", literals)
			}
			said += fmt.Sprintln(prefix, strings.Trim(fmt.Sprint(literals), "[]"), 0)
			return nil
		}
	}
	err = queries.Read(t.Context(), strings.NewReader(text), cnf.ReadOptions{Name: "in"}, queries.Listener{Clause: note(""), Query: note("a")})
	return said, err
}

func TestErrorsNameTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"":                               "in:1: incremental CNF begins",
		"p inccnf\r\n1 0\r\n-0\r\n":      `in:3: bad token "-0"`,
		"p inccnf\r1\ra 1 0\r":           "in:3: a query begins before",
		"c\np inccnf\n\n-2147483648 0\n": "in:4: variable too large",
		"c\np inccnf 1 0\n":              "in:2: the header p inccnf takes no counts",
		"p inccnf\n1 c2 0\n3 0\n":        `in:2: bad token "c2"`,
	} {
		if _, err := transcript(t, text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("p inccnf\n1 −2 0 c note\na 1 0\n0")
	f.Fuzz(func(t *testing.T, text string) {
		said, _ := transcript(t, text)
		if again, err := transcript(t, "p inccnf\n"+said); again != said || err != nil {
			t.Errorf("%q, then %q and %v", said, again, err)
		}
	})
}
