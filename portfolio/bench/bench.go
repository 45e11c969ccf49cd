// Package bench compares solvers, profiles and whole sets over files and seeds.
//
// An experiment lives in a folder. Each finished run is appended to its journal at
// once, and the table and the report are made from the journal alone, so a call that
// was killed is resumed by the same call. A run takes as many cores as it has workers,
// and that share of the memory, so runs never compete for a core.
package bench

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/racesat/racesat/portfolio/bench/internal/report"
	"github.com/racesat/racesat/portfolio/bench/internal/study"
	"github.com/racesat/racesat/portfolio/cluster"
	"github.com/racesat/racesat/portfolio/internal/edition"
	"github.com/racesat/racesat/portfolio/internal/remote"
	"github.com/racesat/racesat/portfolio/internal/trial"
	"github.com/racesat/racesat/profiles"
)

const (
	formatVersion  = 1
	defaultTimeout = 10 * time.Second
	maxSeeds       = 1_000_000
)

// Options describes an experiment. With neither Profiles nor Races, the one contender
// is the default set as a race.
type Options struct {
	// Paths are problem files, or folders of them.
	Paths []string
	// Folder receives the runs and the report. It is resumed if it holds this experiment.
	Folder string
	// Profiles each run alone, whatever their scheduling parameters say.
	Profiles []profiles.Profile
	// Races are sets, by name, that each run as a whole.
	Races map[string]*profiles.Set
	// Overrides sets parameters in every profile that has them.
	Overrides map[string]string
	// Grid gives values for parameters, "workers" or "factor". A contender runs with
	// every combination of those that it has.
	Grid map[string][]string
	// Seeds is the number of seeds, counted from 0; zero means one. Raising it extends a Folder.
	Seeds int
	// Timeout limits each run, without reading; zero means ten seconds.
	Timeout time.Duration
	// Workers is the number in a run; zero means one for a profile and Cores for a race.
	Workers int
	// Cores is how many to fill; zero means all that the process may use.
	Cores int
	// Memory is a budget in bytes for all the runs at a time; zero means most of what there is.
	Memory int64
	// Factor, NoPreprocess and MaxEvaluations are as in portfolio.Options.
	Factor         int
	NoPreprocess   bool
	MaxEvaluations int64
	// Cluster, if not nil, makes the runs on its workers, with their memory. Cores and
	// Memory must be zero. A race has as many workers as the smallest process has cores.
	Cluster *cluster.Cluster
	// Progress, if not nil, receives news, one call at a time. It should return quickly.
	Progress func(Progress)
}

// Progress is news of an experiment under way.
type Progress struct {
	// Done counts finished runs, earlier calls' included. Total is an estimate until the
	// last file has been read, as a file's kind decides who runs on it.
	Done, Total int
	// File is the one that was read last.
	File string
	// Warning, if not empty, tells of a skipped file, a failed solver or a disagreement.
	Warning string
}

// Result sums up an experiment. The details are in the Folder.
type Result struct {
	// Table compares the contenders, as text for people to read.
	Table string
	// Runs counts the finished runs, and Resumed those of them that earlier calls made.
	Runs, Resumed int
	// Stopped says that the context ended before the last run did.
	Stopped bool
}

