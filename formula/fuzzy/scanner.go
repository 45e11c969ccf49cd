package fuzzy

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/racesat/racesat/internal/text/input"
)

// kind is a kind of token. The connectives come last, from loosest to tightest.
type kind uint8

const (
	end kind = iota // of the line, or a comment
	stray
	word
	number
	opening
	closing
	comma
	semicolon
	colon
	atMost
	atLeast
	equals
	iff
	implies
	vee
	wedge
	or
	and
	not
)

func (k kind) isRelation() bool { return atMost <= k && k <= equals }
func (k kind) isInfix() bool    { return iff <= k && k <= and }

type token struct {
	kind kind
	text string
	at   int // offset in the line
}

// is reports whether the token is a keyword, in any letter case.
func (t token) is(keyword string) bool { return t.kind == word && strings.EqualFold(t.text, keyword) }

func (t token) startsOperand() bool {
	return t.kind == word || t.kind == number && signOf(t) == 0 || t.kind == opening || t.kind == not
}

// name is a word in composed form, so that é is one name however it was typed.
func (t token) name() string {
	for at := range len(t.text) {
		if t.text[at] >= utf8.RuneSelf {
			return norm.NFC.String(t.text)
		}
	}
	return t.text
}

// scan returns the first token from an offset of a line.
func scan(text string, at int) token {
	for at < len(text) {
		character, size := utf8.DecodeRuneInString(text[at:])
		if character == '#' {
			break
		}
		if !input.IsBlank(character) {
			kind, size := classify(text[at:], character, size)
			return token{kind, text[at : at+size], at}
		}
		at += size
	}
	return token{at: at}
}

func classify(text string, first rune, size int) (kind, int) {
	switch first {
	case '(':
		return opening, size
	case ')':
		return closing, size
	case ',':
		return comma, size
	case ';':
		return semicolon, size
	case ':':
		return colon, size
	case '~', '¬', '∼', '∆', '△':
		return not, size
	case '∧':
		return wedge, size
	case '∨':
		return vee, size
	case '&', '⊗', '⊙':
		return and, size
	case '|', '⊕':
		return or, size
	case '→', '⟶':
		return implies, size
	case '↔', '⟷':
		return iff, size
	case '≤', '⩽', '≦':
		return atMost, size
	case '≥', '⩾', '≧':
		return atLeast, size
	case '=', '<', '>':
		return comparison(text)
	}
	if input.IsMinus(first) && strings.HasPrefix(text[size:], ">") {
		return implies, size + 1
	}
	if first == '+' || input.IsMinus(first) {
		if length := numberLength(text[size:]); length > 0 {
			return number, size + length
		}
	}
	if first == '_' || unicode.IsLetter(first) {
		return word, wordLength(text)
	}
	if length := numberLength(text); length > 0 {
		return number, length
	}
	return stray, size
}

func comparison(text string) (kind, int) {
	second, size := utf8.DecodeRuneInString(text[1:])
	switch two := text[:min(2, len(text))]; {
	case text[0] == '<' && input.IsMinus(second) && strings.HasPrefix(text[1+size:], ">"):
		return iff, size + 2
	case strings.HasPrefix(text, "<=>"):
		return stray, len("<=>")
	case two == "<=":
		return atMost, 2
	case two == ">=":
		return atLeast, 2
	case two == "=>" || two == "=<" || two == "==" || two == "<-":
		return stray, 2
	case text[0] == '=':
		return equals, 1
	}
	return stray, 1
}

func wordLength(text string) int {
	for at, character := range text {
		if character != '_' && !unicode.IsLetter(character) && !unicode.IsNumber(character) &&
			(character < utf8.RuneSelf || !unicode.IsMark(character)) {
			return at
		}
	}
	return len(text)
}

// numberLength takes in all that might belong to a number, so that 1.2.3 is refused whole.
func numberLength(text string) int {
	if !digitAt(text, 0) && (!strings.HasPrefix(text, ".") || !digitAt(text, 1)) {
		return 0
	}
	for at := range len(text) {
		switch character := text[at]; {
		case digitAt(text, at), character == '.', character == '/', character == 'e', character == 'E':
		case (character == '-' || character == '+') && (text[at-1] == 'e' || text[at-1] == 'E'):
		default:
			return at
		}
	}
	return len(text)
}

func digitAt(text string, at int) bool { return at < len(text) && '0' <= text[at] && text[at] <= '9' }
