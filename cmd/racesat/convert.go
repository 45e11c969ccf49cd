package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/text/spelling"
	"github.com/racesat/racesat/internal/weighted/export"
	"github.com/racesat/racesat/internal/weighted/stated"
)

func convertCommand() *cli.Command {
	return &cli.Command{
		Name:               "convert",
		Usage:              "write a problem in another format to standard output",
		ArgsUsage:          "FILE --to FORMAT",
		Description:        "A fuzzy problem goes to fz, racesat's own format, or to smt2, for z3 or cvc5. Any other goes to cnf, knf, wcnf or opb.",
		CustomHelpTemplate: helpWith("racesat convert problem.txt --to fz > problem.fz", "racesat convert rules.fz --to smt2 > rules.smt2"),
		Flags:              append([]cli.Flag{textFlag("to", "the `FORMAT` to write: cnf, knf, wcnf, opb, fz or smt2"), timeLimitFlag()}, readingFlags()...),
		Action:             convert,
	}
}

func convertFormats() []string { return []string{"fz", "smt2", "cnf", "knf", "wcnf", "opb"} }

func convert(flags *cli.Context) error {
	format := strings.ToLower(flags.String("to"))
	if flags.NArg() != 1 || format == "" {
		return errors.New("convert takes one file, and --to fz, --to smt2, --to cnf, --to knf, --to wcnf or --to opb")
	}
	if !slices.Contains(convertFormats(), format) {
		return fmt.Errorf("--to: %w", spelling.Unknown("format", format, convertFormats()))
	}
	return withinTime(flags, func(ctx context.Context) error { return writeAs(ctx, flags, format) })
}

func writeAs(ctx context.Context, flags *cli.Context, format string) error {
	read, err := readProblem(ctx, flags, flags.Args().First(), 0)
	switch toFuzzy := format == "fz" || format == "smt2"; {
	case err != nil:
		return err
	case read.Fuzzy == nil && !toFuzzy:
		return writeBoolean(read, format)
	case read.Fuzzy == nil:
		return fmt.Errorf("%s is %v, and --to %s takes fuzzy problems", flags.Args().First(), read.Kind(), format)
	case !toFuzzy:
		return fmt.Errorf("%s is a fuzzy problem, and --to %s takes Boolean and weighted ones; use fz or smt2", flags.Args().First(), format)
	case format == "smt2":
		warnOfOptimum((*dag.Box)(read.Fuzzy).Graph())
		return read.Fuzzy.WriteSMT(os.Stdout)
	}
	_, err = read.Fuzzy.WriteTo(os.Stdout)
	return err
}

func writeBoolean(read problem.Problem, format string) error {
	var from *stated.Problem
	if read.Weighted != nil {
		from = read.Stated()
	} else {
		from = &stated.Problem{Format: stated.KNF, Clauses: *read.Boolean}
	}
	to, weighted := map[string]stated.Format{"wcnf": stated.WCNF, "opb": stated.OPB, "knf": stated.KNF}[format]
	if weighted {
		_, err := export.Write(os.Stdout, from, to)
		return err
	}
	formula, err := export.Clauses(from)
	if err == nil {
		_, err = formula.WriteTo(os.Stdout)
	}
	return err
}

// warnOfOptimum names the optimisations in which z3 may print a wrong optimum without a word.
func warnOfOptimum(graph *dag.Graph) {
	if graph.Goal != dag.Maximize && graph.Goal != dag.Minimize {
		return
	}
	const advice = "; to test a degree, replace the goal with a bound"
	if graph.HasProducts() {
		warn("z3 optimises only linear problems, and this one has products, so its optimum may be wrong" + advice)
	}
	for index, used := range graph.Used() {
		if operator := graph.Nodes[index].Operator; used && (operator == dag.Goedel || operator == dag.Goguen) {
			warn("IM, IP and NP jump, so the optimum may not be attained, and z3's may then be wrong" + advice)
			return
		}
	}
}
