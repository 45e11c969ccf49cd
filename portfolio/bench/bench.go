// Package bench compares solvers, profiles and whole sets over files and seeds.
//
// A study is a store of runs in a folder. A call makes only the runs that it asks for and the store
// lacks, and appends each as it ends. The table and the report are made from the store alone, so a study
// can be killed, moved, grown and merged. A run takes as many cores as it has workers, and that share
// of the memory, so runs never compete for a core.
package bench

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/racesat/racesat/portfolio/bench/internal/store"
	"github.com/racesat/racesat/portfolio/bench/internal/study"
	"github.com/racesat/racesat/portfolio/internal/edition"
	"github.com/racesat/racesat/portfolio/internal/remote"
	"github.com/racesat/racesat/portfolio/internal/trial"
)

// Result sums up an experiment. The details are in the Folder.
type Result struct {
	// Table compares the contenders, as text for people to read.
	Table string
	// Runs counts the finished runs, and Resumed those of them that earlier calls made.
	Runs, Resumed int
	// Stopped says that the context ended before the last run did.
	Stopped bool
	// ReportPath is where the page is.
	ReportPath string
}

// Run makes the runs that the Folder lacks, and writes runs.csv and report.html there.
// When the context ends, it drops unfinished runs and reports on the others. If
// contenders disagree on an answer, it returns the Result and also an error that names them.
func Run(ctx context.Context, options Options) (_ Result, err error) {
	var runs *remote.Runs
	if options.Cluster != nil {
		runs, err = options.joinCluster(ctx)
		if err != nil {
			return Result{}, err
		}
		defer runs.Close()
	}
	r, err := newRunner(options, runs)
	if err != nil {
		return Result{}, err
	}
	folder := r.options.shard().In(options.Folder)
	guarded := []string{tableFile, reportFile}
	if len(trial.ShardsIn(folder)) > 0 { // their merged report may be there
		guarded, err = nil, claim(folder)
	}
	if err == nil {
		r.writer, err = r.store.Begin(folder, r.experiment, guarded...)
	}
	if err != nil {
		return Result{}, err
	}
	defer func() { err = errors.Join(err, r.writer.Close()) }()
	r.resume()
	resumed := r.done
	if err := r.runAll(ctx); err != nil {
		return Result{}, err
	}
	s := r.store.Asked(r.experiment, r.isAsked)
	if ctx.Err() == nil && r.done > 0 {
		r.warnOfIdle()
	}
	s.Seeds, s.Stopped, s.Warnings = r.options.Seeds, ctx.Err() != nil && r.done < r.total(), r.warnings
	if r.done == 0 && !s.Stopped && options.Shards == 0 {
		return Result{}, errors.New("no file could be run")
	}
	return publish(s, resumed, folder)
}

// newRunner finds every mistake that it can before a folder is made.
func newRunner(options Options, runs *remote.Runs) (_ *runner, err error) {
	if err := options.complete(); err != nil {
		return nil, err
	}
	r := &runner{remote: runs}
	r.store, err = store.Read(options.Folder)
	if err != nil {
		return nil, err
	}
	begun := edition.Current
	if len(r.store.Experiments) > 0 {
		begun = min(max(edition.Edition(r.store.Experiments[0].Edition), 0), begun)
	}
	if err := options.useEdition(begun); err != nil {
		return nil, err
	}
	r.options = options
	r.contenders, err = lineUp(options)
	if err != nil {
		return nil, err
	}
	r.files, err = trial.Find(options.Paths, []string{options.Folder, options.AnswersPath}, r.warn)
	if err == nil && options.AnswersPath != "" {
		err = addAnswers(options.AnswersPath, r.files, r.warn)
	}
	if err != nil {
		return nil, err
	}
	r.experiment = study.Experiment{
		Version: store.Version, Edition: int(begun), Files: slices.Clone(r.files), Timeout: options.Timeout,
		Limits: study.Limits{MaxEvaluations: options.MaxEvaluations, NoPreprocess: options.NoPreprocess, Memory: options.Memory},
	}
	for index, file := range r.files {
		r.experiment.Files[index].Path = storable(file.Path)
	}
	for _, contender := range r.contenders {
		r.experiment.Contenders = append(r.experiment.Contenders, contender.describe())
	}
	r.experiment.Origin, err = originOf(options, r.contenders)
	return r, err
}

// storable makes a name one that JSON gives back unchanged, or its runs would be repeated.
func storable(name string) string {
	if utf8.ValidString(name) {
		return name
	}
	return strconv.Quote(name)
}
