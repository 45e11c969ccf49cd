package sheet

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/racesat/racesat/internal/report/chart"
)

// MostSorted is the most columns in a sortable table.
const MostSorted = 14

// A table sorts without a script. Each row carries its rank in each column, and the radio button in a
// column's head makes that rank the row's order in a flexible box.
func sortingStyle() string {
	var out strings.Builder
	out.WriteString(`.sortable{display:block;width:max-content;min-width:0}.sortable thead{display:block;z-index:1}.sortable tbody{display:flex;flex-direction:column}
.sortable tr{display:flex}.sortable tr>*{flex:none;width:5.5em;overflow-wrap:anywhere}.sortable tr>.name{width:9em;min-width:0}.sortable tr>:first-child{width:min(22em,42vw);min-width:0}
.sortable tbody tr{content-visibility:auto;contain-intrinsic-size:auto 24px}.sortable label{cursor:pointer;display:block}
.sortable:has(.falling:checked) tbody{flex-direction:column-reverse}
`)
	for column := range MostSorted {
		fmt.Fprintf(&out, ".sortable:has(.by-%d:checked) tbody tr{order:var(--r%[1]d)}\n", column)
	}
	return out.String()
}

// Sortable adds a table that the reader can sort by any column.
func (p *Page) Sortable(t *Table, caption string) {
	var out strings.Builder
	out.WriteString(`<table class="sortable"><thead><tr><td class="name"><label><input type="checkbox" class="falling"> reverse the order</label></td></tr><tr>`)
	rows := t.rows[1:]
	ranks := make([]string, len(rows))
	for column, cell := range t.rows[0] {
		fmt.Fprintf(&out, `<th%s><label><input type="radio" name="table-%d" class="by-%d"> %s</label></th>`, t.class(column), p.tables, column, chart.Escape(cell))
		for rank, row := range t.order(column) {
			ranks[row] += fmt.Sprintf("--r%d:%d;", column, rank)
		}
	}
	out.WriteString("</tr></thead><tbody>\n")
	for index, row := range rows {
		fmt.Fprintf(&out, "<tr style=%q>%s</tr>\n", ranks[index], t.cells("td", row))
	}
	p.frame(out.String()+"</tbody></table>\n", caption)
}

// order lists the rows below the head by a column, with what is no number after the numbers.
func (t *Table) order(column int) (rows []int) {
	var numbers []float64
	for index, row := range t.rows[1:] {
		number, err := strconv.ParseFloat(row[column], 64)
		if err != nil || column < t.names {
			number = math.Inf(1)
		}
		rows, numbers = append(rows, index), append(numbers, number)
	}
	slices.SortStableFunc(rows, func(a, b int) int {
		return cmp.Or(cmp.Compare(numbers[a], numbers[b]), cmp.Compare(t.rows[a+1][column], t.rows[b+1][column]))
	})
	return rows
}
