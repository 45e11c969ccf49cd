package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/internal/base/machine"
	"github.com/racesat/racesat/portfolio/bench"
)

func benchCommand() *cli.Command {
	return &cli.Command{
		Name:      "bench",
		Usage:     "compare solvers, profiles and sets over files and seeds",
		ArgsUsage: "FILE_OR_DIR... --out DIR",
		Description: "Runs every contender on every file, prints a table, and writes DIR/report.html.\n" +
			"It makes only the runs that DIR lacks, so it resumes a study, or adds files, contenders, seeds or time to one.\n" +
			"Exit status 1 means an error, or that contenders disagree.",
		CustomHelpTemplate: leadWith(helpWith(
			"racesat bench problems/ --solver cdcl,probsat --race default --seeds 5 --out results",
			"racesat bench problems/ --solver ant --grid ants=16,64,256 --out study",
		), "out", "solver", "profiles", "race", "seeds", "timeout"),
		Flags:  benchFlags(),
		Action: runBench,
	}
}

func runBench(flags *cli.Context) error {
	options, err := benchOptions(flags)
	if err != nil {
		return err
	}
	if cores := machine.Workers(0); options.Cores > cores {
		warn(fmt.Sprintf("--cores is more than the %d that this process may use, so runs will slow each other", cores))
	}
	limitHeap(cmp.Or(options.Memory, machine.Memory()))
	ctx, stopSignals := untilSignal(flags.Context)
	defer stopSignals()
	connected, disconnect, err := connect(ctx, flags)
	if err != nil {
		return err
	}
	defer disconnect()
	options.Cluster = connected
	bar := newProgressBar("bench", !flags.Bool("quiet"))
	options.Progress = func(progress bench.Progress) {
		if progress.Warning != "" {
			bar.close()
			warn(printable(progress.Warning))
		}
		if progress.Total > 0 {
			bar.update(float64(progress.Done), float64(progress.Total), fmt.Sprintf("%d/%d  %s", progress.Done, progress.Total, filepath.Base(progress.File)))
		}
	}
	result, err := bench.Run(ctx, options)
	bar.close()
	return printStudy(flags, result, err)
}

// printStudy prints what there is of the result, even after an error.
func printStudy(flags *cli.Context, result bench.Result, err error) error {
	_, printing := fmt.Print(result.Table)
	if result.Stopped {
		warn("stopped early; the same command resumes")
	}
	err = errors.Join(err, printing)
	if err != nil {
		for line := range strings.SplitSeq(err.Error(), "\n") {
			fmt.Fprintln(os.Stderr, "racesat:", printable(line))
		}
		return exitStatus(exitFailure)
	}
	if !flags.Bool("quiet") {
		_, err = fmt.Printf("\nruns: %d, of which %d resumed; report: %s\n", result.Runs, result.Resumed, result.ReportPath)
	}
	return err
}