// Run makes the runs that the Folder lacks, and writes runs.csv and report.html there.
// When the context ends, it drops unfinished runs and reports on the others. If
// contenders disagree on an answer, it returns the Result and also an error that names them.
func Run(ctx context.Context, options Options) (_ Result, err error) {
	var runs *remote.Runs
	if options.Cluster != nil {
		if runs, err = options.joinCluster(ctx); err != nil {
			return Result{}, err
		}
		defer runs.Close()
	}
	if err := options.complete(); err != nil {
		return Result{}, err
	}
	begun := edition.Of(options.Folder)
	if err := options.useEdition(begun); err != nil {
		return Result{}, err
	}
	r := &runner{options: options, remote: runs}
	if r.contenders, err = lineUp(options); err != nil {
		return Result{}, err
	}
	if r.files, err = trial.Find(options.Paths, []string{options.Folder}, r.warn); err != nil {
		return Result{}, err
	}
	experiment := r.experiment()
	experiment.Edition = int(begun)
	encoded, err := json.Marshal(experiment)
	if err != nil {
		return Result{}, err
	}
	if r.journal, err = trial.Open[study.Run](options.Folder, encoded); err != nil {
		return Result{}, err
	}
	defer func() { err = errors.Join(err, r.journal.Close()) }()
	r.resume()
	resumed := r.done
	if err := r.runAll(ctx); err != nil {
		return Result{}, err
	}
	s := study.Study{Experiment: experiment, Seeds: options.Seeds, Stopped: ctx.Err() != nil && r.done < r.total(), Warnings: r.warnings}
	if r.done == 0 && !s.Stopped {
		return Result{}, errors.New("no file could be run")
	}
	// A wrong answer counts even on a seed that is not asked for now.
	s.Disagreements = study.Disagreements(r.runs)
	s.Runs = slices.DeleteFunc(r.runs, func(run study.Run) bool { return run.Seed >= options.Seeds })
	result := Result{Table: report.Table(s), Runs: r.done, Resumed: resumed, Stopped: s.Stopped}
	if len(s.Disagreements) > 0 {
		err = errors.New(strings.Join(s.Disagreements, "\n"))
	}
	return result, errors.Join(err,
		trial.WriteFile(filepath.Join(options.Folder, "runs.csv"), report.CSV(s)),
		trial.WriteFile(filepath.Join(options.Folder, "report.html"), report.HTML(s, r.readTrace)))
}

// complete checks the options, and fills in the defaults that depend on no contender.
func (o *Options) complete() error {
	switch {
	case o.Folder == "":
		return errors.New("an experiment needs a folder")
	case o.Seeds < 0 || o.Seeds > maxSeeds:
		return fmt.Errorf("the number of seeds must be from 1 to %d, not %d", maxSeeds, o.Seeds)
	case o.Timeout < 0 || o.Cores < 0 || o.Memory < 0:
		return errors.New("a timeout, a number of cores or a memory budget cannot be negative")
	}
	o.Seeds, o.Timeout, o.Cores = max(1, o.Seeds), cmp.Or(o.Timeout, defaultTimeout), cmp.Or(o.Cores, runtime.GOMAXPROCS(0))
	return nil
}

func (o *Options) joinCluster(ctx context.Context) (*remote.Runs, error) {
	if o.Cores != 0 || o.Memory != 0 {
		return nil, errors.New("in a cluster, each worker process has its own Cores and Memory")
	}
	runs, err := (*remote.Connection)(o.Cluster).OpenRuns(ctx, func(note string) {
		if o.Progress != nil {
			o.Progress(Progress{Warning: note})
		}
	})
	if err == nil {
		_, o.Cores = runs.Cores()
	}
	return runs, err
}

// useEdition makes the default set the contender if there is none, and puts built-in
// sets as the folder knows them.
func (o *Options) useEdition(begun edition.Edition) (err error) {
	races := map[string]*profiles.Set{}
	for name, set := range o.Races {
		races[name] = begun.Set(set)
	}
	if len(o.Profiles)+len(o.Races) == 0 {
		races["default"], err = begun.Builtin("default")
	}
	o.Races, o.Profiles = races, begun.Profiles(o.Profiles)
	return err
}

func (r *runner) experiment() study.Experiment {
	o := r.options
	experiment := study.Experiment{Version: formatVersion, Timeout: o.Timeout, MaxEvaluations: o.MaxEvaluations, NoPreprocess: o.NoPreprocess, Memory: o.Memory}
	for _, file := range r.files {
		experiment.Files = append(experiment.Files, trial.File{Path: storable(file.Path), Hash: file.Hash})
	}
	for _, contender := range r.contenders {
		experiment.Contenders = append(experiment.Contenders, contender.describe())
	}
	return experiment
}

// storable makes a name one that JSON gives back unchanged, or its runs would be repeated.
func storable(name string) string {
	if utf8.ValidString(name) {
		return name
	}
	return strconv.Quote(name)
}
