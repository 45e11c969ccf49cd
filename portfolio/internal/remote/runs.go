package remote

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/portfolio/internal/trial"
)

// Runs is a session of timed races, each on one worker.
type Runs struct {
	session *session

	lock     sync.Mutex
	uploads  map[problem.Problem]func() (*upload, error)
	busy     int64
	released chan struct{} // closed when busy falls
}

// OpenRuns waits for a worker. Notes go to a function.
func (c *Connection) OpenRuns(ctx context.Context, note func(string)) (*Runs, error) {
	s, err := c.open(ctx, note)
	if err != nil {
		return nil, err
	}
	return &Runs{session: s, uploads: map[problem.Problem]func() (*upload, error){}, released: make(chan struct{})}, nil
}

// Close stops the runs that are under way.
func (r *Runs) Close() { r.session.close() }

// Cores counts those of all the workers, and of the smallest.
func (r *Runs) Cores() (all, smallest int) {
	counted, _ := r.session.counted()
	return counted.cores, counted.smallest
}

// Settle waits until no worker has joined for a few seconds.
func (r *Runs) Settle() {
	for known := 0; ; {
		all, _ := r.Cores()
		if all <= known || !pause(r.session.life, 3*beat) {
			return
		}
		known = all
	}
}

// Acquire waits until the cluster, as it is by then, has room for a run on so many
// cores. Each worker may have one more waiting, which hides the way there and back.
func (r *Runs) Acquire(ctx context.Context, cores int64) error {
	for ctx.Err() == nil {
		counted, recounted := r.session.counted()
		r.lock.Lock()
		released, fits := r.released, r.busy == 0 || r.busy+cores <= int64(counted.cores+counted.workers)
		if fits {
			r.busy += cores
		}
		r.lock.Unlock()
		if fits {
			return nil
		}
		select {
		case <-ctx.Done():
		case <-released:
		case <-recounted:
		}
	}
	return ctx.Err()
}

// Release gives back what Acquire took.
func (r *Runs) Release(cores int64) {
	r.lock.Lock()
	defer r.lock.Unlock()
	close(r.released)
	r.busy, r.released = r.busy-cores, make(chan struct{})
}

// Forget frees a problem that no further run is for.
func (r *Runs) Forget(p problem.Problem) {
	r.lock.Lock()
	defer r.lock.Unlock()
	delete(r.uploads, p)
}

func (r *Runs) uploadOf(p problem.Problem) (*upload, error) {
	r.lock.Lock()
	if r.uploads[p] == nil {
		r.uploads[p] = sync.OnceValues(func() (*upload, error) {
			packed, err := objectOf(p)
			return &upload{object: packed}, err
		})
	}
	pack := r.uploads[p]
	r.lock.Unlock()
	return pack()
}

// Run is trial.Run on a worker, with that worker's clock and memory. It also fails
// when the cluster does, or a worker refuses the job.
func (r *Runs) Run(ctx context.Context, p problem.Problem, options portfolio.Options, timeout time.Duration) (trial.Outcome, error) {
	j, err := newJob(options)
	if err != nil {
		return trial.Outcome{}, err
	}
	u, err := r.uploadOf(p)
	if err != nil {
		return trial.Outcome{}, err
	}
	j.describe(p)
	j.Run = &run{Workers: options.Workers, Timeout: timeout, Trace: options.Trace != nil}
	told := report{Ending: declined}
	// One census may miss a worker, as after a restart of the server.
	for lastFit := time.Now(); err == nil && told.Ending == declined; {
		if counted, _ := r.session.counted(); counted.largest >= options.Workers {
			lastFit = time.Now()
		} else if time.Since(lastFit) > 2*silence {
			return trial.Outcome{}, fmt.Errorf("a run needs %d cores, and no worker process has more than %d", options.Workers, counted.largest)
		}
		told, err = r.session.submit(ctx, j, u, func(report) {})
	}
	if err != nil {
		return trial.Outcome{}, err
	} else if told.Ending != finished {
		return trial.Outcome{}, fmt.Errorf("worker %s: %s", told.Worker, told.Error)
	}
	if result, err := told.checked(p); err != nil {
		told.Outcome.Answer, told.Outcome.Winner, told.Outcome.Fault = "", "", fmt.Sprintf("worker %s: %v", told.Worker, err)
		told.Outcome.Improvements = nil
	} else if told.Outcome.Answer != "" {
		told.Outcome.Answer = trial.AnswerOf(result)
	}
	if options.Trace != nil {
		_, err = options.Trace.Write(told.Trace)
	}
	return told.Outcome, err
}
