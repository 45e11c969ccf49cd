package solution

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/big"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/text/numeral"
)

const optimumFound, invalid = "OPTIMUM FOUND", "INVALID"

// Decimal writes a degree exactly: as 0.75 if the decimal is finite and has fewer
// than 15 significant digits, and else as 1/3.
func Decimal(degree *big.Rat) string { return numeral.Format(rational.FromBig(degree)) }

// CheckFuzzy checks the model in an output's v lines, and that of each JSON object. For an
// optimisation, a model must also reach exactly the degree that is last claimed for it.
func CheckFuzzy(problem *fuzzy.Problem, output io.Reader, name string) (Report, error) {
	o := fuzzyOutput{problem: problem, lines: fuzzyAnswer{model: fuzzy.Model{}}}
	err := o.read(output, &o)
	if err == nil && o.broken != nil && len(o.lines.model) == 0 {
		o.line, err = o.brokenLine, o.broken
	}
	if err != nil {
		return Report{}, fmt.Errorf("%s:%d: %w", name, max(o.line, 1), err)
	}
	if o.models == 0 || len(o.lines.model) > 0 || o.lines.status != "" || len(o.lines.degrees) > 0 {
		if err := o.check(&o.lines); err != nil {
			return Report{}, fmt.Errorf("%s: %w%s", name, err, o.skippedAdvice())
		}
	}
	return o.report(o.models), nil
}

// fuzzyOutput follows the output for a fuzzy problem.
type fuzzyOutput struct {
	reader
	problem *fuzzy.Problem
	lines   fuzzyAnswer
	models  int
}

type fuzzyAnswer struct {
	status  string // in capitals
	model   fuzzy.Model
	degrees []*big.Rat // claimed for the goal, the model's last
	limit   *big.Rat   // an optimum that is claimed not to be attained
}

func (o *fuzzyOutput) takeObject(text []byte) error {
	answer := fuzzyAnswer{model: fuzzy.Model{}}
	if err := answer.readObject(text); err != nil {
		return err
	}
	return o.check(&answer)
}

func (a *fuzzyAnswer) readObject(text []byte) error {
	foreign := errors.New(`not racesat's JSON for a fuzzy problem, whose degrees are strings, as in "model": {"x": "0.5"}`)
	object := struct {
		Status string            `json:"status"`
		Model  json.RawMessage   `json:"model"`
		Models []json.RawMessage `json:"models"`
		Degree string            `json:"degree"`
		Limit  string            `json:"limit"`
	}{Model: json.RawMessage("null")}
	if err := json.Unmarshal(text, &object); err != nil {
		return foreign
	}
	pairs, err := membersOf(object.Model)
	if err != nil || len(object.Models) > 0 {
		return foreign
	}
	for _, pair := range pairs {
		var degree string
		if err := json.Unmarshal(pair.value, &degree); err != nil {
			return foreign
		}
		if err := a.take(pair.name, degree); err != nil {
			return err
		}
	}
	if object.Degree != "" {
		err = a.takeDegree(object.Degree)
	}
	if object.Limit != "" && err == nil {
		a.limit, err = parseDegree(object.Limit)
	}
	return cmp.Or(err, a.takeStatus(fields(object.Status)))
}

func (a *fuzzyAnswer) takeStatus(words []string) error {
	said := strings.Join(words, " ")
	switch status := strings.ToUpper(said); status {
	case "", "SATISFIABLE":
		a.status = cmp.Or(a.status, status)
	case optimumFound, invalid:
		a.status = status
	default:
		return fmt.Errorf("the output says %.40q, so it holds no model", said)
	}
	return nil
}

func (a *fuzzyAnswer) takeDegree(text string) error {
	degree, err := parseDegree(text)
	a.degrees = append(a.degrees, degree)
	return err
}

