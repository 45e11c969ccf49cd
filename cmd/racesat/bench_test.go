package main

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

func TestBenchResumesAfterSignals(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("no such signals")
	}
	folder := t.TempDir()
	problem, err := exec.Command("racesat", "generate", "pigeonhole", "--holes", "5").Output()
	if err != nil || os.WriteFile(filepath.Join(folder, "a.cnf"), problem, 0o666) != nil {
		t.Fatal("no problem file", err)
	}
	journal := func() []byte {
		data, _ := os.ReadFile(filepath.Join(folder, "out", "runs.jsonl"))
		return data[:bytes.LastIndexByte(data, '\n')+1]
	}
	var before []byte
	for _, signal := range []os.Signal{os.Kill, os.Kill, os.Interrupt, nil} {
		command := exec.Command("racesat", "bench", "a.cnf", "--solver", "walksat", "--no-preprocess", "--seeds", "40", "--timeout", "20ms", "--cores", "1", "--out", "out")
		if command.Dir = folder; command.Start() != nil {
			t.Fatal("it did not start")
		}
		if signal != nil {
			for started := time.Now(); len(journal()) == len(before) && time.Since(started) < 20*time.Second; {
				time.Sleep(time.Millisecond)
			}
			_ = command.Process.Signal(signal)
		}
		if err := command.Wait(); (err != nil) != (signal == os.Kill) || !bytes.HasPrefix(journal(), before) {
			t.Fatalf("%v: %v, or a run was lost", signal, err)
		}
		before = journal()
		if page, _ := os.ReadFile(filepath.Join(folder, "out", "report.html")); bytes.Contains(page, []byte("stopped early")) != (signal == os.Interrupt) {
			t.Errorf("%v: the report is missing or stale", signal)
		}
	}
	seeds := map[int]bool{}
	for line := range bytes.Lines(before) {
		var run struct {
			Seed    int
			Seconds float64
		}
		if err := json.Unmarshal(line, &run); err != nil || seeds[run.Seed] || run.Seconds < 0.015 {
			t.Errorf("torn, repeated or unfinished: %s", line)
		}
		seeds[run.Seed] = true
	}
	if len(seeds) != 40 {
		t.Errorf("%d runs", len(seeds))
	}
}

func TestProgressBarCountsOnlyThisProcessForTimeLeft(t *testing.T) {
	bar := &progressBar{label: "bench", before: 40}
	if line := bar.line(50, 100, 20*time.Second, "a\x1bb"); line != "bench ["+strings.Repeat("=", 10)+strings.Repeat(" ", 10)+"]  50%  1m40s left  a?b" {
		t.Errorf("got %q", line)
	}
}

// The folder was made with the first built-in sets. It must never be made anew.
func TestAFolderOfTheFirstEditionResumes(t *testing.T) {
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS("testdata/edition-0")); err != nil {
		t.Fatal(err)
	}
	command := exec.Command("racesat", strings.Fields(
		"bench problems/1.cnf --race default --profiles unsat --profiles default/stable --cores 1 --no-preprocess --out bench --seeds 2")...)
	command.Dir = folder
	if output, err := command.CombinedOutput(); err != nil || !strings.Contains(string(output), "runs: 22, of which 11 resumed") {
		t.Errorf("%v\n%s", err, output)
	}
}
