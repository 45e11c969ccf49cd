package timeline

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
	Winner Name
}

// HTML is the page, up to now.
func (r *Recorder) HTML(ending Ending) []byte {
	r.lock.Lock()
	defer r.lock.Unlock()
	now := r.now()
	for _, lane := range r.lanes {
		lane.catchUp(now)
	}
	lanes := slices.DeleteFunc(slices.Clone(r.lanes), func(lane *Lane) bool { return lane.total() == 0 })
	slices.SortStableFunc(lanes, func(a, b *Lane) int { return cmp.Compare(a.Worker, b.Worker) })
	var page sheet.Page
	page.Heading(1, "racesat solve")
	summary := fmt.Sprintf("%s: %s after %s s", ending.Problem, ending.Answer, sheet.Number(now.Seconds()))
	if ending.Winner.Label != "" {
		summary += fmt.Sprintf(", from %s on worker %d", ending.Winner.Label, ending.Winner.Worker)
	}
	page.Paragraph(sheet.Plain, summary+".")
	axis := chart.Linear("time (s)", 0, now.Seconds(), 0)
	page.Figure("Who ran when, by worker and profile. A lighter shade is a smaller share of the worker, and the winner is orange.", r.turns(axis, lanes, ending.Winner))
	if len(r.bounds) > 0 {
		page.Figure("How the bounds moved. The worst values lie on the edge. A lower bound is sampled, and so may show late.", r.boundsPlot(axis, now))
	}
	page.Table(timesTable(lanes, now), "Time in turns.")
	if loans := loansTable(lanes); loans != nil {
		page.Table(loans, "Whose clauses were used, the most first. A clause is used once it takes part in a conflict of its taker. Units and binary clauses, and those that elimination rewrites, are taken but not followed.")
	}
	if len(r.notes) > 0 {
		notes := sheet.NewTable(1, "note", "time (s)")
		for _, note := range r.notes {
			notes.Add(note.text, sheet.Number(note.at.Seconds()))
		}
		page.Table(notes, "What the coordinator did.")
	}
	return page.HTML("solve")
}

func (l *Lane) total() (total time.Duration) {
	for _, busy := range l.busy {
		total += busy
	}
	return total
}

func (n Name) String() string {
	switch {
	case n.Worker < 0:
		return n.Label
	case n.Copy > 0:
		return fmt.Sprintf("%d: %s #%d", n.Worker, n.Label, n.Copy+1)
	}
	return fmt.Sprintf("%d: %s", n.Worker, n.Label)
}

func (r *Recorder) turns(axis chart.Axis, lanes []*Lane, winner Name) *chart.Plot {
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
		shade := func(slice int) float64 { return math.Ceil(shades*float64(lane.busy[slice])/float64(r.slice)) / shades }
		for start, end := 0, 1; start < sliceCount; start, end = end, end+1 {
			for end < sliceCount && shade(end) == shade(start) {
				end++
			}
			if shade(start) > 0 {
				plot.Bar(row, float64(start)*r.slice.Seconds(), float64(end)*r.slice.Seconds(), color, shade(start))
			}
		}
	}
	return plot
}

func (r *Recorder) boundsPlot(axis chart.Axis, now time.Duration) *chart.Plot {
	low, high := math.Inf(1), math.Inf(-1)
	for _, steps := range r.bounds {
		for _, step := range steps[len(steps)/4:] {
			low, high = min(low, step.value), max(high, step.value)
		}
	}
	plot := chart.New("", axis, chart.Linear("bound", low, high, 0), width, height)
	for index, name := range slices.Sorted(maps.Keys(r.bounds)) {
		var points []chart.Point
		for _, step := range r.bounds[name] {
			if len(points) > 0 {
				points = append(points, chart.Point{X: step.seconds, Y: points[len(points)-1].Y})
			}
			points = append(points, chart.Point{X: step.seconds, Y: step.value})
		}
		plot.Draw(name, chart.Series(index), append(points, chart.Point{X: now.Seconds(), Y: points[len(points)-1].Y})...)
		plot.Explain(name, chart.Series(index))
	}
	return plot
}

func timesTable(lanes []*Lane, now time.Duration) *sheet.Table {
	t := sheet.NewTable(1, "worker and profile", "time (s)", "share of the run")
	for _, lane := range lanes {
		t.Add(lane.String(), sheet.Number(lane.total().Seconds()), fmt.Sprintf("%.1f%%", 100*float64(lane.total())/float64(now)))
	}
	return t
}

// loansTable is nil if no clause was taken.
func loansTable(lanes []*Lane) *sheet.Table {
	var pairs [][2]*Lane
	for _, taker := range lanes {
		for _, lender := range lanes {
			if taker.loans[lender] != nil {
				pairs = append(pairs, [2]*Lane{lender, taker})
			}
		}
	}
	if len(pairs) == 0 {
		return nil
	}
	slices.SortStableFunc(pairs, func(a, b [2]*Lane) int { return cmp.Compare(b[1].loans[b[0]].used, a[1].loans[a[0]].used) })
	t := sheet.NewTable(2, "from", "to", "taken", "used")
	for _, pair := range pairs[:min(len(pairs), mostLoans)] {
		counts := pair[1].loans[pair[0]]
		t.Add(pair[0].String(), pair[1].String(), strconv.Itoa(counts.taken), strconv.Itoa(counts.used))
	}
	return t
}
