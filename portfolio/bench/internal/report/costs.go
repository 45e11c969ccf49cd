package report

import (
	"fmt"
	"slices"

	"github.com/racesat/racesat/internal/report/chart"
	"github.com/racesat/racesat/portfolio/bench/internal/statistics"
	"github.com/racesat/racesat/portfolio/bench/internal/study"
)

// costs plots the cost of the best model against time, on the hardest files.
func (p *page) costs(part study.Part) {
	var panels []*chart.Plot
	for _, file := range part.Hardest {
		if part.Least[file] != nil && len(panels) < maxPanels {
			panels = append(panels, costPanel(part, file))
		}
	}
	p.figure("costs", fmt.Sprintf("Cost against time, on up to %d of the hardest files: the best model so far in each contender's run with the lowest seed. "+
		"The highest costs lie on the upper edge, and a dot marks a proved optimum.", maxPanels), panels...)
}

func costPanel(part study.Part, file string) *chart.Plot {
	const shownCosts = 0.75
	runs := make([]*study.Run, len(part.Standings))
	var times span
	var costs []float64
	for place, standing := range part.Standings {
		for index, run := range standing.Runs {
			if run.File == file && run.BestCost() != nil && (runs[place] == nil || run.Seed < runs[place].Seed) {
				runs[place] = &standing.Runs[index]
			}
		}
	}
	highestLast := chart.Approximate(part.Least[file])
	for _, run := range runs {
		for _, point := range staircase(run) {
			times.add(point.X)
			costs = append(costs, point.Y)
		}
		if run != nil {
			highestLast = max(highestLast, chart.Approximate(run.BestCost()))
		}
	}
	slices.Sort(costs)
	costAxis := chart.Linear("cost", chart.Approximate(part.Least[file]), max(highestLast, statistics.Quantile(costs, shownCosts)), 1)
	plot := chart.New(file, chart.Logarithmic("time (s)", times.low, times.high), costAxis, wide/2-10, small*3/4)
	for place, run := range runs {
		style, named := styleOf(part, place)
		if run == nil {
			continue
		}
		style.Marker = ""
		points := staircase(run)
		plot.Draw(run.Contender, style, points...)
		if part.Solved(*run) {
			plot.Draw(run.Contender, chart.Style{Color: style.Color, Marker: chart.Circle}, points[len(points)-1])
		}
		if named {
			plot.Explain(run.Contender, style)
		}
	}
	return plot
}

func staircase(run *study.Run) (points []chart.Point) {
	if run == nil {
		return nil
	}
	steps := *run.Improvements
	for index, step := range steps {
		until := run.Seconds
		if index+1 < len(steps) {
			until = steps[index+1].Seconds
		}
		cost := chart.Approximate(step.Cost)
		points = append(points, chart.Point{X: max(step.Seconds, study.LeastSeconds), Y: cost}, chart.Point{X: max(until, study.LeastSeconds), Y: cost})
	}
	return points
}

func scoreCaption(part study.Part) string {
	if part.Kind != study.Weighted {
		return ""
	}
	return " Score counts unfinished runs too: it is the mean of one more than the least cost known, over one more than the run's."
}
