// Package tune builds a profile set for a family of problems.
//
// The set grows a profile at a time, as in Hydra: a candidate is charged the smaller
// of its own time and the set's so far, so the one that complements the set wins.
// Each profile is found by iterated racing with adaptive capping, as in irace, among candidates
// that a model proposes, as in SMAC. The finished set then meets the starting set in real races on files that the search
// never saw, and replaces it only if it is clearly better.
//
// Every choice depends on the seed and the journalled runs alone, and even the clock
// is read from them. To resume is thus to start again and find the runs already done.
// A larger budget would change those choices, so it adds a round, which starts from the earlier winners.
package tune

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/racesat/racesat/internal/base/machine"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/portfolio/internal/trial"
	"github.com/racesat/racesat/portfolio/tune/internal/table"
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
			return file.Run(ctx, file.problem, options, limit)
		},
	})
}

// computer is all that a tuning knows of the machine, so that a test can simulate one.
type computer struct {
	cores int
	clock func() time.Duration
	race  func(context.Context, input, portfolio.Options, time.Duration) (trial.Outcome, error)
}

// A tuning is one call of Run.
type tuning struct {
	options   Options
	host      computer
	files     []input
	flags     *table.Table // or nil
	flagsText string
	played    time.Duration // on the host's clock, when the last round ended
}

func newTuning(ctx context.Context, options Options, host computer) (t *tuning, err error) {
	if err := options.complete(host.cores); err != nil {
		return nil, err
	}
	t = &tuning{options: options, host: host}
	if options.ParametersPath != "" {
		t.flagsText, err = trial.ReadText(options.ParametersPath)
		if err == nil {
			t.flags, err = table.Read(options.ParametersPath, t.flagsText, options.FlagPattern)
		}
		t.flagsText = options.FlagPattern + "\n" + t.flagsText
	}
	if err == nil {
		t.files, err = readInputs(ctx, options)
	}
	return t, err
}

func runOn(ctx context.Context, options Options, host computer) (report Report, err error) {
	t, err := newTuning(ctx, options, host)
	if err != nil {
		return Report{}, err
	}
	root := options.Out + folderSuffix
	next := round{folder: options.shard().In(root), budget: options.Budget, timeout: options.Timeout, method: modelled, salt: uint64(options.Shard) << 40}
	if options.Shards > 0 {
		return t.play(ctx, next)
	}
	next.entrants, err = t.shardsFinalists(next)
	for number, left := 2, options.Budget; err == nil && left > 0; number++ {
		next.budget, err = t.budgetOf(next, left)
		if err == nil {
			report, err = t.play(ctx, next)
		}
		left -= next.budget
		next = round{
			folder: filepath.Join(root, fmt.Sprintf("round-%d", number)), timeout: duration(report.Timeout), method: modelled, salt: uint64(number) << 32,
			entrants: slices.Concat(report.Finalists, report.Profiles), earlier: report,
		}
	}
	if err == nil {
		_, err = t.budgetOf(next, 0)
	}
	if err != nil {
		return Report{}, err
	} else if _, err := os.Lstat(options.Out); err == nil {
		return report, nil // it may have been edited since
	}
	return report, writeOutput(options, report)
}

func duration(seconds float64) time.Duration { return time.Duration(math.Round(seconds * 1e9)) }

// budgetOf is a begun round's own, and all that is left for a new one.
func (t *tuning) budgetOf(r round, left time.Duration) (time.Duration, error) {
	stored, begun := trial.Peek[struct{ Budget float64 }](r.folder)
	switch {
	case begun && (stored.Budget <= 0 || duration(stored.Budget) > left):
		return 0, fmt.Errorf("%s holds another experiment, with a larger budget; a budget can only be raised", r.folder)
	case begun:
		return duration(stored.Budget), nil
	case r.earlier.TOML == "" || left == 0:
		return left, nil
	case left < leastTimeouts*r.timeout:
		return 0, fmt.Errorf("the budget must rise by at least %v, which is %d timeouts", (leastTimeouts * r.timeout).Round(time.Millisecond), leastTimeouts)
	}
	if written, err := os.ReadFile(t.options.Out); err == nil && string(written) != r.earlier.TOML {
		return 0, fmt.Errorf("%s has been edited, and a larger budget would replace it; move it away first", t.options.Out)
	}
	return left, nil
}

// shardsFinalists refuses a shard that may have trained on the files that are now kept aside.
func (t *tuning) shardsFinalists(first round) (finalists []string, err error) {
	own := t.describe(first, 0)
	for _, folder := range trial.ShardsIn(first.folder) {
		report, unfinished := readReport(folder)
		switch theirs, found := trial.Peek[*experiment](folder); {
		case unfinished != nil || !found || theirs == nil:
			t.options.Warn(folder + " is not finished, and is left out")
		case theirs.Seed != own.Seed || theirs.HoldOut != own.HoldOut || !slices.EqualFunc(theirs.Files, own.Files, func(a, b trial.File) bool { return a.Hash == b.Hash }):
			return nil, fmt.Errorf("%s holds another experiment, with other files, another seed or another share kept aside", folder)
		default:
			finalists = append(finalists, report.Finalists...)
		}
	}
	return finalists, nil
}
