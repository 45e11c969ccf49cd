package sheet

import (
	"bytes"
	"strconv"
	"strings"
	"unicode"

	"github.com/racesat/racesat/internal/report/chart"
)

// CSV has numbers without their commas, and nothing where one is Absent.
func (t *Table) CSV() []byte {
	var out bytes.Buffer
	for index, row := range t.rows {
		var cells []string
		for column, cell := range row {
			switch {
			case index == 0 || column < t.names:
				cell = TextCell(cell)
			case cell == Absent:
				cell = ""
			case IsNumber(strings.ReplaceAll(cell, ",", "")):
				cell = strings.ReplaceAll(cell, ",", "")
			default:
				cell = TextCell(cell)
			}
			cells = append(cells, cell)
		}
		out.WriteString(strings.Join(cells, ",") + "\n")
	}
	return out.Bytes()
}

// IsNumber reports whether text is one in digits.
func IsNumber(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil && strings.Trim(text, "0123456789.e+-") == ""
}

// TextCell puts an apostrophe before what a spreadsheet would take for a formula, a number
// or a date. One that splits at semicolons ignores these quotes, so each piece is guarded.
func TextCell(text string) string {
	if text == "" {
		return ""
	}
	pieces := strings.Split(chart.Plain(text), ";")
	for index, piece := range pieces {
		start := strings.TrimLeftFunc(piece, func(character rune) bool { return unicode.IsSpace(character) || character == '"' })
		formula := strings.IndexAny(start, "=+-@＝＋－＠") == 0
		numeric := len(pieces) == 1 && strings.ContainsAny(piece, "0123456789") && strings.Trim(piece, "0123456789eE.,:/%+- ") == ""
		if formula || numeric {
			pieces[index] = "'" + piece
		}
	}
	return `"` + strings.ReplaceAll(strings.Join(pieces, ";"), `"`, `""`) + `"`
}

// LaTeX is a tabular that needs no package.
func (t *Table) LaTeX() []byte {
	escaper := strings.NewReplacer(
		`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "%", `\%`, "_", `\_`, "^", `\textasciicircum{}`,
		"~", `\textasciitilde{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`, "≤", `$\le$`, "--", "-{}-{}", "[", "{[}", "*", "{*}")
	out := bytes.NewBufferString(`\begin{tabular}{` + strings.Repeat("l", t.names) + strings.Repeat("r", len(t.rows[0])-t.names) + "}\n\\hline\n")
	for index, row := range t.rows {
		var cells []string
		for _, cell := range row {
			cells = append(cells, escaper.Replace(strings.ReplaceAll(chart.Plain(cell), string(unicode.ReplacementChar), "?")))
		}
		out.WriteString(strings.Join(cells, " & ") + " \\\\\n")
		if index == 0 || index == len(t.rows)-1 {
			out.WriteString("\\hline\n")
		}
	}
	out.WriteString("\\end{tabular}\n")
	return out.Bytes()
}
