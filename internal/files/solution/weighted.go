package solution

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/weighted/stated"
)

// CheckWeighted succeeds if the output holds a model, and all that it holds are right and cost
// what it last said before them. A model needs a value for each variable that the problem uses.
func CheckWeighted(problem *stated.Problem, output io.Reader, name string) (Report, error) {
	a := &weightedAnswer{variables: problem.Variables(), bits: problem.Format == stated.WCNF}
	a.judge = func(model, given *cnf.Model) (*big.Int, error) {
		for variable := range problem.Used() {
			if !given.Holds(variable) {
				return nil, fmt.Errorf("variable %d has no value", variable)
			}
		}
		return problem.Cost(model)
	}
	err := a.read(output, a)
	if err == nil {
		err = a.finish()
	}
	switch {
	case err != nil:
	case a.count == 0 && a.broken != nil:
		a.line, err = a.brokenLine, a.broken
	case a.count == 0:
		err = errNoModel
	}
	if err != nil {
		return Report{}, fmt.Errorf("%s:%d: %w%s", name, max(a.line, 1), err, a.skippedAdvice())
	}
	if a.claimsMore() {
		a.leave(fmt.Sprintf("the last cost, %v, which no model follows", a.claimed))
	}
	report := a.report(a.count)
	if problem.Optimises() {
		report.Cost = a.cost
	}
	return report, nil
}

// ReadWeighted returns a solver's last model, if there is one, without checking it. Final says that
// by the solver's word there is no better one, or none at all.
func ReadWeighted(output io.Reader, variables int) (model *cnf.Model, final bool, err error) {
	a := &weightedAnswer{variables: variables, bits: true}
	lines := scanLines(output)
	for err == nil && lines.Scan() {
		err = takeLine(lines.Text(), a)
	}
	if err == nil {
		err = cmp.Or(lines.Err(), a.finish())
	}
	return a.last, a.status == optimumFound && a.last != nil && !a.claimsMore() || a.status == "UNSATISFIABLE" && a.last == nil, err
}

// weightedAnswer follows the output for a weighted problem. A model is a run of v lines.
type weightedAnswer struct {
	reader
	variables int
	bits      bool                                            // whether a lone 1 or 10 is a string of values
	judge     func(model, given *cnf.Model) (*big.Int, error) // nil for a racing solver

	words         []string // of the model being read
	open          bool
	status        string
	claimed, cost *big.Int
	lastClaimed   *big.Int // for the last model
	last          *cnf.Model
	count         int
}

func (a *weightedAnswer) takeLine(kind string, words []string) error {
	switch kind {
	case "v":
		if a.isAnother(words) {
			if err := a.finish(); err != nil {
				return err
			}
		}
		a.words, a.open = append(a.words, words...), true
	case "o":
		// Some solvers give the cost after the model.
		if a.claimed == nil && a.open {
			err := cmp.Or(a.claim(words), a.finish())
			a.claimed = nil
			return err
		}
		return cmp.Or(a.finish(), a.claim(words))
	case "s":
		return a.takeStatus(strings.Join(words, " "))
	default:
		a.skip(kind)
	}
	return nil
}

// isAnother reports whether a line is a whole string of values, and follows one.
func (a *weightedAnswer) isAnother(words []string) bool {
	isWhole := func(words []string) bool {
		return len(words) == 1 && len(words[0]) >= max(a.variables, 2) && strings.Trim(words[0], "01") == ""
	}
	return a.bits && isWhole(a.words) && isWhole(words)
}

// claimsMore reports whether a new cost has come after the last model, which is then not the solver's best.
func (a *weightedAnswer) claimsMore() bool {
	return a.claimed != nil && (a.lastClaimed == nil || a.claimed.Cmp(a.lastClaimed) != 0)
}

func (a *weightedAnswer) claim(words []string) error {
	cost, valid := new(big.Int).SetString(strings.Join(words[:min(1, len(words))], ""), 10)
	if !valid {
		return refuseWord(strings.Join(words, " "), "is not a cost")
	}
	a.claimed = cost
	return nil
}

func (a *weightedAnswer) takeStatus(said string) error {
	a.status = strings.ToUpper(said)
	switch {
	case a.status == optimumFound:
		a.leave("that no model costs less")
	case a.judge != nil && deniesModel(said) && a.status != "UNKNOWN":
		return fmt.Errorf("the output says %.40q, so it holds no model", "s "+said)
	}
	return nil
}

func (a *weightedAnswer) takeObject(text []byte) error {
	var object struct {
		Status string      `json:"status"`
		Model  []int64     `json:"model"`
		Cost   json.Number `json:"cost"`
	}
	if err := json.Unmarshal(text, &object); err != nil {
		return errors.New("not racesat's JSON for a weighted problem, whose model is a list of whole numbers")
	}
	if err := cmp.Or(a.finish(), a.takeStatus(object.Status)); err != nil || object.Model == nil {
		return cmp.Or(err, errNoModel)
	}
	a.claimed, a.open = nil, true
	for _, literal := range object.Model {
		a.words = append(a.words, fmt.Sprintf("%+d", literal))
	}
	if object.Cost != "" {
		return cmp.Or(a.claim([]string{object.Cost.String()}), a.finish())
	}
	return a.finish()
}

// finish checks the model that has been read, if there is one.
func (a *weightedAnswer) finish() error {
	if !a.open {
		return nil
	}
	model, given, err := a.parse()
	a.words, a.open, a.last, a.lastClaimed = nil, false, model, a.claimed
	a.count++
	if err != nil || a.judge == nil {
		return err
	}
	a.cost, err = a.judge(model, given)
	switch {
	case err != nil:
		return fmt.Errorf("%w: %w", ErrWrong, err)
	case a.claimed != nil && a.claimed.Cmp(a.cost) != 0:
		return wrongClaim(fmt.Sprintf("the model costs %v, not %v", a.cost, a.claimed))
	}
	return nil
}

// parse takes a value for each variable in turn, as in 0110, or literals, as in 1 -2 0 or x1 -x2.
func (a *weightedAnswer) parse() (model, given *cnf.Model, err error) {
	model, given = cnf.NewModel(a.variables), &cnf.Model{}
	set := func(literal cnf.Literal) {
		model.Set(literal)
		given.Set(cnf.Literal(literal.Variable()))
	}
	hasOther := func(word string) bool { return strings.Trim(word, "01") != "" }
	if text := strings.Join(a.words, ""); a.bits && !slices.ContainsFunc(a.words, hasOther) {
		for index := range min(len(text), a.variables) {
			set(cnf.Literal(index+1) * (2*cnf.Literal(text[index]-'0') - 1))
		}
		return model, given, nil
	}
	for _, word := range a.words {
		unsigned := strings.TrimLeft(word, "-~+")
		variable, err := strconv.ParseUint(strings.TrimLeft(unsigned, "xvX"), 10, 31)
		literal := cnf.Literal(variable)
		if word[0] == '-' || word[0] == '~' {
			literal = -literal
		}
		switch {
		case err != nil || len(word) > len(unsigned)+1:
			return nil, nil, refuseWord(word, "is not a literal")
		case literal == 0:
		case given.Holds(cnf.Literal(variable)) && !model.Holds(literal):
			return nil, nil, fmt.Errorf("%w: variable %d has both values", ErrWrong, variable)
		default:
			set(literal)
		}
	}
	return model, given, nil
}
