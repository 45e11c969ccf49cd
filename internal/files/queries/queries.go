// Package queries reads incremental CNF: the header "p inccnf", then clauses, among which a line
// such as "a 1 -2 0" asks for a model of those so far under assumptions.
//
// It never reads past a query's 0 before it has handed that on, so a program at the other end of a
// pipe can wait for the answer.
package queries

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/text/input"
)

const (
	longestWord = 64
	digits      = "0123456789"
)

// Begins reports whether a text has the header before anything but comments.
func Begins(head []byte) bool {
	for line := range bytes.FieldsFuncSeq(head, func(character rune) bool { return character == '\n' || character == '\r' }) {
		if words := strings.Fields(strings.ToLower(string(line[:min(len(line), longestWord)]))); len(words) > 0 && words[0][0] != 'c' {
			return len(words) > 1 && words[0] == "p" && words[1] == "inccnf"
		}
	}
	return false
}

// Listener takes what is read. Literals last until it returns, and its error ends the reading.
type Listener struct {
	Clause, Query func(literals []cnf.Literal) error
}

type reader struct {
	*bufio.Reader
	line     int64
	wordLine int64 // of the last word
	previous rune
	word     []byte
	comment  bool               // the rest of the line is one
	amid     bool               // a clause or a query has begun
	padded   bool               // only blanks may follow
	warn     func(cause string) // of the first leading zero
}

// Read reads a text, compressed or not. Its own errors read "name:line: cause".
func Read(ctx context.Context, source io.Reader, options cnf.ReadOptions, listener Listener) error {
	text, err := input.TextUntil(ctx, source, options.Memory)
	if err != nil {
		return fmt.Errorf("%s:1: %w", options.Name, err)
	}
	defer func() { _ = text.Close() }() // faults come from reading, not closing
	r := &reader{Reader: bufio.NewReaderSize(text, 64<<10), line: 1}
	r.warn = func(cause string) {
		r.warn = func(string) {}
		if options.Warn != nil {
			options.Warn(fmt.Sprintf("%s:%d: %s", options.Name, r.line, cause))
		}
	}
	if err := r.header(); err != nil {
		return fmt.Errorf("%s:%d: %w", options.Name, r.line, err)
	}
	var literals []cnf.Literal
	for {
		take := listener.Clause
		isQuery, err := r.statement(&literals, options.Memory)
		switch {
		case err == io.EOF:
			return nil
		case errors.Is(err, errCut) && options.Relaxed:
			options.Warn(fmt.Sprintf("%s:%d: the last line has no terminating 0 and is left out", options.Name, r.line))
			return nil
		case err != nil:
			return fmt.Errorf("%s:%d: %w", options.Name, r.line, err)
		case isQuery:
			take = listener.Query
		}
		if err := take(literals); err != nil {
			return err
		}
	}
}

var errCut = errors.New("the last line has no terminating 0; the file may be cut short (--relaxed leaves the line out)")

// next reads a word that is no comment, and the blank after it.
func (r *reader) next() error {
	r.word = r.word[:0]
	for {
		character, _, err := r.ReadRune()
		if err != nil {
			if err == io.EOF && len(r.word) > 0 {
				return nil
			}
			return err
		}
		if r.previous == '\n' || r.previous == '\r' && character != '\n' {
			r.line, r.comment = r.line+1, false
		}
		r.previous = character
		switch {
		case r.comment:
		case input.IsBlank(character) || input.IsPadding(character):
			r.padded = r.padded || input.IsPadding(character)
			if len(r.word) > 0 {
				return r.endWord()
			}
		case r.padded:
			return errors.New("NUL or Ctrl-Z byte before the end: binary data, a damaged file or mixed encodings")
		case (character == 'c' || character == 'C') && r.beginsComment():
			r.comment = true
			if len(r.word) > 0 {
				return r.endWord()
			}
		case len(r.word) > longestWord:
			return fmt.Errorf("bad token %.40q: it is too long for a literal", r.word)
		case input.IsMinus(character):
			r.word = append(r.word, '-')
		default:
			r.word = append(r.word, string(character)...)
		}
	}
}

