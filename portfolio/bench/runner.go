package bench

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/racesat/racesat/internal/base/machine"
	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/portfolio/bench/internal/history"
	"github.com/racesat/racesat/portfolio/bench/internal/study"
	"github.com/racesat/racesat/portfolio/internal/remote"
	"github.com/racesat/racesat/portfolio/internal/trial"
	"github.com/racesat/racesat/solvers"
)

// A runner is one call of Run.
type runner struct {
	options    Options
	remote     *remote.Runs // or nil
	contenders []contender
	files      []trial.File
	journal    *trial.Journal[study.Run]
	earlier    map[study.Key]bool
	kinds      map[string]string // of the files that have earlier runs
	memory     int64             // for each core

	lock        sync.Mutex
	runs        []study.Run
	firsts      map[string][]study.Run // by file, the first run to give each answer
	warnings    []string
	current     string
	done        int
	planned     int // runs on the files whose kind is known
	unread      int // the other files
	lastPerFile int // the guess for each of them
}

// allotment hands out this machine's cores, or a cluster's.
type allotment interface {
	Acquire(ctx context.Context, cores int64) error
	Release(cores int64)
}

// A job is a run to make. Its numbers are indexes.
type job struct{ file, contender, seed int }

func (r *runner) key(j job) study.Key {
	return study.Key{File: storable(r.files[j.file].Path), Contender: r.contenders[j.contender].name, Seed: j.seed}
}

func (r *runner) resume() {
	r.earlier, r.kinds, r.firsts = map[study.Key]bool{}, map[string]string{}, map[string][]study.Run{}
	for _, run := range r.journal.Runs {
		if r.earlier[run.Key] {
			continue
		}
		r.earlier[run.Key], r.kinds[run.File] = true, run.Kind
		r.add(run)
	}
	for _, kind := range r.kinds {
		r.planned += len(r.takers(kind)) * r.options.Seeds
	}
	r.unread, r.lastPerFile = len(r.files)-len(r.kinds), len(r.contenders)*r.options.Seeds
	for _, run := range r.runs {
		r.warnOfFault(run)
	}
}

func (r *runner) takers(kind string) (indexes []int) {
	for index, contender := range r.contenders {
		if len(contender.algorithms(kind)) > 0 {
			indexes = append(indexes, index)
		}
	}
	return indexes
}

// missing lists a file's runs that the journal lacks. Runs of one width go together,
// since a wide one must wait until enough cores are idle.
func (r *runner) missing(file int, kind string) (jobs []job) {
	takers := r.takers(kind)
	for seed := range r.options.Seeds {
		for _, contender := range takers {
			if next := (job{file, contender, seed}); !r.earlier[r.key(next)] {
				jobs = append(jobs, next)
			}
		}
	}
	slices.SortStableFunc(jobs, func(a, b job) int {
		return cmp.Compare(r.contenders[b.contender].workers, r.contenders[a.contender].workers)
	})
	return jobs
}

// runAll goes file by file, so that only the problems of runs under way are in memory.
// The end of the context is no error.
func (r *runner) runAll(ctx context.Context) error {
	r.memory = max(1, cmp.Or(r.options.Memory, machine.Memory())/int64(r.options.Cores))
	var cores allotment = semaphore.NewWeighted(int64(r.options.Cores))
	if r.remote != nil {
		cores = r.remote
	}
	group, ctx := errgroup.WithContext(ctx)
	for index, file := range r.files {
		if kind, known := r.kinds[storable(file.Path)]; known && len(r.missing(index, kind)) == 0 {
			continue
		}
		if cores.Acquire(ctx, 1) != nil { // reading needs a core too
			break
		}
		read, kind := r.load(ctx, file)
		cores.Release(1)
		var underWay sync.WaitGroup
		for _, next := range r.missing(index, kind) {
			width := int64(r.contenders[next.contender].workers)
			if cores.Acquire(ctx, width) != nil {
				break
			}
			underWay.Add(1)
			group.Go(func() error {
				defer underWay.Done()
				defer cores.Release(width)
				return r.run(ctx, next, read, kind)
			})
		}
		if r.remote != nil {
			group.Go(func() error {
				underWay.Wait()
				r.remote.Forget(read)
				return nil
			})
		}
	}
	return group.Wait()
}

// load reads a file. If it cannot, the kind is empty, which no contender takes.
func (r *runner) load(ctx context.Context, file trial.File) (read problem.Problem, kind string) {
	read, err := file.Load(ctx, r.warn)
	switch {
	case ctx.Err() != nil:
		return read, ""
	case err != nil:
		r.warn(fmt.Sprintf("skipping: %v", err))
	case read.Fuzzy != nil:
		kind = study.Fuzzy
	case read.Optimises():
		kind = study.Weighted
	default:
		kind = study.Boolean
	}
	count := len(r.takers(kind)) * r.options.Seeds
	if count == 0 && err == nil {
		r.warn(fmt.Sprintf("skipping: %s: no contender takes a %s problem", file.Path, kind))
	} else if err == nil {
		r.warnOfUnused(kind)
	}
	r.lock.Lock()
	defer r.lock.Unlock()
	if _, known := r.kinds[storable(file.Path)]; !known {
		r.planned, r.unread, r.lastPerFile = r.planned+count, r.unread-1, cmp.Or(count, r.lastPerFile)
	}
	r.current = file.Path
	r.tell("")
	return read, kind
}

func (r *runner) run(ctx context.Context, j job, read problem.Problem, kind string) (err error) {
	contender := r.contenders[j.contender]
	options := contender.options(r.options)
	options.Seed, options.Memory = uint64(j.seed), r.memory*int64(contender.workers)
	var recorder history.Recorder
	if kind != study.Weighted && slices.ContainsFunc(contender.algorithms(kind), func(algorithm solvers.Algorithm) bool { return !algorithm.Complete }) {
		options.Trace = &recorder
	}
	race := trial.Run
	if r.remote != nil {
		race = r.remote.Run
	}
	outcome, err := race(ctx, read, options, r.options.Timeout)
	if err != nil && ctx.Err() != nil {
		return nil
	} else if err != nil {
		return err
	}
	run := study.Run{Key: r.key(j), Kind: kind, Outcome: outcome}
	run.Trace, err = r.writeTrace(j, recorder.History())
	if err != nil {
		return err
	}
	if err := r.journal.Append(run); err != nil {
		return err
	}
	r.warnOfFault(run)
	r.lock.Lock()
	defer r.lock.Unlock()
	r.tell(r.add(run))
	return nil
}

// add counts a run, and returns a message if its answer is a new and different one.
func (r *runner) add(run study.Run) (disagreement string) {
	r.runs = append(r.runs, run)
	if run.Seed < r.options.Seeds {
		r.done++
	}
	if run.Answer == "" || slices.ContainsFunc(r.firsts[run.File], func(other study.Run) bool { return other.Answer == run.Answer }) {
		return ""
	}
	r.firsts[run.File] = append(r.firsts[run.File], run)
	return cmp.Or(study.Disagreements(r.firsts[run.File])...)
}
