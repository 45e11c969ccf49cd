package solution

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/files/aiger"
)

// Check succeeds if the output holds a model, and all that it holds are right.
// A model may leave variables out, but then no clause can count on them.
func Check(formula *cnf.Formula, output io.Reader, name string) (Report, error) {
	return checkBoolean(byClauses(formula), output, name)
}

// CheckCircuit is Check for models of a circuit's inputs.
func CheckCircuit(circuit *aiger.Circuit, output io.Reader, name string) (Report, error) {
	return checkBoolean(func(holds func(cnf.Literal) bool) error {
		_, err := circuit.Check(holds)
		return err
	}, output, name)
}

func checkBoolean(by judge, output io.Reader, name string) (Report, error) {
	c := booleanAnswer{models: newModels(by), bare: &bareModels{models: newModels(by)}}
	err := c.read(output, &c)
	if err == nil {
		err = c.finish()
	}
	switch {
	case err != nil:
	case c.broken != nil && !c.lined:
		c.line, err = c.brokenLine, c.broken
	case c.count == 0 && c.bare.isAnswer():
		err = cmp.Or(c.bare.fault, c.bare.finish())
		c.count, c.line, c.skipped = c.bare.count, c.bare.line, 0
	case c.count == 0:
		err = fmt.Errorf("%w; %s", errNoModel, proofAdvice)
	}
	if err != nil {
		return Report{}, fmt.Errorf("%s:%d: %w%s", name, max(c.line, 1), err, c.skippedAdvice())
	}
	return c.report(c.count), nil
}

// Read returns the answer in a solver's lines, if there is one, without checking it.
func Read(output io.Reader) (model *cnf.Model, refuted bool, err error) {
	c := booleanAnswer{models: newModels(byClauses(&cnf.Formula{}))}
	lines := scanLines(output)
	for err == nil && lines.Scan() {
		err = takeLine(lines.Text(), &c)
	}
	if err == nil {
		err = cmp.Or(lines.Err(), c.finish())
	}
	switch {
	case c.status == "unsatisfiable" && c.last == nil && c.values == nil:
		return nil, true, nil
	case c.status == "unknown":
		return nil, false, nil
	}
	return c.last, false, err
}

const (
	proofAdvice = "a refutation is checked with --proof"
	noMore      = "that there are no more models"
)

// booleanAnswer follows the output for a Boolean formula.
type booleanAnswer struct {
	reader
	models
	bare     *bareModels // nil for a racing solver, of whose lines only the competition's count
	status   string      // of an s line that promises no model
	afterSAT bool        // whether literals stand without a v, as in MiniSat's file
	lined    bool        // whether any model came in lines
}

func (c *booleanAnswer) takeObject(text []byte) error {
	var object struct {
		Status    string    `json:"status"`
		Model     []int64   `json:"model"`
		Models    [][]int64 `json:"models"`
		Count     *int64    `json:"model_count"`
		Exhausted bool      `json:"exhausted"`
	}
	if err := json.Unmarshal(text, &object); err != nil {
		return errors.New("not racesat's JSON for a Boolean formula, whose model is a list of whole numbers")
	}
	if err := c.finish(); err != nil {
		return err
	}
	switch {
	case len(object.Models) == 0 && object.Model == nil:
		return fmt.Errorf("%w; %s", errNoModel, proofAdvice)
	case deniesModel(object.Status):
		return wrongClaim(fmt.Sprintf("the status is %q, beside a model", object.Status))
	case object.Exhausted:
		c.leave(noMore)
	}
	start := len(c.listed.models)
	if object.Model != nil {
		if err := c.takeWhole(object.Model); err != nil {
			return fmt.Errorf(`%w (in the field "model")`, err)
		}
	}
	if object.Model != nil && len(object.Models) > 0 {
		// It is one of the list, and is not counted again.
		c.count, c.listed.models = c.count-1, c.listed.models[:start]
	}
	for _, model := range object.Models {
		if err := c.takeWhole(model); err != nil {
			return err
		}
	}
	if object.Count != nil {
		return c.listed.confirm(start, *object.Count)
	}
	return nil
}

func (c *booleanAnswer) takeLine(kind string, words []string) error {
	switch {
	case kind == "v":
	case kind == "s":
		return c.takeStatus(words)
	case kind == "sat" && len(words) == 0:
		c.afterSAT = true
		return c.finish()
	case c.bare != nil && len(words) == 0 && deniesModel(kind):
		return fmt.Errorf("the output says %q, so it holds no model; %s", strings.ToUpper(kind), proofAdvice)
	case c.afterSAT && kind[0] != 'c':
		words = slices.Insert(words, 0, kind)
	default:
		c.skip(kind)
		if c.bare != nil {
			c.bare.takeLine(c.line, kind, words)
		}
		return nil
	}
	c.lined = true
	return c.takeWords(words)
}

func (c *booleanAnswer) takeStatus(words []string) error {
	said := strings.Join(words, " ")
	status := strings.ToLower(said)
	if status == "satisfiable" {
		return c.finish()
	}
	// PicoSAT ends a listing so.
	number, counts := strings.CutPrefix(status, "solutions ")
	if claimed, err := strconv.ParseInt(number, 10, 64); counts && err == nil && claimed > 0 {
		c.leave(noMore)
		return cmp.Or(c.finish(), c.listed.confirm(0, claimed))
	}
	c.status = status
	return fmt.Errorf("the output says %.40q, so it holds no model; %s", "s "+said, proofAdvice)
}

// bareModels reads lines of literals alone. A log may have such lines too, so they are
// the answer only if the output turns out to have no other, and a fault waits until then.
type bareModels struct {
	models
	line    int // the latest, or that of the fault
	fault   error
	closed  bool // whether the latest line ended with 0
	clauses bool // whether the lines are those of a formula or a proof
}

func (b *bareModels) takeLine(line int, kind string, words []string) {
	if _, err := strconv.ParseInt(kind, 10, 64); err != nil {
		b.clauses = b.clauses || kind == "p" || kind == "d"
		return
	}
	words = slices.Insert(words, 0, kind)
	b.clauses = b.clauses || b.closed && kind == "0"
	b.closed = words[len(words)-1] == "0"
	if b.fault == nil {
		b.line, b.fault = line, b.takeWords(words)
	}
}

func (b *bareModels) isAnswer() bool { return b.line > 0 && !b.clauses }
