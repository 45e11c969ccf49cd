package fuzzy_test

import (
	"strings"
	"testing"

	"github.com/racesat/racesat/formula/fuzzy"
)

func TestSlipsGetAdvice(t *testing.T) {
	for want, texts := range map[string][]string{
		"negation is ~":              {"not a", "a & not b", "!a", "1-a >= 0.5"},
		"conjunction is &":           {"a and b", `a /\ b`, "a ^ b"},
		"not two":                    {"a && b", "a || b"},
		"implication is ->":          {"a => b", "a --> b", "a - > b", "a —> b"},
		"condition -> consequence":   {"if a then b"},
		"one of <=, >= and =":        {"a != 0.5", "a <> 0.5", "a ≠ 0.5"},
		"without a space":            {"a > = 0.5"},
		"spelled maximize":           {"maximise a", "minimise ~a", "maximise (a)"},
		"or else a keyword":          {"max a", "very hot -> b"},
		"a name has a space":         {"a -> very hot"},
		"only letters, digits and _": {"hot-day -> b", "a' -> b"},
		"takes no quotes":            {"“a” -> b", `logic "goedel"`},
		"takes no colon":             {"maximize: a", "logic: goedel"},
		"takes no =":                 {"logic = goedel"},
		"write logic Gödel":          {"Gödel logic"},
		"write let w = ...":          {"w = a & b", "w = ~a"},
		"let NAME = formula":         {"w := a", "let w := a", "let w a"},
		"percentage; write 0.5":      {"a >= 50%", "a >= 50 %", "50% <= a", "50%;1;a"},
		"a comment starts with #":    {"// why", "a // why", "/* why */", "-- why", "a >= 0.5 % why", "c some words"},
		"so leave this out":          {"a -> b;", "a -> b."},
		"closes nothing":             {"a & b)"},
		"close the parenthesis":      {"(a & b >= 0.5", "(a >= 0.5) -> b"},
		"only ( and ) group":         {"[a & b] | c"},
		"cannot span lines":          {"a &\nb", "a\n& b"},
		"a line of its own":          {"a >= 0.5 & b >= 0.2", "a >= 0.5, b >= 0.2"},
		"row is low;high;formula":    {"0.5,1,N(a)", "0.5\t1\tN(a)", "low;high;formula\n0;1;a"},
		"cells without quotes":       {`0.5;1;"N(a)"`},
		"save the file as UTF-8":     {"logic G\xf6del", "a\xa0| b", "Sat\nf:\nUnit\xa01 :: Clause :: 1"},
		"mixed encodings":            {"a # whyb\x00 \x00=\x00 \x000\x00\r\x00\n\x00", "a | b\n\x00b"},
	} {
		for _, text := range texts {
			_, err := fuzzy.Read(t.Context(), strings.NewReader(text), fuzzy.ReadOptions{})
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%q: got %v, want %s", text, err, want)
			}
		}
	}
}
