package cnf

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"unicode"
	"unicode/utf8"

	"github.com/racesat/racesat/internal/text/dialect"
	"github.com/racesat/racesat/internal/text/input"
)

// maxCount limits the clauses, and the literals in all, to what the solvers index.
const maxCount = 1 << 30

// parser holds the state of one Read. Its rules are in step and what that
// calls; scanPlain is only a shortcut through them.
type parser struct {
	scanner
	store
	ctx       context.Context
	options   ReadOptions
	file      regularFile
	header    header
	grouping  grouping
	prefixing prefixing
	limit     int64  // on clauses and on literals
	ceiling   uint64 // a variable above this needs a message
	largest   int
	clauses   int64
	warned    [warningKinds]bool

	// The lines of some events, 0 until they happen.
	clauseLine  int64 // the first literal of the latest clause
	literalLine int64 // the latest literal
	emptyLine   int64 // the first empty clause
	extraLine   int64 // the first clause beyond the declared count
	trailerLine int64 // the SATLIB trailer
	cutLine     int64 // a sign at the very end of the input
}

func (p *parser) parse() error {
	for {
		if p.trailerLine == 0 && p.options.Clause == nil && (!p.prefixing.weighted() || p.hasPrefix()) {
			p.scanPlain()
		}
		if err := p.checkLimits(); err != nil {
			return err
		}
		if !p.skipSpace() {
			return nil
		}
		if err := p.step(); err != nil {
			return err
		}
	}
}

// step takes one word, or the whole line that the word introduces.
func (p *parser) step() error {
	word := p.word()
	if len(word) == 0 {
		return p.padding()
	}
	// Amid a line's literals, a word such as c2 is more likely a slip than a comment.
	amidClause := p.openLiterals() > 0 && p.literalLine == p.line
	switch {
	case startsComment(word) && (len(word) == 1 || !amidClause):
		p.comment(word)
	case p.trailerLine != 0:
		if string(word) != "0" && string(word) != "%" {
			return p.errorAt(p.line, fmt.Errorf("%q follows the %% on line %d, which ends the formula; "+
				"remove that line, or begin it with c if it is a comment", word, p.trailerLine))
		}
	case string(word) == "%":
		p.trailerLine = p.line
	case string(word) == "p" || string(word) == "P":
		return p.readHeader()
	case p.isPrefix(word):
		return p.takePrefix(word)
	case p.isRunOn():
		return p.errorAt(p.prefixing.line, errors.New("the clause has no terminating 0 on its line"))
	case p.grouping.grouped && p.grouping.group == NoGroup:
		return p.takeGroup(word)
	case word[0] == '0' && p.openLiterals() == 0 && p.header.line == 0:
		return p.number(word) // a stray word such as 0c3f must not pass for an empty clause
	default:
		return p.number(p.unglue(word))
	}
	return nil
}

// comment takes the line that the latest word begins.
func (p *parser) comment(word []byte) {
	listener := *dialect.Comments(&p.options)
	if listener == nil {
		p.skipLine()
		return
	}
	p.position -= len(word)
	var text []byte
	for part := p.ahead(1); len(part) > 0 && !isLineEnd(part[0]); part = p.ahead(1) {
		if end := bytes.IndexAny(part, "\r\n"); end >= 0 {
			part = part[:end]
		}
		text, p.position = append(text, part...), p.position+len(part)
	}
	listener(p.line, text)
}

func startsComment(word []byte) bool { return word[0] == 'c' || word[0] == 'C' }

// unglue gives back to the scanner a comment that follows the latest word's digits without a space.
func (p *parser) unglue(word []byte) []byte {
	at := bytes.IndexAny(word, "cC")
	if at < 1 || !isDigit(word[at-1]) || bytes.ContainsFunc(word[:at], unicode.IsLetter) {
		return word
	}
	p.position -= len(word) - at
	return word[:at]
}

// padding takes NUL and Ctrl-Z bytes, which only the end of the input may follow.
func (p *parser) padding() error {
	line := p.line
	for p.skipSpace() {
		if !input.IsPadding(rune(p.buffer[p.position])) {
			return p.errorAt(line, errors.New("NUL or Ctrl-Z byte before the end: binary data, a damaged file or mixed encodings"))
		}
		p.position++
	}
	return nil
}

