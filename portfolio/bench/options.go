package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/racesat/racesat/internal/base/machine"
	"github.com/racesat/racesat/portfolio/cluster"
	"github.com/racesat/racesat/portfolio/internal/edition"
	"github.com/racesat/racesat/portfolio/internal/remote"
	"github.com/racesat/racesat/portfolio/internal/trial"
	"github.com/racesat/racesat/profiles"
)

const (
	defaultTimeout = 10 * time.Second
	maxSeeds       = 1_000_000
)

// Options describes an experiment. With neither Profiles nor Races, the one contender
// is the default set as a race.
type Options struct {
	// Paths are problem files, or folders of them.
	Paths []string
	// Folder receives the runs and the report. Runs that it holds are not made again. It is refused
	// if it has a runs.csv or report.html that belongs to no study.
	Folder string
	// AnswersPath, if not empty, is a table of known answers with the columns file and answer.
	AnswersPath string
	// Shard, from 1, is the one of so many Shards of the runs to make; both are zero for all. Any
	// number of shards may use one Folder at a time.
	Shard, Shards int
	// CommandLine is shown in the report, as how the runs were made.
	CommandLine string
	// Profiles each run alone, whatever their scheduling parameters say.
	Profiles []profiles.Profile
	// Races are sets, by name, that each run as a whole.
	Races map[string]*profiles.Set
	// Overrides sets parameters in every profile that has them.
	Overrides map[string]string
	// Grid gives values for parameters, "workers" or "factor". A contender runs with
	// every combination of those that it has.
	Grid map[string][]string
	// Seeds is the number of seeds, counted from 0; zero means one.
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
	o.Seeds, o.Timeout, o.Cores = max(1, o.Seeds), cmp.Or(o.Timeout, defaultTimeout), cmp.Or(o.Cores, machine.Workers(0))
	return o.shard().Check()
}

func (o *Options) shard() trial.Shard { return trial.Shard{Number: o.Shard, Count: o.Shards} }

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
