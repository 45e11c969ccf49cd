package main

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/internal/machine"
	"github.com/racesat/racesat/internal/spelling"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/profiles"
)

func solveFlags() []cli.Flag {
	option := func(name, usage string) cli.Flag {
		return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
	}
	return append([]cli.Flag{
		&cli.IntFlag{Name: "workers", Base: 10, Usage: "run `N` workers", DefaultText: "the cores that this process may use"},
		&cli.StringFlag{Name: "timeout", Usage: "stop after `TIME`, reading included: 30s, 5m, or seconds"},
		&cli.StringFlag{Name: "memory", Usage: "stay within `SIZE`, such as 4GiB", DefaultText: "most of what there is"},
		&cli.Uint64Flag{Name: "seed", Base: 10, Usage: "the random seed `N`"},
		option("deterministic", "run the same way on every try"),
		&cli.StringFlag{Name: "profiles", Value: "default", Usage: "race a built-in `SET`, one profile as SET/PROFILE, or a TOML file"},
		&cli.GenericFlag{Name: "solver", Value: &repeated{}, Usage: "race just the solvers `A,B`, with their defaults"},
		&cli.GenericFlag{Name: "set", Value: &repeated{}, Usage: "override a parameter, as `NAME=VALUE`; repeatable"},
		&cli.IntFlag{Name: "factor", Base: 10, Usage: "split on `K` variables"},
		option("no-preprocess", "search the input as it is"),
		&cli.Int64Flag{Name: "max-evaluations", Base: 10, Usage: "stop an incomplete solver after `N` candidates", DefaultText: "no limit"},
		&cli.StringFlag{Name: "models", Usage: "list up to `N` models, or all"},
		&cli.StringFlag{Name: "proof", Usage: "write a DRAT proof to `FILE`"},
		&cli.StringFlag{Name: "proof-format", Value: "binary", Usage: "the proof's `FORMAT`: binary or text"},
		&cli.StringFlag{Name: "trace", Usage: "write each solver's progress to `FILE` as JSON Lines"},
		option("json", "print one JSON object instead of lines"),
		option("quiet", "print no comments and no progress"),
		option("no-model", "print no model"),
	}, append(readingFlags(), clusterFlags()...)...)
}

func checkCombination(flags *cli.Context) error {
	if flags.NArg() > 1 {
		return fmt.Errorf("one file at a time, not %s", strings.Join(flags.Args().Slice(), " and "))
	}
	for _, pair := range [][2]string{{"solver", "profiles"}, {"models", "proof"}, {"models", "factor"}} {
		if given(flags, pair[0]) && given(flags, pair[1]) {
			return fmt.Errorf("--%s cannot be used with --%s", pair[0], pair[1])
		}
	}
	formats := []string{"binary", "text"}
	switch format := flags.String("proof-format"); {
	case given(flags, "proof-format") && !given(flags, "proof"):
		return errors.New("--proof-format needs --proof")
	case !slices.Contains(formats, format):
		return fmt.Errorf("--proof-format: %w", spelling.Unknown("format", format, formats))
	case given(flags, "workers") && flags.Int("workers") < 1:
		return errors.New("--workers must be at least 1")
	case given(flags, "max-evaluations") && flags.Int64("max-evaluations") < 1:
		return errors.New("--max-evaluations must be at least 1")
	}
	return checkClusterFlags(flags, "proof", "deterministic", "models", "trace", "workers", "memory")
}

func newSolving(flags *cli.Context) (s *solving, timeout time.Duration, err error) {
	if err := checkCombination(flags); err != nil {
		return nil, 0, err
	}
	s = &solving{flags: flags, path: standardInput, updates: make(chan func(*printer)), options: portfolio.Options{
		Workers:        flags.Int("workers"),
		Seed:           flags.Uint64("seed"),
		Deterministic:  flags.Bool("deterministic"),
		Factor:         flags.Int("factor"),
		NoPreprocess:   flags.Bool("no-preprocess"),
		MaxEvaluations: flags.Int64("max-evaluations"),
		TextProof:      flags.String("proof-format") == "text",
	}}
	if flags.Args().Present() {
		s.path = flags.Args().First()
	}
	if given(flags, "timeout") {
		if timeout, err = parseTime(flags.String("timeout")); err != nil {
			return nil, 0, fmt.Errorf("--timeout: %w", err)
		}
	}
	if !given(flags, "memory") {
		s.options.Memory = machine.Memory()
	} else if s.options.Memory, err = parseSize(flags.String("memory")); err != nil {
		return nil, 0, fmt.Errorf("--memory: %w", err)
	}
	if count := flags.String("models"); count == "all" {
		s.models = math.MaxInt64
	} else if s.models, err = strconv.ParseInt(count, 10, 64); given(flags, "models") && (err != nil || s.models < 1) {
		return nil, 0, fmt.Errorf("--models takes a number from 1, or all, not %q", count)
	}
	if s.options.Profiles, err = chooseProfiles(flags); err != nil {
		return nil, 0, err
	}
	warnOfIdleFlags(flags, s.options.Profiles)
	return s, timeout, s.options.Validate()
}

func warnOfIdleFlags(flags *cli.Context, set *profiles.Set) {
	has := func(complete bool) bool {
		return slices.ContainsFunc(set.Profiles, func(profile profiles.Profile) bool { return profile.Algorithm.Complete == complete })
	}
	if given(flags, "max-evaluations") && !has(false) {
		warn("--max-evaluations limits only incomplete solvers, and none is in the race")
	}
	if given(flags, "proof") && !has(true) {
		warn("--proof: no solver in the race can refute, so only preprocessing could give a proof")
	}
}

func chooseProfiles(flags *cli.Context) (set *profiles.Set, err error) {
	if given(flags, "solver") {
		names := strings.Fields(strings.ReplaceAll(flags.String("solver"), ",", " "))
		if len(names) == 0 {
			return nil, errors.New("--solver names no solver")
		}
		set, err = new(profiles.Catalog).Solvers(names...)
	} else {
		set, err = loadProfiles(flags.String("profiles"))
	}
	if err != nil {
		return nil, err
	}
	overrides, _ := flags.Generic("set").(*repeated)
	for _, override := range *overrides {
		name, value, paired := strings.Cut(override, "=")
		if !paired {
			return nil, fmt.Errorf("--set takes NAME=VALUE, not %q", override)
		}
		if err := set.Override(strings.TrimSpace(name), strings.TrimSpace(value)); err != nil {
			return nil, fmt.Errorf("--set: %w", err)
		}
	}
	return set, nil
}

// loadProfiles loads a built-in set or, failing that, a file.
func loadProfiles(name string) (*profiles.Set, error) {
	set, unknown := profiles.Builtin(name)
	if unknown == nil {
		return set, nil
	}
	if name == standardInput {
		return nil, errors.New("a profile set cannot come from standard input")
	}
	err := withInput(name, func(file *os.File, name string) (err error) {
		set, err = new(profiles.Catalog).Read(file, name)
		return err
	})
	if errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(name, `.\`) {
		return nil, unknown
	}
	return set, err
}
