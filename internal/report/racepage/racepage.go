// Package racepage draws the timeline of one solve. It is apart from the recording, which the library links.
package racepage

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/racesat/racesat/internal/report/chart"
	"github.com/racesat/racesat/internal/report/sheet"
	"github.com/racesat/racesat/internal/report/timeline"
)

const (
	width, height = 780, 240
	shades        = 8
	mostLoans     = 100
)

// Ending is how the run went.
type Ending struct {
	Problem, Answer string
	// Winner has an empty Label if no solver had the answer. Its Copy does not count.
	Winner timeline.Name
}

// HTML is the page.
func HTML(history timeline.History, ending Ending) []byte {
	now, lanes := history.Length, history.Rows
	var page sheet.Page
	page.Heading(1, "racesat solve")
	summary := fmt.Sprintf("%s: %s after %s s", ending.Problem, ending.Answer, sheet.Number(now.Seconds()))
	if ending.Winner.Label != "" {
		summary += fmt.Sprintf(", from %s on worker %d", ending.Winner.Label, ending.Winner.Worker)
	}
	page.Paragraph(sheet.Plain, summary+".")
	axis := chart.Linear("time (s)", 0, now.Seconds(), 0)
	page.Figure("Who ran when, by worker and profile. A lighter shade is a smaller share of the worker, and the winner is orange.", turns(history, axis, lanes, ending.Winner))
	if len(history.Bounds) > 0 {
		page.Figure("How the bounds moved. The worst values lie on the edge. A lower bound is sampled, and so may show late.", boundsPlot(history, axis, now))
	}
	page.Table(timesTable(lanes, now), "Time in turns.")
	if loans := loansTable(lanes); loans != nil {
		page.Table(loans, "Whose clauses were used, the most first. A clause is used once it takes part in a conflict of its taker. Units and binary clauses, and those that elimination rewrites, are taken but not followed.")
	}
	if len(history.Notes) > 0 {
		notes := sheet.NewTable(1, "note", "time (s)")
		for _, note := range history.Notes {
			notes.Add(note.Text, sheet.Number(note.At.Seconds()))
		}
		page.Table(notes, "What the coordinator did.")
	}
	return page.HTML("solve")
}

func turns(history timeline.History, axis chart.Axis, lanes []timeline.Row, winner timeline.Name) *chart.Plot {
	var names []string
	for _, lane := range lanes {
		names = append(names, lane.String())
	}
	plot := chart.NewRows(axis, names, width+86)
	for row, lane := range lanes {
		color := chart.Series(0).Color
		if lane.Worker < 0 {
			color = "#555"
		} else if lane.Worker == winner.Worker && lane.Label == winner.Label {
			color = chart.Series(1).Color
		}
		shade := func(slice int) float64 {
			return math.Ceil(shades*float64(lane.Busy[slice])/float64(history.Slice)) / shades
		}
		for start, end := 0, 1; start < len(lane.Busy); start, end = end, end+1 {
			for end < len(lane.Busy) && shade(end) == shade(start) {
				end++
			}
			if shade(start) > 0 {
				plot.Bar(row, float64(start)*history.Slice.Seconds(), float64(end)*history.Slice.Seconds(), color, shade(start))
			}
		}
	}
	return plot
}

func boundsPlot(history timeline.History, axis chart.Axis, now time.Duration) *chart.Plot {
	low, high := math.Inf(1), math.Inf(-1)
	for _, steps := range history.Bounds {
		for _, step := range steps[len(steps)/4:] {
			low, high = min(low, step.Value), max(high, step.Value)
		}
	}
	plot := chart.New("", axis, chart.Linear("bound", low, high, 0), width, height)
	for index, name := range slices.Sorted(maps.Keys(history.Bounds)) {
		var points []chart.Point
		for _, step := range history.Bounds[name] {
			if len(points) > 0 {
				points = append(points, chart.Point{X: step.Seconds, Y: points[len(points)-1].Y})
			}
			points = append(points, chart.Point{X: step.Seconds, Y: step.Value})
		}
		plot.Draw(name, chart.Series(index), append(points, chart.Point{X: now.Seconds(), Y: points[len(points)-1].Y})...)
		plot.Explain(name, chart.Series(index))
	}
	return plot
}

func timesTable(lanes []timeline.Row, now time.Duration) *sheet.Table {
	t := sheet.NewTable(1, "worker and profile", "time (s)", "share of the run")
	for _, lane := range lanes {
		t.Add(lane.String(), sheet.Number(lane.Total.Seconds()), fmt.Sprintf("%.1f%%", 100*float64(lane.Total)/float64(now)))
	}
	return t
}

// loansTable is nil if no clause was taken.
func loansTable(lanes []timeline.Row) *sheet.Table {
	type flow struct {
		from, to timeline.Name
		timeline.Loan
	}
	var flows []flow
	for _, taker := range lanes {
		for _, lender := range lanes {
			if loan, found := taker.Loans[lender.Name]; found {
				flows = append(flows, flow{lender.Name, taker.Name, loan})
			}
		}
	}
	if len(flows) == 0 {
		return nil
	}
	slices.SortStableFunc(flows, func(a, b flow) int { return cmp.Compare(b.Used, a.Used) })
	t := sheet.NewTable(2, "from", "to", "taken", "used")
	for _, f := range flows[:min(len(flows), mostLoans)] {
		t.Add(f.from.String(), f.to.String(), strconv.Itoa(f.Taken), strconv.Itoa(f.Used))
	}
	return t
}
