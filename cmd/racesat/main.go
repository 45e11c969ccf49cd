// Command racesat decides satisfiability by racing solvers on every core.
//
// This package only turns flags into calls of the library and results into lines.
// Each subcommand has a file.
package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/internal/base/machine"
)

const exitFailure = 1

// exitStatus ends a command that has said all it has to.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

func main() {
	machine.RestartLean()
	os.Exit(run(os.Args))
}

func run(arguments []string) int {
	app := newApp()
	if len(arguments) > 1 && arguments[1] == completeRequest {
		return statusOf(printCompletions(app, arguments[2:]))
	}
	relayStops()
	help := &watchedWriter{stream: os.Stdout}
	app.Writer = help
	arguments, err := arrange(app, arguments)
	if err == nil {
		err = app.Run(arguments)
	}
	return statusOf(cmp.Or(err, help.err))
}

func newApp() *cli.App {
	app := &cli.App{
		Name:      "racesat",
		Usage:     "decide satisfiability by racing solvers on every core",
		UsageText: "racesat [solve] [flags] [FILE | -] [PROOF]\nracesat COMMAND [flags] [ARGUMENTS]",
		Description: "Takes DIMACS, MaxSAT (WCNF), pseudo-Boolean problems (OPB), AIGER circuits and fuzzy problems.\n" +
			"'racesat solve --help' has all the flags for solving, and each other command has a page like it.",
		Version: machine.Version(),
		CustomAppHelpTemplate: mainPage(
			"racesat problem.cnf.xz --timeout 5m",
			"racesat rules.fz",
			"racesat generate pigeonhole --holes 20 | racesat",
		),
		Commands: []*cli.Command{
			solveCommand(), countCommand(), checkCommand(), explainCommand(), generateCommand(), convertCommand(), profilesCommand(),
			benchCommand(), reportCommand(), tuneCommand(), workerCommand(), hubCommand(), completionCommand(), helpCommand(),
		},
		ExitErrHandler: func(*cli.Context, error) {},
	}
	for _, command := range app.Commands {
		command.HideHelpCommand = true
		command.OnUsageError = func(_ *cli.Context, err error, _ bool) error { return err }
	}
	return app
}

func statusOf(err error) int { return int(reportError(os.Stderr, err)) }

// reportError prints an error, unless it is just an exit status.
func reportError(messages io.Writer, err error) exitStatus {
	if err == nil {
		return 0
	}
	if status, final := errors.AsType[exitStatus](err); final {
		return status
	}
	_, _ = fmt.Fprintln(messages, "racesat:", err) // the status still tells
	return exitFailure
}

func warn(message string) { warnTo(os.Stderr, message) }

// warnTo has nowhere to report that it failed.
func warnTo(messages io.Writer, message string) {
	_, _ = fmt.Fprintln(messages, "racesat: warning:", message)
}
