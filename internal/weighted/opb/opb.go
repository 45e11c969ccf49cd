// Package opb reads linear pseudo-Boolean problems, in the format of the Pseudo-Boolean Competitions.
//
// It also takes the forms that have one plain meaning: the older +1*v12, a variable without a
// coefficient, and tokens without spaces. Whatever could be read as another problem is refused.
package opb

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/text/input"
	"github.com/racesat/racesat/internal/weighted/stated"
)

const (
	maxCount = 1 << 30
	// So many digits always fit an int64.
	smallDigits = 18
	// A term takes so many bytes while its sum is built, and a large number so many beside its digits.
	termBytes, largeBytes = 32, 48
)

var errCut = errors.New("the statement has no terminating semicolon; the file may be cut short (--relaxed leaves the statement out)")

type parser struct {
	*lexer
	options cnf.ReadOptions
	problem *stated.Problem
	sum     stated.SumBuilder
	letter  byte
	large   int64 // the bytes of large numbers

	// The counts in the first comment.
	headerLine             int64
	variables, constraints int
}

// Read reads a text, compressed or not. Errors and warnings read "name:line: cause".
func Read(ctx context.Context, source io.Reader, options cnf.ReadOptions) (*stated.Problem, error) {
	options.Name = cmp.Or(options.Name, "input")
	text, err := input.TextUntil(ctx, source, options.Memory)
	if err != nil {
		return nil, fmt.Errorf("%s:1: %w", options.Name, err)
	}
	defer func() { _ = text.Close() }() // faults come from reading, not closing
	p := &parser{lexer: newLexer(text), options: options, problem: &stated.Problem{Format: stated.OPB}}
	if err := p.parse(); err != nil {
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("%s:%d: %w", options.Name, max(p.line, 1), err))
	}
	if p.letter != 'x' {
		p.problem.Letter = p.letter
	}
	return p.problem, nil
}

func (p *parser) warn(cause string) {
	if p.options.Warn != nil {
		p.options.Warn(fmt.Sprintf("%s:%d: %s", p.options.Name, p.line, cause))
	}
}

// read moves to the next token that is no comment.
func (p *parser) read(afterCoefficient bool) error {
	for {
		if err := p.advance(afterCoefficient); err != nil || p.kind != comment {
			return err
		}
		if p.headerLine == 0 && p.problem.Size() == 0 {
			counts := strings.ReplaceAll(strings.Join(strings.Fields(string(p.text)), ""), "#", " ")
			if _, err := fmt.Sscanf(counts, "* variable=%d constraint=%d", &p.variables, &p.constraints); err == nil {
				p.headerLine = p.line
			}
		}
	}
}

func (p *parser) parse() error {
	for {
		if err := p.read(false); err != nil {
			return err
		}
		if p.kind == end {
			return p.finish()
		}
		switch err := p.statement(); {
		case err != nil && p.kind == end && p.err == io.EOF && p.options.Relaxed:
			p.warn("the last statement has no terminating semicolon and is left out")
			return p.finish()
		case err != nil && p.kind == end && p.err == io.EOF:
			return errCut
		case err != nil:
			return err
		}
	}
}

func (p *parser) finish() error {
	found := len(p.problem.Sums)
	if p.headerLine == 0 {
		if found == 0 && p.problem.Objective == nil {
			return errors.New("no constraints and no objective")
		}
		return nil
	}
	p.line = p.headerLine
	switch counts := fmt.Sprintf("declared %d constraints, found %d; ", p.constraints, found); {
	case p.variables > cnf.MaxVariable:
		return fmt.Errorf("variable count too large: %d is above the limit of %d", p.variables, cnf.MaxVariable)
	case found < p.constraints && !p.options.Relaxed:
		return errors.New(counts + "the file may be truncated (--relaxed accepts it)")
	case found < p.constraints:
		p.warn(counts + "the file may be truncated")
	case found > p.constraints:
		p.warn(counts + "all are kept")
	}
	p.problem.Clauses.Declare(p.variables)
	return nil
}

// statement takes an objective or a constraint, and stops at its semicolon.
func (p *parser) statement() error {
	switch word := string(p.text); {
	case strings.EqualFold(word, "min"):
		return p.objective()
	case strings.EqualFold(word, "max"):
		return errors.New("an objective is minimised; write min: and negate the coefficients")
	case word == "soft" || word == "[":
		return errors.New("soft constraints (WBO) are not supported; relax them with variables of the objective")
	}
	if err := p.terms(); err != nil {
		return err
	}
	how := stated.Equal
	switch string(p.text) {
	case ">=", "≥":
		how = stated.AtLeast
	case "<=", "≤":
		how = stated.AtMost
	case "=", "==":
	default:
		return p.expected("a term, or >=, <= or =")
	}
	if err := p.read(false); err != nil {
		return err
	}
	small, large, given, err := p.signedNumber()
	switch {
	case err != nil:
		return err
	case !given:
		return p.expected("a whole number; variables go on the left")
	case !p.is(";"):
		return p.expectedEnd()
	}
	p.problem.AddSum(p.sum.Finish(how, small, large))
	return p.checkLimits()
}

