package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/base/machine"
	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/internal/report/timeline"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/portfolio/cluster"
	"github.com/racesat/racesat/profiles"
)

// grace is how long the solvers get to stop and hand in their counters. A read from
// a stalled pipe never does, and the command must exit all the same.
const grace = 60 * time.Millisecond

// clusterGrace leaves time to stop the workers too.
const clusterGrace = 400 * time.Millisecond

// outsideGrace leaves time for an outside solver to die, and for its files to be removed.
const outsideGrace = 3 * time.Second

// tinyRun is longer than a run on a tiny file.
const tinyRun = 20 * time.Millisecond

func solveCommand() *cli.Command {
	return &cli.Command{
		Name:      "solve",
		Usage:     "solve a problem (the default command)",
		ArgsUsage: "[FILE | -] [PROOF]",
		Description: "Takes DIMACS, incremental CNF, MaxSAT (WCNF), pseudo-Boolean problems (OPB), AIGER circuits and fuzzy problems, compressed or not.\n" +
			"As in other solvers, -q is --quiet, -n --no-model, --threads --workers, -t and --time --timeout, and PROOF --proof.\n" +
			"Exit status: 10 satisfiable or invalid, 20 unsatisfiable or valid, 30 optimum, 0 unknown, 1 error.",
		CustomHelpTemplate: leadWith(helpWith(
			"racesat problem.cnf.xz --timeout 5m",
			"racesat rules.fz --json",
			"racesat problem.cnf --assume '1 -2'",
			"racesat unsat.cnf --proof unsat.drat",
			"racesat unsat.cnf --verify",
			"racesat problem.cnf --solver cdcl,probsat --set exponent=2.3",
		), commonSolveFlags()...),
		Flags:  solveFlags(),
		Action: solve,
	}
}

// A solving is one run of the solve command. The work happens on a goroutine of its
// own, and all that it has to say goes through updates to the one that prints.
type solving struct {
	flags                  *cli.Context
	path, name             string
	reading                bool // an error comes from the input
	options                portfolio.Options
	models                 int64         // zero without --models
	assumptions, projected []cnf.Literal // nil without their flags
	projection             problem.Projection
	queue                  modelQueue
	updates                chan func(*printer)
	outputs                outputs // belongs to the goroutine that prints
}

type ending struct {
	result portfolio.Result
	err    error
}

func solve(flags *cli.Context) error {
	s, timeout, err := newSolving(flags)
	if err != nil {
		return err
	}
	if err := refuseTerminal(flags); err != nil {
		return err
	}
	ctx, stop := untilSignalOrTimeout(flags.Context, timeout)
	defer stop()
	if given(flags, "report") {
		ctx, s.outputs.recorder = timeline.Begin(ctx)
	}
	releaseBrokenPipe := holdBrokenPipe()
	out := newPrinter(ctx, flags, s.options)
	result, err := s.await(ctx, out)
	err = s.outputs.settle(s.path, result, err)
	out.display.clear()
	if err == nil {
		err = out.finish(result)
	}
	releaseBrokenPipe(err)
	return reportError(out.messages, err)
}

// await does the work and prints its updates, until it ends or has had its time to.
func (s *solving) await(ctx context.Context, out *printer) (portfolio.Result, error) {
	ctx, abandon := context.WithCancel(ctx)
	defer abandon()
	ended := make(chan ending, 1)
	go func() {
		result, err := s.work(ctx)
		ended <- ending{result, err}
	}()
	var overdue <-chan time.Time
	for stop := ctx.Done(); ; {
		select {
		case update := <-s.updates:
			update(out)
		case <-s.queue.ready:
			s.queue.print(out)
		case end := <-ended:
			return end.result, cmp.Or(out.err, end.err)
		case <-stop:
			stop, overdue = nil, time.After(s.grace(out.begun))
		case <-overdue:
			out.soFar.Reason = context.Cause(ctx).Error()
			return out.soFar, out.err
		}
		if out.err != nil {
			abandon()
		}
	}
}

func (s *solving) grace(racing bool) time.Duration {
	isOutside := func(profile profiles.Profile) bool { return profile.Algorithm.Name == "command" }
	switch {
	case given(s.flags, "cluster"):
		return clusterGrace
	case racing && slices.ContainsFunc(s.options.Profiles.Profiles, isOutside):
		return outsideGrace
	}
	return grace
}

