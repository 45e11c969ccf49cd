package solvers

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/racesat/racesat/internal/text/spelling"
)

// Kind is the type of a parameter.
type Kind uint8

// The kinds of parameter.
const (
	Integer Kind = iota // a whole number from Min to Max
	Real                // a number from Min to Max
	Switch              // true or false
	Choice              // one of Choices
	List                // of strings, written as in JSON and TOML: ["a", "b"]
)

// Parameter is a row of an algorithm's table.
type Parameter struct {
	Name     string
	Kind     Kind
	Min, Max float64
	Choices  []string
	// Default is written as a user would write the value.
	Default string
	Help    string
	// When, if not empty, is the condition under which the parameter has an effect, such as "mode != focused"
	// or "mode in {a, b}". The tuner spends no runs on it otherwise.
	When string
}

// Range describes the values that the parameter takes.
func (p Parameter) Range() string {
	switch p.Kind {
	case Switch:
		return "true or false"
	case Choice:
		return strings.Join(p.Choices, ", ")
	case List:
		return "a list of strings"
	case Integer:
		return fmt.Sprintf("whole, %s to %s", decimal(p.Min), decimal(p.Max))
	default:
		return fmt.Sprintf("%s to %s", decimal(p.Min), decimal(p.Max))
	}
}

func decimal(number float64) string { return strconv.FormatFloat(number, 'f', -1, 64) }

// parse reads a value. A switch or a choice becomes its index.
func (p Parameter) parse(text string) (float64, error) {
	if p.Kind == List {
		if json.Unmarshal([]byte(text), new([]string)) != nil {
			return 0, fmt.Errorf(`%s: %q is not a list of strings, such as ["a", "b"]`, p.Name, text)
		}
		return 0, nil
	}
	if p.Kind == Switch || p.Kind == Choice {
		choices := p.Choices
		if p.Kind == Switch {
			choices = []string{"false", "true"}
		}
		if index := slices.Index(choices, strings.ToLower(text)); index >= 0 {
			return float64(index), nil
		}
		return 0, fmt.Errorf("%s: %w (it takes %s)", p.Name, spelling.Unknown("value", text, choices), p.Range())
	}
	number, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(number) {
		return 0, fmt.Errorf("%s: %q is not a number (it takes %s)", p.Name, text, p.Range())
	}
	nearest := min(max(number, p.Min), p.Max)
	if p.Kind == Integer {
		nearest = math.Round(nearest)
	}
	if nearest != number {
		return 0, fmt.Errorf("%s: %s is out of range (%s); the nearest valid value is %s", p.Name, text, p.Range(), decimal(nearest))
	}
	return number, nil
}

// Settings holds a valid value for each parameter of a table. Asking for a name
// that is not in the table panics.
type Settings struct {
	table []Parameter
	given map[string]string
}

// NewSettings checks values, written as text, against a table. The rest have their defaults.
func NewSettings(table []Parameter, values map[string]string) (Settings, error) {
	known := 0
	for index := range table {
		if text, given := values[table[index].Name]; given {
			if _, err := table[index].parse(text); err != nil {
				return Settings{}, err
			}
			known++
		}
	}
	if known == len(values) {
		return Settings{table, maps.Clone(values)}, nil
	}
	var names []string
	for _, parameter := range table {
		names = append(names, parameter.Name)
	}
	unknown := slices.DeleteFunc(slices.Sorted(maps.Keys(values)), func(name string) bool { return slices.Contains(names, name) })
	return Settings{}, spelling.Unknown("parameter", strings.Join(unknown[:min(1, len(unknown))], ""), names)
}

func (s Settings) lookUp(name string) (parameter *Parameter, text string) {
	index := slices.IndexFunc(s.table, func(parameter Parameter) bool { return parameter.Name == name })
	if index < 0 {
		panic("solvers: no parameter " + name)
	}
	if text, given := s.given[name]; given {
		return &s.table[index], text
	}
	return &s.table[index], s.table[index].Default
}

// List is the value of a List parameter.
func (s Settings) List(name string) (list []string) {
	_, text := s.lookUp(name)
	_ = json.Unmarshal([]byte(text), &list) // NewSettings has checked it
	return list
}

// Real is the value of a Real parameter. Values are only parsed when asked for,
// since most profiles of a set never run: ask once, not in a loop.
func (s Settings) Real(name string) float64 {
	parameter, text := s.lookUp(name)
	value, err := parameter.parse(text)
	if err != nil {
		panic("solvers: a bad default: " + err.Error())
	}
	return value
}

// Integer is the value of an Integer parameter.
func (s Settings) Integer(name string) int { return int(s.Real(name)) }

// Switch is the value of a Switch parameter.
func (s Settings) Switch(name string) bool { return s.Real(name) != 0 }

// Choice is the index of a Choice parameter's value among its Choices.
func (s Settings) Choice(name string) int { return int(s.Real(name)) }
