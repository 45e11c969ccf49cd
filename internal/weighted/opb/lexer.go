package opb

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"unicode"
	"unicode/utf8"

	"github.com/racesat/racesat/internal/text/input"
)

type tokenKind uint8

const (
	end tokenKind = iota
	number
	name
	sign
	relation
	symbol
	comment
)

const (
	// A number takes time to convert that grows faster than its digits.
	longestNumber = 100_000
	longestWord   = 64
	// Only so much of a comment is kept, for the counts that the first has.
	longestComment = 256

	endOfText rune = -1
)

// lexer splits OPB into tokens, which need no space between them.
type lexer struct {
	source *bufio.Reader
	next   rune
	err    error // why the source gives no more
	at     int64 // the line of next

	kind  tokenKind
	text  []byte
	line  int64
	first bool // it begins its line
}

func newLexer(source io.Reader) *lexer {
	l := &lexer{source: bufio.NewReaderSize(source, 64<<10), at: 1}
	l.step()
	return l
}

func isLineEnd(character rune) bool {
	return character == '\n' || character == '\r' || character == '\u0085' || character == '\u2028' || character == '\u2029'
}

func isDigit(character rune) bool { return '0' <= character && character <= '9' }

func (l *lexer) step() {
	last := l.next
	l.next, _, l.err = l.source.ReadRune()
	if l.err != nil {
		l.next = endOfText
	} else if isLineEnd(last) && (last != '\r' || l.next != '\n') {
		l.at++
	}
}

func (l *lexer) take() {
	l.text = utf8.AppendRune(l.text, l.next)
	l.step()
}

// advance reads the next token. A star begins a comment unless it follows a coefficient on its line.
func (l *lexer) advance(afterCoefficient bool) error {
	for l.next == ' ' || (l.next < ' ' || l.next > '~') && l.next != endOfText && input.IsBlank(l.next) {
		l.step()
	}
	l.first, l.text = l.at > l.line, l.text[:0]
	if l.next != endOfText {
		l.line = l.at
	}
	switch next := l.next; {
	case next == endOfText:
		return l.finish()
	case isDigit(next):
		return l.takeNumber()
	case next == '+' || input.IsMinus(next):
		l.kind, l.text = sign, append(l.text, '-')
		if next == '+' {
			l.text[0] = '+'
		}
		l.step()
	case next == '*' && (l.first || !afterCoefficient):
		l.takeComment()
	case next == '>' || next == '<' || next == '=' || next == '≥' || next == '≤':
		for l.kind = relation; len(l.text) == 0 || len(l.text) < longestWord && (l.next == '=' || l.next == '>' || l.next == '<'); {
			l.take()
		}
	case unicode.IsLetter(next) || next == '_':
		for l.kind = name; len(l.text) < longestWord && (isDigit(l.next) || l.next == '_' || unicode.IsLetter(l.next)); {
			l.take()
		}
	case input.IsPadding(next):
		return l.takePadding()
	case next == utf8.RuneError:
		return errors.New(input.Legacy)
	default:
		l.kind = symbol
		l.take()
	}
	return nil
}

func (l *lexer) finish() error {
	l.kind = end
	if l.err != io.EOF {
		return l.err
	}
	return nil
}

func (l *lexer) takeNumber() error {
	for l.kind = number; isDigit(l.next); l.take() {
		if len(l.text) == longestNumber {
			return fmt.Errorf("a number has more digits than the limit of %d", longestNumber)
		}
	}
	if l.next == '.' || l.next == ',' || l.next == '/' {
		return fmt.Errorf("%q follows %.40s; numbers are whole and have no separators, so scale any fractions", l.next, l.text)
	}
	return nil
}

func (l *lexer) takeComment() {
	for l.kind = comment; l.next != endOfText && !isLineEnd(l.next); l.step() {
		if len(l.text) < longestComment {
			l.text = utf8.AppendRune(l.text, l.next)
		}
	}
}

func (l *lexer) takePadding() error {
	for l.next != endOfText {
		if !input.IsPadding(l.next) && !input.IsBlank(l.next) {
			return errors.New(input.Mixed)
		}
		l.step()
	}
	return l.finish()
}

func (l *lexer) is(text string) bool { return string(l.text) == text }
