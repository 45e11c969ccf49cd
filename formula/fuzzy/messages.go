package fuzzy

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// warning is a kind of warning; each is given once.
type warning int

const (
	warnNoise warning = iota
	warnReversed
	warnTruth
	warningKinds
)

func (p *parser) place(where line, at int) string {
	return fmt.Sprintf("%s:%d:%d", p.options.Name, where.number, utf8.RuneCountInString(where.text[:at])+1)
}

func (p *parser) warn(kind warning, at int, cause string) {
	if !p.warned[kind] && p.options.Warn != nil && p.err == nil {
		p.warned[kind] = true
		p.options.Warn(p.place(p.line, at) + ": " + cause)
	}
}

// fail keeps an error at an offset of the line, unless there is one already.
func (p *parser) fail(at int, cause string) { p.failOn(p.line, at, cause) }

func (p *parser) failOn(where line, at int, cause string) {
	if p.err == nil {
		p.stop(where, at, errors.New(cause), excerpt(where.text, at))
	}
}

func (p *parser) stop(where line, at int, cause error, shown string) {
	p.err, p.token = fmt.Errorf("%s: %w%s", p.place(where, at), cause, shown), token{}
}

// unexpected refuses the token.
func (p *parser) unexpected(wanted string) {
	t := p.token
	cause := fmt.Sprintf("expected %s, found %q", wanted, brief(t.text))
	switch hint := advice(t.text); {
	case t.kind == end:
		cause = "expected " + wanted + ", but the line ends"
	case !utf8.ValidString(t.text) || t.text == string(utf8.RuneError):
		cause = "a broken character or a legacy encoding; save the file as UTF-8"
	case hint != "" && p.format == FZ:
		cause += "; " + hint
	}
	p.fail(t.at, cause)
}

// advice knows what people write for the .fz format's symbols.
func advice(text string) string {
	switch strings.ToLower(text) {
	case "<", ">":
		return "bounds cannot be strict; use <= or >="
	case "=>", "⇒", "implies", "<-":
		return "implication is ->, and a lower bound >="
	case "<=>", "⇔", "iff":
		return "equivalence is <->"
	case "=<":
		return "an upper bound is <="
	case "==":
		return "an equation is ="
	case "!", "-", "not":
		return "negation is ~"
	case "and", "∧", "*", "^":
		return "conjunction is & or min(...)"
	case "or", "∨", "+":
		return "disjunction is | or max(...)"
	case "/", "%":
		return "a degree is written 0.75 or 3/4, and a comment starts with #"
	case ";":
		return "a statement ends with its line"
	}
	return ""
}

// brief shortens a word for a message.
func brief(text string) string {
	if short := fmt.Sprintf("%.40s", text); len(short) < len(text) {
		return short + "..."
	}
	return text
}

// excerpt shows the line around an offset, and under it a caret.
func excerpt(text string, at int) string {
	const reach = 48 // bytes
	from, to := max(at-reach, 0), min(at+reach, len(text))
	for from > 0 && from < at && !utf8.RuneStart(text[from]) {
		from++
	}
	for to < len(text) && to > at && !utf8.RuneStart(text[to]) {
		to--
	}
	before, after := printable(text[from:at]), printable(text[at:to])
	if from > 0 {
		before = "..." + before
	}
	if to < len(text) {
		after += "..."
	}
	return "\n    " + before + after + "\n    " + strings.Repeat(" ", columns(before)) + "^"
}

func printable(text string) string {
	return strings.Map(func(character rune) rune {
		if !unicode.IsPrint(character) {
			return ' '
		}
		return character
	}, text)
}

// columns is the room that a text takes on a terminal.
func columns(text string) (count int) {
	for _, character := range text {
		switch size := width.LookupRune(character).Kind(); {
		case unicode.Is(unicode.Mn, character):
		case size == width.EastAsianWide || size == width.EastAsianFullwidth:
			count += 2
		default:
			count++
		}
	}
	return count
}
