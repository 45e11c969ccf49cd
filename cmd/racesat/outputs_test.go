package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/racesat/racesat/portfolio"
)

const contradiction = "p cnf 1 2\n1 0\n-1 0\n"

func writeText(t *testing.T, folder, name, text string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestNoOutputReplacesAnotherKindOfFile(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	formula := writeText(t, folder, "formula.cnf", contradiction)
	for name, text := range map[string]string{
		"dimacs":     contradiction,
		"headerless": "c two clauses\n1 2 0\n-1 0\n",
		"satlib":     "1 2 0\n%\n0\n",
		"broken up":  "1 2\n0\n",
		"fuzzy":      "a -> d\n",
		"satful":     "0.5;1.0;TW(p,N(q))\n",
		"wide":       "a\x00 \x00|\x00 \x00d\x00",
		"comments":   "c notes\n",
		"answer":     `{"status":"UNKNOWN","seconds":1,"workers":[{"worker":0}]}` + "\n",
		"program":    "\x7fELF\x02\x01\x01\x00\x00",
	} {
		path := writeText(t, folder, name, text)
		for _, words := range [][]string{
			{formula, path}, {formula, "--proof", path}, {formula, "--trace", path},
			{"tune", "testdata/release-1/family", "--budget", "1s", "--out", path},
			{"bench", formula, "--solver", "cdcl", "--out", path},
			{"hub", "--listen", "127.0.0.1:0", "--store", path},
		} {
			output, err := exec.Command("racesat", words...).CombinedOutput()
			if exitCode(err) != exitFailure || !strings.Contains(string(output), path) || readText(t, path) != text {
				t.Errorf("%v: %v, %q, and it holds %q", words, err, output, readText(t, path))
			}
		}
	}
}

func TestAnUnfinishedTextProofIsStillKnownAsOne(t *testing.T) {
	path := filepath.Join(t.TempDir(), "proof")
	proof, err := openOutput(path)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := proof.written.WriteString("1 2 0\n"); err != nil || fileIs(path, isProof) {
		t.Fatalf("a lone clause is taken for a proof, or %v", err)
	}
	if err := (outputs{proof: proof}).settle("", portfolio.Result{Status: portfolio.Satisfiable}, nil); err != nil || !fileIs(path, isProof) {
		t.Errorf("%v, %q", err, readText(t, path))
	}
}

func TestAFailedWriteIsAFailure(t *testing.T) {
	t.Parallel()
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	if err != nil {
		t.Skip(err)
	}
	defer func() { _ = full.Close() }()
	folder := t.TempDir()
	names := strings.NewReplacer("CNF", writeText(t, folder, "f.cnf", contradiction), "PROOF", writeText(t, folder, "proof", "0\n"), "OUT", filepath.Join(folder, "out"))
	for _, line := range []string{
		"--help", "help", "help bench", "check --help", "--version", "profiles", "profiles cdcl", "completion bash", completeRequest + " be",
		"CNF", "CNF --json", "CNF --seed 1 -q", "CNF --models all", "check CNF --proof PROOF", "generate pigeonhole", "generate fuzzy",
		"convert testdata/release-1/fuzzy/greenhouse.fz --to fz", "convert testdata/release-1/fuzzy/greenhouse.fz --to smt2",
		"bench CNF --solver cdcl --out OUT", "tune testdata/release-1/family --budget 1s --out OUT.toml", "hub --listen 127.0.0.1:0",
	} {
		command := exec.Command("racesat", strings.Fields(names.Replace(line))...)
		var messages strings.Builder
		command.Stdout, command.Stderr = full, &messages
		if err := command.Run(); exitCode(err) != exitFailure || !strings.Contains(messages.String(), "no space left") {
			t.Errorf("%s: %v, %q", line, err, messages.String())
		}
	}
}
