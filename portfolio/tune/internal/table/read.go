package table

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/racesat/racesat/solvers"
)

// A reader takes conditions last, as one may name a parameter below it.
type reader struct {
	Table
	pattern, section string
	line             int
	later            []laterLine
	compiled         map[string]*regexp.Regexp // on first use, and not when the program starts
}

// laterLine has no name if it forbids its condition.
type laterLine struct {
	line            int
	name, condition string
}

// Read tells the formats apart line by line. The pattern gives a PCS parameter its flag.
func Read(name, text, pattern string) (*Table, error) {
	r := &reader{pattern: pattern, compiled: map[string]*regexp.Regexp{}}
	for line := range strings.Lines(text) {
		r.line++
		line, _, _ = strings.Cut(line, "#")
		if err := r.take(strings.Join(strings.Fields(line), " ")); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, r.line, err)
		}
	}
	for _, later := range r.later {
		if err := r.takeLater(later); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, later.line, err)
		}
	}
	switch {
	case len(r.Rows) == 0:
		return nil, fmt.Errorf("%s has no parameters", name)
	case r.Forbids(nil):
		return nil, fmt.Errorf("%s forbids the values to start from: the defaults, or else the first choices and the middles of the ranges", name)
	}
	return &r.Table, nil
}

func (r *reader) takeLater(later laterLine) error {
	if later.name != "" {
		return r.restrict(later.name, later.condition)
	}
	forbidden, err := r.parseCondition(later.condition)
	r.forbidden = append(r.forbidden, forbidden)
	return err
}

func (r *reader) take(line string) error {
	match := func(pattern string) []string {
		if r.compiled[pattern] == nil {
			r.compiled[pattern] = regexp.MustCompile(pattern)
		}
		return r.compiled[pattern].FindStringSubmatch(line)
	}
	irace := match(`^(\S+)\s+"([^"]*)"\s+([irco])(\s*,\s*log)?\s*\(([^)]*)\)\s*(?:\|(.*))?$`)
	choice := match(`^([^\s{|]+)\s*(?:categorical|ordinal)?\s*\{([^}]*)\}\s*\[([^\]]*)\]$`)
	number := match(`^([^\s\[|]+)\s*(integer|real)?\s*\[([^\]]*)\]\s*\[([^\]]*)\]\s*(log|i?l?|li)$`)
	child := match(`^([^\s|]+)\s*\|(.+)$`)
	switch {
	case line == "[forbidden]" || line == "[global]":
		r.section = line
	case line == "" || r.section == "[global]" || match(`^(?i)(conditionals|forbidden):$`) != nil:
	case r.section == "[forbidden]":
		r.later = append(r.later, laterLine{r.line, "", line})
	case strings.HasPrefix(line, "{") && strings.HasSuffix(line, "}"):
		r.later = append(r.later, laterLine{r.line, "", strings.ReplaceAll(line[1:len(line)-1], ",", "&")})
	case irace != nil:
		r.later = append(r.later, laterLine{r.line, irace[1], irace[6]})
		kind := map[string]solvers.Kind{"i": solvers.Integer, "r": solvers.Real, "c": solvers.Choice, "o": solvers.Choice}[irace[3]]
		return r.add(Row{Parameter: solvers.Parameter{Name: irace[1], Kind: kind}, Logarithmic: irace[4] != "", pattern: irace[2] + "{value}"}, irace[5])
	case choice != nil:
		return r.add(Row{Parameter: solvers.Parameter{Name: choice[1], Kind: solvers.Choice, Default: splitValues(choice[3])[0]}, pattern: r.pattern}, choice[2])
	case number != nil:
		row := Row{Parameter: solvers.Parameter{Name: number[1], Kind: solvers.Real, Default: strings.TrimSpace(number[4])}, Logarithmic: strings.Contains(number[5], "l"), pattern: r.pattern}
		if number[2] == "integer" || strings.Contains(number[5], "i") {
			row.Kind = solvers.Integer
		}
		return r.add(row, number[3])
	case child != nil:
		r.later = append(r.later, laterLine{r.line, child[1], child[2]})
	default:
		return errors.New(`this is no parameter or condition; write name {a, b} [a], name [1, 9] [5]i, or name "--flag=" i (1, 9)`)
	}
	return nil
}

func (r *reader) add(row Row, domain string) (err error) {
	if _, missing := r.find(row.Name); missing == nil {
		return fmt.Errorf("%s comes twice", row.Name)
	}
	if row.Kind == solvers.Choice {
		err = row.setChoices(splitValues(domain))
	} else {
		err = row.setRange(splitValues(domain))
	}
	if err == nil {
		_, err = solvers.NewSettings([]solvers.Parameter{row.Parameter}, map[string]string{row.Name: row.Default})
	}
	r.Rows = append(r.Rows, row)
	return err
}

func (r *Row) setChoices(values []string) error {
	r.spellings, r.Default = values, strings.ToLower(cmp.Or(r.Default, values[0]))
	for _, value := range values {
		if slices.Contains(r.Choices, strings.ToLower(value)) {
			return fmt.Errorf("%s has the choice %q twice, in one case or another", r.Name, value)
		}
		r.Choices = append(r.Choices, strings.ToLower(value))
	}
	return nil
}

func (r *Row) setRange(ends []string) error {
	var low, high error
	r.Min, low = strconv.ParseFloat(ends[0], 64)
	r.Max, high = strconv.ParseFloat(ends[len(ends)-1], 64)
	switch {
	case len(ends) != 2 || low != nil || high != nil || !(r.Min <= r.Max) || math.IsInf(r.Max-r.Min, 0):
		return fmt.Errorf("the range of %s must be two numbers, the lower first", r.Name)
	case r.Logarithmic && r.Min <= 0:
		return fmt.Errorf("the range of %s is logarithmic, and so must be above zero", r.Name)
	}
	middle := r.Move(r.Min, 0.5)
	if r.Kind == solvers.Integer {
		middle = math.Round(middle)
	}
	r.Default = cmp.Or(r.Default, strconv.FormatFloat(middle, 'f', -1, 64))
	return nil
}
