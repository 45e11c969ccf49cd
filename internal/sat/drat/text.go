package drat

import (
	"errors"
	"fmt"
	"io"
	"math"
)

func isSpace(b int) bool { return b == ' ' || '\t' <= b && b <= '\r' }
func isDigit(b int) bool { return '0' <= b && b <= '9' }

// nextText reads an optional 'd', literals, and 0. A step may span lines or
// share one, and a word that starts with 'c' starts a comment.
func (p *parser) nextText() error {
	p.deletion = false
	inside := false
	for {
		b := p.skipToWord()
		if b == endOfInput {
			return p.ended(inside)
		}
		if !p.begun && b != 'd' && b != '-' && !isDigit(b) {
			if !isHeader(p.restOfLine(b)) {
				return fmt.Errorf("%w; only DRAT, DRUP and LRAT proofs are read", p.unexpected(b))
			}
			continue
		}
		if !inside {
			inside, p.begun = true, true
			p.place = place{number: p.line}
			if b == 'd' {
				p.deletion = true
				if err := p.endWord(p.read()); err != nil {
					return err
				}
				continue
			}
		}
		number, err := p.readNumber(b, math.MaxInt32)
		if number == 0 || err != nil {
			return err
		}
		p.numbers = append(p.numbers, int32(number))
	}
}

// skipToWord passes spaces and comments, and returns the next word's first byte.
func (p *parser) skipToWord() int {
	for {
		switch b := p.read(); {
		case b == 'c':
			p.restOfLine(b)
		case b == '\n':
			p.line++
		case !isSpace(b):
			return b
		}
	}
}

// restOfLine passes up to the end of the line that has byte b, and returns as much as a header takes.
func (p *parser) restOfLine(b int) string {
	const longestHeader = 64
	start := make([]byte, 0, longestHeader)
	for ; b != '\n' && b != '\r' && b != endOfInput; b = p.read() {
		if len(start) < longestHeader {
			start = append(start, byte(b))
		}
	}
	if b != endOfInput {
		p.position--
	}
	return string(start)
}

// readNumber reads the number that starts with byte b.
func (p *parser) readNumber(b int, most int64) (int64, error) {
	sign := int64(1)
	if b == '-' {
		sign, b = -1, p.read()
	}
	if b == endOfInput {
		return 0, p.ended(true)
	}
	if !isDigit(b) {
		return 0, p.unexpected(b)
	}
	var value int64
	for ; isDigit(b); b = p.read() {
		value = 10*value + int64(b-'0')
		if value > most && most == math.MaxInt32 {
			return 0, p.malformed(place{number: p.line}, hugeVariable)
		} else if value > most {
			return 0, p.malformed(place{number: p.line}, "a number is too large")
		}
	}
	if value == 0 && sign < 0 {
		return 0, p.malformed(place{number: p.line}, "a literal has variable 0")
	}
	return sign * value, p.endWord(b)
}

// endWord takes the byte that follows a word.
func (p *parser) endWord(b int) error {
	switch {
	case b == '\n':
		p.line++
	case isSpace(b):
	case b == 'c':
		p.restOfLine(b)
	case b != endOfInput:
		return p.unexpected(b)
	case !errors.Is(p.err, io.EOF):
		return p.ended(true)
	}
	return nil
}

func (p *parser) unexpected(b int) error {
	return p.malformed(place{number: p.line}, fmt.Sprintf("unexpected %q", []byte{byte(b)}))
}
