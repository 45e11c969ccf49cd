package sheet

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/racesat/racesat/internal/report/chart"
)

// Table is rows of text below a head.
type Table struct {
	names int
	rows  [][]string
}

// NewTable makes one whose first so many columns are names, and the rest numbers.
func NewTable(names int, head ...string) *Table { return &Table{names, [][]string{head}} }

// Add appends a row.
func (t *Table) Add(cells ...string) { t.rows = append(t.rows, cells) }

// Within is the upper left part, with at most so many rows below the head and so many columns.
func (t *Table) Within(rows, columns int) (part *Table, whole bool) {
	part = &Table{names: t.names}
	for _, row := range t.rows[:min(len(t.rows), 1+rows)] {
		part.Add(row[:min(len(row), columns)]...)
	}
	return part, len(t.rows) <= 1+rows && len(t.rows[0]) <= columns
}

// DropAbsent removes the columns of numbers that have none.
func (t *Table) DropAbsent() {
	for column := len(t.rows[0]) - 1; column >= t.names; column-- {
		if !slices.ContainsFunc(t.rows[1:], func(row []string) bool { return row[column] != Absent }) {
			for index, row := range t.rows {
				t.rows[index] = slices.Delete(row, column, column+1)
			}
		}
	}
}

// Text is for a terminal.
func (t *Table) Text() string {
	widths := make([]int, len(t.rows[0]))
	for _, row := range t.rows {
		for column, cell := range row {
			widths[column] = max(widths[column], utf8.RuneCountInString(cell))
		}
	}
	var out strings.Builder
	for _, row := range t.rows {
		var cells []string
		for column, cell := range row {
			width := widths[column]
			if column < t.names {
				width = -width
			}
			cells = append(cells, fmt.Sprintf("%*s", width, chart.Plain(cell)))
		}
		out.WriteString(strings.Join(cells, "  ") + "\n")
	}
	return out.String()
}

func (t *Table) html() string {
	var out strings.Builder
	out.WriteString("<table><thead><tr>" + t.cells("th", t.rows[0]) + "</tr></thead><tbody>\n")
	for _, row := range t.rows[1:] {
		out.WriteString("<tr>" + t.cells("td", row) + "</tr>\n")
	}
	return out.String() + "</tbody></table>\n"
}

func (t *Table) cells(tag string, row []string) string {
	var out strings.Builder
	for column, cell := range row {
		fmt.Fprintf(&out, "<%s%s>%s</%[1]s>", tag, t.class(column), chart.Escape(cell))
	}
	return out.String()
}

func (t *Table) class(column int) string {
	if column < t.names {
		return ` class="name"`
	}
	return ""
}
