package report

import (
	"fmt"
	"slices"

	"github.com/racesat/racesat/internal/report/chart"
	"github.com/racesat/racesat/portfolio/bench/internal/history"
	"github.com/racesat/racesat/portfolio/bench/internal/statistics"
	"github.com/racesat/racesat/portfolio/bench/internal/study"
)

// convergence plots the hardest file that has traces.
func (p *page) convergence(part study.Part, read func(study.Run) history.History) {
	firsts := map[study.Key]study.Run{} // the lowest seed with a trace
	for _, standing := range part.Standings {
		for _, run := range slices.Backward(standing.Runs) {
			if key := (study.Key{File: run.File, Contender: run.Contender}); run.Trace != "" && (firsts[key].Trace == "" || run.Seed < firsts[key].Seed) {
				firsts[key] = run
			}
		}
	}
	for _, file := range part.Hardest {
		var titles []string
		var traces [][]history.Point
		var times span
		for _, standing := range part.Standings {
			run, traced := firsts[study.Key{File: file, Contender: standing.Name}]
			if !traced || len(traces) == maxPanels {
				continue
			}
			trace, title := read(run), standing.Name
			if len(standing.Profiles) > 1 {
				title += " (" + trace.Profile + ")"
			}
			for _, point := range trace.Points {
				times.add(max(float64(point.Seconds), study.LeastSeconds))
			}
			if len(trace.Points) > 0 {
				titles, traces = append(titles, title), append(traces, trace.Points)
			}
		}
		if len(traces) == 0 {
			continue
		}
		var panels []*chart.Plot
		for index, points := range traces {
			panels = append(panels, drawTrace(chart.New(titles[index], chart.Logarithmic("time (s)", times.low, times.high), scoreAxis(part.Kind, points), wide/2-10, small*3/4), points))
		}
		p.figure("convergence", fmt.Sprintf("Convergence on %s, the hardest file with traces: the scores of the current candidates in the first traced run of up to %d leading contenders. Each panel has its own scale, with the lowest scores at its edge. Frequent events are thinned.",
			file, maxPanels), panels...)
		return
	}
}

// scoreAxis leaves out the lowest scores, which would flatten the rest.
func scoreAxis(kind string, points []history.Point) chart.Axis {
	const droppedBests, droppedMeans, leastFuzzyRange = 0.03, 0.25, 0.01
	var bests, means []float64
	for _, point := range points {
		bests, means = append(bests, point.Best), append(means, float64(point.Mean))
	}
	slices.Sort(bests)
	slices.Sort(means)
	low, high := min(statistics.Quantile(bests, droppedBests), statistics.Quantile(means, droppedMeans)), bests[len(bests)-1]
	if kind == study.Fuzzy {
		return chart.Linear("score", min(low, max(0, high-leastFuzzyRange)), max(high, leastFuzzyRange), 0)
	}
	return chart.Linear("true clauses", low, high, 1)
}

func drawTrace(plot *chart.Plot, points []history.Point) *chart.Plot {
	series := map[string][]chart.Point{}
	for _, point := range points {
		best := chart.Point{X: float64(point.Seconds), Y: point.Best}
		series["best"], series["mean"] = append(series["best"], best), append(series["mean"], chart.Point{X: best.X, Y: float64(point.Mean)})
		switch point.Event {
		case "":
		case "restart", "catastrophe":
			series[point.Event] = append(series[point.Event], best)
		default:
			series["other event"] = append(series["other event"], best)
		}
	}
	draw := func(name string, style chart.Style) {
		if len(series[name]) > 0 {
			plot.Draw(name, style, series[name]...)
			plot.Explain(name, style)
		}
	}
	draw("mean", chart.Style{Color: chart.Series(5).Color, Width: 0.9})
	draw("best", chart.Style{Color: chart.Series(0).Color, Width: 1.5})
	draw("restart", chart.Style{Color: chart.Series(1).Color, Marker: chart.Triangle})
	draw("catastrophe", chart.Style{Color: chart.Series(4).Color, Marker: chart.Diamond})
	draw("other event", chart.Style{Color: "#000", Marker: chart.Square})
	return plot
}
