// Package command races an outside program, any solver that reads a DIMACS file and
// answers as the SAT Competition asks.
//
// The program gets the formula that the other solvers search, in a temporary file
// whose path is its last argument, or stands for {file}. No shell is involved. Its model is checked like
// any other. Its refutation cannot be, so the result says whose word it is. A weighted problem
// goes to it as WCNF or OPB, and it answers as those evaluations ask.
package command

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/racesat/racesat/internal/base/process"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/internal/files/solution"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/solvers"
)

const tick = 10 * time.Nanosecond

// Algorithm describes the solver and its parameters.
func Algorithm() solvers.Algorithm {
	return adapter.Algorithm{
		Name:  "command",
		Help:  "an outside solver of DIMACS, WCNF or OPB files, run as a process",
		Takes: contract.CNF,
		Can:   contract.Refute | contract.Weigh,
		Parameters: []solvers.Parameter{
			{Name: "command", Kind: solvers.List, Default: "[]", Help: `the program and its arguments, as in ["kissat", "-q"]; it may have {seed}, and {file} if the formula's path is not to come last`},
		},
		New: func(settings solvers.Settings) adapter.Solver { return solver(settings.List("command")) },
		Program: func(settings solvers.Settings) string {
			words := settings.List("command")
			return strings.Join(words[:min(1, len(words))], "")
		},
	}.Public()
}

type solver []string

func (s solver) Solve(ctx context.Context, request contract.Request, race solvers.Race) (_ contract.Reply, err error) {
	if len(s) == 0 {
		return contract.Reply{}, errors.New(`it has no program; set one, as in command = ["kissat", "-q"]`)
	}
	program, err := process.New()
	if err != nil {
		return contract.Reply{}, err
	}
	defer program.Close()
	var content io.WriterTo
	call := process.Call{File: filepath.Join(program.Folder, "formula.cnf"), Proof: os.DevNull, Seed: race.Seed(), Workers: 1}
	if file := (taskFile{request.Task}); file.Task != nil {
		content, call.File = file, filepath.Join(program.Folder, file.name())
	} else {
		content = request.Formula.Signed()
	}
	if err := writeFormula(ctx, call.File, content); err != nil {
		return contract.Reply{}, err
	}
	finished, err := program.Run(ctx, call.Fill(s), process.Watch{
		Poll: func() bool { return race.Spend(int64(process.PollInterval / tick)) },
		Notice: func() time.Duration {
			if request.Task == nil || errors.Is(context.Cause(ctx), contract.ErrDecided) {
				return 0
			}
			return process.LastModelWait
		},
	})
	switch {
	case err != nil || !finished && request.Task == nil:
		return contract.Reply{}, err
	case !finished:
		offerLast(request, program.Printed())
		return contract.Reply{}, nil
	}
	return s.answer(program, request)
}

func (s solver) answer(program *process.Process, request contract.Request) (contract.Reply, error) {
	if err := program.CheckStatus(request.Task != nil); err != nil {
		return contract.Reply{}, err
	}
	if request.Task != nil {
		reply, err := takeAnswer(request, program.Printed())
		if err != nil {
			err = fmt.Errorf("the output of %s: %w", s[0], err)
		}
		return reply, err
	}
	model, refuted, err := solution.Read(program.Printed())
	if err != nil {
		return contract.Reply{}, fmt.Errorf("the output of %s: %w", s[0], err)
	}
	if err := program.CheckAnswer(model != nil, refuted); err != nil {
		return contract.Reply{}, err
	} else if model == nil {
		return contract.Reply{Refuted: refuted}, nil
	}
	return contract.Reply{Satisfied: true, Values: packed.ValuesOf(model, request.Formula.Variables())}, nil
}
