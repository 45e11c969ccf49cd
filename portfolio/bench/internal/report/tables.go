package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/racesat/racesat/portfolio/bench/internal/chart"
	"github.com/racesat/racesat/portfolio/bench/internal/study"
)

const absent = "-"

// A table's first row is its head. The first so many columns are names, the rest numbers.
type table struct {
	names int
	rows  [][]string
}

// Table is the standings as text, with the grid's effects.
func Table(s study.Study) string {
	var blocks []string
	for _, part := range s.Parts() {
		blocks = append(blocks, heading(part)+"\n"+standingsTable(part).text())
		if effects := part.Effects(); len(effects) > 0 {
			blocks = append(blocks, effectsTable(effects).text())
		}
	}
	unsearched := 0
	for _, run := range s.Runs {
		if run.Winner == "preprocess" {
			unsearched++
		}
	}
	if unsearched > 0 && !s.NoPreprocess {
		blocks = append(blocks, fmt.Sprintf("Preprocessing alone decided %s; --no-preprocess makes the solvers search.\n", counted(unsearched, "run")))
	}
	return strings.Join(blocks, "\n")
}

func heading(part study.Part) string {
	nouns := map[string]string{study.Boolean: "Boolean formula", study.Weighted: "weighted problem", study.Fuzzy: "fuzzy problem"}
	return counted(len(part.Hardest), nouns[part.Kind])
}

func standingsTable(part study.Part) table {
	t := table{1, [][]string{{"contender", "solved", "success", "PAR-2 (s)", "evaluations", "alone", "marginal (s)"}}}
	if part.Kind == study.Weighted {
		t.rows[0] = append(t.rows[0], "score")
	}
	add := func(s study.Standing, evaluations, alone, marginal string) {
		t.rows = append(t.rows, []string{
			s.Name, fmt.Sprintf("%d/%d", s.Solved, len(s.Runs)), fmt.Sprintf("%.2f%%", 100*float64(s.Solved)/float64(len(s.Runs))),
			number(s.PAR2), evaluations, alone, marginal, fmt.Sprintf("%.4f", s.Score),
		}[:len(t.rows[0])])
	}
	for _, s := range part.Standings {
		evaluations := absent
		if s.Evaluations > 0 {
			evaluations = grouped(s.Evaluations)
		}
		if len(part.Standings) == 1 {
			add(s, evaluations, absent, absent)
			return t
		}
		add(s, evaluations, strconv.Itoa(s.Alone), number(s.Marginal))
	}
	add(part.VirtualBest, absent, absent, absent)
	return t
}

func effectsTable(effects []study.Effect) table {
	t := table{3, [][]string{{"parameter", "contender", "value", "geometric mean (s)"}}}
	for _, effect := range effects {
		for row, base := range effect.Bases {
			for column, value := range effect.Values {
				t.rows = append(t.rows, []string{effect.Parameter, base, value, number(effect.Means[row][column])})
			}
		}
	}
	return t
}

// testsTable leaves out the first column if the caption names its one contender.
func testsTable(comparisons []study.Comparison, named bool) table {
	t := table{2, [][]string{{"A", "B", "A faster", "tied", "B faster", "B / A", "W", "p", "Holm p"}}}
	for _, c := range comparisons {
		t.rows = append(t.rows, []string{
			c.First, c.Second, strconv.Itoa(c.Above), strconv.Itoa(len(c.Pairs) - c.Above - c.Below), strconv.Itoa(c.Below),
			number(c.Ratio), strconv.FormatFloat(c.W, 'f', -1, 64), pValue(c.P), pValue(c.Adjusted),
		})
	}
	if named {
		for index, row := range t.rows {
			t.names, t.rows[index] = 1, row[1:]
		}
	}
	return t
}

func (t table) text() string {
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

func (t table) html() string {
	var out strings.Builder
	for index, row := range t.rows {
		out.WriteString("<tr>")
		for column, cell := range row {
			tag, class := "td", ""
			if index == 0 {
				tag = "th"
			}
			if column < t.names {
				class = ` class="name"`
			}
			fmt.Fprintf(&out, "<%s%s>%s</%[1]s>", tag, class, chart.Escape(cell))
		}
		out.WriteString("</tr>\n")
	}
	return "<table>\n" + out.String() + "</table>\n"
}

// number gives three significant digits, but none below a microsecond.
func number(value float64) string {
	switch {
	case math.IsNaN(value):
		return absent
	case value < study.LeastSeconds/2:
		return "0"
	}
	return strconv.FormatFloat(value, 'f', min(max(0, 2-int(math.Floor(math.Log10(value)))), 6), 64)
}

func pValue(p float64) string {
	if p < 1e-4 {
		return "<0.0001"
	}
	return fmt.Sprintf("%.4f", p)
}

func grouped(value float64) string {
	digits := strconv.FormatFloat(value, 'f', 0, 64)
	for place := len(digits) - 3; place > 0; place -= 3 {
		digits = digits[:place] + "," + digits[place:]
	}
	return digits
}

func counted(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return strconv.Itoa(count) + " " + noun
}
