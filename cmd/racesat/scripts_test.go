//go:build unix

package main

import (
	"flag"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// shown lists the manual's indented lines that begin with a word.
func shown(t *testing.T, word string) (lines []string) {
	for _, page := range manual(t) {
		for _, match := range regexp.MustCompile(`(?m)^    (`+word+`[^#\n]*)`).FindAllStringSubmatch(page, -1) {
			lines = append(lines, strings.TrimSpace(match[1]))
		}
	}
	if len(lines) == 0 {
		t.Fatalf("the manual shows no %s", word)
	}
	return lines
}

func succeed(t *testing.T, folder, line string, settings ...string) string {
	t.Helper()
	command := exec.Command("bash", "-euc", line)
	command.Dir, command.Env = folder, append(os.Environ(), settings...)
	output, err := command.CombinedOutput()
	if err != nil {
		t.Errorf("%s: %v\n%s", line, err, output)
	}
	return string(output)
}

// standIns puts scripts first on the PATH.
func standIns(t *testing.T, scripts map[string]string) (setting string) {
	folder := t.TempDir()
	for name, script := range scripts {
		if err := os.WriteFile(filepath.Join(folder, name), []byte("#!/bin/sh\n"+script+"\n"), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	return "PATH=" + folder + ":" + os.Getenv("PATH")
}

func checkout(t *testing.T) string {
	path, err := filepath.Abs(root)
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// Counts are cut, and a module's version is this checkout.
func TestManualGoCommandsRun(t *testing.T) {
	t.Parallel()
	installed := t.TempDir()
	for _, line := range shown(t, "go ") {
		switch {
		case strings.HasPrefix(line, "go run"), strings.Contains(line, "c-shared"): // other tests run these
		case line == "go test ./...":
			if !strings.Contains(readText(t, filepath.Join(root, ".ci", "run")), "\n"+line+"\n") {
				t.Errorf("CI does not run %s", line)
			}
		default:
			line = regexp.MustCompile(` \d{4,}\b`).ReplaceAllString(line, " 20")
			line = strings.NewReplacer("@latest", "", "-fuzz ", "-run ", "-benchtime 16x", "-benchtime 1x").Replace(line)
			output := succeed(t, root, line, "GOBIN="+installed, "GOFLAGS="+os.Getenv("GOFLAGS")+" -pgo=off")
			if strings.Contains(output, "no tests to run") {
				t.Errorf("%s: %s", line, output)
			}
		}
	}
	if output := succeed(t, root, installed+"/racesat testdata/sudoku.cnf || true"); !strings.Contains(output, "s SATISFIABLE") {
		t.Errorf("the installed command printed %s", output)
	}
}

var slowCommands = flag.Bool("manual.slow", false, "also run the manual's commands that take minutes")

// They write into the checkout, so they run in a copy of it.
func TestManualSlowCommandsRun(t *testing.T) {
	if !*slowCommands {
		t.Skip("it needs -manual.slow, a C compiler and CaDiCaL's library")
	}
	folder := t.TempDir()
	succeed(t, root, "cp -R * '"+folder+"'")
	for _, command := range []struct{ page, start, check string }{
		{"architecture.md", "go generate", "diff -r internal/base/vector '" + checkout(t) + "/internal/base/vector'"},
		{"architecture.md", "go test -trimpath", "go tool pprof -top new.prof | grep sat/engine"},
		{"performance.md", "scripts/benchmark-ipasir", "grep -E '^cores +[0-9]+ ' output && grep -E '^[0-9.]+ median' output"},
	} {
		match := regexp.MustCompile("`(" + command.start + "[^`]*)`").FindStringSubmatch(readText(t, filepath.Join(root, "docs", command.page)))
		if match == nil {
			t.Fatalf("%s shows no %s", command.page, command.start)
		}
		succeed(t, folder, match[1]+" > output\n"+command.check)
	}
}

func TestManualBenchmarksRun(t *testing.T) {
	t.Parallel()
	folder := furnish(t)
	succeed(t, folder, "cp unsat.cnf testdata/weighted/* testdata/fuzzy/compromise.fz problems")
	path := standIns(t, map[string]string{"kissat": `shift 2; exec racesat "$@"`})
	for _, line := range shown(t, "scripts/benchmark ") {
		own := strings.Contains(line, "problems")
		if !own {
			line += " --timeout 0.1"
		}
		output := succeed(t, folder, checkout(t)+"/"+line, path, "RACESAT=racesat", "PEERS=kissat")
		if !regexp.MustCompile(`PAR-2 over kissat: [\d.]+, and [\d.]+ with one worker`).MatchString(output) {
			t.Errorf("%s printed no ratio:\n%s", line, output)
		}
		for _, row := range []string{`cnf/kissat +5/5`, `wcnf/racesat +1/1`, `opb/one-worker +1/1`, `fuzzy/racesat +1/1`} {
			if own && !regexp.MustCompile(row).MatchString(output) {
				t.Errorf("%s printed no %s:\n%s", line, row, output)
			}
		}
	}
}

// Compiling is left out, as each target takes minutes.
func TestManualReleaseHasTheExamples(t *testing.T) {
	t.Parallel()
	tool, err := exec.LookPath("go")
	if _, noGit := exec.LookPath("git"); err != nil || noGit != nil {
		t.Skip("it needs go and git")
	}
	path := standIns(t, map[string]string{"go": `if [ "$1" != build ]; then cd '` + checkout(t) + `' && exec '` + tool + `' "$@"; fi
		while [ "$1" != -o ]; do shift; done
		echo built > "$2"`})
	folder := t.TempDir()
	succeed(t, root, "cp -R .gitignore LICENSE README.md docs scripts testdata '"+folder+"'")
	succeed(t, folder, "git init -q && git add . && git -c user.name=test -c user.email=test@example.com commit -qm test")
	listing := succeed(t, folder, shown(t, "scripts/release")[0]+" linux/arm64 && tar tzf dist/*.tar.gz", path, "CC=none")
	for _, page := range manual(t) {
		for _, name := range regexp.MustCompile(`[ (](?:\.\./)?((?:testdata|docs)/[\w/-]+\.\w+)`).FindAllStringSubmatch(page, -1) {
			if !strings.Contains(listing, "/"+name[1]+"\n") {
				t.Errorf("the archive lacks %s", name[1])
			}
		}
	}
}

func TestManualSlurmScriptRuns(t *testing.T) {
	t.Parallel()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil || listener.Close() != nil {
		t.Fatal(err)
	}
	script := regexp.MustCompile("(?s)```sh\n(.*?)```").FindStringSubmatch(readText(t, filepath.Join(root, "docs", "cluster.md")))[1]
	script = strings.NewReplacer("$(hostname):4222", listener.Addr().String(), "0.0.0.0:4222", listener.Addr().String()).Replace(script)
	output := succeed(t, furnish(t), "set +e\n"+script+"wait; cat answer.txt", standIns(t, map[string]string{"srun": `shift 2; exec "$@"`}), "SLURM_CPUS_ON_NODE=1")
	if !strings.Contains(output, "s SATISFIABLE") {
		t.Error(output)
	}
}
