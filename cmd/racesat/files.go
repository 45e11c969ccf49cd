package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/input"
	"github.com/racesat/racesat/internal/problem"
)

const standardInput = "-"

// withInput calls read with a file, or with standard input for a dash, and its name for messages.
func withInput(path string, read func(file *os.File, name string) error) error {
	if path == standardInput {
		return read(os.Stdin, "standard input")
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(read(file, path), file.Close())
}

func readingFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "format", Usage: "read the input as `FORMAT`: cnf, fz, satful or lukasol", DefaultText: "told by content"},
		&cli.BoolFlag{Name: "relaxed", Usage: "accept a DIMACS file that looks cut short", DisableDefaultText: true},
	}
}

func readProblem(ctx context.Context, flags *cli.Context, path string, memory int64) (read problem.Problem, err error) {
	err = withInput(path, func(file *os.File, name string) (err error) {
		read, err = problem.Read(ctx, file, flags.String("format"), cnf.ReadOptions{Name: name, Relaxed: flags.Bool("relaxed"), Warn: warn, Memory: memory})
		return err
	})
	return read, err
}

// createOutput creates or empties a file, unless it is one of the inputs or holds a
// formula, as it does when two arguments have been swapped.
func createOutput(path string, inputs ...string) (*os.File, error) {
	if path == standardInput {
		return nil, errors.New("standard output carries the answer; name a file")
	}
	if existing, err := os.Stat(path); err == nil && existing.Mode().IsRegular() {
		for _, other := range inputs {
			read, err := os.Stat(other)
			if other == standardInput {
				read, err = os.Stdin.Stat()
			}
			if err == nil && os.SameFile(existing, read) {
				return nil, fmt.Errorf("%s is an input or another output, and is not overwritten", path)
			}
		}
		if holdsFormula(path) {
			return nil, fmt.Errorf("%s holds a formula, and is not overwritten", path)
		}
	}
	return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
}

// holdsFormula goes by the file's name, and by whether its first line that is no
// comment is a DIMACS header.
func holdsFormula(path string) (found bool) {
	name := strings.ToLower(filepath.Base(path))
	for _, compressed := range []string{".gz", ".xz", ".bz2", ".zst"} {
		name = strings.TrimSuffix(name, compressed)
	}
	if slices.Contains([]string{".cnf", ".dimacs", ".fz", ".limodsat"}, filepath.Ext(name)) {
		return true
	}
	// A file that cannot be read is not known to hold one.
	_ = withInput(path, func(file *os.File, _ string) error {
		text, err := input.Text(file)
		if err != nil {
			return err
		}
		for lines := bufio.NewScanner(io.LimitReader(text, 16<<20)); lines.Scan(); {
			if words := strings.Fields(strings.ToLower(lines.Text())); len(words) > 0 && words[0][0] != 'c' {
				found = words[0] == "p"
				break
			}
		}
		return text.Close()
	})
	return found
}