func (p *parser) objective() error {
	if p.problem.Objective != nil {
		return errors.New("a second objective (two files joined?)")
	}
	if err := p.read(false); err != nil || !p.is(":") {
		return cmp.Or(err, p.expected("a colon after min"))
	}
	if err := p.read(false); err != nil {
		return err
	}
	if err := p.terms(); err != nil || !p.is(";") {
		return cmp.Or(err, p.expected("a term, or the semicolon that ends the objective"))
	}
	p.problem.Minimise(p.sum.Finish(stated.AtMost, 0, nil))
	return nil
}

func (p *parser) expected(what string) error {
	return fmt.Errorf("bad token %.40q: expected %s", p.text, what)
}

func (p *parser) expectedEnd() error {
	if p.first {
		return p.expected("the semicolon that ends the constraint before")
	}
	return p.expected("a semicolon; only one whole number goes on the right")
}

func (p *parser) terms() error {
	for p.kind == sign || p.kind == number || p.kind == name || p.is("~") {
		if p.kind != sign && p.kind != number && p.sum.Len() > 0 {
			return p.refuseProduct()
		}
		small, large, given, err := p.signedNumber()
		if err == nil && given && p.is("*") {
			err = p.read(false)
		}
		if err != nil {
			return err
		}
		literal, err := p.literal()
		if err != nil {
			return err
		}
		p.sum.Add(small, large, literal)
		if err := cmp.Or(p.checkLimits(), p.read(true)); err != nil {
			return err
		}
		if p.is("*") {
			return p.refuseProduct()
		}
	}
	return nil
}

func (p *parser) refuseProduct() error {
	return errors.New("a product of variables; only linear OPB is supported, so name each product with a variable of its own")
}

// signedNumber takes signs and digits, if there are any. Without digits the number is one or minus one.
func (p *parser) signedNumber() (small int64, large *big.Int, given bool, err error) {
	small = 1
	for signs := 0; p.kind == sign && signs < 2; signs++ {
		if p.is("-") {
			small = -small
		}
		if err := p.read(false); err != nil {
			return 0, nil, false, err
		}
	}
	if p.kind != number {
		return small, nil, false, nil
	}
	if len(p.text) > smallDigits {
		large, _ = new(big.Int).SetString(string(p.text), 10) // it is all digits
		p.large += int64(len(p.text)/2) + largeBytes
		return 0, large.Mul(large, big.NewInt(small)), true, p.read(true)
	}
	value, _ := strconv.ParseInt(string(p.text), 10, 64)
	return small * value, nil, true, p.read(true)
}

func (p *parser) literal() (cnf.Literal, error) {
	negated := p.is("~")
	if negated {
		if err := p.read(false); err != nil {
			return 0, err
		}
	}
	if p.kind != name || p.text[0] != 'x' && p.text[0] != 'v' && p.text[0] != 'X' {
		return 0, p.expected("a variable such as x12 or ~x12")
	}
	variable, err := strconv.ParseInt(string(p.text[1:]), 10, 32)
	p.letter = cmp.Or(p.letter, p.text[0])
	switch {
	case errors.Is(err, strconv.ErrRange):
		return 0, fmt.Errorf("variable too large: %s is above the limit of %d", p.text, cnf.MaxVariable)
	case err != nil:
		return 0, p.expected("a variable such as x12 or ~x12")
	case variable == 0:
		return 0, fmt.Errorf("%s is not a variable (0-based variables? OPB counts from 1)", p.text)
	case p.text[0] != p.letter:
		return 0, fmt.Errorf("%s follows variables that begin with %c; one letter must name them all", p.text, p.letter)
	case negated:
		return cnf.Literal(-variable), nil
	}
	return cnf.Literal(variable), nil
}

func (p *parser) checkLimits() error {
	switch {
	case len(p.problem.Sums) > maxCount || p.problem.Size()+p.sum.Len() > maxCount:
		return fmt.Errorf("more constraints or terms than the limit of %d", maxCount)
	case p.options.Memory > 0 && p.problem.Bytes()+p.large+termBytes*int64(p.sum.Len()) > p.options.Memory:
		return fmt.Errorf("%w of %d bytes", cnf.ErrMemory, p.options.Memory)
	}
	return nil
}
