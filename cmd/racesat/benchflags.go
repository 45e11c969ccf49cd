package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/portfolio/bench"
	"github.com/racesat/racesat/profiles"
)

func benchFlags() []cli.Flag {
	return slices.Concat([]cli.Flag{
		textFlag("out", "keep the runs and the report in `DIR`"),
		repeatedFlag("solver", "run each of the solvers `A,B` alone, with its defaults"),
		repeatedFlag("profiles", "run each profile of a built-in `SET` or a TOML file alone, or a built-in one as SET/PROFILE"),
		repeatedFlag("race", "run a built-in `SET` or a TOML file as a whole"),
		repeatedFlag("grid", "vary a parameter, workers or factor, as `NAME=A,B,C`"),
		&cli.IntFlag{Name: "seeds", Value: 1, Usage: "run with `N` seeds, from 0"},
		&cli.StringFlag{Name: "timeout", Value: "10s", Usage: "stop a run after `TIME`: 30s, 5m, or seconds"},
		&cli.IntFlag{Name: "workers", Usage: "give a run `N` workers", DefaultText: "1 for a profile, all the cores for a race"},
		&cli.IntFlag{Name: "cores", Usage: "fill `N` cores", DefaultText: usableCores},
		memoryFlag("divide `SIZE`, such as 4GiB, among the runs under way"),
		textFlag("answers", "check the runs against the known answers in the table `FILE`"),
		textFlag("shard", "make only part `I/N` of the runs, from 1"),
		switchFlag("quiet", "print only the table and warnings"),
	}, searchFlags(), clusterFlags())
}

func benchOptions(flags *cli.Context) (options bench.Options, err error) {
	options = bench.Options{
		Paths: flags.Args().Slice(), Folder: flags.String("out"),
		Seeds: flags.Int("seeds"), Workers: flags.Int("workers"), Cores: flags.Int("cores"), Factor: flags.Int("factor"),
		NoPreprocess: flags.Bool("no-preprocess"), MaxEvaluations: flags.Int64("max-evaluations"),
		Races: map[string]*profiles.Set{}, Grid: map[string][]string{}, AnswersPath: flags.String("answers"), CommandLine: commandLine(os.Args),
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
	if err := checkCounts(flags, "seeds", "workers", "cores", "max-evaluations"); err != nil {
		return options, err
	}
	options.Timeout, err = timeOf(flags, "timeout")
	if err != nil {
		return options, err
	}
	options.Shard, options.Shards, err = shardOf(flags)
	if err != nil {
		return options, err
	}
	// A folder records the budget, so the machine's own must not stand in for none.
	if given(flags, "memory") {
		options.Memory, err = memoryOf(flags)
		if err != nil {
			return options, err
		}
	}
	options.Overrides, err = overrides(flags)
	if err != nil {
		return options, err
	}
	err = addBenchContenders(flags, &options)
	if err == nil {
		err = addGrid(flags, &options)
	}
	return options, err
}

func addBenchContenders(flags *cli.Context, options *bench.Options) error {
	names, err := solverNames(flags)
	if err != nil {
		return err
	}
	set, err := new(profiles.Catalog).Solvers(names...)
	if err != nil {
		return err
	}
	options.Profiles = set.Profiles
	for _, source := range allOf(flags, "profiles") {
		set, err = loadProfiles(source)
		if err != nil {
			return err
		}
		for _, profile := range set.Profiles {
			owner, _, _ := strings.Cut(benchSetName(source), "/")
			profile.Name = owner + "/" + profile.Name
			options.Profiles = append(options.Profiles, profile)
		}
	}
	for _, source := range allOf(flags, "race") {
		name := benchSetName(source)
		if options.Races[name] != nil {
			name = source
		}
		if options.Races[name] != nil {
			return fmt.Errorf("--race: two sets are called %q", name)
		}
		options.Races[name], err = loadProfiles(source)
		if err != nil {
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

func addGrid(flags *cli.Context, options *bench.Options) error {
	for _, axis := range allOf(flags, "grid") {
		name, values, _ := strings.Cut(axis, "=")
		name = strings.TrimSpace(name)
		if len(splitValues(values)) == 0 {
			return fmt.Errorf("--grid takes NAME=A,B,C, not %q", axis)
		}
		options.Grid[name] = append(options.Grid[name], splitValues(values)...)
	}
	return nil
}

// splitValues is splitList, but keeps an array such as ["a, b", "c"] whole.
func splitValues(text string) (values []string) {
	for {
		start := strings.IndexByte(text, '[')
		if start < 0 {
			return append(values, splitList(text)...)
		}
		values, text = append(values, splitList(text[:start])...), text[start:]
		var array json.RawMessage
		if json.NewDecoder(strings.NewReader(text)).Decode(&array) != nil {
			return append(values, text) // the parameter says what is wrong with it
		}
		values, text = append(values, string(array)), text[len(array):]
	}
}

// commandLine is the arguments as a shell would take them, without the secrets of a cluster.
func commandLine(arguments []string) string {
	words := []string{"racesat"}
	for index, word := range arguments[1:] {
		name, _, joined := strings.Cut(word, "=")
		isToken := func(flag string) bool { return flag == "--token" || flag == "-token" }
		scheme, address, _ := strings.Cut(word, "://")
		switch {
		case isToken(arguments[index]):
			word = "…"
		case isToken(name) && joined:
			word = name + "=…"
		case strings.Contains(address, "@"):
			word = scheme + "://" + address[strings.LastIndexByte(address, '@')+1:]
		case strings.Contains(word, "@") && (strings.HasSuffix(name, "-cluster") || strings.HasSuffix(arguments[index], "-cluster")):
			word = "…"
		case word == "" || strings.ContainsAny(word, " \t\n\"'\\$`*?[]{}()<>|&;#~"):
			word = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}
