// Package certificate checks that a piecewise linear fuzzy problem has no model, or none beyond some degree.
//
// A certificate splits into cases, and in each adds up inequalities to a contradiction (Farkas). It
// only names them. This package derives each from the problem, by the table in docs/fuzzy.md. It
// takes the problem as it was read, computes with math/big, and shares nothing with any solver.
package certificate

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/text/numeral"
)

// Header is the first line.
const Header = "racesat certificate 1"

// ErrRejected is wrapped by the error for a certificate that can be read, but does not show its claim.
var ErrRejected = errors.New("the certificate is rejected")

// Report is what a certificate has shown.
type Report struct {
	Claim  string
	Leaves int
}

type checker struct {
	problem
	lines *bufio.Reader
	line  int
	// path has the cases that are split on, and values has their present ones.
	path   []column
	values map[column]int64
}

// Check returns an error that names the line, unless the certificate holds.
func Check(ctx context.Context, graph *dag.Graph, text io.Reader) (Report, error) {
	c := &checker{problem: problem{graph: graph}, lines: bufio.NewReader(text), values: map[column]int64{}}
	report, err := c.check(ctx)
	if err != nil {
		return report, fmt.Errorf("line %d: %w", max(c.line, 1), err)
	}
	return report, nil
}

// next gives the words of a line that is no comment, or none at the end.
func (c *checker) next() ([]string, error) {
	for {
		line, err := c.lines.ReadString('\n')
		if err != nil && (err != io.EOF || line == "") {
			return nil, map[bool]error{true: err}[err != io.EOF]
		}
		c.line++
		if words := strings.Fields(line); len(words) > 0 && words[0] != "c" {
			return words, nil
		}
	}
}

func (c *checker) check(ctx context.Context) (report Report, err error) {
	if words, err := c.next(); err != nil || strings.Join(words, " ") != Header {
		return report, errors.Join(err, fmt.Errorf("a fuzzy problem's certificate begins with %q", Header))
	}
	words, err := c.next()
	if err == nil {
		report.Claim, err = strings.Join(words, " "), c.takeClaim(words)
	}
	if err == nil {
		err = c.measure(ctx)
	}
	for closed := false; err == nil; {
		words, err = c.next()
		switch {
		case err != nil || closed && words == nil:
			return report, err
		case words == nil:
			return report, fmt.Errorf("%w: it ends while a case is open", ErrRejected)
		case closed:
			return report, errors.New("it goes on after the last case")
		case words[0] == "split" && len(words) == 2:
			err = c.split(words[1])
		case words[0] == "sum":
			report.Leaves++
			err = errors.Join(ctx.Err(), c.contradict(words[1:]))
			closed = c.advance()
		default:
			return report, fmt.Errorf("%.40q is neither split CASE nor sum", strings.Join(words, " "))
		}
	}
	return report, err
}

func (c *checker) split(name string) error {
	formula, place, err := c.parseName(name)
	own := column{formula, place}
	if _, repeated := c.values[own]; err == nil && repeated {
		err = fmt.Errorf("the case %s is split twice", name)
	}
	c.path, c.values[own] = append(c.path, own), 0
	return err
}

// advance goes to the next open case, and reports whether there is none.
func (c *checker) advance() (closed bool) {
	for ; len(c.path) > 0; c.path = c.path[:len(c.path)-1] {
		last := c.path[len(c.path)-1]
		if c.values[last] == 0 {
			c.values[last] = 1
			return false
		}
		delete(c.values, last)
	}
	return true
}

// contradict adds up forms that are at least zero, and wants the sum below zero wherever its columns may be.
func (c *checker) contradict(words []string) error {
	total, strict := form{}, false
	for _, word := range words {
		factor, name, _ := strings.Cut(word, "*")
		times, err := numeral.Parse(factor)
		if err != nil || times.Sign() <= 0 {
			return fmt.Errorf("%.40q does not begin with a multiplier above zero", word)
		}
		row, isStrict, err := c.row(name)
		if err != nil {
			return err
		}
		total.add(row, times.Big())
		strict = strict || isStrict
	}
	most := c.reach(total, func(own column) interval {
		if value, isSplit := c.values[own]; isSplit {
			return interval{whole(value), whole(value)}
		}
		return c.span(own)
	}).high
	if most.Sign() > 0 || most.Sign() == 0 && !strict {
		return fmt.Errorf("%w: the sum may be as high as %s, which is no contradiction", ErrRejected, most.FloatString(9))
	}
	return nil
}

func whole(value int64) *big.Rat { return big.NewRat(value, 1) }
