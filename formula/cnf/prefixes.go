package cnf

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/racesat/racesat/internal/text/dialect"
)

// option is embedded under a private name, so that it is no part of the interface.
type option = dialect.Option //nolint:unused // dialect.In reaches it through a promoted method

// markBytes is the size of a dialect.Mark.
const markBytes = 16

// prefixing is the state of reading a dialect.
type prefixing struct {
	*dialect.Dialect // nil for plain DIMACS

	top     uint64 // the least weight of a hard clause, or 0 if none is
	total   uint64 // of the soft clauses' weights
	counted bool   // the header allows k lines
	clauses int64  // up to the latest that has a prefix
	line    int64  // of that prefix
}

func (p *prefixing) weighted() bool { return p.Dialect != nil && p.Weighted }

// takeFormat reports whether a header's format is one of the dialects, if those are wanted.
func (p *parser) takeFormat(format string) bool {
	d := &p.prefixing
	switch {
	case d.Dialect == nil:
		return false
	case format == "wcnf":
		d.Weighted = true
	case format == "knf":
		d.Weighted, d.counted = false, true
	case format == "cnf" || format == "xcnf":
		d.Weighted = false
	default:
		return false
	}
	return true
}

// readTop takes the optional third number of a WCNF header.
func (p *parser) readTop() error {
	p.skipBlanks()
	if rest := p.ahead(1); len(rest) == 0 || isLineEnd(rest[0]) || startsComment(rest) {
		return nil
	}
	word := p.unglue(p.word())
	top, err := strconv.ParseUint(string(word), 10, 64)
	if err != nil || top == 0 {
		return p.errorAt(p.line, fmt.Errorf("bad top weight %q in the header; it is a whole number from 1 to %d", word, uint64(math.MaxUint64)))
	}
	p.prefixing.top = top
	return nil
}

func (p *parser) hasPrefix() bool { return p.prefixing.clauses > p.clauses }

// isPrefix reports whether a word that is no comment stands before a clause's literals.
func (p *parser) isPrefix(word []byte) bool {
	d := &p.prefixing
	switch {
	case d.Dialect == nil || p.openLiterals() > 0 || p.hasPrefix():
		return false
	case d.Weighted:
		return true
	case word[0] == 'x' || word[0] == 'X':
		// Without a header, x1 may as well begin a sum.
		line, _, _ := bytes.Cut(p.buffer[p.position:], []byte("\n"))
		return len(bytes.Trim(word[1:], "+-0123456789")) == 0 && (p.header.line != 0 || !bytes.ContainsAny(line, "=x"))
	}
	return string(word) == "k" || string(word) == "K"
}

func (p *parser) takePrefix(word []byte) error {
	d := &p.prefixing
	d.clauses, d.line = p.clauses+1, p.line
	switch {
	case d.Weighted:
		return p.takeWeight(word)
	case word[0] == 'x' || word[0] == 'X':
		p.position -= len(word) - 1
		p.mark(dialect.Parity, 0)
		return nil
	case !d.counted:
		return p.errorAt(p.line, errors.New("a cardinality line needs the header p knf VARIABLES CLAUSES"))
	}
	word = p.word()
	bound, valid := parseCount(word)
	if !valid || len(word) == 0 || bound > maxCount {
		return p.errorAt(p.line, fmt.Errorf("bad bound %q; a cardinality line is k BOUND LITERALS 0", word))
	}
	p.mark(dialect.AtLeast, uint64(bound))
	return nil
}

func (p *parser) takeWeight(word []byte) error {
	d := &p.prefixing
	if string(word) == "h" || string(word) == "H" {
		return nil
	}
	weight, err := strconv.ParseUint(string(bytes.TrimPrefix(word, []byte("+"))), 10, 64)
	switch {
	case errors.Is(err, strconv.ErrSyntax) && p.header.line == 0 && describeFormat(string(word), "") != "":
		return p.refuseWord(string(word))
	case errors.Is(err, strconv.ErrSyntax):
		return p.errorAt(p.line, fmt.Errorf("bad weight %q; a clause begins with h, or with a whole number that is not negative", word))
	case groupsThousands(p.buffer[p.position:]):
		return p.errorAt(p.line, fmt.Errorf("a no-break space after %s may group thousands; remove it, or use a plain space", word))
	case d.top > 0 && weight >= d.top:
		return nil
	case weight > math.MaxInt64:
		return p.errorAt(p.line, fmt.Errorf("weight too large: %s is above the limit of %d", word, int64(math.MaxInt64)))
	case weight >= math.MaxUint64-d.total:
		return p.errorAt(p.line, fmt.Errorf("the weights add up to more than the limit of %d", uint64(math.MaxUint64-1)))
	}
	d.total += weight
	p.mark(dialect.Soft, weight)
	return nil
}

func (p *parser) mark(kind dialect.Kind, number uint64) {
	p.prefixing.Marks = append(p.prefixing.Marks, dialect.Mark{Number: number, Clause: uint32(p.clauses), Kind: kind})
}

// isRunOn reports whether a weighted clause has passed the end of its line where no header's count
// would show that it has swallowed the next.
func (p *parser) isRunOn() bool {
	return p.hasPrefix() && p.prefixing.Weighted && p.header.line == 0 && p.line > p.prefixing.line
}

func (p *prefixing) bytes() int64 {
	if p.Dialect == nil {
		return 0
	}
	return markBytes * int64(len(p.Marks))
}
