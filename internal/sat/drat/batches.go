package drat

import (
	"errors"
	"math"
	"slices"
)

// errRefuted ends the batch that has the empty clause, after which nothing is read.
var errRefuted = errors.New("the empty clause")

// largestName keeps a number, doubled and signed, within a word.
const largestName = 1 << 59

// readBatch reads steps of LRAT. In text a lemma is "NUMBER LITERALS 0 HINTS 0" and a deletion
// "NUMBER d NUMBERS 0". In binary they start with 'a' or 'd', and a deletion has no number of its own.
func (p *parser) readBatch(b *batch) {
	b.steps, b.numbers, b.err = b.steps[:0], b.numbers[:0], nil
	// A batch holds all the clauses that have had one number in it, so it ends if numbers often fall.
	const mostFalls = 64
	for last, falls := int64(0), 0; b.err == nil && len(b.numbers)+len(b.steps) < batchNumbers && falls < mostFalls; {
		s := hintedStep{start: len(b.numbers)}
		b.err = p.readHinted(&s, b)
		if b.err != nil {
			return
		}
		b.steps = append(b.steps, s)
		switch {
		case s.deletion:
			continue
		case s.middle == s.start:
			b.err = errRefuted
		case s.name <= last:
			falls++
		}
		last = s.name
	}
}

func (p *parser) readHinted(s *hintedStep, b *batch) (err error) {
	readHead, readList := p.readTextHead, p.readTextList
	if p.binary {
		readHead, readList = p.readBinaryHead, p.readBinaryList
	}
	if err := readHead(s); err != nil {
		return err
	}
	s.place = p.place
	if !s.deletion {
		if s.name <= 0 {
			return p.malformed(p.place, "a lemma's number must be positive")
		}
		b.numbers, err = readList(b.numbers)
		if err != nil {
			return err
		}
		for _, number := range b.numbers[s.start:] {
			if number > math.MaxInt32 || number < -math.MaxInt32 {
				return p.malformed(p.place, hugeVariable)
			}
		}
	}
	s.middle = len(b.numbers)
	b.numbers, err = readList(b.numbers)
	s.end = len(b.numbers)
	if err == nil && s.deletion && slices.ContainsFunc(b.numbers[s.middle:], func(number int64) bool { return number < 0 }) {
		return p.malformed(p.place, "a deleted clause's number must be positive")
	}
	return err
}

func (p *parser) readTextHead(s *hintedStep) (err error) {
	b := p.skipToWord()
	if b == endOfInput {
		return p.ended(false)
	}
	p.place = place{number: p.line}
	s.name, err = p.readNumber(b, largestName)
	if err != nil {
		return err
	}
	switch p.skipToWord() {
	case endOfInput:
		return p.ended(true)
	case 'd':
		s.deletion = true
		return p.endWord(p.read())
	}
	p.position--
	return nil
}

func (p *parser) readTextList(numbers []int64) ([]int64, error) {
	const mostDigits = 17
	for {
		// Nearly all are short, positive and followed by one space.
		for text := p.buffer[p.position:]; len(text) > mostDigits && text[0]-'1' < 9; text = p.buffer[p.position:] {
			value, length := int64(0), 0
			for ; length < mostDigits && text[length]-'0' < 10; length++ {
				value = 10*value + int64(text[length]-'0')
			}
			if text[length] != ' ' {
				break
			}
			numbers, p.position = append(numbers, value), p.position+length+1
		}
		number, err := p.readNumber(p.skipToWord(), largestName)
		if number == 0 || err != nil {
			return numbers, err
		}
		numbers = append(numbers, number)
	}
}

func (p *parser) readBinaryHead(s *hintedStep) (err error) {
	s.deletion, err = p.readBinaryKind()
	if err == nil && !s.deletion {
		s.name, err = p.readBinaryNumber()
	}
	return err
}

func (p *parser) readBinaryList(numbers []int64) ([]int64, error) {
	for {
		number, err := p.readBinaryNumber()
		if number == 0 || err != nil {
			return numbers, err
		}
		numbers = append(numbers, number)
	}
}

func (p *parser) readBinaryNumber() (int64, error) {
	const longestShift = 56
	for code, shift := int64(0), 0; shift <= longestShift; shift += 7 {
		b := p.read()
		if b == endOfInput {
			return 0, p.ended(true)
		}
		code |= int64(b&0x7f) << shift
		if b >= 0x80 {
			continue
		} else if code == 1 {
			return 0, p.malformed(p.place, "a number is -0")
		}
		return (code>>1 ^ -(code & 1)) + code&1, nil
	}
	return 0, p.malformed(p.place, "a number is too large")
}
