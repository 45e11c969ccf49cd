package tune

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/racesat/racesat/internal/base/machine"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/portfolio/internal/trial"
	"github.com/racesat/racesat/profiles"
)

var errOutOfTime = errors.New("no time is left for the run")

// job names a run. Seeds are never used twice, so neither is a job.
type job struct {
	Stage     string `json:"stage"`
	Contender string `json:"contender"`
	File      int    `json:"file"`
	Seed      uint32 `json:"seed"`
	// Limit is in microseconds, so that it reads back exactly.
	Limit int64 `json:"limit"`
}

func microseconds(seconds float64) int64 { return int64(math.Ceil(seconds * 1e6)) }

// record is a line of the journal.
type record struct {
	job
	trial.Outcome
	// Elapsed is the budget spent when the run ended.
	Elapsed float64 `json:"elapsed"`
	// Skipped says that the run might have passed its deadline, and was not started.
	Skipped bool `json:"skipped,omitempty"`
}

// runner gives the outcomes of runs, from the journal if they are there.
type runner struct {
	options Options
	host    computer
	files   []input
	journal *trial.Journal[record]
	stored  map[job]record
	before  float64 // the round's budget that was spent when the host's clock was at zero
	earlier float64 // what the earlier rounds spent
	memory  int64
	note    string

	lock    sync.Mutex
	answers map[int]record // by file, the first
	faulty  map[string]bool
	// elapsed is the only clock that decisions may read, and only while nothing runs.
	elapsed float64
	runs    int
}

func newRunner(options Options, host computer, files []input, journal *trial.Journal[record]) *runner {
	r := &runner{
		options: options, host: host, files: files, journal: journal, memory: machine.Memory(),
		stored: map[job]record{}, answers: map[int]record{}, faulty: map[string]bool{},
	}
	for _, run := range journal.Runs {
		r.stored[run.job], r.before = run, max(r.before, run.Elapsed)
	}
	return r
}

// run races a set on so many workers, unless that could pass the deadline.
func (r *runner) run(ctx context.Context, wanted job, set *profiles.Set, workers int, deadline float64) (trial.Outcome, error) {
	if err := ctx.Err(); err != nil {
		return trial.Outcome{}, err
	}
	run, replayed := r.stored[wanted]
	if !replayed {
		limit := time.Duration(wanted.Limit) * time.Microsecond
		run = (record{job: wanted, Skipped: r.before+(r.host.clock()+limit).Seconds() > deadline})
		if !run.Skipped {
			options := portfolio.Options{
				Workers: workers, Profiles: set, Seed: uint64(wanted.Seed), NoPreprocess: r.options.NoPreprocess,
				Memory: r.memory / int64(r.host.cores) * int64(min(workers, r.host.cores)),
			}
			var err error
			run.Outcome, err = r.host.race(ctx, r.files[wanted.File], options, limit)
			if err != nil {
				return trial.Outcome{}, err
			}
		}
		run.Elapsed = r.before + r.host.clock().Seconds()
		if err := r.journal.Append(run); err != nil {
			return trial.Outcome{}, err
		}
	}
	return run.Outcome, r.account(run, set.Profiles[0].Algorithm.Name, replayed)
}

func (r *runner) account(run record, solver string, replayed bool) error {
	r.lock.Lock()
	defer r.lock.Unlock()
	r.elapsed = max(r.elapsed, run.Elapsed)
	if run.Skipped {
		return errOutOfTime
	}
	r.runs++
	if r.options.Progress != nil && !replayed {
		r.options.Progress(Progress{Elapsed: duration(r.earlier + r.elapsed), Note: r.note})
	}
	path := r.files[run.File].Path
	if run.Fault != "" && !r.faulty[solver] {
		r.faulty[solver] = true // once is enough
		r.options.Warn(fmt.Sprintf("%s: %s: %s", path, run.Contender, run.Fault))
	}
	switch first, answered := r.answers[run.File]; {
	case run.Answer == "":
	case !answered:
		r.answers[run.File] = run
	case first.Answer != run.Answer:
		return fmt.Errorf("answers disagree on %s: %q (seed %d) says %s, but %q (seed %d) says %s; one of them is wrong",
			path, first.Contender, first.Seed, first.Answer, run.Contender, run.Seed, run.Answer)
	}
	return nil
}

// each does so many pieces of work, one a core. One that is out of time does not stop
// the others, as a replay could not tell where they had stopped.
func (r *runner) each(ctx context.Context, pieces int, work func(ctx context.Context, piece int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(r.host.cores)
	late := make([]error, pieces)
	for piece := range pieces {
		group.Go(func() error {
			err := work(ctx, piece)
			if errors.Is(err, errOutOfTime) {
				late[piece], err = err, nil
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return errors.Join(late...)
}
