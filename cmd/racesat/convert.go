package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/internal/spelling"
)

func convertCommand() *cli.Command {
	return &cli.Command{
		Name:        "convert",
		Usage:       "write a fuzzy problem in another format to standard output",
		ArgsUsage:   "FILE --to FORMAT",
		Description: "racesat convert problem.txt --to fz > problem.fz\nracesat convert problem.fz --to smt2 | z3 -in",
		Flags:       append([]cli.Flag{&cli.StringFlag{Name: "to", Usage: "the `FORMAT` to write: fz or smt2"}}, readingFlags()...),
		Action:      convert,
	}
}

func convert(flags *cli.Context) error {
	format := strings.ToLower(flags.String("to"))
	if flags.NArg() != 1 || format == "" {
		return errors.New("convert takes one file, and --to fz or --to smt2")
	}
	if format != "fz" && format != "smt2" {
		return fmt.Errorf("--to: %w", spelling.Unknown("format", format, []string{"fz", "smt2"}))
	}
	read, err := readProblem(flags.Context, flags, flags.Args().First(), 0)
	switch {
	case err != nil:
		return err
	case read.Fuzzy == nil:
		return fmt.Errorf("%s is a Boolean formula, and convert takes fuzzy problems", flags.Args().First())
	case format == "smt2":
		return read.Fuzzy.WriteSMT(os.Stdout)
	}
	_, err = read.Fuzzy.WriteTo(os.Stdout)
	return err
}
