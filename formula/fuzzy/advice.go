package fuzzy

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/racesat/racesat/internal/text/input"
)

const (
	commentAdvice    = "a comment starts with #"
	definitionAdvice = "a definition is let NAME = formula"
	nameAdvice       = "a name has only letters, digits and _"
	rowAdvice        = "a SATFuL row is low;high;formula"
)

// slip is a token that the parser refuses, with what is around it. The mistake is
// often an earlier word that passed for a variable, as in "not a".
type slip struct {
	first, previous, found token
	rest                   string // of the line, from the token on
	nested, related        bool   // whether a parenthesis is open, and a relation came before
}

// advice guesses what the writer of the token meant, or is empty.
func (p *parser) advice() string {
	text := p.line.text
	s := slip{first: scan(text, 0), found: p.token, rest: text[p.token.at:], nested: len(p.pending) > 0}
	for t := s.first; t.kind != end && t.at < s.found.at; t = scan(text, t.at+len(t.text)) {
		s.previous, s.related = t, s.related || t.kind.isRelation()
	}
	switch p.format {
	case FZ:
		return cmp.Or(s.symbols(), s.words(), s.structure())
	case SATFuL:
		return s.row()
	}
	return ""
}

// symbols knows foreign symbols that are scanned as several tokens.
func (s slip) symbols() string {
	for _, known := range [...][2]string{
		{"//", commentAdvice}, {"/*", commentAdvice}, {"-- ", commentAdvice},
		{"-->", "implication is ->"}, {"- >", "implication is ->"}, {"—>", "implication is ->"},
		{"> =", "write >= without a space"}, {"< =", "write <= without a space"},
		{"!=", spellingAdvice("≠")}, {"<>", spellingAdvice("≠")}, {`/\`, spellingAdvice("∧")}, {`\/`, spellingAdvice("∨")},
		{":=", definitionAdvice},
	} {
		if strings.HasPrefix(s.rest, known[0]) {
			return known[1]
		}
	}
	return ""
}

func (s slip) words() string {
	if s.previous.kind == word && s.previous.at+len(s.previous.text) == s.found.at && (s.found.text == "-" || s.found.text == "'") {
		return nameAdvice
	}
	for _, suspect := range [...]token{s.previous, s.first} {
		if hint := spellingAdvice(suspect.text); hint != "" && suspect.kind == word {
			return hint
		}
	}
	return spellingAdvice(s.found.text)
}

func (s slip) structure() string {
	switch found, isSecond := s.found.kind, s.previous == s.first; {
	case s.isQuote():
		return "a name takes no quotes"
	case found == colon && s.first.isKeyword():
		return "a keyword takes no colon"
	case found == s.previous.kind && (found == and || found == or):
		return fmt.Sprintf("write one %s, not two", s.found.text)
	case found == end && s.previous.kind != word, found.isInfix() && s.found == s.first:
		return "a statement cannot span lines; name its parts with let"
	case found == closing && !s.nested:
		return "this parenthesis closes nothing"
	case found.isRelation() && s.nested:
		return "close the parenthesis first, as only a whole line has a bound"
	case isSecond && s.first.kind == number && (found == comma || found == number):
		return rowAdvice
	case found == comma && !s.nested, found.isInfix() && s.related && s.previous.kind == number:
		return "each statement takes a line of its own"
	case s.first.is("let") && !s.related:
		return definitionAdvice
	case found != word || s.previous.kind != word || s.first.is("logic"):
		return ""
	case isSecond && isLogic(s.first):
		return "write logic " + s.first.text
	case isSecond && s.first.is("c"):
		return commentAdvice
	case isSecond:
		return "a connective is missing, or else a keyword: logic, let, soft, maximize, minimize, range or prove"
	}
	return "a connective is missing, or else a name has a space in it"
}

func (s slip) row() string {
	switch {
	case s.isQuote():
		return "save the cells without quotes"
	case s.found == s.first:
		return rowAdvice + ", and a heading needs a # before it"
	}
	return ""
}

func (s slip) isQuote() bool {
	return strings.ContainsAny(s.found.text, `"'`) || strings.ContainsFunc(s.found.text, input.IsCurlyQuote)
}

// spellingAdvice knows what people write for the .fz format's symbols and keywords.
func spellingAdvice(text string) string {
	switch strings.ToLower(text) {
	case "<", ">":
		return "bounds cannot be strict; use <= or >="
	case "≠":
		return "a bound is one of <=, >= and ="
	case "=>", "⇒", "⊃", "implies", "<-":
		return "implication is ->, and a lower bound >="
	case "if", "then":
		return "a rule is written condition -> consequence"
	case "<=>", "⇔", "≡", "iff":
		return "equivalence is <->"
	case "xor":
		return "exclusive or is ~(a <-> b)"
	case "=<":
		return "an upper bound is <="
	case "==":
		return "an equation is ="
	case "!", "-", "−", "–", "not":
		return "negation is ~"
	case "*", "×", "·":
		return "a weight goes in a goal, as in maximize 0.3 * a + 0.7 * b; elsewhere a product is TP(a, b), and conjunction is &"
	case "and", "∧", "^":
		return "conjunction is & or min(...)"
	case "+":
		return "disjunction is | or max(...), and only a goal takes a sum"
	case "or", "∨":
		return "disjunction is | or max(...)"
	case "maximise", "minimise":
		return "the goals are spelled maximize and minimize"
	case "[", "]", "{", "}":
		return "only ( and ) group"
	case "/":
		return "a fraction is written 3/4, without spaces"
	case "%":
		return commentAdvice
	case ";", ".":
		return "a statement ends with its line, so leave this out"
	}
	return ""
}

// comparisonAdvice is for a line that has a formula on both sides of a relation.
func comparisonAdvice(text string, relation token) string {
	first := scan(text, 0)
	switch isDefinition := relation.kind == equals && scan(text, first.at+len(first.text)) == relation; {
	case isDefinition && first.isKeyword():
		return "a keyword takes no ="
	case isDefinition:
		return fmt.Sprintf("to name a formula, write let %s = ..., and to equate two, use <->", brief(first.text))
	}
	return "to compare two formulas, use -> or <->"
}
