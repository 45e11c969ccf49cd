package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/internal/base/machine"
	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/internal/files/solution"
	"github.com/racesat/racesat/internal/fuzzy/certificate"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/sat/drat"
	"github.com/racesat/racesat/internal/text/input"
)

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:        "check",
		Usage:       "check a solver's model, a DRAT or LRAT proof, or a fuzzy certificate",
		ArgsUsage:   "FILE (OUTPUT | --proof PROOF)",
		Description: "Prints s VERIFIED with exit status 0, or s NOT VERIFIED with 1. If it is stopped, it prints s UNKNOWN with 1.",
		CustomHelpTemplate: helpWith(
			"racesat problem.cnf | racesat check problem.cnf -",
			"racesat unsat.cnf --proof unsat.drat; racesat check unsat.cnf --proof unsat.drat",
		),
		Flags:  append([]cli.Flag{textFlag("proof", "check the DRAT or LRAT proof in `PROOF`, binary or text"), assumeFlag(), timeLimitFlag()}, readingFlags()...),
		Action: check,
	}
}

func check(flags *cli.Context) error {
	paths, verify := flags.Args().Slice(), verifyModels
	if given(flags, "proof") {
		paths, verify = append(paths, flags.String("proof")), verifyProof
	}
	if len(paths) != 2 {
		return errors.New("check takes FILE OUTPUT, or FILE --proof PROOF")
	}
	if paths[0] == standardInput && paths[1] == standardInput {
		return errors.New("only one of the two files can be standard input")
	}
	assumptions, err := literalsOf(flags, "assume")
	if err != nil {
		return err
	}
	var findings []string
	err = withinTime(flags, func(ctx context.Context) error {
		read, err := readProblem(ctx, flags, paths[0], 0)
		if err == nil && assumptions != nil && read.Boolean == nil {
			err = refuseKind("--assume", read)
		}
		if err == nil && read.Fuzzy != nil && (len(read.Fuzzy.Queries()) > 1 || (*dag.Box)(read.Fuzzy).Query().IsRange) {
			err = fmt.Errorf("%s has a range or several queries, and check takes one answer with its model", paths[0])
		}
		if err != nil {
			return err
		}
		for _, literal := range assumptions {
			read.Boolean.Add(literal)
		}
		return withInput(paths[1], func(file *os.File, name string) (err error) {
			findings, err = verify(ctx, read, file, name)
			return err
		})
	})
	switch {
	case err == nil:
		_, err = fmt.Printf("c %s\ns VERIFIED\n", strings.Join(findings, "\nc not checked: "))
	case errors.Is(err, errStopped):
		fmt.Println("s UNKNOWN")
	case errors.Is(err, drat.ErrRejected) && !errors.Is(err, drat.ErrFormat), errors.Is(err, solution.ErrWrong), errors.Is(err, certificate.ErrRejected):
		fmt.Println("s NOT VERIFIED")
	}
	return err
}

// verifyModels and verifyProof return what they checked, followed by what they could not.
func verifyModels(_ context.Context, read problem.Problem, file *os.File, name string) (_ []string, err error) {
	var report solution.Report
	switch {
	case read.Fuzzy != nil:
		report, err = solution.CheckFuzzy(read.Fuzzy, file, name)
	case read.Weighted != nil:
		report, err = solution.CheckWeighted(read.Stated(), file, name)
	case read.Circuit != nil:
		report, err = solution.CheckCircuit(read.Circuit, file, name)
	default:
		report, err = solution.Check(read.Boolean, file, name)
	}
	checked := fmt.Sprintf("models checked: %d", report.Models)
	if report.Cost != nil {
		checked += fmt.Sprintf("\nc cost: %v", report.Cost)
	}
	return append([]string{checked}, report.Unchecked...), err
}

func verifyProof(ctx context.Context, read problem.Problem, file *os.File, name string) ([]string, error) {
	if read.Fuzzy != nil {
		return verifyCertificate(ctx, (*dag.Box)(read.Fuzzy).Graph(), file, name)
	} else if read.Boolean == nil {
		return nil, refuseKind("--proof", read)
	}
	proof, err := input.MarkedText(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	report, err := drat.CheckOn(ctx, read.Boolean.Clauses(), proof, machine.Workers(0))
	err = errors.Join(err, proof.Close())
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return []string{fmt.Sprintf("the refutation needs %d of the %d lemmas read", report.Checked, report.Lemmas)}, nil
}

func verifyCertificate(ctx context.Context, graph *dag.Graph, file *os.File, name string) ([]string, error) {
	text, err := input.Text(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	report, err := certificate.Check(ctx, graph, text)
	if err := errors.Join(err, text.Close()); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	findings := []string{fmt.Sprintf("%s, in %d cases", report.Claim, report.Leaves)}
	if report.Claim != "refutation" {
		findings = append(findings, "that a model reaches or nears that degree")
	}
	return findings, nil
}
