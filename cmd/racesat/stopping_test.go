//go:build unix

package main

import (
	"context"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

const (
	// bySignal is a status for a command that has nothing to tidy up: it may die of SIGINT or SIGTERM, or fail.
	bySignal = -1
	// earlierProof is in each job's folder, and no stopped run may harm it.
	earlierProof = "d 1 2 0\n0\n"
	hopeless     = time.Minute
)

// A job is a command that would go on for a long time, and how it must end.
type job struct {
	line    string
	feed    string // a line that standard input repeats without end
	unread  bool   // standard output is not read past its first byte
	outside bool   // it starts an outside solver
	idle    bool   // it uses next to no processor time
	ready   string // a pattern of its output, or a file that it makes, once it is under way

	timeout, memory string // its flags for these limits
	status          int
	says            string // a pattern
}

func longJobs(url string) map[string]job {
	const unknown, stopped, solveTimeout, budget = `\ns UNKNOWN\n\z`, "stopped early", "--timeout 0.3", "--memory 64MiB"
	return map[string]job{
		"solve":          {line: "solve ../hard/1.cnf proof --workers 2", ready: "c racesat", timeout: solveTimeout, memory: budget, says: unknown},
		"solve reading":  {line: "solve --format cnf", feed: "c\n", timeout: solveTimeout, memory: budget, says: unknown},
		"solve outside":  {line: "solve ../hard/1.cnf --workers 2 --profiles ../outside.toml", outside: true, timeout: "--timeout 2", says: unknown},
		"solve unread":   {line: "solve ../wide.cnf --models all -q", unread: true, idle: true, timeout: "--timeout 1", memory: budget, status: 1, says: "not being read"},
		"solve weighted": {line: "solve ../hard.wcnf --workers 2", ready: "\no ", timeout: "--timeout 2", memory: budget, status: 10, says: `\ns SATISFIABLE\nv [01]+\n\z`},
		"solve queries":  {line: "solve --format icnf ../hard.icnf", timeout: solveTimeout, ready: "c racesat", memory: budget, says: unknown},
		"count":          {line: "count ../hard/1.cnf --workers 2", ready: "c racesat", timeout: solveTimeout, memory: budget, says: unknown},
		"check":          {line: "check ../hard/1.cnf --proof -", feed: "d 1 2 0\n", timeout: solveTimeout, status: bySignal},
		"explain":        {line: "explain --format cnf", feed: "c\n", timeout: solveTimeout, memory: budget, says: "UNKNOWN"},
		"convert":        {line: "convert - --to smt2 --format fz", feed: "# a comment\n", idle: true, timeout: solveTimeout, status: bySignal},
		"generate":       {line: "generate pigeonhole --holes 60", unread: true, idle: true, status: bySignal},
		"bench":          {line: "bench ../hard --solver cdcl --cores 1 --timeout 1h --out out", ready: "out/runs.jsonl", memory: budget, says: stopped},
		"bench outside":  {line: "bench ../hard --race ../outside.toml --workers 2 --cores 2 --timeout 1h --out out", outside: true, says: stopped},
		"tune":           {line: "tune ../hard --workers 1 --budget 1h --out out", ready: "out.tune/runs.jsonl", status: 1, says: "the same command resumes"},
		"worker":         {line: "worker --workers 1 --cluster " + url, ready: "has joined", idle: true, memory: budget},
		"hub":            {line: "hub --listen 127.0.0.1:0", ready: "listening on", idle: true},
	}
}

// shortJobs end by themselves before any signal could find them.
var shortJobs = []string{"profiles", "completion bash", "help", "report --help"}

var stopSignals = []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT, syscall.SIGALRM, syscall.SIGXCPU}

const processorLimit, addressLimit = "ulimit -t 1;", "ulimit -v 2000000;"

func furnishJobs(t *testing.T) string {
	folder := t.TempDir()
	shell(t, folder, "mkdir hard; for seed in 1 2 3 4; do racesat generate random --variables 1000 --clauses 4600 --seed $seed > hard/$seed.cnf; done")
	shell(t, folder, "sed '/^[cp]/d; s/^/1 /' hard/1.cnf > hard.wcnf; (echo p inccnf; grep -v '^[cp]' hard/1.cnf; echo a 0) > hard.icnf")
	writeText(t, folder, "wide.cnf", "p cnf 300000 1\n1 2 0\n") // one model fills a pipe
	// The named pipe closes only when the solver's own child has ended.
	writeText(t, folder, "outside.toml", `[[profile]]
		name = "outside"
		solver = "command"
		command = ["sh", "-c", "sleep 100 > held & wait"]
		[[profile]]
		name = "inside"
		solver = "cdcl"`)
	return folder
}

