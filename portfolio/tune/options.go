package tune

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/portfolio/cluster"
	"github.com/racesat/racesat/portfolio/internal/remote"
	"github.com/racesat/racesat/portfolio/internal/trial"
	"github.com/racesat/racesat/profiles"
)

// Options says what to tune. Paths, Out and Budget are required.
type Options struct {
	// Paths are problem files of one kind, or folders of them.
	Paths []string
	// Out is the TOML file to write. Progress is kept in the folder Out + ".tune".
	Out string
	// Budget is the wall time, summed over resumptions. Raising it extends a tuning.
	Budget time.Duration
	// Timeout limits one run; zero chooses it from the Budget and the number of files.
	Timeout time.Duration
	// Workers is how many the set is for; zero means one a core.
	Workers int
	// Start is the set to beat; nil means the built-in default.
	Start *profiles.Set
	// StartPath is the file that Start came from, if any. It is not read, and never overwritten.
	StartPath string
	// Catalog has the solvers; nil means the built-in ones.
	Catalog *profiles.Catalog
	// Solvers names those to search among; none means all that take the files. One with a
	// list among its parameters, such as an outside program, takes part only as Start has it.
	Solvers []string
	// ParametersPath, if not empty, is a file with the flags of Start's one outside program, in irace's format or
	// as PCS. Without Solvers, only those flags are searched, and Workers defaults to one.
	ParametersPath string
	// FlagPattern makes a flag of a PCS parameter; empty means "--{name}={value}".
	FlagPattern string
	// Shard, from 1, is the one of so many Shards of the search to make; both are zero for none. It writes no
	// Out. A later call without them starts from all the shards' winners.
	Shard, Shards int
	// Seed decides the files kept aside, the candidates and the seeds of the runs.
	Seed uint64
	// HoldOut is the share of the files that is kept aside; zero means 0.3. Whatever
	// it is, at least two files are kept aside and two trained on.
	HoldOut float64
	// NoPreprocess starts the solvers on the input as it is.
	NoPreprocess bool
	// Cluster, if not nil, makes the runs on its workers. Workers then defaults to the
	// cores of the smallest process.
	Cluster *cluster.Cluster
	// Progress, if not nil, is called after each run. It should return quickly.
	Progress func(Progress)
	// Warn, if not nil, hears of skipped files, failed solvers and options without effect.
	// No two calls of Progress and Warn overlap.
	Warn func(message string)
}

// Progress is how far the tuning has come.
type Progress struct {
	// Elapsed is the part of the Budget that is spent.
	Elapsed time.Duration
	// Note says in a few words what is being run.
	Note string
}

// complete checks the options and fills in the defaults.
func (o *Options) complete(cores int) (err error) {
	if o.ParametersPath != "" {
		o.Workers, o.FlagPattern = cmp.Or(o.Workers, 1), cmp.Or(o.FlagPattern, "--{name}={value}")
	}
	o.Workers, o.HoldOut, o.Catalog = cmp.Or(o.Workers, cores), cmp.Or(o.HoldOut, 0.3), cmp.Or(o.Catalog, new(profiles.Catalog))
	if o.Warn == nil {
		o.Warn = func(string) {}
	}
	switch {
	case o.Out == "":
		return errors.New("there is no file to write the set to")
	case o.Budget <= 0 || o.Timeout < 0:
		return errors.New("the budget and the timeout must be above zero")
	case o.Timeout > o.Budget/leastTimeouts:
		return fmt.Errorf("a budget of %v is too small for a timeout of %v; it must be at least %d times as long", o.Budget, o.Timeout, leastTimeouts)
	case !(o.HoldOut > 0 && o.HoldOut < 1):
		return fmt.Errorf("the share of files kept aside must be above 0 and below 1, not %v", o.HoldOut)
	case o.FlagPattern != "" && (o.ParametersPath == "" || !strings.Contains(o.FlagPattern, "{value}")):
		return errors.New("a pattern for flags needs a file of parameters, and a place for the {value}")
	case o.Start == nil:
		if o.StartPath != "" {
			o.Warn("StartPath is not read, so without Start the set to beat is the built-in default")
		}
		o.Start, err = profiles.Builtin("default")
		if err != nil {
			return err
		}
	}
	for _, profile := range o.Start.Profiles {
		if _, err := profile.Settings(); err != nil {
			return err
		}
		if _, err := trial.FindProgram(profile); err != nil && isSeated(profile, o.Workers) {
			return err
		}
		if o.Cluster != nil {
			if err := remote.CheckProfile(profile); err != nil {
				return err
			}
		}
	}
	return errors.Join(portfolio.Options{Workers: o.Workers}.Validate(), o.shard().Check(), checkOutput(*o))
}

func (o *Options) shard() trial.Shard { return trial.Shard{Number: o.Shard, Count: o.Shards} }
