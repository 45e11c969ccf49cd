package bench

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"runtime/debug"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/racesat/racesat/internal/base/machine"
	"github.com/racesat/racesat/internal/base/process"
	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/portfolio/bench/internal/history"
	"github.com/racesat/racesat/portfolio/bench/internal/store"
	"github.com/racesat/racesat/portfolio/bench/internal/study"
	"github.com/racesat/racesat/portfolio/internal/remote"
	"github.com/racesat/racesat/portfolio/internal/trial"
	"github.com/racesat/racesat/solvers"
)

// Past so many bytes, what earlier runs have left is given back before a run that has the machine to
// itself, so that its peak memory is its own.
const leftoverBytes = 64 << 20

// A runner is one call of Run.
type runner struct {
	options    Options
	remote     *remote.Runs // or nil
	contenders []contender
	files      []trial.File
	experiment study.Experiment
	keys       store.Keys
	ranks      map[string]int // of the files' paths, by their hashes
	memory     int64          // for each core

	lock       sync.Mutex
	store      *store.Store
	writer     *store.Writer
	kinds      map[string]string      // by a file's hash
	firsts     map[string][]study.Run // by file, the first run to give each answer
	warnings   []string
	warned     map[string]bool
	current    string
	done       int
	planned    int // runs on the files whose kind is known
	unread     int // pairs of one of the other files and a seed
	lastTakers int // the guess for each of those
}

// allotment hands out this machine's cores, or a cluster's.
type allotment interface {
	Acquire(ctx context.Context, cores int64) error
	Release(cores int64)
}

// A job is a run to make. Its numbers are indexes.
type job struct{ file, contender, seed int }

func (r *runner) key(j job) study.Key {
	return study.Key{File: r.experiment.Files[j.file].Path, Contender: r.contenders[j.contender].name, Seed: j.seed}
}

// isAsked deals pairs of a file and a seed to the shards, so that rivals run on one machine.
func (r *runner) isAsked(key study.Key) bool {
	return key.Seed < r.options.Seeds && r.options.shard().Has(r.ranks[key.File]*r.options.Seeds+key.Seed)
}

func (r *runner) seedsOf(file int) (seeds []int) {
	for seed := range r.options.Seeds {
		if r.isAsked(r.key(job{file: file, seed: seed})) {
			seeds = append(seeds, seed)
		}
	}
	return seeds
}

func (r *runner) resume() {
	r.keys, r.kinds, r.firsts, r.ranks = store.KeysOf(r.experiment), r.store.Kinds(), map[string][]study.Run{}, map[string]int{}
	for rank, file := range slices.SortedStableFunc(slices.Values(r.experiment.Files), func(a, b trial.File) int { return cmp.Compare(a.Hash, b.Hash) }) {
		r.ranks[file.Path] = rank
	}
	r.lastTakers = len(r.contenders)
	for index, file := range r.files {
		if kind, known := r.kinds[file.Hash]; known {
			r.planned += len(r.takers(kind)) * len(r.seedsOf(index))
		} else {
			r.unread += len(r.seedsOf(index))
		}
	}
	earlier := r.store.Asked(r.experiment, r.isAsked).Runs
	for _, run := range earlier {
		r.add(run)
	}
	for _, run := range earlier {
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

// missing lists a file's runs that the store lacks. Runs of one width go together,
// since a wide one must wait until enough cores are idle.
func (r *runner) missing(file int, kind string) (jobs []job) {
	r.lock.Lock()
	defer r.lock.Unlock()
	takers := r.takers(kind)
	for _, seed := range r.seedsOf(file) {
		for _, contender := range takers {
			next := job{file, contender, seed}
			id, _ := r.keys.Of(r.key(next))
			if _, found := r.store.Find(id, r.options.Timeout); !found {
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
	stored := maps.Clone(r.kinds)
	for index, file := range r.files {
		kind, known := stored[file.Hash]
		if known && len(r.missing(index, kind)) == 0 || len(r.seedsOf(index)) == 0 {
			continue
		}
		if cores.Acquire(ctx, 1) != nil { // reading needs a core too
			break
		}
		read, kind := r.load(ctx, index, known)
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
func (r *runner) load(ctx context.Context, index int, planned bool) (read problem.Problem, kind string) {
	file := r.files[index]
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
	takers := len(r.takers(kind))
	if takers == 0 && err == nil {
		r.warn(fmt.Sprintf("skipping: %s: no contender takes a %s problem", file.Path, kind))
	} else if err == nil {
		r.warnOfUnused(kind)
	}
	r.lock.Lock()
	defer r.lock.Unlock()
	if seeds := len(r.seedsOf(index)); !planned {
		r.planned, r.unread, r.lastTakers = r.planned+takers*seeds, r.unread-seeds, cmp.Or(takers, r.lastTakers)
	}
	r.current, r.kinds[file.Hash] = file.Path, kind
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
	race := r.files[j.file].Run
	if r.remote != nil {
		race = r.remote.Run
	} else if contender.workers == r.options.Cores && process.Resident() > leftoverBytes {
		debug.FreeOSMemory()
	}
	run := study.Run{Key: r.key(j), Kind: kind}
	run.Outcome, err = race(ctx, read, options, r.options.Timeout)
	if err == nil && run.Hearsay != "" && read.Boolean != nil {
		run.RefutesAnything, err = contender.probe.ask(ctx, contender, run.Winner, r.options.Timeout)
	}
	if err != nil && ctx.Err() != nil {
		return nil
	} else if err != nil {
		return err
	}
	run.Trace, err = r.writer.WriteTrace(j.file, j.contender, j.seed, recorder.History())
	if err != nil {
		return err
	}
	r.warnOfFault(run)
	r.lock.Lock()
	defer r.lock.Unlock()
	if err := r.writer.Append(run); err != nil {
		return err
	}
	r.tell(r.add(run))
	return nil
}

// add counts a run, and returns a message if its answer is a new and different one.
func (r *runner) add(run study.Run) (disagreement string) {
	r.done++
	if run.Answer == "" || slices.ContainsFunc(r.firsts[run.File], func(other study.Run) bool { return other.Answer == run.Answer }) {
		return ""
	}
	r.firsts[run.File] = append(r.firsts[run.File], run)
	return cmp.Or(study.Disagreements(r.firsts[run.File])...)
}
