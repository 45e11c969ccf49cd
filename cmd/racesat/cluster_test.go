//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// process is a racesat in the background, which ends with the test.
type process struct {
	*exec.Cmd
	t      *testing.T
	lock   sync.Mutex
	output strings.Builder
}

func start(t *testing.T, arguments ...string) *process {
	t.Helper()
	p := &process{Cmd: exec.CommandContext(t.Context(), "racesat", arguments...), t: t}
	p.Stdout, p.Stderr, p.Env = p, p, append(os.Environ(), "TMPDIR="+t.TempDir(), tokenVariable+"=")
	if arguments[0] == "hub" { // so that it removes its token
		p.Cancel = func() error { return p.Process.Signal(syscall.SIGTERM) }
	}
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = p.Wait() })
	return p
}

func (p *process) Write(data []byte) (int, error) {
	p.lock.Lock()
	defer p.lock.Unlock()
	return p.output.Write(data)
}

func (p *process) said() string {
	p.lock.Lock()
	defer p.lock.Unlock()
	return p.output.String()
}

func (p *process) until(what string, holds func() bool) {
	p.t.Helper()
	for deadline := time.Now().Add(3 * time.Minute); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			p.t.Fatalf("waited in vain for %s:\n%s", what, p.said())
		}
	}
}

// await returns the pattern's last group, once the output has it.
func (p *process) await(pattern string) string {
	p.t.Helper()
	compiled := regexp.MustCompile(pattern)
	p.until(pattern, func() bool { return compiled.MatchString(p.said()) })
	groups := compiled.FindStringSubmatch(p.said())
	return groups[len(groups)-1]
}

func (p *process) ends(status int, pattern string) {
	p.t.Helper()
	if code := exitCode(p.Wait()); code != status || !regexp.MustCompile(pattern).MatchString(p.said()) {
		p.t.Errorf("wanted status %d and %q, got %d:\n%s", status, pattern, code, p.said())
	}
}

func (p *process) signal(signal syscall.Signal) { _ = p.Process.Signal(signal) }

func startHub(t *testing.T, address string, flags ...string) (*process, string) {
	hub := start(t, append([]string{"hub", "--listen", address}, flags...)...)
	return hub, hub.await(`listening on (\S+)\n`)
}

func startWorker(t *testing.T, url string) *process {
	worker := start(t, "worker", "--workers", "1", "--cluster", url)
	worker.await("has joined")
	return worker
}

func generated(t *testing.T, folder string, variables, clauses, seed int) string {
	t.Helper()
	text, err := exec.Command("racesat", strings.Fields(fmt.Sprintf("generate random --variables %d --clauses %d --seed %d", variables, clauses, seed))...).Output()
	path := filepath.Join(folder, strconv.Itoa(seed)+".cnf")
	if err != nil || os.WriteFile(path, text, 0o666) != nil {
		t.Fatal(err)
	}
	return path
}

// startRefuting starts on a formula that keeps a worker busy for about a second.
func startRefuting(t *testing.T, url string, flags ...string) *process {
	return start(t, append(flags, "--cluster", url, "--timeout", "3m", generated(t, t.TempDir(), 235, 1060, 1))...)
}

func TestALostWorkersCubeRunsElsewhere(t *testing.T) {
	t.Parallel()
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGSTOP, syscall.SIGTERM} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			_, url := startHub(t, "127.0.0.1:0")
			first := startWorker(t, url)
			solving := startRefuting(t, url, "--solver", "cdcl", "--factor", "2")
			first.await("working for")
			first.signal(signal)
			second := startWorker(t, url)
			solving.ends(20, fmt.Sprintf(`(?s)from worker \S+/%d\n.*\ns UNSATISFIABLE\n`, second.Process.Pid))
		})
	}
}

func TestAProofOutlivesAKilledWorker(t *testing.T) {
	t.Parallel()
	_, url := startHub(t, "127.0.0.1:0")
	first, folder := startWorker(t, url), t.TempDir()
	formula, proof := generated(t, folder, 235, 1060, 1), filepath.Join(folder, "proof")
	solving := start(t, "--solver", "cdcl", "--cluster", url, "--timeout", "3m", formula, "--proof", proof, "--lrat")
	first.await("working for")
	first.signal(syscall.SIGKILL)
	startWorker(t, url)
	solving.ends(20, "checking the proof from worker")
	start(t, "check", formula, "--proof", proof).ends(0, "s VERIFIED")
}

