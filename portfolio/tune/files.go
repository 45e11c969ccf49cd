package tune

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/portfolio/internal/trial"
)

// signature is the first line of the output, and marks a file that may be replaced.
const signature = "# Written by racesat tune."

// input is a file that has been read.
type input struct {
	trial.File
	problem problem.Problem
}

func readInputs(ctx context.Context, options Options) ([]input, error) {
	found, err := trial.Find(options.Paths, []string{options.Out, options.Out + folderSuffix, options.StartPath, options.ParametersPath}, options.Warn)
	if err != nil {
		return nil, err
	}
	var files []input
	originals := map[string]string{}
	for _, file := range found {
		// A copy kept aside of a training file would flatter the result.
		if original, seen := originals[file.Hash]; seen {
			options.Warn(fmt.Sprintf("skipping: %s is a copy of %s", file.Path, original))
			continue
		}
		read, err := file.Load(ctx, options.Warn)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err != nil:
			options.Warn(fmt.Sprintf("skipping: %v", err))
			continue
		case len(files) > 0 && read.Seating() != files[0].problem.Seating():
			first, second := files[0], input{file, read}
			if first.problem.Seating() > second.problem.Seating() {
				first, second = second, first
			}
			return nil, fmt.Errorf("%s is %v and %s %v; tune one kind at a time", first.Path, first.problem.Seating(), second.Path, second.problem.Seating())
		}
		files, originals[file.Hash] = append(files, input{file, read}), file.Path
	}
	if len(files) < leastFiles {
		return nil, fmt.Errorf("tuning needs at least %d different readable files, so that some can be kept aside; found %d", leastFiles, len(files))
	}
	return files, nil
}

// checkOutput refuses to replace anything but an earlier output.
func checkOutput(options Options) error {
	existing, err := os.Lstat(options.Out)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	for _, path := range append([]string{options.StartPath}, options.Paths...) {
		if other, err := os.Stat(path); err == nil && os.SameFile(existing, other) {
			return fmt.Errorf("%s is an input or the starting set, and is not overwritten", options.Out)
		}
	}
	if !existing.Mode().IsRegular() || !isSigned(options.Out) {
		return fmt.Errorf("%s was not written by tune, and is not overwritten", options.Out)
	}
	return nil
}

func isSigned(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	start := make([]byte, len(signature))
	_, err = io.ReadFull(file, start)
	return errors.Join(err, file.Close()) == nil && string(start) == signature
}

// withoutReport is an output from the first line that is no comment.
func withoutReport(output string) string {
	_, set, _ := strings.Cut(output, "\n\n")
	return "\n" + set
}

// writeOutput checks again, since a file may have appeared during the tuning.
func writeOutput(options Options, report Report) error {
	if err := checkOutput(options); err != nil {
		return err
	}
	return trial.WriteFile(options.Out, []byte(report.TOML))
}
