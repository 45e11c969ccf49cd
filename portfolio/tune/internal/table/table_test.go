package table_test

import (
	"strings"
	"testing"

	"github.com/racesat/racesat/portfolio/tune/internal/table"
)

func TestTheThreeFormatsAgree(t *testing.T) {
	for _, text := range []string{
		"mode {Fast, slow} [Fast] # a comment\nsize [1, 100] [10]il\nrate [0,1] [0.5]\nConditionals:\nsize | mode in {slow}\nrate | size in {10, 20}\n{mode=slow, size=7}",
		"mode categorical {Fast, slow} [Fast]\nsize integer [1, 100] [10] log\nrate real [0, 1] [0.5]\nsize | mode != Fast\nrate | size > 9 && size < 21 || size == 99\n{mode=slow, size=7}",
		"mode \"-mode \" c (Fast, \"slow\")\nsize \"-size \" i,log (1, 100) | mode == \"slow\"\nrate \"-rate \" r (0, 1) | size %in% c(10, 20)\n[forbidden]\n(mode == \"slow\") & (size == 7)\n[global]\ndigits = 2",
	} {
		read, err := table.Read("flags", text, "-{name} {value}")
		if err != nil {
			t.Fatal(err)
		}
		for want, values := range map[string]map[string]string{
			"-mode Fast":                    nil,
			"-mode slow -size 10 -rate 0.5": {"mode": "slow"},
			"-mode slow -size 7":            {"mode": "slow", "size": "7"},
		} {
			if got := strings.Join(read.Flags(values), " "); got != want || read.Forbids(values) != strings.HasSuffix(want, "7") {
				t.Errorf("got %q, want %q, from\n%s", got, want, text)
			}
		}
	}
}

func TestMistakesHaveTheirLines(t *testing.T) {
	for text, want := range map[string]string{
		"":                                  "has no parameters",
		"a {x, y} [z]":                      "flags:1: a:",
		"a [0, 9] [1]l":                     "flags:1: the range of a is logarithmic",
		"a [9, 0] [1]":                      "flags:1: the range of a must be",
		"a {x} [x]\na {y} [y]":              "flags:2: a comes twice",
		"a {x} [x]\na | b == 1":             `flags:2: there is no parameter "b"`,
		"a {x} [x]\nb {y} [y]\nb | a == y":  `flags:3: a has no value "y"`,
		"a {x} [x]\na | a == x":             "flags:2: a would depend on itself",
		"a {x} [x]\n{a=x}":                  "forbids the values to start from",
		"a = 1":                             "flags:1: this is no parameter",
		"a {x} [x]\nb {y} [y]\nb | (a == x": "flags:3:",
	} {
		if _, err := table.Read("flags", text, "{value}"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}
