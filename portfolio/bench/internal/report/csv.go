package report

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/racesat/racesat/internal/report/sheet"
	"github.com/racesat/racesat/portfolio/bench/internal/study"
)

// CSVStart is how every CSV of runs begins.
const CSVStart = "file,contender,seed,answer,solved,seconds,par2,evaluations,winner,fault,workers,factor"

// CSV has a row for each run, and a column for each parameter of the grid.
func CSV(s study.Study) []byte {
	parameters := slices.DeleteFunc(s.Parameters(), func(name string) bool { return name == "workers" || name == "factor" })
	contenders := map[string]study.Contender{}
	for _, contender := range s.Contenders {
		contenders[contender.Name] = contender
	}
	out := bytes.NewBufferString(CSVStart)
	for _, name := range parameters {
		out.WriteString("," + sheet.TextCell(name))
	}
	costed := slices.ContainsFunc(s.Runs, func(run study.Run) bool { return run.Kind == study.Weighted })
	if costed {
		out.WriteString(",cost")
	}
	out.WriteString(",cpu_seconds,peak_bytes,shared,doubt")
	for _, run := range s.Runs {
		contender := contenders[run.Contender]
		fmt.Fprintf(out, "\n%s,%s,%d,%s,%t,%.6f,%.6f,%d,%s,%s,%d,%d", sheet.TextCell(run.File), sheet.TextCell(run.Contender), run.Seed, sheet.TextCell(run.Answer),
			s.Solved(run), run.Seconds, s.Cost(run), run.Evaluations, sheet.TextCell(run.Winner), sheet.TextCell(run.Fault), contender.Workers, contender.Factor)
		for _, name := range parameters {
			value := contender.Grid[name]
			if !sheet.IsNumber(value) {
				value = sheet.TextCell(value)
			}
			out.WriteString("," + value)
		}
		if cost := run.BestCost(); cost != nil {
			out.WriteString("," + cost.String())
		} else if costed {
			out.WriteString(",")
		}
		if run.PeakBytes > 0 || run.CPUSeconds > 0 {
			fmt.Fprintf(out, ",%.6f,%d,%t,%s", run.CPUSeconds, run.PeakBytes, run.Shared, run.Doubt)
		} else {
			fmt.Fprintf(out, ",,,,%s", run.Doubt)
		}
	}
	return append(out.Bytes(), '\n')
}
