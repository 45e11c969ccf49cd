package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/portfolio/bench"
	"github.com/racesat/racesat/profiles"
)

func benchFlags() []cli.Flag {
	many := func(name, usage string) cli.Flag {
		return &cli.GenericFlag{Name: name, Value: &repeated{}, Usage: usage + "; repeatable"}
	}
	return []cli.Flag{
		&cli.StringFlag{Name: "out", Usage: "keep the runs and the report in `DIR`"},
		many("solver", "run each of the solvers `A,B` alone, with its defaults"),
		many("profiles", "run each profile of a built-in `SET` or a TOML file alone, or one as SET/PROFILE"),
		many("race", "run a built-in `SET` or a TOML file as a whole"),
		many("grid", "vary a parameter, workers or factor, as `NAME=A,B,C`"),
		many("set", "override a parameter, as `NAME=VALUE`"),
		&cli.IntFlag{Name: "seeds", Base: 10, Value: 1, Usage: "run with `N` seeds, from 0"},
		&cli.StringFlag{Name: "timeout", Value: "10s", Usage: "stop a run after `TIME`: 30s, 5m, or seconds"},
		&cli.Int64Flag{Name: "max-evaluations", Base: 10, Usage: "stop an incomplete solver after `N` candidates", DefaultText: "no limit"},
		&cli.IntFlag{Name: "workers", Base: 10, Usage: "give a run `N` workers", DefaultText: "1 for a profile, all the cores for a race"},
		&cli.IntFlag{Name: "cores", Base: 10, Usage: "fill `N` cores", DefaultText: "the cores that this process may use"},
		&cli.StringFlag{Name: "memory", Usage: "divide `SIZE`, such as 4GiB, among the runs under way", DefaultText: "most of what there is"},
		&cli.IntFlag{Name: "factor", Base: 10, Usage: "split on `K` variables"},
		&cli.BoolFlag{Name: "no-preprocess", Usage: "search the input as it is", DisableDefaultText: true},
		&cli.BoolFlag{Name: "quiet", Usage: "print only the table and warnings", DisableDefaultText: true},
	}
}

func benchOptions(flags *cli.Context) (options bench.Options, err error) {
	options = bench.Options{
		Paths: flags.Args().Slice(), Folder: flags.String("out"),
		Seeds: flags.Int("seeds"), Workers: flags.Int("workers"), Cores: flags.Int("cores"), Factor: flags.Int("factor"),
		NoPreprocess: flags.Bool("no-preprocess"), MaxEvaluations: flags.Int64("max-evaluations"),
		Races: map[string]*profiles.Set{}, Overrides: map[string]string{}, Grid: map[string][]string{},
	}
	switch {
	case len(options.Paths) == 0 || slices.Contains(options.Paths, standardInput):
		return options, errors.New("name the files or folders to run on; see racesat bench --help")
	case options.Folder == "":
		return options, errors.New("--out must name a folder for the results")
	}
	if err := checkClusterFlags(flags, "cores", "memory"); err != nil {
		return options, err
	}
	for _, name := range []string{"seeds", "workers", "cores", "max-evaluations"} {
		if given(flags, name) && flags.Int64(name) < 1 {
			return options, fmt.Errorf("--%s must be at least 1", name)
		}
	}
	if options.Timeout, err = parseTime(flags.String("timeout")); err != nil {
		return options, fmt.Errorf("--timeout: %w", err)
	}
	if given(flags, "memory") {
		if options.Memory, err = parseSize(flags.String("memory")); err != nil {
			return options, fmt.Errorf("--memory: %w", err)
		}
	}
	if err = addBenchContenders(flags, &options); err == nil {
		err = addBenchValues(flags, &options)
	}
	return options, err
}

func benchValues(flags *cli.Context, name string) []string {
	values, _ := flags.Generic(name).(*repeated)
	return *values
}

func benchList(text string) []string { return strings.Fields(strings.ReplaceAll(text, ",", " ")) }

func addBenchContenders(flags *cli.Context, options *bench.Options) error {
	names := benchList(flags.String("solver"))
	if given(flags, "solver") && len(names) == 0 {
		return errors.New("--solver names no solver")
	}
	set, err := new(profiles.Catalog).Solvers(names...)
	if err != nil {
		return err
	}
	options.Profiles = set.Profiles
	for _, source := range benchValues(flags, "profiles") {
		if set, err = loadProfiles(source); err != nil {
			return err
		}
		for _, profile := range set.Profiles {
			owner, _, _ := strings.Cut(benchSetName(source), "/")
			profile.Name = owner + "/" + profile.Name
			options.Profiles = append(options.Profiles, profile)
		}
	}
	for _, source := range benchValues(flags, "race") {
		name := benchSetName(source)
		if options.Races[name] != nil {
			name = source
		}
		if options.Races[name] != nil {
			return fmt.Errorf("--race: two sets are called %q", name)
		}
		if options.Races[name], err = loadProfiles(source); err != nil {
			return err
		}
	}
	return nil
}

// benchSetName is what the table calls a set: a file goes without its folder and extension.
func benchSetName(source string) string {
	if _, err := profiles.Builtin(source); err == nil {
		return source
	}
	return strings.TrimSuffix(filepath.Base(source), ".toml")
}

func addBenchValues(flags *cli.Context, options *bench.Options) error {
	for _, override := range benchValues(flags, "set") {
		name, value, paired := strings.Cut(override, "=")
		if !paired {
			return fmt.Errorf("--set takes NAME=VALUE, not %q", override)
		}
		options.Overrides[strings.TrimSpace(name)] = strings.TrimSpace(value)
	}
	for _, axis := range benchValues(flags, "grid") {
		name, values, _ := strings.Cut(axis, "=")
		if name = strings.TrimSpace(name); len(benchList(values)) == 0 {
			return fmt.Errorf("--grid takes NAME=A,B,C, not %q", axis)
		}
		options.Grid[name] = append(options.Grid[name], benchList(values)...)
	}
	return nil
}
