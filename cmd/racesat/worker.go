package main

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/internal/machine"
	"github.com/racesat/racesat/portfolio/cluster"
)

func workerCommand() *cli.Command {
	return &cli.Command{
		Name:      "worker",
		Usage:     "lend this machine's cores to a cluster",
		ArgsUsage: "--cluster URL",
		Description: "Serves jobs until it is interrupted, and then hands them back.\n\n" +
			"racesat worker --cluster nats://127.0.0.1:4222\n" + tokenVariable + "=... racesat worker --cluster nats://head:4222 --cluster-wait 2m",
		Flags: append(clusterFlags(),
			&cli.IntFlag{Name: "workers", Base: 10, Usage: "fill `N` cores", DefaultText: "the cores that this process may use"},
			&cli.StringFlag{Name: "memory", Usage: "stay within `SIZE`, such as 4GiB", DefaultText: "most of what there is"},
			&cli.BoolFlag{Name: "quiet", Usage: "print nothing but errors", DisableDefaultText: true},
		),
		Action: work,
	}
}

func work(flags *cli.Context) (err error) {
	options := cluster.WorkOptions{Workers: flags.Int("workers"), Memory: machine.Memory()}
	switch {
	case !given(flags, "cluster") || flags.Args().Present():
		return errors.New("a worker takes --cluster URL, and no operand")
	case !given(flags, "workers"):
		options.Workers = machine.Workers(0)
	case options.Workers < 1:
		return errors.New("--workers must be at least 1")
	}
	if given(flags, "memory") {
		if options.Memory, err = parseSize(flags.String("memory")); err != nil {
			return fmt.Errorf("--memory: %w", err)
		}
	}
	if err := checkClusterFlags(flags); err != nil {
		return err
	}
	if !flags.Bool("quiet") {
		options.Log = func(message string) { fmt.Fprintln(os.Stderr, "racesat:", printable(message)) }
	}
	debug.SetMemoryLimit(options.Memory / 10 * 9)
	// Messages would otherwise wait for a solver's time slice to end.
	runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + 1)
	ctx, stopSignals := untilSignal(flags.Context)
	defer stopSignals()
	connected, disconnect, err := connect(ctx, flags)
	if err != nil {
		return err
	}
	defer disconnect()
	return connected.Work(ctx, options)
}