// Whichever of the two had the complete solver, the one that is left must come to run it.
func TestTheLastWorkerTakesOverTheWholeSet(t *testing.T) {
	t.Parallel()
	_, url := startHub(t, "127.0.0.1:0")
	first, second := startWorker(t, url), startWorker(t, url)
	solving := startRefuting(t, url, "--solver", "cdcl,probsat")
	first.await("working for")
	second.await("working for")
	first.signal(syscall.SIGKILL)
	solving.ends(20, "\ns UNSATISFIABLE\n")
}

func TestTheHubRestarts(t *testing.T) {
	t.Parallel()
	for name, flags := range map[string][]string{"empty": nil, "with its store": {"--store", t.TempDir()}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			hub, url := startHub(t, "127.0.0.1:0", flags...)
			worker := startWorker(t, url)
			solving := startRefuting(t, url, "--solver", "cdcl", "--factor", "2")
			worker.await("working for")
			hub.signal(syscall.SIGKILL)
			_ = hub.Wait()
			worker.await("does not answer")
			startHub(t, strings.TrimPrefix(url, "nats://"), flags...)
			solving.ends(20, "\ns UNSATISFIABLE\n")
		})
	}
}

func TestRefusalsAreClearAndShowNoSecret(t *testing.T) {
	t.Parallel()
	hub, url := startHub(t, "127.0.0.1:0", "--token", "right-secret")
	file, withToken := generated(t, t.TempDir(), 20, 60, 1), func(token string) string { return strings.Replace(url, "//", "//"+token+"@", 1) }
	var all []*process
	run := func(status int, pattern string, arguments ...string) {
		t.Helper()
		all = append(all, start(t, arguments...))
		all[len(all)-1].ends(status, pattern)
	}
	run(1, "refused access", "--cluster", url, file)
	run(1, "refused access", "--cluster", withToken("wrong-secret"), file)
	run(1, "refused access", "worker", "--cluster", url, "--token", "wrong-secret")
	run(1, "no worker is connected", "--cluster", withToken("right-secret"), "--cluster-wait", "0.1", file)
	for _, flag := range []string{"--deterministic", "--models=2", "--trace=t", "--workers=2", "--memory=1GiB"} {
		run(1, strings.Split(flag, "=")[0]+" cannot be used with --cluster", "--cluster", url, flag, file)
	}
	run(1, "--token needs --cluster", "--token", "right-secret", file)
	all = append(all, hub, startWorker(t, withToken("right-secret")))
	run(1, "outside program", "--cluster", url, "--token", "right-secret", "--solver", "command", "--set", `command=["true"]`, file)
	run(10, "\ns SATISFIABLE\nv ", "--cluster", url, "--token", "right-secret", file)
	hub.signal(syscall.SIGTERM)
	hub.ends(0, "")
	run(1, "no NATS server answers", "--cluster", withToken("right-secret"), file)
	for _, p := range all {
		if strings.Contains(p.said(), "-secret") {
			t.Errorf("%v shows a secret:\n%s", p.Args, p.said())
		}
	}
}

func TestAClusteredBenchMakesEveryRunOnce(t *testing.T) {
	t.Parallel()
	_, url := startHub(t, "127.0.0.1:0")
	killed, frozen, problems, out := startWorker(t, url), startWorker(t, url), t.TempDir(), t.TempDir()
	for seed := range 4 {
		generated(t, problems, 130, 560, seed)
	}
	bench := start(t, "bench", problems, "--cluster", url, "--solver", "cdcl,walksat", "--seeds", "6", "--timeout", "0.1", "--out", out)
	journal := func() []string {
		data, _ := os.ReadFile(filepath.Join(out, "runs.jsonl"))
		return strings.Split(strings.TrimSpace(string(data)), "\n")
	}
	killed.await("working for")
	killed.signal(syscall.SIGKILL)
	frozen.await("working for")
	frozen.signal(syscall.SIGSTOP)
	startWorker(t, url)
	bench.until("most runs", func() bool { return len(journal()) > 46 })
	frozen.signal(syscall.SIGCONT)
	bench.ends(0, "runs: 48, of which 0 resumed")
	type key struct {
		File, Contender string
		Seed            int
	}
	runs := map[key]int{}
	for _, line := range journal() {
		var run key
		_ = json.Unmarshal([]byte(line), &run)
		runs[run]++
	}
	if len(runs) != 48 || len(journal()) != 48 {
		t.Errorf("%d lines for %d runs", len(journal()), len(runs))
	}
	start(t, "tune", problems, "--cluster", url, "--budget", "2s", "--solver", "cdcl", "--out", filepath.Join(out, "set.toml")).ends(0, "The set is in")
}
