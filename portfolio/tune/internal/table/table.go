// Package table holds the parameters that a tuning may change, with the conditions between them.
//
// A built-in solver's come from its Algorithm. An outside program's come from a file in irace's
// format (López-Ibáñez and others), or in either of the PCS formats of SMAC (Hutter and Ramage).
package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/racesat/racesat/solvers"
)

// Table is parameters by their order. Values are by name, and one that is missing has its default.
type Table struct {
	Rows      []Row
	forbidden []condition
}

// Row is a parameter. Its Choices are in lower case.
type Row struct {
	solvers.Parameter
	// Logarithmic says that the value's ratio matters, and not its difference.
	Logarithmic bool

	conditions []condition // that must all hold
	spellings  []string    // of the Choices
	pattern    string      // of its flag
}

// Of is the Table of a solver's own parameters.
func Of(algorithm solvers.Algorithm) (*Table, error) {
	t := &Table{}
	for _, parameter := range algorithm.Parameters {
		t.Rows = append(t.Rows, Row{Parameter: parameter})
	}
	for _, parameter := range algorithm.Parameters {
		if err := t.restrict(parameter.Name, parameter.When); err != nil {
			return nil, fmt.Errorf("the solver %s: the condition of %s: %w", algorithm.Name, parameter.Name, err)
		}
	}
	return t, nil
}

func (t *Table) find(name string) (row int, err error) {
	row = slices.IndexFunc(t.Rows, func(r Row) bool { return r.Name == name })
	if row < 0 {
		err = fmt.Errorf("there is no parameter %q", name)
	}
	return row, err
}

// restrict adds a condition, unless that is empty.
func (t *Table) restrict(name, text string) error {
	row, err := t.find(name)
	if err != nil || strings.TrimSpace(text) == "" {
		return err
	}
	parsed, err := t.parseCondition(text)
	if err == nil && t.leadsTo(parsed, row) {
		err = fmt.Errorf("%s would depend on itself", name)
	}
	t.Rows[row].conditions = append(t.Rows[row].conditions, parsed)
	return err
}

func (t *Table) leadsTo(c condition, row int) bool {
	return slices.ContainsFunc(slices.Concat(c...), func(part comparison) bool {
		return part.row == row || slices.ContainsFunc(t.Rows[part.row].conditions, func(next condition) bool { return t.leadsTo(next, row) })
	})
}

// Value is the row's in the values.
func (r Row) Value(values map[string]string) string {
	if text, given := values[r.Name]; given {
		return text
	}
	return r.Default
}

// IsActive reports whether a row has an effect beside those values.
func (t *Table) IsActive(row int, values map[string]string) bool {
	return !slices.ContainsFunc(t.Rows[row].conditions, func(c condition) bool { return !t.holds(c, values) })
}

// Forbids reports whether the values are of a combination that must not be run.
func (t *Table) Forbids(values map[string]string) bool {
	return slices.ContainsFunc(t.forbidden, func(c condition) bool { return t.holds(c, values) })
}

// Flags is the active values, as words of a command.
func (t *Table) Flags(values map[string]string) (words []string) {
	for index, row := range t.Rows {
		if !t.IsActive(index, values) {
			continue
		}
		value := row.Value(values)
		if choice := slices.Index(row.Choices, value); choice >= 0 {
			value = row.spellings[choice]
		}
		for word := range strings.FieldsSeq(row.pattern) {
			if word := strings.NewReplacer("{name}", row.Name, "{value}", value).Replace(word); word != "" {
				words = append(words, word)
			}
		}
	}
	return words
}

// Move is a number that is a step away, as a share of the row's range.
func (r Row) Move(value, step float64) float64 {
	if r.Logarithmic {
		return value * math.Pow(r.Max/r.Min, step)
	}
	return value + step*(r.Max-r.Min)
}

// Number places a value on a line: a choice by its index.
func (r Row) Number(text string) float64 {
	switch r.Kind {
	case solvers.Choice:
		return float64(slices.Index(r.Choices, text))
	case solvers.Switch:
		return float64(slices.Index([]string{"false", "true"}, text))
	}
	number, _ := strconv.ParseFloat(text, 64) // it has been checked against the table
	return number
}
