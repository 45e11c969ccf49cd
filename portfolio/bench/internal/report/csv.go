package report

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/racesat/racesat/portfolio/bench/internal/chart"
	"github.com/racesat/racesat/portfolio/bench/internal/study"
)

// CSV has a row for each run, and a column for each parameter of the grid.
func CSV(s study.Study) []byte {
	parameters := slices.DeleteFunc(s.Parameters(), func(name string) bool { return name == "workers" || name == "factor" })
	contenders := map[string]study.Contender{}
	for _, contender := range s.Contenders {
		contenders[contender.Name] = contender
	}
	out := bytes.NewBufferString("file,contender,seed,answer,solved,seconds,par2,evaluations,winner,fault,workers,factor")
	for _, name := range parameters {
		out.WriteString("," + textCell(name))
	}
	costed := slices.ContainsFunc(s.Runs, func(run study.Run) bool { return run.Kind == study.Weighted })
	if costed {
		out.WriteString(",cost")
	}
	for _, run := range slices.SortedFunc(slices.Values(s.Runs), func(a, b study.Run) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Contender, b.Contender), cmp.Compare(a.Seed, b.Seed))
	}) {
		contender := contenders[run.Contender]
		fmt.Fprintf(out, "\n%s,%s,%d,%s,%t,%.6f,%.6f,%d,%s,%s,%d,%d", textCell(run.File), textCell(run.Contender), run.Seed, textCell(run.Answer),
			s.Solved(run), run.Seconds, s.Cost(run), run.Evaluations, textCell(run.Winner), textCell(run.Fault), contender.Workers, contender.Factor)
		for _, name := range parameters {
			value := contender.Grid[name]
			if _, err := strconv.ParseFloat(value, 64); err != nil || strings.Trim(value, "0123456789.e+-") != "" {
				value = textCell(value)
			}
			out.WriteString("," + value)
		}
		if cost := run.BestCost(); cost != nil {
			out.WriteString("," + cost.String())
		} else if costed {
			out.WriteString(",")
		}
	}
	return append(out.Bytes(), '\n')
}

// textCell puts an apostrophe before what a spreadsheet would take for a formula, a number
// or a date. One that splits at semicolons ignores these quotes, so each piece is guarded.
func textCell(text string) string {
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
