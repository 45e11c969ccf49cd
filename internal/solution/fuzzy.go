package solution

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"strings"

	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/internal/dag"
	"github.com/racesat/racesat/internal/input"
	"github.com/racesat/racesat/internal/numeral"
	"github.com/racesat/racesat/internal/rational"
)

// Decimal writes a degree exactly: as 0.75 if the decimal is finite and has fewer
// than 15 significant digits, and else as 1/3.
func Decimal(degree *big.Rat) string { return numeral.Format(rational.FromBig(degree)) }

// CheckFuzzy checks the model in an output of v lines or JSON. For an optimisation,
// the model must also reach exactly the degree that the output last claims.
func CheckFuzzy(problem *fuzzy.Problem, output io.Reader, name string) error {
	text, err := input.Text(output)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	answer := fuzzyAnswer{model: fuzzy.Model{}}
	reader := bufio.NewReader(text)
	if first, _ := reader.Peek(1); string(first) == "{" {
		err = answer.readJSON(reader)
	} else {
		err = answer.readLines(reader)
	}
	if err = errors.Join(err, text.Close()); err != nil {
		return fmt.Errorf("%s:%d: %w", name, max(answer.line, 1), err)
	}
	if err := answer.check(problem); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

type fuzzyAnswer struct {
	status string
	model  fuzzy.Model
	degree *big.Rat // the last one claimed
	line   int
}

func (a *fuzzyAnswer) readJSON(reader io.Reader) (err error) {
	var object struct {
		Status string            `json:"status"`
		Model  map[string]string `json:"model"`
		Degree string            `json:"degree"`
	}
	if err := json.NewDecoder(reader).Decode(&object); err != nil {
		return fmt.Errorf("not racesat's JSON for a fuzzy problem: %w", err)
	}
	a.status = object.Status
	for name, value := range object.Model {
		if err := a.take(name, value); err != nil {
			return err
		}
	}
	if object.Degree != "" {
		a.degree, err = parseDegree(object.Degree)
	}
	return err
}

func (a *fuzzyAnswer) readLines(reader io.Reader) error {
	lines := bufio.NewScanner(reader)
	lines.Buffer(nil, math.MaxInt32)
	lines.Split(splitLines)
	for lines.Scan() {
		a.line++
		if words := strings.Fields(lines.Text()); len(words) > 0 {
			if err := a.readLine(strings.ToLower(words[0]), words[1:]); err != nil {
				return err
			}
		}
	}
	return lines.Err()
}

func (a *fuzzyAnswer) readLine(kind string, words []string) (err error) {
	switch kind {
	case "s":
		a.status = strings.Join(words, " ")
	case "o":
		a.degree, err = parseDegree(strings.Join(words, " "))
	case "v":
		for _, word := range words {
			at := strings.LastIndexByte(word, '=')
			if at <= 0 {
				return fmt.Errorf("%.40q is not NAME=DEGREE", word)
			}
			if err := a.take(word[:at], word[at+1:]); err != nil {
				return err
			}
		}
	}
	return err
}

func (a *fuzzyAnswer) take(name, text string) error {
	value, err := parseDegree(text)
	if err != nil {
		return err
	}
	if earlier := a.model[name]; earlier != nil && earlier.Cmp(value) != 0 {
		return fmt.Errorf("%w: the variable %s has two degrees", ErrWrong, name)
	}
	a.model[name] = value
	return nil
}

func parseDegree(text string) (*big.Rat, error) {
	const longest = 160_000 // a fraction of the longest parts that can be evaluated
	if len(text) > longest {
		return nil, fmt.Errorf("a degree is longer than the limit of %d characters", longest)
	}
	value, err := numeral.Parse(text)
	if err != nil {
		return nil, fmt.Errorf("%.40q is not a degree: %w", text, err)
	}
	return value.Big(), nil
}

func (a *fuzzyAnswer) check(problem *fuzzy.Problem) error {
	graph := (*dag.Box)(problem).Graph()
	switch strings.ToUpper(a.status) {
	case "", "SATISFIABLE", "OPTIMUM FOUND", "INVALID":
	default:
		return fmt.Errorf("the output says %.40q, so it holds no model", a.status)
	}
	if len(a.model) == 0 && (a.status == "" || len(graph.Names) > 0) {
		return errors.New("the output holds no model")
	}
	if err := problem.Check(a.model); errors.Is(err, dag.ErrTooPrecise) {
		return fmt.Errorf("the model cannot be checked: %w", err)
	} else if err != nil {
		return fmt.Errorf("%w: %w", ErrWrong, err)
	}
	if graph.Goal != dag.Maximize && graph.Goal != dag.Minimize {
		return nil
	}
	values, _, _ := graph.Values(a.model) // Check found them whole
	degrees, err := graph.Evaluate(values)
	if err != nil {
		return err
	}
	switch reached := degrees.Of(graph.Target.Formula).Big(); {
	case a.degree == nil:
		return fmt.Errorf("%w: the goal has degree %s, but the output claims none", ErrWrong, Decimal(reached))
	case a.degree.Cmp(reached) != 0:
		return fmt.Errorf("%w: the goal has degree %s, but the output claims %s", ErrWrong, Decimal(reached), Decimal(a.degree))
	}
	return nil
}
