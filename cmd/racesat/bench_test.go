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

// finishedRuns is the whole lines of a bench or tune folder's journal.
func finishedRuns(folder string) []byte {
	lines, _ := os.ReadFile(filepath.Join(folder, "runs.jsonl")) // it is not there at first
	return lines[:bytes.LastIndexByte(lines, '\n')+1]
}

func TestBenchResumesAfterSignals(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("no such signals")
	}
	folder := t.TempDir()
	problem, err := exec.Command("racesat", "generate", "pigeonhole", "--holes", "5").Output()
	if err != nil || os.WriteFile(filepath.Join(folder, "a.cnf"), problem, 0o666) != nil {
		t.Fatal("no problem file", err)
	}
	journal := func() []byte { return finishedRuns(filepath.Join(folder, "out")) }
	var before []byte
	for _, signal := range []os.Signal{os.Kill, os.Kill, os.Interrupt, nil} {
		command := exec.Command("racesat", "bench", "a.cnf", "--solver", "walksat", "--no-preprocess", "--seeds", "40", "--timeout", "20ms", "--cores", "1", "--out", "out")
		command.Dir = folder
		if command.Start() != nil {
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

// Each folder was made with its edition's built-in sets. It must never be made anew.
func TestFoldersOfEarlierEditionsResume(t *testing.T) {
	for _, stored := range []struct{ folder, contenders, want string }{
		{"edition-0", "problems/1.cnf --race default --profiles unsat --profiles default/stable", "runs: 22, of which 11 resumed"},
		{"edition-1", "problems/1.fz --race default --race sat --profiles default/breakpoint", "runs: 6, of which 3 resumed"},
	} {
		command := inCopyOf(t, stored.folder, "bench "+stored.contenders+" --cores 1 --no-preprocess --out bench --seeds 2")
		if output, err := command.CombinedOutput(); err != nil || !strings.Contains(string(output), stored.want) {
			t.Errorf("%s: %v\n%s", stored.folder, err, output)
		}
	}
}

func TestARecordedCommandHasNoSecret(t *testing.T) {
	got := commandLine([]string{"/bin/racesat", "bench", "my files", "--token", "secret", "--token=secret", "--cluster", "nats://me:secret@hub", "--cluster=secret@hub"})
	if got != "racesat bench 'my files' --token … --token=… --cluster nats://hub …" {
		t.Errorf("got %s", got)
	}
}
