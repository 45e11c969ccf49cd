package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/racesat/racesat/internal/report/chart"
	"github.com/racesat/racesat/internal/report/sheet"
	"github.com/racesat/racesat/portfolio/bench/internal/study"
)

// The sizes of frames, one or three to the page's width.
const (
	wide, tall = 780, 320
	small      = 228
)

// span is the range of some values.
type span struct {
	low, high float64
	some      bool
}

func (s *span) add(values ...float64) {
	for _, value := range values {
		if math.IsNaN(value) {
			continue
		}
		if !s.some {
			*s = span{value, value, true}
		}
		s.low, s.high = min(s.low, value), max(s.high, value)
	}
}

// styleOf gives a contender the same look in every figure. Among many, only the leaders stand out.
func styleOf(part study.Part, place int) (style chart.Style, named bool) {
	if len(part.Standings) > 2*chart.Colors && place >= chart.Colors {
		return chart.Style{Color: "#b5b5b5", Width: 0.9}, false
	}
	return chart.Series(place), true
}

// A curve is what a contender's solved runs took, in rising order.
type curve struct {
	name   string
	style  chart.Style
	named  bool
	runs   int
	values []float64
}

// curvesOf leaves out contenders for which the measure is always zero.
func curvesOf(part study.Part, virtual bool, measure func(study.Run) float64) (curves []curve, all span) {
	add := func(standing study.Standing, style chart.Style, named bool) {
		if !slices.ContainsFunc(standing.Runs, func(run study.Run) bool { return measure(run) > 0 }) {
			return
		}
		next := curve{name: standing.Name, style: style, named: named, runs: len(standing.Runs)}
		for _, run := range standing.Runs {
			if value := measure(run); part.Solved(run) {
				next.values = append(next.values, value)
				if value > 0 {
					all.add(value)
				}
			}
		}
		slices.Sort(next.values)
		curves = append(curves, next)
	}
	for place, standing := range part.Standings {
		style, named := styleOf(part, place)
		add(standing, style, named)
	}
	if virtual && len(part.Standings) > 1 {
		add(part.VirtualBest, chart.Style{Color: "#000", Width: 1}, true)
	}
	return curves, all
}

func drawCurves(plot *chart.Plot, curves []curve, points func(curve) []chart.Point) *chart.Plot {
	for _, c := range slices.Backward(curves) { // the leaders on top
		plot.Draw(c.name, c.style, points(c)...)
	}
	others := slices.DeleteFunc(slices.Clone(curves), func(c curve) bool { return c.named })
	for _, c := range curves {
		if c.named {
			plot.Explain(c.name, c.style)
		}
	}
	if len(others) > 0 {
		plot.Explain(sheet.Counted(len(others), "other"), others[0].style)
	}
	return plot
}

func (p *page) curves(part study.Part) {
	curves, times := curvesOf(part, true, part.Cost)
	if !times.some {
		return
	}
	solved := chart.Linear("runs solved", 0, float64(len(part.VirtualBest.Runs)), 1)
	cactus := chart.New("", solved, chart.Logarithmic("time (s)", times.low, times.high), wide, tall)
	p.figure("cactus", fmt.Sprintf("Cactus plot: each contender's solved runs, of %d, in order of time. Lower and further right is better.", len(part.VirtualBest.Runs)),
		drawCurves(cactus, curves, func(c curve) (points []chart.Point) {
			for index, value := range c.values {
				points = append(points, chart.Point{X: float64(index + 1), Y: value})
			}
			return points
		}))
	p.figure("success", "Probability of success against time, over all files and seeds.", success("time (s)", curves, times))
	if curves, evaluations := curvesOf(part, false, func(run study.Run) float64 { return float64(run.Evaluations) }); evaluations.some {
		p.figure("evaluations", "Probability of success against evaluations, summed over a contender's incomplete solvers. A run that ended without an answer is a miss at every count.",
			success("evaluations", curves, evaluations))
	}
}

func success(label string, curves []curve, all span) *chart.Plot {
	plot := chart.New("", chart.Logarithmic(label, all.low, all.high), chart.Linear("probability of success", 0, 1, 0), wide, tall*3/4)
	return drawCurves(plot, curves, func(c curve) []chart.Point {
		points, share := []chart.Point{{}}, 0.0
		for index, value := range c.values {
			points = append(points, chart.Point{X: value, Y: share})
			share = float64(index+1) / float64(c.runs)
			points = append(points, chart.Point{X: value, Y: share})
		}
		return append(points, chart.Point{X: math.Inf(1), Y: share})
	})
}
