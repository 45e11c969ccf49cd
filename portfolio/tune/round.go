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

	"github.com/racesat/racesat/portfolio/internal/edition"
	"github.com/racesat/racesat/portfolio/internal/trial"
)

// method is how a round searches. A folder keeps its own, so that it can be replayed.
type method int

const (
	racing   method = iota // the first release's
	modelled               // with a model, conditions, choice by instance and an ablation
)

// A round is one search with its own budget and folder: the first, an extension, or a shard's.
type round struct {
	folder          string
	budget, timeout time.Duration
	method          method
	// salt keeps its seeds apart from the other rounds'.
	salt uint64
	// entrants are the earlier rounds' best, as describe has them.
	entrants []string
	// earlier is the round before it, with the sums so far. It has no Runs if there is none.
	earlier Report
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
	Method       method          `json:"method,omitempty"`
	Entrants     []string        `json:"entrants,omitempty"`
	Parameters   string          `json:"parameters,omitempty"`
}

func (t *tuning) describe(r round, begun edition.Edition) experiment {
	o := t.options
	described := experiment{
		Version: folderVersion, Edition: begun, Budget: r.budget.Seconds(), Timeout: r.timeout.Seconds(), Workers: o.Workers, Cores: t.host.cores,
		Start: setText(begun.Set(o.Start), nil), Solvers: append([]string{}, o.Solvers...),
		Seed: o.Seed, HoldOut: o.HoldOut, NoPreprocess: o.NoPreprocess, Method: r.method, Entrants: r.entrants, Parameters: t.flagsText,
	}
	for _, file := range t.files {
		described.Files = append(described.Files, file.File)
	}
	return described
}

// play resumes or begins a round, and writes its set. One that was finished before gives its report again.
func (t *tuning) play(ctx context.Context, r round) (report Report, err error) {
	if stored, found := trial.Peek[*experiment](r.folder); found && stored != nil {
		r.method, r.entrants = min(stored.Method, modelled), stored.Entrants
	}
	options, begun := t.options, edition.Of(r.folder)
	options.Start = begun.Set(options.Start)
	tables, recorded := begun.Tables(r.folder)
	space, err := newSpace(options, begun, tables, t.files[0].problem.Seating())
	if err == nil && r.method == modelled {
		err = space.extend(options, t.flags, r.entrants)
	}
	if err != nil {
		return Report{}, err
	}
	described := t.describe(r, begun)
	if recorded {
		described.Tables = tables
	}
	description, err := json.Marshal(described)
	if err != nil {
		return Report{}, err
	}
	journal, err := trial.Open[record](r.folder, description, reportFile)
	if err != nil {
		return Report{}, err
	}
	defer func() { err = errors.Join(err, journal.Close()) }()
	if report, err := readReport(r.folder); !errors.Is(err, fs.ErrNotExist) {
		return report, err
	}
	if options.Workers > t.host.cores {
		options.Warn(fmt.Sprintf("%d workers will share %d cores in the final races, which distorts their times", options.Workers, t.host.cores))
	}
	runner := newRunner(options, t.host, t.files, journal)
	runner.before, runner.earlier = runner.before-t.played.Seconds(), r.earlier.Seconds
	report, err = decide(ctx, runner, space, r)
	t.played = t.host.clock()
	if err == nil && !report.Partial {
		err = writeOutput(options, report)
	}
	if err != nil {
		return Report{}, err
	}
	stored, err := json.MarshalIndent(report, "", " ")
	if err != nil {
		return Report{}, err
	}
	return report, trial.WriteFile(filepath.Join(r.folder, reportFile), append(stored, '\n'))
}

func readReport(folder string) (report Report, err error) {
	path := filepath.Join(folder, reportFile)
	stored, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(stored, &report)
	}
	if err != nil {
		return Report{}, fmt.Errorf("%s: %w", path, err)
	}
	return report, nil
}
