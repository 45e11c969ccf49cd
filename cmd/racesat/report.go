package main

import (
	"errors"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/portfolio/bench"
)

func reportCommand() *cli.Command {
	return &cli.Command{
		Name:      "report",
		Usage:     "merge the folders that bench wrote, and redraw their report",
		ArgsUsage: "DIR...",
		Description: "Runs nothing. It prints the table of all the runs, and says if their machines or versions differ.\n" +
			"Exit status 1 means an error, or that contenders disagree.",
		CustomHelpTemplate: helpWith(
			"racesat bench problems/ --shard 1/2 --out here",
			"racesat bench problems/ --shard 2/2 --out there",
			"racesat report here there --out merged",
		),
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "out", Usage: "write the report in `DIR`", DefaultText: "the first folder"},
			&cli.StringFlag{Name: "timeout", Usage: "judge the runs by the limit `TIME`", DefaultText: "the longest that every miss has had"},
			switchFlag("quiet", "print only the table"),
		},
		Action: runReport,
	}
}

func runReport(flags *cli.Context) error {
	if !flags.Args().Present() {
		return errors.New("name the folders to report on; see racesat report --help")
	}
	timeout, err := timeOf(flags, "timeout")
	if err != nil {
		return err
	}
	result, err := bench.Report(bench.ReportOptions{Folders: flags.Args().Slice(), Out: flags.String("out"), Timeout: timeout})
	return printStudy(flags, result, err)
}
