package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/racesat/racesat/internal/report/timeline"
	"github.com/racesat/racesat/portfolio"
)

// outputs are the files of --proof, --trace and --report, each nil if there is none.
type outputs struct {
	proof, trace, report *outputFile
	recorder             *timeline.Recorder
}

// openOutputs opens the files that flags name, and hands them to the goroutine that prints,
// which must settle them even if the work never ends.
func (s *solving) openOutputs(options *portfolio.Options) error {
	taken := []string{s.path, s.flags.String("profiles")}
	for _, output := range []struct {
		kind   string
		isKind func(io.Reader) bool
		writer *io.Writer
		owner  **outputFile
	}{
		{"proof", isProof, &options.Proof, &s.outputs.proof},
		{"trace", isTrace, &options.Trace, &s.outputs.trace},
		{"report", isTimeline, new(io.Writer), &s.outputs.report},
	} {
		if !given(s.flags, output.kind) {
			continue
		}
		path := s.flags.String(output.kind)
		if err := checkOverwriting(path, output.kind, output.isKind, taken); err != nil {
			return fmt.Errorf("--%s: %w", output.kind, err)
		}
		file, err := openOutput(path)
		if err != nil {
			return fmt.Errorf("--%s: %w", output.kind, err)
		}
		s.updates <- func(*printer) { *output.owner = file }
		if slices.Contains(compressedEndings(), strings.ToLower(filepath.Ext(path))) {
			warn(fmt.Sprintf("--%s: %s is not compressed, whatever its name", output.kind, path))
		}
		*output.writer, taken = file.written, append(taken, path)
	}
	return nil
}

// settle keeps what a run wrote, unless it failed. It adds its own errors to the run's.
func (o outputs) settle(name string, result portfolio.Result, err error) error {
	status := result.Status
	switch {
	case o.proof == nil:
	case err != nil || status == portfolio.Unknown && o.proof.replaces != "":
		// The start of a proof is worth less than an earlier one, which may be whole.
		err = errors.Join(err, o.proof.discard())
	case status == portfolio.Unsatisfiable || status == portfolio.Valid || status == portfolio.Optimum || result.Limit != nil:
		err = o.proof.keep()
	default:
		err = errors.Join(markUnfinished(o.proof), o.proof.keep())
	}
	if o.report != nil && err == nil {
		_, err = o.report.written.Write(timelinePage(o.recorder, name, result))
	}
	for _, file := range []*outputFile{o.trace, o.report} {
		if file != nil && err != nil {
			err = errors.Join(err, file.discard())
		} else if file != nil {
			err = file.keep()
		}
	}
	return err
}

// markUnfinished ends a text proof with a comment if it could pass for a formula, so that
// the next run may replace it.
func markUnfinished(proof *outputFile) error {
	if !proof.regular || fileIs(proof.written.Name(), isProof) {
		return nil
	}
	_, err := proof.written.WriteString(unfinishedProof + "\n")
	return err
}

// checkOverwriting refuses a path that holds anything but an earlier output of the same kind.
func checkOverwriting(path, kind string, isKind func(io.Reader) bool, taken []string) error {
	if path == standardInput {
		return errors.New("standard output carries the answer; name a file")
	}
	existing, err := os.Stat(path)
	if err != nil || !existing.Mode().IsRegular() {
		return nil // there is nothing to lose, or opening will say what is wrong
	}
	isExisting := func(other string) bool {
		if other == standardInput {
			return isStream(existing, os.Stdin)
		}
		info, err := os.Stat(other)
		return err == nil && os.SameFile(existing, info)
	}
	switch {
	case slices.ContainsFunc(taken, isExisting) || isStream(existing, os.Stdout):
		return fmt.Errorf("%s is an input or another output, and is not overwritten", path)
	case isStream(existing, os.Stderr):
		return nil // it is added to
	case hasFormulaName(path):
		return fmt.Errorf("%s holds a formula, and is not overwritten", path)
	case !fileIs(path, isKind):
		return fmt.Errorf("%s does not look like a %s, and is not overwritten; remove it or name another file", path, kind)
	}
	return nil
}

func isStream(file os.FileInfo, stream *os.File) bool {
	info, err := stream.Stat()
	return err == nil && os.SameFile(file, info)
}