// A runningJob has a folder of its own, in which tmp is for temporary files.
type runningJob struct {
	*process
	job
	held *os.File
}

type endless string

func (e endless) Read(data []byte) (int, error) {
	return copy(data, strings.Repeat(string(e), len(data)/len(e))), nil
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// launch starts the job after a shell's preamble, and returns when it is under way.
func (j job) launch(t *testing.T, furnished, preamble, flags string) runningJob {
	folder, err := os.MkdirTemp(furnished, "") //nolint:usetesting // the inputs are in its parent
	must(t, err)
	must(t, os.Mkdir(filepath.Join(folder, "tmp"), 0o777))
	must(t, syscall.Mkfifo(filepath.Join(folder, "held"), 0o666))
	writeText(t, folder, "proof", earlierProof)
	ctx, cancel := context.WithTimeout(t.Context(), hopeless)
	t.Cleanup(cancel)
	r := runningJob{process: &process{Cmd: exec.CommandContext(ctx, "sh", "-c", preamble+" exec racesat "+j.line+" "+flags), t: t}, job: j}
	r.Dir, r.Env = folder, append(os.Environ(), "TMPDIR="+filepath.Join(folder, "tmp"), tokenVariable+"=")
	r.Stdout, r.Stderr = r.process, r.process
	var output io.Reader
	if j.unread {
		r.Stdout = nil
		output, err = r.StdoutPipe()
		must(t, err)
	}
	input, err := r.StdinPipe()
	must(t, err)
	must(t, r.Start())
	// An error below means that a limit has ended it already, which ends will judge.
	switch {
	case j.feed != "":
		const moreThanAPipeHolds = 1 << 18
		_, _ = io.WriteString(input, strings.Repeat(j.feed, moreThanAPipeHolds/len(j.feed)))
		if !j.idle {
			go func() { _, _ = io.Copy(input, endless(j.feed)) }()
		}
	case j.unread:
		_, _ = output.Read(make([]byte, 1))
	case j.outside:
		r.held, err = os.OpenFile(filepath.Join(folder, "held"), os.O_RDONLY|syscall.O_NONBLOCK, 0)
		must(t, err)
		t.Cleanup(func() { _ = r.held.Close() })
		r.until("the outside solver", r.isHeld)
	default:
		r.until(j.ready, func() bool {
			_, err := os.Stat(filepath.Join(folder, j.ready))
			return err == nil || strings.Contains(r.said(), j.ready)
		})
	}
	return r
}

// isHeld reports whether the named pipe has a writer. Without one, a read finds its end.
func (r runningJob) isHeld() bool {
	connection, err := r.held.SyscallConn()
	must(r.t, err)
	var reading error
	must(r.t, connection.Control(func(descriptor uintptr) { _, reading = syscall.Read(int(descriptor), make([]byte, 1)) }))
	return reading != nil
}

func (r runningJob) endsTidily() {
	r.t.Helper()
	status := exitCode(r.Wait())
	state, _ := r.ProcessState.Sys().(syscall.WaitStatus)
	right := status == r.status
	if r.status == bySignal {
		right = status == exitFailure || state.Signal() == syscall.SIGTERM || state.Signal() == syscall.SIGINT
	}
	said := r.said()
	if !right || !regexp.MustCompile(r.says).MatchString(said) || strings.Count(said, "\ns ") > 1 || strings.Contains(said, "goroutine ") || strings.Contains(said, "unknown flag") {
		r.t.Errorf("%v:\n%.2000s", r.ProcessState, said)
	}
	temporary, _ := filepath.Glob(filepath.Join(r.Dir, "tmp", "*"))
	partial, _ := filepath.Glob(filepath.Join(r.Dir, "*.partial"))
	if left := append(temporary, partial...); len(left) > 0 || readText(r.t, filepath.Join(r.Dir, "proof")) != earlierProof {
		r.t.Errorf("it left %v, or harmed the earlier proof", left)
	}
	if r.outside {
		r.until("the outside solver's end", func() bool { return !r.isHeld() })
	}
}

// skipUnlessAddressesCanBeLimited is for macOS, which cannot, and the race detector, which reserves terabytes.
func skipUnlessAddressesCanBeLimited(t *testing.T) {
	build, _ := debug.ReadBuildInfo()
	if runtime.GOOS != "linux" || slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("addresses cannot be limited")
	}
}

