//go:build linux

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func run(t *testing.T, folder, line string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), "sh", "-c", line)
	command.Dir, command.Env = folder, append(os.Environ(), "CGO_ENABLED=1")
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", line, err, output)
	}
	return string(output)
}

func TestTheLibrary(t *testing.T) {
	if _, err := exec.LookPath("cc"); err != nil {
		t.Skip("there is no C compiler")
	}
	folder := t.TempDir()
	run(t, ".", "go build -buildmode=c-shared -o "+folder+"/libracesat.so . && cp -r ipasir.h testdata/host.c benchmark "+folder)
	const link = " -I. -L. -lracesat -Wall -Wextra -Werror -Wl,-rpath,."

	t.Run("host", func(t *testing.T) {
		if output := run(t, folder, "cc host.c"+link+" && ./a.out"); strings.Count(output, "racesat: ipasir_") != 8 {
			t.Errorf("the complaints are\n%s", output)
		}
	})
	t.Run("benchmark", func(t *testing.T) {
		if output := run(t, folder, "cc benchmark/workloads.c"+link+" && RACESAT_WORKERS=3 ./a.out cores 2"); !strings.HasSuffix(output, " 5\n") {
			t.Errorf("it printed %s", output)
		}
	})

	// Each program of the manual is followed by its command, and then by what that prints.
	page, err := os.ReadFile("../../docs/c-library.md")
	examples := regexp.MustCompile("(?s)```(c|python)\n(.*?)```\n\n```console\n\\$ (.*?)\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	if len(examples) != 2 {
		t.Fatalf("%d examples: %v", len(examples), err)
	}
	for _, example := range examples {
		t.Run(example[1], func(t *testing.T) {
			if _, err := exec.LookPath(strings.Fields(example[3])[0]); err != nil {
				t.Skip(err)
			}
			if err := os.WriteFile(filepath.Join(folder, "example."+strings.TrimSuffix(example[1], "thon")), []byte(example[2]), 0o666); err != nil {
				t.Fatal(err)
			}
			if output := run(t, folder, example[3]); output != example[4] {
				t.Errorf("it printed\n%s", output)
			}
		})
	}
}
