package table

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/racesat/racesat/solvers"
)

// A condition holds if all the comparisons of one of its lists do.
type condition [][]comparison

// A comparison is false while its row is not active.
type comparison struct {
	row      int
	operator string
	values   []float64 // as Row.Number has them
}

func (t *Table) holds(c condition, values map[string]string) bool {
	fails := func(part comparison) bool {
		row := t.Rows[part.row]
		return !t.IsActive(part.row, values) || !part.holds(row.Number(row.Value(values)))
	}
	return slices.ContainsFunc(c, func(all []comparison) bool { return !slices.ContainsFunc(all, fails) })
}

func (c comparison) holds(value float64) bool {
	switch c.operator {
	case "!=":
		return value != c.values[0]
	case "<":
		return value < c.values[0]
	case "<=":
		return value <= c.values[0]
	case ">":
		return value > c.values[0]
	case ">=":
		return value >= c.values[0]
	}
	return slices.Contains(c.values, value)
}

// parseCondition takes comparisons joined by & and |, single or double, of which & binds more tightly.
func (t *Table) parseCondition(text string) (parsed condition, err error) {
	for alternative := range strings.FieldsFuncSeq(text, func(character rune) bool { return character == '|' }) {
		var all []comparison
		for part := range strings.FieldsFuncSeq(alternative, func(character rune) bool { return character == '&' }) {
			next, err := t.parseComparison(strings.TrimSpace(part))
			if err != nil {
				return nil, err
			}
			all = append(all, next)
		}
		parsed = append(parsed, all)
	}
	return parsed, nil
}

func (t *Table) parseComparison(text string) (c comparison, err error) {
	if strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") {
		text = strings.TrimSpace(text[1 : len(text)-1])
	}
	match := regexp.MustCompile(`^([^\s=!<>%()]+)\s*(?:(==?|!=|<=?|>=?)\s*([^\s(){},]+)|(?:\sin|%in%)\s*(?:\{(.+)\}|c\((.+)\)))$`).FindStringSubmatch(text)
	if match == nil {
		return c, fmt.Errorf("%q is no comparison, such as a == b or a in {b, c}; parentheses may not group several", text)
	}
	c.operator = match[2]
	c.row, err = t.find(match[1])
	if err != nil {
		return c, err
	}
	row := t.Rows[c.row]
	for _, value := range splitValues(match[3] + match[4] + match[5]) {
		value = strings.ToLower(value)
		isNumeric := row.Kind == solvers.Integer || row.Kind == solvers.Real
		if _, err := strconv.ParseFloat(value, 64); isNumeric && err != nil || !isNumeric && row.Number(value) < 0 {
			return c, fmt.Errorf("%s has no value %q", row.Name, value)
		}
		c.values = append(c.values, row.Number(value))
	}
	return c, nil
}

func splitValues(text string) (values []string) {
	for value := range strings.SplitSeq(text, ",") {
		values = append(values, strings.Trim(strings.TrimSpace(value), `"'`))
	}
	return values
}