// number takes a word that must be a literal or the 0 that ends a clause.
func (p *parser) number(word []byte) error {
	sign, width := utf8.DecodeRune(word)
	negative := input.IsMinus(sign)
	if !negative && sign != '+' {
		width = 0
	}
	digits := word[width:]
	value, valid := parseCount(digits)
	switch {
	case len(digits) == 0:
		if len(p.ahead(1)) == 0 {
			p.cutLine = p.line
			return nil
		}
		return p.errorAt(p.line, fmt.Errorf("digit expected after %c", sign))
	case !valid:
		return p.refuseWord(string(word))
	case value > MaxVariable || len(word) == longestWord:
		return p.errorAt(p.line, fmt.Errorf("variable too large: %s is above the limit of %d", digits, MaxVariable))
	case value == 0 && width > 0:
		return p.errorAt(p.line, fmt.Errorf("%s is not a literal (0-based variables? DIMACS counts from 1)", word))
	case value != 0 && groupsThousands(p.buffer[p.position:]):
		return p.errorAt(p.line, fmt.Errorf("a no-break space after %s may group thousands; remove it, or use a plain space", word))
	}
	if width > 1 {
		p.warn(warnMinus, p.line, fmt.Sprintf("%#U is read as a minus sign", sign))
	}
	if len(digits) > 1 && digits[0] == '0' {
		p.warn(warnLeadingZero, p.line, fmt.Sprintf("%s is read as %d; is a space missing after the 0?", digits, value))
	}
	if err := p.makeRoom(); err != nil {
		return err
	}
	if value == 0 {
		p.endClause()
	} else {
		p.addLiteral(Literal(value), negative)
	}
	return nil
}

// groupsThousands reports whether the text after a number begins with a Unicode
// space and exactly three digits, as when a spreadsheet writes 1234 in French.
func groupsThousands(text []byte) bool {
	if len(text) == 0 || blankWidth(text) < 2 {
		return false
	}
	text = text[blankWidth(text):]
	return len(text)-len(bytes.TrimLeft(text, "0123456789")) == 3
}

// parseCount reads decimal digits, giving math.MaxInt64 for a value near or above that.
func parseCount(digits []byte) (value int64, valid bool) {
	for _, digit := range digits {
		switch {
		case !isDigit(digit):
			return 0, false
		case value >= math.MaxInt64/10:
			value = math.MaxInt64
		default:
			value = value*10 + int64(digit-'0')
		}
	}
	return value, len(digits) > 0
}

func (p *parser) addLiteral(literal Literal, negative bool) {
	if uint64(literal) > p.ceiling {
		p.warn(warnVariables, p.line, fmt.Sprintf("variable %d is above the %d that the header declares", literal, p.ceiling))
		p.ceiling = MaxVariable
	}
	p.largest = max(p.largest, int(literal))
	if p.openLiterals() == 0 {
		p.clauseLine = p.line
	}
	p.literalLine = p.line
	if negative {
		literal = -literal
	}
	p.cells = append(p.cells, literal)
}

func (p *parser) endClause() {
	if p.openLiterals() == 0 {
		p.clauseLine = p.line
		if p.emptyLine == 0 {
			p.emptyLine = p.line
		}
	}
	if p.clauses == p.header.clauses {
		p.extraLine = p.clauseLine
	}
	if p.options.Clause != nil {
		p.options.Clause(p.clauseLine, p.grouping.group)
		p.grouping.group = NoGroup
	}
	p.closeClause()
	p.clauses++
}

func (p *parser) checkLimits() error {
	cells := int64(p.size() - 1)
	switch {
	case p.clauses > p.limit:
		return p.errorAt(p.line, fmt.Errorf("more clauses than the limit of %d", p.limit))
	case cells-p.clauses > p.limit:
		return p.errorAt(p.line, fmt.Errorf("more literals than the limit of %d", p.limit))
	case p.options.Memory > 0 && cells*cellBytes+p.prefixing.bytes() > p.options.Memory:
		return p.errorAt(p.line, fmt.Errorf("%w of %d bytes", ErrMemory, p.options.Memory))
	}
	return nil
}
