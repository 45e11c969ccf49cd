package fuzzy

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/racesat/racesat/internal/text/input"
)

// warning is a kind of warning; each is given once.
type warning int

const (
	warnNoise warning = iota
	warnReversed
	warnTruth
	warnBareLogic
	warnCase
	warnLoner
	warnAtom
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
	if p.err != nil {
		return
	}
	// A broken character splits a word, and is the real cause of what the halves seem to say.
	code, _, _ := strings.Cut(where.text, "#")
	if broken := strings.IndexRune(code, utf8.RuneError); broken >= 0 {
		at, cause = broken, input.Legacy
	}
	p.stop(where, at, errors.New(cause), excerpt(where.text, at))
}

func (p *parser) stop(where line, at int, cause error, shown string) {
	p.err, p.token = fmt.Errorf("%s: %w%s", p.place(where, at), cause, shown), token{}
}

// unexpected refuses the token.
func (p *parser) unexpected(wanted string) {
	if p.err != nil {
		return
	}
	cause := fmt.Sprintf("expected %s, found %q", wanted, brief(p.token.text))
	if p.token.kind == end {
		cause = "expected " + wanted + ", but the line ends"
	}
	if hint := p.advice(); hint != "" {
		cause += "; " + hint
	}
	p.fail(p.token.at, cause)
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