func (o *fuzzyOutput) takeLine(kind string, words []string) error {
	switch kind {
	case "s":
		return o.lines.takeStatus(words)
	case "o":
		return o.lines.takeDegree(strings.Join(words, " "))
	case "v":
		for _, word := range words {
			at := strings.LastIndexByte(word, '=')
			if at <= 0 {
				return refuseWord(word, "is not NAME=DEGREE, without spaces")
			}
			if err := o.lines.take(word[:at], word[at+1:]); err != nil {
				return err
			}
		}
	default:
		o.skip(kind)
	}
	return nil
}

func (a *fuzzyAnswer) take(name, text string) error {
	if strings.ContainsRune(name, utf8.RuneError) {
		return refuseWord(name, "is not a name")
	}
	name = norm.NFC.String(name) // as the problem's names are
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
	if strings.Contains(strings.Trim(text, ","), ",") {
		return nil, refuseWord(text, "is not a degree: a decimal is written with a point, not a comma")
	}
	value, err := numeral.Parse(text)
	if err != nil {
		return nil, refuseWord(text, "is not a degree: "+err.Error())
	}
	return value.Big(), nil
}

func (o *fuzzyOutput) check(a *fuzzyAnswer) error {
	problem, graph := o.problem, (*dag.Box)(o.problem).Graph()
	if len(a.model) == 0 && (a.status == "" || len(graph.Names) > 0) {
		return errNoModel
	}
	if err := problem.Check(a.model); errors.Is(err, dag.ErrTooPrecise) {
		return fmt.Errorf("the model cannot be checked: %w", err)
	} else if err != nil {
		return fmt.Errorf("%w: %w%s", ErrWrong, err, a.strangerAdvice(graph))
	}
	o.models++
	if a.status == invalid && graph.Goal != dag.Prove {
		return wrongClaim("the output says INVALID, but the problem has nothing to prove")
	}
	claimsOptimum := a.status == optimumFound || a.limit != nil
	if graph.Goal != dag.Maximize && graph.Goal != dag.Minimize {
		if claimsOptimum || len(a.degrees) > 0 {
			return wrongClaim("the output speaks of a goal's degree, but the problem has nothing to maximize or minimize")
		}
		return nil
	}
	if claimsOptimum {
		o.leave("that the optimum is no better than claimed")
	}
	return a.checkGoal(graph)
}

func (a *fuzzyAnswer) checkGoal(graph *dag.Graph) error {
	values, _, _ := graph.Values(a.model) // Check found them whole
	degrees, err := graph.Evaluate(values)
	if err != nil {
		return err
	}
	reached := graph.Scale.Of(degrees.Of(graph.Target.Formula)).Big()
	if len(a.degrees) == 0 {
		return fmt.Errorf("%w: the goal has degree %s, but the output claims none", ErrWrong, Decimal(reached))
	}
	better := 1
	if graph.Goal == dag.Minimize {
		better = -1
	}
	for index, claimed := range slices.Backward(a.degrees) {
		if order := claimed.Cmp(reached); order == better || order != 0 && index == len(a.degrees)-1 {
			return fmt.Errorf("%w: the goal has degree %s, but the output claims %s", ErrWrong, Decimal(reached), Decimal(claimed))
		}
	}
	if a.limit != nil && (a.limit.Cmp(reached) != better || a.status == optimumFound) {
		return wrongClaim(fmt.Sprintf("the limit %s, which no model is to attain, contradicts the model's degree %s or the status", Decimal(a.limit), Decimal(reached)))
	}
	return nil
}

// strangerAdvice points to a name that may be a missing variable in another letter case or code page.
func (a *fuzzyAnswer) strangerAdvice(graph *dag.Graph) string {
	strangers := maps.Clone(a.model)
	for _, name := range graph.Names {
		delete(strangers, name)
	}
	if len(strangers) == 0 || len(a.model)-len(strangers) == len(graph.Names) {
		return ""
	}
	return fmt.Sprintf("; the output names %.40q, which the problem does not", slices.Min(slices.Collect(maps.Keys(strangers))))
}
