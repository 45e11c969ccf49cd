// Package tune builds a profile set for a family of problems.
//
// The set grows a profile at a time, as in Hydra: a candidate is charged the smaller
// of its own time and the set's so far, so the one that complements the set wins.
// Each profile is found by iterated racing with adaptive capping, as in irace. The
// finished set then meets the starting set in real races on files that the search
// never saw, and replaces it only if it is clearly better.
//
// Every choice depends on the seed and the journalled runs alone, and even the clock
// is read from them. To resume is thus to start again and find the runs already done.
package tune

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/racesat/racesat/internal/base/machine"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/portfolio/internal/edition"
	"github.com/racesat/racesat/portfolio/internal/trial"
)

const (
	folderVersion = 1
	folderSuffix  = ".tune"
	reportFile    = "report.json"
)

// Run tunes, or resumes, and writes Options.Out. If the context ends first it returns
// the context's error, and the same call goes on from there. It replaces only an Out
// that it has written, and fails if two runs disagree on an answer.
func Run(ctx context.Context, options Options) (Report, error) {
	if options.Cluster != nil {
		return runInCluster(ctx, options)
	}
	started := time.Now()
	return runOn(ctx, options, computer{
		cores: machine.Workers(0),
		clock: func() time.Duration { return time.Since(started) },
		race: func(ctx context.Context, file input, options portfolio.Options, limit time.Duration) (trial.Outcome, error) {
			return trial.Run(ctx, file.problem, options, limit)
		},
	})
}

// computer is all that a tuning knows of the machine, so that a test can simulate one.
type computer struct {
	cores int
	clock func() time.Duration
	race  func(context.Context, input, portfolio.Options, time.Duration) (trial.Outcome, error)
}

// experiment is all that decides what a folder's runs mean.
type experiment struct {
	Version      int             `json:"version"`
	Edition      edition.Edition `json:"edition,omitempty"`
	Files        []trial.File    `json:"files"`
	Budget       float64         `json:"budget"`
	Timeout      float64         `json:"timeout"`
	Workers      int             `json:"workers"`
	Cores        int             `json:"cores"`
	Start        string          `json:"profiles"`
	Solvers      []string        `json:"solvers"`
	Seed         uint64          `json:"seed"`
	HoldOut      float64         `json:"hold-out"`
	NoPreprocess bool            `json:"no-preprocess"`
	Tables       edition.Tables  `json:"tables,omitempty"`
}

func runOn(ctx context.Context, options Options, host computer) (report Report, err error) {
	if err := options.complete(host.cores); err != nil {
		return Report{}, err
	}
	begun := edition.Of(options.Out + folderSuffix)
	options.Start = begun.Set(options.Start)
	files, err := readInputs(ctx, options)
	if err != nil {
		return Report{}, err
	}
	tables, recorded := begun.Tables(options.Out + folderSuffix)
	space, err := newSpace(options, begun, tables, files[0].problem.Seating())
	if err != nil {
		return Report{}, err
	}
	plan := newPlan(options, len(files))
	described := experiment{
		Version: folderVersion, Edition: begun, Budget: plan.budget, Timeout: options.Timeout.Seconds(), Workers: options.Workers, Cores: host.cores,
		Start: setText(options.Start, nil), Solvers: append([]string{}, options.Solvers...),
		Seed: options.Seed, HoldOut: options.HoldOut, NoPreprocess: options.NoPreprocess,
	}
	if recorded {
		described.Tables = tables
	}
	for _, file := range files {
		described.Files = append(described.Files, file.File)
	}
	description, err := json.Marshal(described)
	if err != nil {
		return Report{}, err
	}
	journal, err := trial.Open[record](options.Out+folderSuffix, description, reportFile)
	if err != nil {
		return Report{}, err
	}
	defer func() { err = errors.Join(err, journal.Close()) }()
	reportPath := filepath.Join(options.Out+folderSuffix, reportFile)
	if stored, err := os.ReadFile(reportPath); !errors.Is(err, fs.ErrNotExist) {
		err = errors.Join(err, json.Unmarshal(stored, &report))
		if err != nil {
			return Report{}, fmt.Errorf("%s: %w", reportPath, err)
		}
		if _, err := os.Lstat(options.Out); err == nil {
			return report, nil // it may have been edited since
		}
		return report, writeOutput(options, report)
	}
	if options.Workers > host.cores {
		options.Warn(fmt.Sprintf("%d workers will share %d cores in the final races, which distorts their times", options.Workers, host.cores))
	}
	runner := newRunner(options, host, files, journal)
	report, err = tune(ctx, runner, space, plan)
	if err != nil {
		return Report{}, err
	}
	if err := writeOutput(options, report); err != nil {
		return Report{}, err
	}
	stored, err := json.MarshalIndent(report, "", " ")
	if err != nil {
		return Report{}, err
	}
	return report, trial.WriteFile(reportPath, append(stored, '\n'))
}

// tune searches, compares and decides.
func tune(ctx context.Context, runner *runner, space *space, plan plan) (report Report, err error) {
	options := runner.options
	training, heldOut := split(len(runner.files), plan.heldOut, options.Seed)
	chosen, err := newSearch(runner, space, plan, training).choose(ctx)
	if err != nil {
		return Report{}, err
	}
	report = Report{Workers: options.Workers, Timeout: plan.timeout}
	for _, file := range heldOut {
		report.KeptAside = append(report.KeptAside, runner.files[file].Path)
	}
	written := setText(options.Start, nil)
	if len(chosen) == 0 {
		report.Notes = append(report.Notes, "No candidate solved a training file in time; try easier files, or a larger budget and timeout.")
	} else {
		tuned, comments, notes := space.assemble(chosen, options.Workers)
		report.Notes = notes
		for _, profile := range tuned.Profiles {
			report.Profiles = append(report.Profiles, describe(profile))
		}
		duel := duel{runner, plan, tuned}
		report.HeldOut, err = duel.compare(ctx, "kept-aside", heldOut, mostHeldOutSeeds, plan.heldOutEnd)
		if err != nil {
			return Report{}, err
		}
		report.Training, err = duel.compare(ctx, "training", training, mostTrainingSeeds, plan.budget)
		if err != nil {
			return Report{}, err
		}
		report.Helped = report.HeldOut.isClear()
		if report.Helped {
			written = setText(tuned, comments)
		}
	}
	report.Seconds, report.Runs = runner.elapsed, runner.runs
	report.TOML = signature + "\n#\n" + comment(report.String()) + written
	return report, nil
}
