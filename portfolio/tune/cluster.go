package tune

import (
	"cmp"
	"context"
	"time"

	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/portfolio/internal/remote"
	"github.com/racesat/racesat/portfolio/internal/trial"
)

func runInCluster(ctx context.Context, options Options) (Report, error) {
	runs, err := (*remote.Connection)(options.Cluster).OpenRuns(ctx, func(note string) {
		if options.Warn != nil {
			options.Warn(note)
		}
	})
	if err != nil {
		return Report{}, err
	}
	defer runs.Close()
	// The search is planned for a number of cores. A resumed one keeps its plan, whoever has joined or left.
	begun, resumes := trial.Peek[struct{ Workers, Cores int }](options.shard().In(options.Out + folderSuffix))
	if !resumes {
		runs.Settle()
	}
	all, smallest := runs.Cores()
	options.Workers = cmp.Or(options.Workers, begun.Workers, smallest)
	started := time.Now()
	return runOn(ctx, options, computer{
		cores: cmp.Or(begun.Cores, all),
		clock: func() time.Duration { return time.Since(started) },
		race: func(ctx context.Context, file input, options portfolio.Options, limit time.Duration) (trial.Outcome, error) {
			return runs.Run(ctx, file.problem, options, limit)
		},
	})
}
