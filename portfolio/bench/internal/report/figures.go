package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/racesat/racesat/portfolio/bench/internal/chart"
	"github.com/racesat/racesat/portfolio/bench/internal/history"
	"github.com/racesat/racesat/portfolio/bench/internal/statistics"
	"github.com/racesat/racesat/portfolio/bench/internal/study"
)

// What a reader can take in.
const (
	maxPanels = 6
	maxTests  = 15
	maxBoxes  = 36
)

func (p *page) effects(part study.Part) {
	effects := part.Effects()
	var all span
	var bases []string
	for _, effect := range effects {
		all.add(slices.Concat(effect.Means...)...)
		bases = append(bases, effect.Bases...)
	}
	slices.Sort(bases)
	bases = slices.Compact(bases)
	var panels []*chart.Plot
	for _, effect := range effects {
		plot := chart.New("", chart.Categories(effect.Parameter, effect.Values), chart.Logarithmic("geometric mean time (s)", all.low, all.high), small, small*3/4)
		for row, base := range effect.Bases {
			var points []chart.Point
			for column, mean := range effect.Means[row] {
				if !math.IsNaN(mean) {
					points = append(points, chart.Point{X: float64(column), Y: mean})
				}
			}
			place := slices.Index(bases, base)
			style := chart.Series(place)
			style.Marker = []string{chart.Circle, chart.Square, chart.Triangle, chart.Diamond}[place%4]
			plot.Draw(base, style, points...)
			plot.Explain(base, style)
		}
		panels = append(panels, plot)
	}
	p.figure("Geometric mean time for each value of a parameter, over all other parameters, files and seeds. A miss counts as twice the timeout.", panels...)
	if len(effects) > 0 {
		p.table(effectsTable(effects), "The values in the figure above.")
	}
}

func (p *page) comparisons(part study.Part) {
	all := part.Comparisons()
	if len(all) == 0 {
		return
	}
	unit := "a file, with its mean over the seeds"
	if len(part.Hardest) == 1 {
		unit = "a seed"
	}
	tested, plotted, whichTested, whichPlotted := all, all, "", ""
	if len(all) > maxTests {
		tested, whichTested = all[:len(part.Standings)-1], " Only the best contender's pairs are shown."
	}
	if len(all) > maxPanels {
		plotted, whichPlotted = all[:min(maxPanels, len(part.Standings)-1)], " The best contender is set against those next to it."
	}
	p.table(testsTable(tested), fmt.Sprintf("Wilcoxon signed-rank tests, two-sided, on the logarithm of PAR-2. An observation is %s. B / A is the geometric mean ratio. Holm's correction is for %s of contenders.%s",
		unit, counted(len(all), "pair"), whichTested))
	var costs span
	for _, comparison := range plotted {
		for _, pair := range comparison.Pairs {
			costs.add(pair[:]...)
		}
	}
	if !costs.some {
		return
	}
	var panels []*chart.Plot
	for _, comparison := range plotted {
		plot := chart.New("", chart.Logarithmic(comparison.First, costs.low, costs.high), chart.Logarithmic(comparison.Second, costs.low, costs.high), small, small)
		plot.Draw("equal times", chart.Style{Color: "#555", Width: 0.8}, chart.Point{}, chart.Point{X: math.Inf(1), Y: math.Inf(1)})
		if timeout := part.Timeout.Seconds(); costs.high > timeout && costs.low < timeout {
			plot.Draw("timeout", timeoutStyle(), chart.Point{Y: timeout}, chart.Point{X: timeout, Y: timeout}, chart.Point{X: timeout})
		}
		var points []chart.Point
		for _, pair := range comparison.Pairs {
			points = append(points, chart.Point{X: pair[0], Y: pair[1]})
		}
		plot.Draw("PAR-2", chart.Style{Color: chart.Series(0).Color, Marker: chart.Circle}, points...)
		panels = append(panels, plot)
	}
	p.figure("PAR-2 in seconds, pair by pair. A point is "+unit+"; above the diagonal, the contender on the horizontal axis is faster. A dashed line is the timeout."+whichPlotted, panels...)
}

func timeoutStyle() chart.Style { return chart.Style{Color: "#555", Width: 0.8, Dash: "4 3"} }

func (p *page) spread(part study.Part) {
	if !slices.ContainsFunc(part.VirtualBest.Runs, func(run study.Run) bool { return run.Seed > 0 }) {
		return
	}
	standings := part.Standings[:min(len(part.Standings), maxBoxes)]
	files := part.Hardest[:min(len(part.Hardest), 12, maxBoxes/len(standings))]
	var names []string
	var boxes [][]float64
	var all span
	for _, file := range files {
		names, boxes = append(names, ""), append(boxes, nil)
		for _, standing := range standings {
			costs := part.Costs(slices.DeleteFunc(slices.Clone(standing.Runs), func(run study.Run) bool { return run.File != file }))
			slices.Sort(costs)
			all.add(costs...)
			names, boxes = append(names, standing.Name), append(boxes, costs)
		}
	}
	plot := chart.NewRows(chart.Logarithmic("time (s)", all.low, all.high), names, wide+100)
	for row, costs := range boxes {
		if place := row%(len(standings)+1) - 1; place < 0 {
			plot.Heading(row, files[row/(len(standings)+1)])
		} else if len(costs) > 0 {
			var quartiles [5]float64
			for index := range quartiles {
				quartiles[index] = statistics.Quantile(costs, float64(index)/4)
			}
			style, _ := styleOf(part, place)
			plot.Box(row, quartiles, style.Color)
		}
	}
	caption := "Spread over seeds: least, quartiles and greatest. A miss counts as twice the timeout."
	if len(files) < len(part.Hardest) || len(standings) < len(part.Standings) {
		caption += fmt.Sprintf(" Shown: the hardest %d of %s, and the best %d of %s.", len(files), counted(len(part.Hardest), "file"), len(standings), counted(len(part.Standings), "contender"))
	}
	p.figure(caption, plot)
}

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
		var times, scores span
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
				times.add(max(float64(point.Seconds), 1e-6))
				scores.add(point.Best, float64(point.Mean))
			}
			if len(trace.Points) > 0 {
				titles, traces = append(titles, title), append(traces, trace.Points)
			}
		}
		if len(traces) == 0 {
			continue
		}
		y := chart.Linear("true clauses", scores.low, scores.high, 1)
		if part.Kind == study.Fuzzy {
			y = chart.Linear("score", scores.low, scores.high, 1e-4)
		}
		var panels []*chart.Plot
		for index, points := range traces {
			panels = append(panels, drawTrace(chart.New(titles[index], chart.Logarithmic("time (s)", times.low, times.high), y, wide/2+30, small*3/4), points))
		}
		p.figure(fmt.Sprintf("Convergence on %s, the hardest file with traces: the scores of the current candidates in the first traced run of up to %d leading contenders. Frequent events are thinned.",
			file, maxPanels), panels...)
		return
	}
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
