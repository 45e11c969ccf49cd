package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/portfolio"
)

func solveFlags() []cli.Flag {
	return slices.Concat([]cli.Flag{
		workersFlag(),
		timeoutFlag(),
		memoryFlag("stay within `SIZE`, such as 4GiB"),
		seedFlag(),
		switchFlag("deterministic", "run the same way on every try"),
		&cli.StringFlag{Name: "profiles", Value: "default", Usage: "race a built-in `SET`, one of its profiles as SET/PROFILE, or a TOML file"},
		repeatedFlag("solver", "race just the solvers `A,B`, with their defaults"),
	}, searchFlags(), []cli.Flag{assumeFlag(), textFlag("models", "list up to `N` models, or all"), projectFlag()}, proofFlags(), []cli.Flag{
		textFlag("trace", "write each solver's progress to `FILE` as JSON Lines"),
		textFlag("report", "draw the race's timeline in the HTML page `FILE`"),
		switchFlag("json", "print one JSON object instead of lines"),
		switchFlag("quiet", "print no comments and no progress"),
		switchFlag("no-model", "print no model"),
	}, readingFlags(), clusterFlags())
}

func commonSolveFlags() []string {
	return []string{"workers", "timeout", "proof", "verify", "json", "quiet"}
}

func timeoutFlag() cli.Flag {
	return textFlag("timeout", "stop after `TIME`, reading included: 30s, 5m, or seconds")
}

func workersFlag() cli.Flag {
	return &cli.IntFlag{Name: "workers", Usage: "run `N` workers", DefaultText: usableCores}
}

func checkCombination(flags *cli.Context) error {
	for _, pair := range [][2]string{
		{"solver", "profiles"}, {"models", "proof"}, {"models", "verify"}, {"models", "factor"}, {"assume", "verify"}, {"assume", "factor"},
	} {
		if given(flags, pair[0]) && given(flags, pair[1]) {
			return fmt.Errorf("--%s cannot be used with --%s", pair[0], pair[1])
		}
	}
	if given(flags, "project") && !given(flags, "models") && !isCounting(flags) {
		return errors.New("--project needs --models, or the count command")
	}
	if err := checkCounts(flags, "workers", "max-evaluations"); err != nil {
		return err
	}
	return checkClusterFlags(flags, "deterministic", "assume", "models", "trace", "report", "workers", "memory")
}

func newSolving(flags *cli.Context) (s *solving, timeout time.Duration, err error) {
	if err := takeProofOperand(flags); err != nil {
		return nil, 0, err
	}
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
	}}
	if err := chooseProof(flags, &s.options); err != nil {
		return nil, 0, err
	}
	s.queue.ready = make(chan struct{}, 1)
	s.assumptions, err = literalsOf(flags, "assume")
	if err == nil {
		s.projected, err = literalsOf(flags, "project")
	}
	if err == nil && s.assumptions != nil && s.options.LRAT && given(flags, "proof") {
		err = errors.New("--assume cannot be used with --lrat or --proof-format lrat; its proof is DRAT")
	}
	if err != nil {
		return nil, 0, err
	}
	if flags.Args().Present() {
		s.path = flags.Args().First()
	}
	timeout, err = timeOf(flags, "timeout")
	if err != nil {
		return nil, 0, err
	}
	s.options.Memory, err = memoryOf(flags)
	if err != nil {
		return nil, 0, err
	}
	count := flags.String("models")
	s.models, err = strconv.ParseInt(count, 10, 64)
	if count == "all" {
		s.models = math.MaxInt64
	} else if given(flags, "models") && (err != nil || s.models < 1) {
		return nil, 0, fmt.Errorf("--models takes a number from 1, or all, not %q", count)
	}
	if isCounting(flags) {
		s.options.Profiles, err = loadProfiles("default")
	} else {
		s.options.Profiles, err = chooseProfiles(flags)
	}
	if err != nil {
		return nil, 0, err
	}
	return s, timeout, s.options.Validate()
}
