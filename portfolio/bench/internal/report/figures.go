package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/racesat/racesat/internal/report/chart"
	"github.com/racesat/racesat/internal/report/sheet"
	"github.com/racesat/racesat/portfolio/bench/internal/statistics"
	"github.com/racesat/racesat/portfolio/bench/internal/study"
)

// What a reader can take in.
const (
	maxPanels = 6
	maxTests  = 15
	maxBoxes  = 36
	maxFiles  = 12 // in a figure of boxes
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
	p.figure("effects", "Geometric mean time for each value of a parameter, over all other parameters, files and seeds. A miss counts as twice the timeout.", panels...)
	if len(effects) > 0 {
		p.table("effects", effectsTable(effects), "The values in the figure above.")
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
		tested, whichTested = all[:len(part.Standings)-1], " Only the best contender's pairs are shown: A is "+all[0].First+"."
	}
	if len(all) > maxPanels {
		plotted, whichPlotted = all[:min(maxPanels, len(part.Standings)-1)], " The best contender is set against those next to it."
	}
	p.table("tests", testsTable(tested, whichTested != ""), fmt.Sprintf("Wilcoxon signed-rank tests, two-sided, on the logarithm of PAR-2. An observation is %s. B / A is the geometric mean ratio. Holm's correction is for %s of contenders.%s",
		unit, sheet.Counted(len(all), "pair"), whichTested))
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
	p.figure("pairs", "PAR-2 in seconds, pair by pair. A point is "+unit+"; above the diagonal, the contender on the horizontal axis is faster. A dashed line is the timeout."+whichPlotted, panels...)
}

func timeoutStyle() chart.Style { return chart.Style{Color: "#555", Width: 0.8, Dash: "4 3"} }

func (p *page) spread(part study.Part) {
	if !slices.ContainsFunc(part.VirtualBest.Runs, func(run study.Run) bool { return run.Seed > 0 }) {
		return
	}
	standings := part.Standings[:min(len(part.Standings), maxBoxes)]
	sorted, widths := map[study.Key][]float64{}, map[string]float64{}
	for _, standing := range standings {
		byFile := map[string][]float64{}
		for _, run := range standing.Runs {
			byFile[run.File] = append(byFile[run.File], part.Cost(run))
		}
		for file, costs := range byFile {
			slices.Sort(costs)
			sorted[study.Key{File: file, Contender: standing.Name}] = costs
			widths[file] += math.Log(costs[len(costs)-1] / costs[0])
		}
	}
	files := slices.SortedStableFunc(slices.Values(part.Hardest), func(a, b string) int { return cmp.Compare(widths[b], widths[a]) })
	files = files[:min(len(files), maxFiles, maxBoxes/len(standings))]
	var names []string
	var boxes [][]float64
	var all span
	for _, file := range files {
		names, boxes = append(names, ""), append(boxes, nil)
		for _, standing := range standings {
			costs := sorted[study.Key{File: file, Contender: standing.Name}]
			all.add(costs...)
			names, boxes = append(names, standing.Name), append(boxes, costs)
		}
	}
	plot := chart.NewRows(chart.Logarithmic("time (s)", all.low, all.high), names, wide+86)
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
	if len(files) < len(part.Hardest) {
		caption += fmt.Sprintf(" This is for the %s of %d with the widest spread.", sheet.Counted(len(files), "file"), len(part.Hardest))
	}
	if len(standings) < len(part.Standings) {
		caption += fmt.Sprintf(" Only the best %d contenders are shown.", len(standings))
	}
	p.figure("spread", caption, plot)
}
