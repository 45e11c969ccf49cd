// Package solution checks the claims in a solver's output: the competition's v lines,
// MiniSat's result file, PicoSAT's listing, bare literals, or racesat's JSON.
//
// Solvers print much else, so lines of no known kind are passed over. That makes a
// v line that is not recognised a model that is not checked, and so one reader
// cleans the text for all kinds of problem before they see it.
package solution

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/racesat/racesat/internal/text/input"
)

// ErrWrong is wrapped when the output is readable, but what it claims is false.
var ErrWrong = errors.New("not a model")

var errNoModel = errors.New("the output holds no model")

// wrongClaim is [ErrWrong] for a claim other than a model.
type wrongClaim string

func (w wrongClaim) Error() string        { return string(w) }
func (w wrongClaim) Is(target error) bool { return target == ErrWrong } //nolint:errorlint // Is compares shallowly

// Report is what a check that succeeds has found.
type Report struct {
	Models    int
	Cost      *big.Int // of the last, if the problem has one
	Unchecked []string // claims that no model can show, and lines that were passed over
}

// deniesModel knows the words with which solvers say that they have none.
func deniesModel(status string) bool {
	return slices.Contains([]string{"unsatisfiable", "unsat", "valid", "unknown", "indet", "indeterminate"}, strings.ToLower(strings.TrimSpace(status)))
}

// reader splits an output into JSON objects and lines, and keeps the place for messages.
type reader struct {
	line      int
	skipped   int // the first line that was passed over though it looks like part of a model
	unchecked []string

	// The first JSON that is invalid and names no model. Beside an answer in lines, it is only a log.
	broken     error
	brokenLine int
}

// handler takes the parts of an output for one kind of problem.
type handler interface {
	takeObject(text []byte) error
	// takeLine gets a line's first word, in lower case, and its other words.
	takeLine(kind string, words []string) error
}

func (r *reader) read(output io.Reader, to handler) error {
	text, err := input.Text(output)
	if err != nil {
		return err
	}
	defer func() { _ = text.Close() }() // faults come from reading, not closing
	var held []byte                     // all from the first object on, since one may span lines
	lines := scanLines(text)
	for lines.Scan() {
		if held == nil {
			r.line++
		}
		if held != nil || startsObject(lines.Bytes()) {
			held = append(append(held, lines.Bytes()...), '\n')
		} else if err := takeLine(lines.Text(), to); err != nil {
			return cmp.Or(lines.Err(), err)
		}
	}
	if err := lines.Err(); err != nil {
		return err
	}
	return r.readMixed(held, to)
}

func scanLines(source io.Reader) *bufio.Scanner {
	lines := bufio.NewScanner(source)
	lines.Buffer(nil, math.MaxInt)
	lines.Split(splitLines)
	return lines
}

func takeLine(line string, to handler) error {
	words := fields(line)
	if len(words) == 0 {
		return nil
	}
	kind := strings.ToLower(words[0])
	// A legacy no-break space glues a line's kind to its numbers.
	if strings.ContainsAny(kind[:1], "sov") && strings.HasPrefix(kind[1:], string(utf8.RuneError)) && strings.ContainsAny(kind, "0123456789") {
		return errors.New(input.Legacy)
	}
	return to.takeLine(kind, words[1:])
}

// splitLines ends a line at LF, CRLF or a lone CR.
func splitLines(data []byte, atEnd bool) (advance int, line []byte, err error) {
	advance, line, err = bufio.ScanLines(data, atEnd)
	if end := bytes.IndexByte(line, '\r'); end >= 0 {
		return end + 1, line[:end], err
	}
	return advance, line, err
}

// fields splits a line into words as they look: with plain minus signs, and without what is invisible.
// Padding within a line is damage and stays, unless the line was appended as UTF-16.
func fields(line string) []string {
	line = strings.TrimFunc(line, input.IsPadding)
	wide := 3*strings.Count(line, "\x00") >= len(line) // about every second byte of UTF-16 is zero
	return strings.Fields(strings.Map(func(character rune) rune {
		switch {
		case ' ' <= character && character <= '~', unicode.IsSpace(character):
		case input.IsMinus(character):
			return '-'
		case wide && character == 0, input.IsBlank(character):
			return -1
		}
		return character
	}, line))
}

// skip passes over a line that starts with the word.
func (r *reader) skip(word string) {
	if _, err := strconv.Atoi(word); r.skipped == 0 && (err == nil || strings.Index(word, "=") > 0) {
		r.skipped = r.line
	}
}

// skippedAdvice may explain why a model is missing or incomplete.
func (r *reader) skippedAdvice() string {
	if r.skipped == 0 {
		return ""
	}
	return fmt.Sprintf(" (line %d is not read: each line of a model starts with v)", r.skipped)
}

// leave notes a claim that cannot be checked.
func (r *reader) leave(claim string) {
	if !slices.Contains(r.unchecked, claim) {
		r.unchecked = append(r.unchecked, claim)
	}
}

func (r *reader) report(models int) Report {
	if r.skipped != 0 {
		r.leave(fmt.Sprintf("line %d, which does not start with v", r.skipped))
	}
	return Report{Models: models, Unchecked: r.unchecked}
}

func refuseWord(word, cause string) error {
	if strings.ContainsRune(word, utf8.RuneError) {
		return errors.New(input.Legacy)
	}
	return fmt.Errorf("%.40q %s", word, cause)
}
