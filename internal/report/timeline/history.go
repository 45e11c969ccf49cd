package timeline

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"
)

// History is a copy of what a Recorder has.
type History struct {
	Length, Slice time.Duration
	// Rows are the Lanes that have had a turn, by worker.
	Rows   []Row
	Notes  []Note
	Bounds map[string][]Step
}

// Row is a Lane's time in turns, by slice and in all, and its Loans by their lender.
type Row struct {
	Name
	Busy  [sliceCount]time.Duration
	Total time.Duration
	Loans map[Name]Loan
}

// Loan counts the clauses that one Lane took from another, and those of them that it used.
type Loan struct{ Taken, Used int }

// Note is a message and its time.
type Note struct {
	At   time.Duration
	Text string
}

// Step is a bound's new value.
type Step struct{ Seconds, Value float64 }

// History goes up to now, also for turns that are under way.
func (r *Recorder) History() History {
	r.lock.Lock()
	defer r.lock.Unlock()
	now := r.now()
	h := History{Length: now, Slice: r.slice, Notes: slices.Clone(r.notes), Bounds: map[string][]Step{}}
	for name, steps := range r.bounds {
		h.Bounds[name] = slices.Clone(steps)
	}
	for _, lane := range r.lanes {
		lane.catchUp(now)
		row := Row{Name: lane.Name, Busy: lane.busy, Loans: maps.Clone(lane.loans)}
		for _, busy := range row.Busy {
			row.Total += busy
		}
		if row.Total > 0 {
			h.Rows = append(h.Rows, row)
		}
	}
	slices.SortStableFunc(h.Rows, func(a, b Row) int { return cmp.Compare(a.Worker, b.Worker) })
	return h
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