func TestEveryCommandUnderEachSignalAndLimit(t *testing.T) {
	t.Parallel()
	folder := furnishJobs(t)
	_, url := startHub(t, "127.0.0.1:0")
	for name, j := range longJobs(url) {
		row := func(stop string, run func(t *testing.T) runningJob) {
			t.Run(name+"/"+stop, func(t *testing.T) {
				t.Parallel()
				run(t).endsTidily()
			})
		}
		signalled := func(t *testing.T, preamble, flags string, stop syscall.Signal) runningJob {
			running := j.launch(t, folder, preamble, flags)
			running.signal(stop)
			return running
		}
		for _, stop := range stopSignals {
			row(stop.String(), func(t *testing.T) runningJob {
				if signal.Ignored(stop) {
					t.Skip("the command would inherit that it is ignored")
				}
				return signalled(t, "", "", stop)
			})
		}
		row("ulimit -t", func(t *testing.T) runningJob {
			if j.idle {
				return signalled(t, processorLimit, "", syscall.SIGTERM)
			}
			return j.launch(t, folder, processorLimit, "")
		})
		row("ulimit -v", func(t *testing.T) runningJob {
			skipUnlessAddressesCanBeLimited(t)
			return signalled(t, addressLimit, "", syscall.SIGTERM)
		})
		if j.timeout != "" {
			row("--timeout", func(t *testing.T) runningJob { return j.launch(t, folder, "", j.timeout) })
		}
		if j.memory != "" {
			row("--memory", func(t *testing.T) runningJob { return signalled(t, "", j.memory, syscall.SIGTERM) })
		}
	}
}

func TestShortCommandsUnderEachLimit(t *testing.T) {
	skipUnlessAddressesCanBeLimited(t)
	for _, line := range shortJobs {
		if shell(t, "", processorLimit+addressLimit+"racesat "+line) != shell(t, "", "racesat "+line) {
			t.Errorf("the limits change what %s prints", line)
		}
	}
}

func TestTheJobsCoverEveryCommand(t *testing.T) {
	for _, name := range commandNames(newApp()) {
		_, long := longJobs("")[name]
		if !long && !slices.ContainsFunc(shortJobs, func(line string) bool { return strings.HasPrefix(line, name) }) {
			t.Errorf("no job runs %s", name)
		}
	}
}

func TestAProblemBeyondTheMemoryEndsCleanly(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	const clause, unfit = "1 2 3 4 5 6 7 8 9 0\n", `does not fit the memory budget\ns UNKNOWN\n`
	for name, row := range map[string]struct {
		job
		preamble string
	}{
		"solve/--memory":     {job{line: "--format cnf --memory 32MiB", feed: clause, says: unfit}, ""},
		"solve/ulimit -v":    {job{line: "--format cnf", feed: clause, says: unfit}, addressLimit},
		"check/ulimit -v":    {job{line: "check - proof --format cnf", feed: clause, status: 1, says: "memory"}, addressLimit},
		"generate/ulimit -v": {job{line: "generate random --variables 1000000 --clauses 200000000", ready: "racesat:", status: 1, says: "memory"}, addressLimit},
	} {
		t.Run(name, func(t *testing.T) {
			if row.preamble != "" {
				skipUnlessAddressesCanBeLimited(t)
			}
			row.launch(t, folder, row.preamble, "").endsTidily()
		})
	}
}

func TestAnIgnoredHangUpStaysIgnored(t *testing.T) {
	t.Parallel()
	j := longJobs("")["solve"]
	j.says = "(?s)the time limit was reached.*" + j.says
	running := j.launch(t, furnishJobs(t), "trap '' HUP;", "--timeout 1")
	running.signal(syscall.SIGHUP)
	running.endsTidily()
}

func TestAClosedPipeEndsARunSilentlyAndTidily(t *testing.T) {
	t.Parallel()
	folder := furnishJobs(t)
	earlier := `{"seconds":1,"worker":0}` + "\n"
	writeText(t, folder, "trace", earlier)
	status := shell(t, folder, "(racesat wide.cnf --models all --trace trace; echo $? > status) | head -c 1 > /dev/null; cat status")
	partial, _ := filepath.Glob(filepath.Join(folder, "*.partial"))
	if status != "141\n" || len(partial) > 0 || readText(t, filepath.Join(folder, "trace")) != earlier {
		t.Errorf("exit status %q, and it left %v", status, partial)
	}
}

func TestATimeoutEndsARunWhoseMessagesAreNotReadEither(t *testing.T) {
	t.Parallel()
	j := job{line: "../wide.cnf --models all -q 2>&1", unread: true, status: 1}
	j.launch(t, furnishJobs(t), "", "--timeout 1").endsTidily()
}
