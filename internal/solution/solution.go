// Package solution checks the models in a solver's output: the competition's v
// lines, MiniSat's result file, or racesat's JSON. A model may leave variables
// out, but then no clause can count on them.
package solution

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/input"
)

// ErrWrong is wrapped when the output is readable, but what it holds is no model.
var ErrWrong = errors.New("not a model")

// Check returns how many models the output holds, if there is one and all are right.
func Check(formula *cnf.Formula, output io.Reader, name string) (int, error) {
	text, err := input.Text(output)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", name, err)
	}
	c := checker{formula: formula, line: 1}
	reader := bufio.NewReader(text)
	if first, _ := reader.Peek(1); string(first) == "{" {
		err = c.readJSON(reader)
	} else {
		err = c.readLines(reader)
	}
	if err == nil && c.models == 0 {
		err = errors.New("the output holds no model; a refutation is checked with --proof")
	}
	if err = errors.Join(err, text.Close()); err != nil {
		return 0, fmt.Errorf("%s:%d: %w", name, c.line, err)
	}
	return c.models, nil
}

// Read returns the answer in a solver's lines, if there is one, without checking it.
func Read(output io.Reader) (model *cnf.Model, refuted bool, err error) {
	c := checker{formula: &cnf.Formula{}}
	switch err := c.readLines(output); {
	case c.status == "unsatisfiable" && c.last == nil && c.values == nil:
		return nil, true, nil
	case c.status == "unknown":
		return nil, false, nil
	default:
		return c.last, false, err
	}
}

type checker struct {
	last          *cnf.Model
	status        string // of an s line that promises no model
	formula       *cnf.Formula
	values, given *cnf.Model // nil between models
	line, models  int
}

func (c *checker) readJSON(reader io.Reader) error {
	var object struct {
		Model  []int64   `json:"model"`
		Models [][]int64 `json:"models"`
	}
	if err := json.NewDecoder(reader).Decode(&object); err != nil {
		return fmt.Errorf("not racesat's JSON: %w", err)
	}
	if object.Models == nil && object.Model != nil {
		object.Models = [][]int64{object.Model}
	}
	for _, model := range object.Models {
		if slices.Contains(model, 0) {
			return errors.New("a model holds a zero or a null")
		}
		for _, literal := range append(model, 0) {
			if err := c.take(literal); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *checker) readLines(reader io.Reader) error {
	lines := bufio.NewScanner(reader)
	lines.Buffer(nil, math.MaxInt32)
	lines.Split(splitLines)
	number, bare := 0, false
	for lines.Scan() {
		number++
		c.line = number
		words := strings.Fields(strings.ToLower(lines.Text()))
		switch {
		case len(words) == 0:
			continue
		case words[0] == "v":
			words = words[1:]
		case len(words) == 1 && words[0] == "sat":
			bare = true
			continue
		case words[0] == "s" && !slices.Equal(words[1:], []string{"satisfiable"}):
			c.status = strings.Join(words[1:], " ")
			return fmt.Errorf("the output says %q, so it holds no model; a refutation is checked with --proof", lines.Text())
		case !bare || words[0][0] == 'c':
			continue
		}
		for _, word := range words {
			literal, err := strconv.ParseInt(word, 10, 64)
			if err != nil {
				return fmt.Errorf("%.40q is not a literal", word)
			}
			if err := c.take(literal); err != nil {
				return err
			}
		}
	}
	if lines.Err() != nil || c.values == nil {
		return lines.Err()
	}
	return c.take(0) // some solvers leave the closing zero out
}

// splitLines ends a line at LF, CRLF or a lone CR.
func splitLines(data []byte, atEnd bool) (advance int, line []byte, err error) {
	advance, line, err = bufio.ScanLines(data, atEnd)
	if end := slices.Index(line, '\r'); end >= 0 {
		return end + 1, line[:end], err
	}
	return advance, line, err
}

// take adds a literal to the model being read, or at zero checks it.
func (c *checker) take(number int64) error {
	if c.values == nil {
		c.values, c.given = cnf.NewModel(0), cnf.NewModel(0)
	}
	if number < -cnf.MaxVariable || number > cnf.MaxVariable {
		return fmt.Errorf("%d is too large for a literal", number)
	}
	if literal := cnf.Literal(number); literal != 0 {
		if c.holds(-literal) {
			return fmt.Errorf("%w: variable %d has both values", ErrWrong, literal.Variable())
		}
		c.values.Set(literal)
		c.given.Set(cnf.Literal(literal.Variable()))
		return nil
	}
	count := 0
	for clause := range c.formula.Clauses() {
		if count++; !slices.ContainsFunc(clause, c.holds) {
			return fmt.Errorf("%w: no literal of clause %d is true: %v", ErrWrong, count, clause[:min(len(clause), 20)])
		}
	}
	c.last, c.values, c.models = c.values, nil, c.models+1
	return nil
}

func (c *checker) holds(literal cnf.Literal) bool {
	return c.values.Holds(literal) && c.given.Holds(cnf.Literal(literal.Variable()))
}
