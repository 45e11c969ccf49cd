package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// A fault is a command line that once went wrong for a user, and what it must give.
type fault struct {
	status           int
	output, messages string // patterns
}

var reportedFaults = map[string]fault{
	"cut-header.cnf":                      {1, `\A\z`, `header.*cut short|cut short.*header`},
	"glued-comment.cnf":                   {10, `(?m)^v -1 2 0$`, ``},
	"check sat.cnf bare-model.out":        {0, `(?m)^s VERIFIED$`, `\A\z`},
	"check sat.cnf all-solutions.out":     {0, `models checked: 1\n.*no more models\ns VERIFIED\n`, `\A\z`},
	"check unsat.cnf --proof headed.drup": {0, `(?m)^s VERIFIED$`, ``},
	"check unsat.cnf --proof unsat.lrat":  {0, `(?m)^s VERIFIED$`, `\A\z`},
	"stray-variable.cnf --timeout 1":      {1, `(?m)^s SATISFIABLE$`, `the time limit was reached`},
	"-q -n --threads=2 --time=5 sat.cnf":  {10, `\As SATISFIABLE\n\z`, `\A\z`},
}

// head keeps the start of an output that may run to gigabytes.
type head struct{ kept bytes.Buffer }

func (h *head) Write(data []byte) (int, error) {
	const most = 1 << 20
	h.kept.Write(data[:min(len(data), most-h.kept.Len())])
	return len(data), nil
}

func TestReportedFaultsAreMended(t *testing.T) {
	t.Parallel()
	for line, want := range reportedFaults {
		t.Run(line, func(t *testing.T) {
			var output, messages head
			command := exec.Command("racesat", strings.Fields(line)...)
			command.Dir, command.Stdout, command.Stderr = "testdata/reported", &output, &messages
			status := exitCode(command.Run())
			if status != want.status || !regexp.MustCompile(want.output).Match(output.kept.Bytes()) || !regexp.MustCompile(want.messages).Match(messages.kept.Bytes()) {
				t.Errorf("exit status %d, %.500q, %q", status, &output.kept, &messages.kept)
			}
		})
	}
}

func TestEveryReportedFaultHasARow(t *testing.T) {
	table, err := os.ReadFile(filepath.Join(root, "../shared/sets/reported/expected.tsv"))
	if err != nil {
		t.Skip("the shared sets are missing")
	}
	for _, row := range regexp.MustCompile(`(?m)^faults\t(.*?)\t(\w+)\t`).FindAllStringSubmatch(string(table), -1) {
		if want, listed := reportedFaults[row[1]]; !listed || row[2] != "any" && row[2] != strconv.Itoa(want.status) {
			t.Errorf("no row gives %s for %s", row[2], row[1])
		}
	}
}
