package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/internal/base/machine"
	"github.com/racesat/racesat/portfolio/tune"
)

func tuneCommand() *cli.Command {
	return &cli.Command{
		Name:      "tune",
		Usage:     "build a profile set for a family of problems",
		ArgsUsage: "FILE_OR_DIR... --out FILE",
		Description: "Searches the solvers' parameters, then races the result against the starting set on files kept aside.\n" +
			"Progress is kept in the folder FILE.tune, and the same command resumes.",
		CustomHelpTemplate: leadWith(helpWith(
			"racesat tune problems/ --budget 10m --out mine.toml",
			"racesat problem.cnf --profiles mine.toml",
		), "out", "budget", "workers"),
		Flags: append([]cli.Flag{
			textFlag("out", "write the set to `FILE`"),
			&cli.StringFlag{Name: "budget", Value: "10m", Usage: "spend `TIME` in all, over any resumptions; raise it to go on"},
			&cli.IntFlag{Name: "workers", Usage: "build the set for `N` workers", DefaultText: usableCores},
			&cli.StringFlag{Name: "profiles", Value: "default", Usage: "the starting `SET`: built in, or a TOML file"},
			&cli.GenericFlag{Name: "solver", Value: &repeated{}, Usage: "search among the solvers `A,B`", DefaultText: "all that take the files"},
			&cli.StringFlag{Name: "timeout", Usage: "stop one run after `TIME`", DefaultText: "from the budget and the number of files"},
			textFlag("parameters", "search the flags in `FILE`, PCS or irace's table, of the starting set's outside program"),
			&cli.StringFlag{Name: "flag-pattern", Usage: "make a PCS parameter's flag by `PATTERN`", DefaultText: "--{name}={value}"},
			textFlag("shard", "make only search `I/N`, from 1, for a later run to start from"),
			seedFlag(),
			&cli.Float64Flag{Name: "hold-out", Value: 0.3, Usage: "keep this `SHARE` of the files aside"},
			switchFlag("no-preprocess", "search the inputs as they are"),
			switchFlag("quiet", "show no progress"),
		}, clusterFlags()...),
		Action: tuneProfiles,
	}
}

func tuneOptions(flags *cli.Context) (options tune.Options, err error) {
	options = tune.Options{
		Paths:          flags.Args().Slice(),
		Out:            flags.String("out"),
		Workers:        flags.Int("workers"),
		StartPath:      flags.String("profiles"),
		Seed:           flags.Uint64("seed"),
		HoldOut:        flags.Float64("hold-out"),
		NoPreprocess:   flags.Bool("no-preprocess"),
		ParametersPath: flags.String("parameters"),
		FlagPattern:    flags.String("flag-pattern"),
	}
	switch {
	case len(options.Paths) == 0:
		return options, errors.New("tune needs problem files, or folders of them")
	case options.Out == "" || options.Out == standardInput:
		return options, errors.New("tune needs --out FILE, for the set that it writes")
	case options.HoldOut == 0:
		return options, errors.New("--hold-out must be above 0: the files kept aside are what shows whether tuning helped")
	}
	if err := cmp.Or(checkCounts(flags, "workers"), checkClusterFlags(flags)); err != nil {
		return options, err
	}
	options.Shard, options.Shards, err = shardOf(flags)
	if err != nil {
		return options, err
	}
	options.Solvers, err = solverNames(flags)
	if err != nil {
		return options, err
	}
	options.Budget, err = timeOf(flags, "budget")
	if err != nil {
		return options, err
	}
	options.Timeout, err = timeOf(flags, "timeout")
	if err != nil {
		return options, err
	}
	options.Start, err = loadProfiles(options.StartPath)
	return options, err
}

func tuneProfiles(flags *cli.Context) error {
	options, err := tuneOptions(flags)
	if err != nil {
		return err
	}
	limitHeap(machine.Memory())
	ctx, stopSignals := untilSignal(flags.Context)
	defer stopSignals()
	connected, disconnect, err := connect(ctx, flags)
	if err != nil {
		return err
	}
	defer disconnect()
	options.Cluster = connected
	bar := newProgressBar("tuning", !flags.Bool("quiet"))
	options.Warn = func(message string) {
		bar.close()
		warn(message)
	}
	options.Progress = func(progress tune.Progress) {
		bar.update(progress.Elapsed.Seconds(), options.Budget.Seconds(), progress.Note)
	}
	report, err := tune.Run(ctx, options)
	bar.close()
	if errors.Is(err, context.Canceled) {
		return errors.New("interrupted; the same command resumes")
	} else if err != nil {
		return err
	}
	text := report.String()
	if !report.Partial {
		text += fmt.Sprintf("The set is in %s.\n", options.Out)
	}
	_, err = fmt.Print(text)
	return err
}
