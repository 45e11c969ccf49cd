package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/internal/dag"
	"github.com/racesat/racesat/internal/detect"
	"github.com/racesat/racesat/internal/input"
	"github.com/racesat/racesat/internal/spelling"
)

// problem is a Boolean formula or a fuzzy problem.
type problem struct {
	boolean *cnf.Formula
	fuzzy   *fuzzy.Problem
}

func (p problem) size() int {
	if p.fuzzy != nil {
		return (*dag.Box)(p.fuzzy).Graph().Size()
	}
	return p.boolean.Size()
}

func readingFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "format", Usage: "read the input as `FORMAT`: cnf, fz, satful or lukasol", DefaultText: "told by content"},
		&cli.BoolFlag{Name: "relaxed", Usage: "accept a DIMACS file that looks cut short", DisableDefaultText: true},
	}
}

func readProblem(ctx context.Context, flags *cli.Context, path string, memory int64) (p problem, err error) {
	formats := map[string]fuzzy.Format{"fz": fuzzy.FZ, "satful": fuzzy.SATFuL, "lukasol": fuzzy.Lukasol}
	name := strings.ToLower(flags.String("format"))
	format, isFuzzy := formats[name]
	if flags.IsSet("format") && !isFuzzy && name != "cnf" && name != "dimacs" {
		return p, fmt.Errorf("--format: %w", spelling.Unknown("format", name, append(slices.Sorted(maps.Keys(formats)), "cnf")))
	}
	err = withInput(path, func(file *os.File, name string) (err error) {
		var source io.Reader = file
		if !flags.IsSet("format") {
			source, isFuzzy = sniff(file)
		}
		if isFuzzy && flags.Bool("relaxed") {
			warn("--relaxed is for DIMACS files, and changes nothing for a fuzzy problem")
		}
		if isFuzzy {
			p.fuzzy, err = fuzzy.Read(ctx, source, fuzzy.ReadOptions{Name: name, Format: format, Warn: warn, Memory: memory})
		} else {
			p.boolean, err = cnf.Read(ctx, source, cnf.ReadOptions{Name: name, Relaxed: flags.Bool("relaxed"), Warn: warn, Memory: memory})
		}
		return err
	})
	return p, err
}

// sniff tells whether a file is in a fuzzy format, and returns a reader of all of it.
// Any error will come again there, where it gets its place.
func sniff(file *os.File) (whole io.Reader, isFuzzy bool) {
	var taken bytes.Buffer
	if text, err := input.Text(io.TeeReader(file, &taken)); err == nil {
		head, _ := io.ReadAll(io.LimitReader(text, 1<<16))
		isFuzzy, _ = detect.Fuzzy(head), text.Close()
	}
	// The DIMACS reader sizes its memory by a file that it is handed itself.
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		if _, err := file.Seek(-int64(taken.Len()), io.SeekCurrent); err == nil {
			return file, isFuzzy
		}
	}
	return io.MultiReader(&taken, file), isFuzzy
}
