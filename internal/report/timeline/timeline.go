// Package timeline records what one solve does.
//
// A Recorder travels in the context, so it reaches every race of a call, the presearch too, and no public
// option is needed. Its memory is bounded: time is kept in slices, which double as the run goes on.
// The methods of a nil Recorder or Lane do nothing.
package timeline

import (
	"context"
	"slices"
	"sync"
	"time"
)

const (
	sliceCount, firstSlice = 512, time.Microsecond
	mostNotes, mostSteps   = 200, 4096
)

// Recorder is safe for concurrent use.
type Recorder struct {
	lock    sync.Mutex
	started time.Time
	slice   time.Duration
	lanes   []*Lane
	byName  map[Name]*Lane
	notes   []Note
	bounds  map[string][]Step
}

// Name tells Lanes apart. A Worker below zero is the coordinator.
type Name struct {
	Worker int
	Label  string
	Copy   int
}

// Lane is a row of the picture: a profile on a worker, or a step of the coordinator.
type Lane struct {
	Name
	recorder *Recorder
	busy     [sliceCount]time.Duration
	since    time.Duration
	open     int // turns under way, of which the coordinator may nest several
	loans    map[Name]Loan
}

type key struct{}

// Begin starts the clock of a Recorder, and puts it in a context.
func Begin(ctx context.Context) (context.Context, *Recorder) {
	r := &Recorder{started: time.Now(), slice: firstSlice, byName: map[Name]*Lane{}, bounds: map[string][]Step{}}
	return context.WithValue(ctx, key{}, r), r
}

// From is the context's Recorder, or nil.
func From(ctx context.Context) *Recorder {
	r, _ := ctx.Value(key{}).(*Recorder)
	return r
}

// Lane makes one, or finds that of an earlier race.
func (r *Recorder) Lane(name Name) *Lane {
	if r == nil {
		return nil
	}
	r.lock.Lock()
	defer r.lock.Unlock()
	if r.byName[name] == nil {
		r.byName[name] = &Lane{Name: name, recorder: r, loans: map[Name]Loan{}}
		r.lanes = append(r.lanes, r.byName[name])
	}
	return r.byName[name]
}

// Step begins a turn of the coordinator's.
func (r *Recorder) Step(label string) *Lane {
	lane := r.Lane(Name{Worker: -1, Label: label})
	lane.Enter()
	return lane
}

// Note keeps the first so many messages.
func (r *Recorder) Note(text string) {
	r.lock.Lock()
	defer r.lock.Unlock()
	if len(r.notes) < mostNotes {
		r.notes = append(r.notes, Note{time.Since(r.started), text})
	}
}

// Bound notes the value that a bound has now.
func (r *Recorder) Bound(name string, value float64) {
	r.lock.Lock()
	defer r.lock.Unlock()
	steps := r.bounds[name]
	if len(steps) > 0 && steps[len(steps)-1].Value == value {
		return
	}
	if len(steps) == mostSteps {
		for index := range mostSteps / 2 {
			steps[index] = steps[2*index]
		}
		steps = slices.Delete(steps, mostSteps/2, mostSteps)
	}
	r.bounds[name] = append(steps, Step{time.Since(r.started).Seconds(), value})
}

// Enter begins a turn.
func (l *Lane) Enter() { l.change(1) }

// Leave ends it.
func (l *Lane) Leave() { l.change(-1) }

func (l *Lane) change(turns int) {
	if l != nil {
		l.recorder.lock.Lock()
		defer l.recorder.lock.Unlock()
		l.catchUp(l.recorder.now())
		l.open += turns
	}
}

// now needs the lock, as it widens the slices until they reach that far.
func (r *Recorder) now() time.Duration {
	now := time.Since(r.started)
	for ; now >= r.slice*sliceCount; r.slice *= 2 {
		for _, lane := range r.lanes {
			for index := range sliceCount / 2 {
				lane.busy[index] = lane.busy[2*index] + lane.busy[2*index+1]
			}
			clear(lane.busy[sliceCount/2:])
		}
	}
	return now
}

func (l *Lane) catchUp(now time.Duration) {
	for slice := l.recorder.slice; l.open > 0 && l.since < now; {
		end := min((l.since/slice+1)*slice, now)
		l.busy[l.since/slice] += end - l.since
		l.since = end
	}
	l.since = now
}

// Borrow counts a clause from another Lane: once as it is taken, and once more at its first use.
func (l *Lane) Borrow(lender *Lane, used bool) {
	l.recorder.lock.Lock()
	defer l.recorder.lock.Unlock()
	loan := l.loans[lender.Name]
	if used {
		loan.Used++
	} else {
		loan.Taken++
	}
	l.loans[lender.Name] = loan
}
