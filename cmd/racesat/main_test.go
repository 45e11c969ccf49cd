package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/racesat/racesat/portfolio"
)

func TestMain(m *testing.M) {
	// The race detector would otherwise sleep for a second at every exit.
	_ = os.Setenv("GORACE", "atexit_sleep_ms=0")
	testscript.Main(m, map[string]func(){"racesat": main})
}

func exitCode(err error) int {
	if exit, failed := errors.AsType[*exec.ExitError](err); failed {
		return exit.ExitCode()
	}
	if err != nil {
		return -1
	}
	return 0
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata/scripts", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		// status CODE ARGUMENTS... runs racesat and demands the exit status.
		"status": func(script *testscript.TestScript, _ bool, arguments []string) {
			if code := exitCode(script.Exec("racesat", arguments[1:]...)); strconv.Itoa(code) != arguments[0] {
				script.Fatalf("exit status %d", code)
			}
		},
		"json": func(script *testscript.TestScript, _ bool, _ []string) {
			if !json.Valid([]byte(script.ReadFile("stdout"))) {
				script.Fatalf("the output is not one JSON value")
			}
		},
	}})
}

func TestDIMACSForms(t *testing.T) {
	const folder = "../../testdata/dimacs-forms"
	table, err := os.ReadFile(filepath.Join(folder, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		fields := strings.Split(row, "\t")
		command := exec.Command("racesat", filepath.Join(folder, fields[0]))
		// The table is for the DIMACS reader, which refuses these.
		if want, other := map[string]int{"xor-lines.cnf": 20, "wcnf-old.cnf": 30, "opb.cnf": 10, "inccnf.cnf": 20}[fields[0]]; other {
			if status := exitCode(command.Run()); status != want {
				t.Errorf("%s: exit status %d, want %d", fields[0], status, want)
			}
			command = exec.Command("racesat", "--format", "cnf", filepath.Join(folder, fields[0]))
		}
		var messages strings.Builder
		command.Stderr = &messages
		output, err := command.Output()
		if want := map[string]int{"SAT": 10, "UNSAT": 20, "ERROR": 1}[fields[1]]; exitCode(err) != want {
			t.Errorf("%s: exit status %d, want %d", fields[0], exitCode(err), want)
		}
		if (fields[1] == "ERROR" || strings.HasPrefix(fields[2], "warn")) != strings.Contains(messages.String(), fields[0]) {
			t.Errorf("%s: messages %q", fields[0], messages.String())
		}
		if model, given := strings.CutPrefix(fields[2], "model -"); given && !strings.Contains(string(output), "\nv -"+strings.Split(model, ";")[0]+" 0\n") {
			t.Errorf("%s: output %q", fields[0], output)
		}
	}
}

func TestTimeoutEndsAStalledRead(t *testing.T) {
	command := exec.Command("racesat", "--timeout", "0.05", "--quiet")
	if _, err := command.StdinPipe(); err != nil {
		t.Fatal(err)
	}
	if output, err := command.Output(); err != nil || string(output) != "s UNKNOWN\n" {
		t.Errorf("%v, %q", err, output)
	}
}

func TestProgressFitsTheScreen(t *testing.T) {
	workers := make([]portfolio.Worker, 30)
	workers[0] = portfolio.Worker{Profile: "focused", Counters: map[string]int64{"conflicts": 1_234_567, "restarts": 1}}
	lines := progressLines(3*time.Second, workers, 35, 5)
	if want := "racing for 3s|  0 focused         conflicts 1234k"; len(lines) != 5 || strings.Join(lines[:2], "|") != want || lines[4] != "and 27 more" {
		t.Errorf("got %q", lines)
	}
}

func TestSizes(t *testing.T) {
	for text, want := range map[string]int64{"4GiB": 4 << 30, "500MB": 5e8, "1.5g": 3 << 29, "2 GB": 2e9, "4": 0, "4XB": 0, "-1GiB": 0, "NaN": 0} {
		if got, err := parseSize(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%s: got %d, %v", text, got, err)
		}
	}
}

func TestProofsMayBeWideTextOrLookLikeIt(t *testing.T) {
	folder := t.TempDir()
	formula, proof := filepath.Join(folder, "formula"), filepath.Join(folder, "proof")
	// The binary proof deletes the empty clause twice, which begins as UTF-16 would.
	for _, content := range []string{"\xff\xfe1\x00 \x000\x00\r\x00\n\x000\x00", "d\x00d\x00a\x02\x00a\x00"} {
		if os.WriteFile(formula, []byte("p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n"), 0o666) != nil || os.WriteFile(proof, []byte(content), 0o666) != nil {
			t.Fatal("cannot write")
		}
		if output, err := exec.Command("racesat", "check", formula, "--proof", proof).CombinedOutput(); err != nil {
			t.Errorf("%q: %s", content, output)
		}
	}
}

func TestQueriesOnAPipeAreAnsweredAsTheyCome(t *testing.T) {
	command := exec.CommandContext(t.Context(), "racesat", "--quiet", "--no-model", "--timeout", "1m")
	asking, _ := command.StdinPipe()
	answering, _ := command.StdoutPipe()
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	answers := bufio.NewReader(answering)
	for _, step := range [][2]string{{"p inccnf\na 0\n", "s SATISFIABLE\n"}, {"1 0\na -1 0\n", "s UNSATISFIABLE\n"}, {"", "f -1 0\n"}} {
		_, _ = asking.Write([]byte(step[0]))
		if line, err := answers.ReadString('\n'); line != step[1] {
			t.Fatalf("after %q: %q, %v", step[0], line, err)
		}
	}
	_ = asking.Close()
	if status := exitCode(command.Wait()); status != 20 {
		t.Errorf("exit status %d", status)
	}
}
