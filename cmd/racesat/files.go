package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/base/machine"
	"github.com/racesat/racesat/internal/files/problem"
)

const standardInput = "-"

// withInput calls read with a file, or with standard input for a dash, and its name for messages.
func withInput(path string, read func(file *os.File, name string) error) error {
	if path == standardInput {
		return read(os.Stdin, "standard input")
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return fmt.Errorf("%s is a folder; only bench and tune take one, for their problems", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(read(file, path), file.Close())
}

func readingFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "format", Usage: "read the input as `FORMAT`: cnf, wcnf, opb, knf, icnf, aiger, fz, satful or lukasol", DefaultText: "told by content"},
		switchFlag("relaxed", "accept a DIMACS, WCNF or OPB file that looks cut short"),
	}
}

const tooLargeToRead = "the problem does not fit the memory budget"

// readOptions takes no memory to mean half the default budget, which is what solve allows.
func readOptions(flags *cli.Context, name string, memory int64) cnf.ReadOptions {
	if memory == 0 {
		memory = machine.Memory() / 2
	}
	return cnf.ReadOptions{Name: name, Relaxed: flags.Bool("relaxed"), Warn: warn, Memory: memory}
}

func readProblem(ctx context.Context, flags *cli.Context, path string, memory int64) (read problem.Problem, err error) {
	err = withInput(path, func(file *os.File, name string) (err error) {
		read, err = problem.Read(ctx, file, flags.String("format"), readOptions(flags, name, memory))
		return err
	})
	return read, err
}

// refuseTerminal spares someone who has forgotten the file a silent wait.
func refuseTerminal(flags *cli.Context) error {
	if !flags.Args().Present() && term.IsTerminal(int(os.Stdin.Fd())) {
		return fmt.Errorf("name a file to %s, or - to type one; see racesat --help", flags.Command.Name)
	}
	return nil
}
