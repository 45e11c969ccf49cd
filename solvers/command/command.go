// Package command races an outside program, any solver that reads a DIMACS file and
// answers as the SAT Competition asks.
//
// The program gets the formula that the other solvers search, in a temporary file
// whose path is its last argument. No shell is involved. Its model is checked like
// any other. Its refutation cannot be, so the result says whose word it is. A weighted problem
// goes to it as WCNF or OPB, and it answers as those evaluations ask.
package command

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/internal/files/solution"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/solvers"
)

const (
	pollInterval = 5 * time.Millisecond
	tick         = 10 * time.Nanosecond
	// An optimiser prints its best model when it is told to stop, and gets so long for that.
	lastModelWait = time.Second
)

// Algorithm describes the solver and its parameters.
func Algorithm() solvers.Algorithm {
	return adapter.Algorithm{
		Name:  "command",
		Help:  "an outside solver of DIMACS, WCNF or OPB files, run as a process",
		Takes: contract.CNF,
		Can:   contract.Refute | contract.Weigh,
		Parameters: []solvers.Parameter{
			{Name: "command", Kind: solvers.List, Default: "[]", Help: `the program and its arguments, as in ["kissat", "-q"]; the formula's path is added`},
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
	folder, err := os.MkdirTemp("", "racesat-")
	if err != nil {
		return contract.Reply{}, err
	}
	defer func() { _ = os.RemoveAll(folder) }() // a leftover must not cost the answer
	var content io.WriterTo
	input, notice := filepath.Join(folder, "formula.cnf"), time.Duration(0)
	if file := (taskFile{request.Task}); file.Task != nil {
		content, input, notice = file, filepath.Join(folder, file.name()), lastModelWait
	} else {
		content = request.Formula.Signed()
	}
	if err := writeFormula(ctx, input, content); err != nil {
		return contract.Reply{}, err
	}
	// A file, not a pipe: nothing has to drain it, and no grandchild can hold it open against us.
	output, err := os.Create(filepath.Join(folder, "output"))
	if err != nil {
		return contract.Reply{}, err
	}
	defer func() { _ = output.Close() }()
	// Apart, since a warning may land in the middle of a v line, or look like one.
	messages, err := os.Create(filepath.Join(folder, "messages"))
	if err != nil {
		return contract.Reply{}, err
	}
	defer func() { _ = messages.Close() }()
	process := exec.Command(s[0], slices.Concat(s[1:], []string{input})...)
	process.Stdout, process.Stderr = output, messages
	finished, err := supervise(ctx, process, race, notice)
	switch {
	case err != nil || !finished && request.Task == nil:
		return contract.Reply{}, err
	case !finished:
		offerLast(request, output)
		return contract.Reply{}, nil
	}
	return s.answer(process.ProcessState, output, messages, request)
}

// supervise runs the process until it or the race ends, and leaves none of its group behind. With a
// notice, the process is first asked to stop, and has so long to.
func supervise(ctx context.Context, process *exec.Cmd, race solvers.Race, notice time.Duration) (finished bool, err error) {
	isolate(process)
	if err := process.Start(); err != nil {
		return false, err
	}
	ended := make(chan struct{})
	go func() {
		_ = process.Wait() // solvers exit with 10 or 20; ProcessState tells
		close(ended)
	}()
	end := sync.OnceFunc(func() {
		if notice > 0 && !errors.Is(context.Cause(ctx), contract.ErrDecided) && askToStop(process.Process) {
			select {
			case <-ended:
			case <-time.After(notice):
			}
		}
		killGroup(process.Process)
	})
	// A paused solver cannot act, so the context kills by itself.
	defer context.AfterFunc(ctx, end)()
	defer func() {
		end()
		<-ended
	}()
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ended:
			return ctx.Err() == nil, nil
		case <-ticker.C:
			if !race.Spend(int64(pollInterval / tick)) {
				return false, nil
			}
		}
	}
}

func (s solver) answer(state *os.ProcessState, output, messages *os.File, request contract.Request) (contract.Reply, error) {
	if !slices.Contains([]int{0, 10, 20}, state.ExitCode()) && (request.Task == nil || state.ExitCode() != 30) {
		return contract.Reply{}, fmt.Errorf("%s ended with %v%s", s[0], state, cmp.Or(lastWords(messages), lastWords(output)))
	}
	if _, err := output.Seek(0, io.SeekStart); err != nil {
		return contract.Reply{}, err
	}
	if request.Task != nil {
		reply, err := takeAnswer(request, output)
		if err != nil {
			err = fmt.Errorf("the output of %s: %w", s[0], err)
		}
		return reply, err
	}
	model, refuted, err := solution.Read(output)
	switch {
	case err != nil:
		return contract.Reply{}, fmt.Errorf("the output of %s: %w", s[0], err)
	case state.ExitCode() == 10 && model == nil, state.ExitCode() == 20 && !refuted:
		return contract.Reply{}, fmt.Errorf("%s ended with %v, but printed no such answer; a model is needed as v lines on standard output%s",
			s[0], state, lastWords(messages))
	case model == nil:
		return contract.Reply{Refuted: refuted}, nil
	}
	return contract.Reply{Satisfied: true, Values: packed.ValuesOf(model, request.Formula.Variables())}, nil
}