func (s *solving) work(ctx context.Context) (result portfolio.Result, err error) {
	// Tuning the collector stops the world, which a run that is over at once is spared.
	time.AfterFunc(tinyRun, func() { limitHeap(s.options.Memory) })
	// A wrong address should not cost a long read.
	connected, disconnect, err := connect(ctx, s.flags)
	if err != nil && ctx.Err() != nil {
		return portfolio.Result{Reason: context.Cause(ctx).Error()}, nil
	} else if err != nil {
		return portfolio.Result{}, err
	}
	defer disconnect()
	err = withInput(s.path, func(file *os.File, name string) (err error) {
		s.name = name
		result, err = s.solveFile(ctx, connected, file)
		return err
	})
	switch {
	case err != nil && s.reading && ctx.Err() != nil:
		return portfolio.Result{Reason: context.Cause(ctx).Error()}, nil
	case s.reading && errors.Is(err, cnf.ErrMemory):
		return portfolio.Result{Reason: tooLargeToRead}, nil
	}
	return result, err
}

func (s *solving) solveFile(ctx context.Context, connected *cluster.Cluster, file *os.File) (portfolio.Result, error) {
	reading := readOptions(s.flags, s.name, s.options.Memory/2)
	if s.lists() {
		s.projection.Follow(&reading)
	}
	s.reading = true
	recorder := timeline.From(ctx)
	step := recorder.Step("reading")
	read, err := problem.Open(ctx, file, s.flags.String("format"), reading)
	step.Leave()
	if err != nil {
		return portfolio.Result{}, err
	}
	s.reading = read.Queries != nil
	if err := s.checkKind(read); err != nil {
		return portfolio.Result{}, err
	}
	for _, warning := range idleFlags(s.flags, s.options.Profiles, read) {
		warn(warning)
	}
	options := s.options
	if connected != nil {
		options.Memory = 0
	} else if options.Workers == 0 {
		options.Workers = machine.Workers(read.Size())
	}
	tuneCollector(read, options.Workers)
	options.Progress = func(event portfolio.Event) {
		record(recorder, event)
		s.updates <- func(out *printer) { out.event(event) }
	}
	if err := s.openOutputs(&options); err != nil {
		return portfolio.Result{}, err
	}
	s.updates <- func(out *printer) { out.begin(read, options.Workers) }
	return s.run(ctx, connected, read, options)
}

func (s *solving) lists() bool { return s.models > 0 || isCounting(s.flags) }

// checkKind refuses the flags that the problem cannot take.
func (s *solving) checkKind(read problem.Problem) error {
	for _, flag := range []string{"proof", "verify", "models", "assume", "factor", "cluster"} {
		switch {
		case !given(s.flags, flag) || read.Boolean != nil:
		case read.Queries != nil:
			return fmt.Errorf("--%s cannot be used with incremental CNF", flag)
		case read.Fuzzy != nil && (flag == "proof" || flag == "verify") && !given(s.flags, "cluster") && !s.options.LRAT:
		case read.Fuzzy != nil && (flag == "proof" || flag == "verify"):
			return fmt.Errorf("--%s gives a fuzzy problem a certificate, which cannot be used with --cluster, --lrat or --proof-format lrat", flag)
		case flag != "factor" && flag != "cluster":
			return refuseKind("--"+flag, read)
		}
	}
	switch {
	case read.Queries != nil && isCounting(s.flags):
		return errors.New("count cannot be used with incremental CNF")
	case read.Boolean == nil && isCounting(s.flags):
		return refuseKind("count", read)
	}
	return checkRange("assume", s.assumptions, read.Boolean)
}

// refuseKind is the error for a flag or a command that needs plain clauses.
func refuseKind(feature string, read problem.Problem) error {
	taken := "Boolean formulas"
	if slices.Contains([]string{"--proof", "--verify", "explain"}, feature) {
		taken += " and fuzzy problems"
	}
	if read.Weighted != nil && !read.Optimises() {
		return fmt.Errorf("%s is for %s, and this problem has sums or parities; convert --to cnf encodes them as clauses", feature, taken)
	}
	return fmt.Errorf("%s is for %s, and this is %v", feature, taken, read.Kind())
}

func (s *solving) run(ctx context.Context, connected *cluster.Cluster, read problem.Problem, options portfolio.Options) (portfolio.Result, error) {
	switch {
	case read.Fuzzy != nil:
		return s.solveFuzzy(ctx, connected, read.Fuzzy, options)
	case connected != nil && read.Weighted != nil:
		return connected.SolveWeighted(ctx, read.Weighted, options)
	case connected != nil:
		return connected.Solve(ctx, read.Boolean, options)
	case read.Weighted != nil:
		return portfolio.SolveWeighted(ctx, read.Weighted, options)
	case read.Queries != nil:
		return s.answerQueries(ctx, read.Queries, options)
	case s.lists():
		return s.enumerate(ctx, read.Boolean, options)
	case s.assumptions != nil:
		return s.assume(ctx, read.Boolean, options)
	}
	return portfolio.Solve(ctx, read.Boolean, options)
}
