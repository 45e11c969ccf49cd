package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/portfolio"
)

// An explanation is worth a longer wait than a solver's counters.
const explainGrace = 5 * time.Second

func explainCommand() *cli.Command {
	return &cli.Command{
		Name:      "explain",
		Usage:     "print a minimal set of clauses or statements that conflict",
		ArgsUsage: "[FILE | -]",
		Description: "The set is a DIMACS file, whose comments give the input's lines. In a p gcnf file, groups stay or go together.\n" +
			"For a fuzzy problem it is the file's own lines, and may also be those that a proof or an optimum rests on.\n" +
			"If it is stopped, it prints the smallest set so far. The exit status is that of solve.",
		CustomHelpTemplate: helpWith("racesat explain unsat.cnf", "racesat explain unsat.cnf --timeout 1m --json"),
		Flags: append([]cli.Flag{
			workersFlag(), timeoutFlag(),
			memoryFlag("stay within `SIZE`, such as 4GiB"), seedFlag(),
			switchFlag("deterministic", "give the same set on every try"), switchFlag("json", "print one JSON object instead"),
		}, readingFlags()...),
		Action: explain,
	}
}

// An explained problem is an explanation with the places of its parts in the file.
type explained struct {
	portfolio.Explanation
	formula    *cnf.Formula
	lines      []int64     // by clause
	groups     []int       // nil without any
	statements []statement // of a fuzzy problem, and then not nil
	err        error
}

func explain(flags *cli.Context) error {
	if flags.NArg() > 1 {
		return errors.New("explain takes one file")
	}
	timeout, err := timeOf(flags, "timeout")
	options := portfolio.Options{Workers: flags.Int("workers"), Seed: flags.Uint64("seed"), Deterministic: flags.Bool("deterministic")}
	memory, badMemory := memoryOf(flags)
	options.Memory = memory
	if err := errors.Join(err, badMemory, checkCounts(flags, "workers"), refuseTerminal(flags), options.Validate()); err != nil {
		return err
	}
	ctx, stop := untilSignalOrTimeout(flags.Context, timeout)
	defer stop()
	read, ended := make(chan struct{}), make(chan explained, 1)
	go func() { ended <- explainFile(ctx, flags, options, read) }()
	var found explained
	select {
	case found = <-ended:
	case <-ctx.Done():
		found.Reason = context.Cause(ctx).Error()
		patience := grace // a read from a stalled pipe never ends
		select {
		case <-read:
			patience = explainGrace
		default:
		}
		select {
		case found = <-ended:
		case <-time.After(patience):
		}
	}
	if found.err != nil {
		return found.err
	}
	return found.print(flags.Bool("json"))
}

func explainFile(ctx context.Context, flags *cli.Context, options portfolio.Options, done chan<- struct{}) (found explained) {
	path := standardInput
	if flags.Args().Present() {
		path = flags.Args().First()
	}
	var read problem.Problem
	err := withInput(path, func(file *os.File, name string) (err error) {
		reading := readOptions(flags, name, options.Memory/2)
		reading.Clause = func(line int64, group int) {
			found.lines = append(found.lines, line)
			if group != cnf.NoGroup {
				found.groups = append(found.groups, group)
			}
		}
		read, err = problem.Read(ctx, file, flags.String("format"), reading)
		return err
	})
	close(done)
	limitHeap(options.Memory)
	options.Progress = func(event portfolio.Event) {
		if event.Kind == portfolio.Warning {
			warn(event.Message)
		}
	}
	switch {
	case err != nil && ctx.Err() != nil:
		found.Reason = context.Cause(ctx).Error()
	case errors.Is(err, cnf.ErrMemory):
		found.Reason = tooLargeToRead
	case err != nil:
		found.err = err
	case read.Boolean == nil && read.Fuzzy == nil:
		found.err = refuseKind("explain", read)
	case read.Circuit != nil:
		found.err = fmt.Errorf("%s is a circuit, which has no clauses to point to; convert --to cnf gives it some", path)
	case read.Fuzzy != nil && len(read.Fuzzy.Queries()) > 1:
		found.err = fmt.Errorf("%s has several queries, and explain takes one", path)
	case read.Fuzzy != nil:
		found.statements = []statement{}
		for _, next := range *read.Statements {
			found.statements = append(found.statements, statement{place{next.Line, next.Label}, next.Text})
		}
		found.Explanation, found.err = portfolio.ExplainFuzzy(ctx, read.Fuzzy, options)
	default:
		found.formula = read.Boolean
		found.Explanation, found.err = portfolio.Explain(ctx, read.Boolean, found.groups, options)
	}
	return found
}
