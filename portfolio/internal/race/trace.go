package race

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/racesat/racesat/internal/report/timeline"
	"github.com/racesat/racesat/solvers"
)

// Samples are wanted at every chance at first, and then whenever a solver's work
// has grown by this share, so a trace grows with the logarithm of the run.
const traceSpacing = 50

// tracer writes JSON Lines for all workers.
type tracer struct {
	started time.Time
	lock    sync.Mutex
	out     *bufio.Writer
}

type traceLine struct {
	Seconds float64 `json:"seconds"`
	Standing
	*solvers.Sample
}

func newTracer(out io.Writer) *tracer {
	if out == nil {
		return nil
	}
	return &tracer{started: time.Now(), out: bufio.NewWriter(out)}
}

func (t *tracer) write(standing Standing, sample *solvers.Sample) {
	line := traceLine{time.Since(t.started).Seconds(), standing, sample}
	encoded, err := json.Marshal(line)
	if err != nil { // JSON has no NaN or infinity
		line.Sample = nil
		encoded, _ = json.Marshal(line)
	}
	t.lock.Lock()
	defer t.lock.Unlock()
	_, _ = t.out.Write(append(encoded, '\n')) // flush reports the first error
}

func (t *tracer) flush() error {
	if t == nil {
		return nil
	}
	t.lock.Lock()
	defer t.lock.Unlock()
	if err := t.out.Flush(); err != nil {
		return fmt.Errorf("writing the trace: %w", err)
	}
	return nil
}

// takeLane puts the entrant on the race's timeline, if there is one.
func (e *Entrant) takeLane() {
	r := e.home.race
	if r.recorder == nil {
		return
	}
	e.lane = r.recorder.Lane(timeline.Name{Worker: e.worker, Label: e.Profile.Name, Copy: e.Copy})
	e.Port.Audit(func(sender int, used bool) {
		if field := r.field(); sender < len(field) {
			e.lane.Borrow(field[sender].lane, used)
		}
	})
}

// Tracing is that of solvers.Race.
func (e *Entrant) Tracing() bool { return e.home.race.plan.tracer != nil && e.ticks >= e.nextSample }

// Trace is that of solvers.Race.
func (e *Entrant) Trace(sample solvers.Sample) {
	if e.home.race.plan.tracer != nil {
		kept := sample // only this copy goes to the heap, and only with a trace
		e.record(&kept)
	}
}

func (e *Entrant) record(sample *solvers.Sample) {
	e.nextSample = e.ticks + e.ticks/traceSpacing
	e.home.race.plan.tracer.write(e.standing(), sample)
}