// endWord follows the character that has ended a word. It looks ahead only within a clause or a query.
func (r *reader) endWord() error {
	r.wordLine = r.line
	if r.previous <= unicode.MaxASCII || !isNumber(r.word) || string(r.word) == "0" {
		return nil
	}
	const group = 3
	if r.digitsAhead(group+1) == group {
		return fmt.Errorf("a no-break space after %s may group thousands; remove it, or use a plain space", r.word)
	}
	return nil
}

// digitsAhead counts up to a limit. It waits for one byte at a time, since the line may end sooner.
func (r *reader) digitsAhead(most int) (count int) {
	for ; count < most; count++ {
		if next, _ := r.Peek(count + 1); len(next) <= count || !strings.ContainsRune(digits, rune(next[count])) {
			break
		}
	}
	return count
}

func isNumber(word []byte) bool {
	unsigned := bytes.TrimLeft(word, "+-")
	return len(unsigned) > 0 && len(bytes.TrimLeft(unsigned, digits)) == 0
}

// beginsComment follows a c. Amid a line's literals, a word such as c2 is more likely a slip than a comment.
func (r *reader) beginsComment() bool {
	switch {
	case len(r.word) > 0 && !isNumber(r.word):
		return false
	case string(r.word) == "0" || len(r.word) == 0 && (!r.amid || r.line > r.wordLine):
		return true
	}
	next, _ := r.Peek(1)
	return len(next) == 0 || input.IsBlank(rune(next[0]))
}

// trailer takes what follows the % with which SATLIB ends a file, and gives io.EOF.
func (r *reader) trailer() error {
	for {
		if err := r.next(); err != nil {
			return err
		}
		if word := string(r.word); word != "0" && word != "%" {
			return fmt.Errorf("%.40q follows a %%, which ends the formula; remove that line, or begin it with c if it is a comment", word)
		}
	}
}

func (r *reader) header() error {
	for _, word := range []string{"p", "inccnf"} {
		if err := r.next(); err != nil && err != io.EOF {
			return err
		}
		if !strings.EqualFold(string(r.word), word) {
			return errors.New("incremental CNF begins with the header p inccnf")
		}
	}
	return nil
}

// statement reads a clause or a query, or gives io.EOF.
func (r *reader) statement(literals *[]cnf.Literal, memory int64) (isQuery bool, err error) {
	*literals = (*literals)[:0]
	for first, line := true, r.wordLine; ; first = false {
		r.amid = !first
		onHeader := strings.EqualFold(string(r.word), "inccnf")
		if err := r.next(); err == io.EOF && !first {
			return false, errCut
		} else if err != nil {
			return false, err
		}
		literal, err := strconv.ParseInt(string(r.word), 10, 32)
		switch word := string(r.word); {
		case onHeader && r.line == line:
			return false, errors.New("the header p inccnf takes no counts")
		case word == "%" && first:
			return false, r.trailer()
		case word == "a" && first:
			isQuery = true
		case word == "a":
			return false, errors.New("a query begins before the last line's terminating 0")
		case word == "0":
			return isQuery, nil
		case errors.Is(err, strconv.ErrRange) || literal < -cnf.MaxVariable:
			return false, fmt.Errorf("variable too large: %s is above the limit of %d", word, cnf.MaxVariable)
		case err != nil || literal == 0:
			return false, fmt.Errorf("bad token %.40q: expected a literal, the 0 that ends a line, or the a of a query", word)
		case memory > 0 && 4*int64(len(*literals)) > memory:
			return false, cnf.ErrMemory
		default:
			if strings.TrimLeft(word, "+-")[0] == '0' {
				r.warn(fmt.Sprintf("%s is read as %d; is a space missing after the 0?", word, literal))
			}
			*literals = append(*literals, cnf.Literal(literal))
		}
	}
}
