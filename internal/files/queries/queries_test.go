package queries_test

import (
	"errors"
	"fmt"
	"io"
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
		"p inccnf\n1c2 0\n3 0\n":         `in:2: bad token "1c2"`,
		"p inccnf\n1 0\n\x1aa 0\n":       "in:3: NUL or Ctrl-Z byte before the end",
		"p inccnf\n1 0\n%\na 0\n":        `in:4: "a" follows a %`,
		"p inccnf\n1\u00a0234 0\n":       "in:2: a no-break space after 1 may group thousands",
	} {
		if _, err := transcript(t, text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestTheFormsOfDIMACSAreRead(t *testing.T) {
	for _, text := range []string{
		"p inccnf\n1 2 0\na -1 0\n\x1a\x1a", "p inccnf\n1 2 0\na -1 0\x1a", "p inccnf\n1 2 0\na -1 0\n\x00\x00\r\n",
		"p inccnf cnote\n1 2 0c 3 0\na -1 0 cnote", "p inccnf\n1c 3\n2 0\na -1 0\n%\n0\nc end\n", "\ufeffP INCCNF\r+1\u00a02\t0 a −1 0",
	} {
		if said, err := transcript(t, text); said != " 1 2 0\na -1 0\n" || err != nil {
			t.Errorf("%q: %q, %v", text, said, err)
		}
	}
}

func TestALeadingZeroDrawsOneWarning(t *testing.T) {
	var warnings []string
	options := cnf.ReadOptions{Name: "in", Warn: func(message string) { warnings = append(warnings, message) }}
	ignore := func([]cnf.Literal) error { return nil }
	err := queries.Read(t.Context(), strings.NewReader("p inccnf\n1 02 03 0\n"), options, queries.Listener{Clause: ignore, Query: ignore})
	if err != nil || len(warnings) != 1 || !strings.HasPrefix(warnings[0], "in:2: 02 is read as 2") {
		t.Errorf("%q, %v", warnings, err)
	}
}

// stalled stands for a writer that waits for an answer.
type stalled struct{ t *testing.T }

func (s stalled) Read([]byte) (int, error) {
	s.t.Error("the reader waits for more than the query")
	return 0, io.EOF
}

func TestAQueryIsHandedOnWithoutWaiting(t *testing.T) {
	for _, header := range []string{"p inccnf", "P INCCNF", "\np inccnf", " p inccnf", "\ufeffp inccnf", "C note\r\np inccnf"} {
		source := io.MultiReader(strings.NewReader(header+"\na 1\u00a00\n"), stalled{t})
		err := queries.Read(t.Context(), source, cnf.ReadOptions{}, queries.Listener{Query: func([]cnf.Literal) error { return io.ErrClosedPipe }})
		if !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%q: %v", header, err)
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
