// Package problem reads a file that may hold either kind of problem.
package problem

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/files/aiger"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/text/detect"
	"github.com/racesat/racesat/internal/text/input"
	"github.com/racesat/racesat/internal/text/spelling"
)

// Problem is a Boolean formula or a fuzzy problem.
type Problem struct {
	Boolean *cnf.Formula
	// Circuit is set if the Boolean formula stands for one.
	Circuit *aiger.Circuit
	Fuzzy   *fuzzy.Problem
}

// Formats lists the names that Read takes.
func Formats() []string { return []string{"aiger", "cnf", "fz", "lukasol", "satful"} }

// Kind tells the two apart.
func (p Problem) Kind() contract.Kind {
	if p.Fuzzy != nil {
		return contract.Fuzzy
	}
	return contract.CNF
}

// Size counts literals, or nodes and operands.
func (p Problem) Size() int {
	if p.Fuzzy != nil {
		return (*dag.Box)(p.Fuzzy).Graph().Size()
	}
	return p.Boolean.Size()
}

// Read reads a file in the named format or, if that is empty, the one that its content shows.
func Read(ctx context.Context, file *os.File, formatName string, options cnf.ReadOptions) (Problem, error) {
	p, err := read(ctx, file, formatName, options)
	// A run answers a lack of memory with UNKNOWN and not with the error, which has the remedy.
	if errors.Is(err, input.ErrWindow) && options.Warn != nil {
		options.Warn(err.Error())
	}
	return p, err
}

// anyFuzzy is a format that the fuzzy reader must tell.
const anyFuzzy = "a fuzzy format"

func read(ctx context.Context, file *os.File, format string, options cnf.ReadOptions) (p Problem, err error) {
	var source io.Reader = file
	format = strings.ToLower(format)
	if format == "" {
		source, format, err = sniff(ctx, file, options.Name)
	} else if !slices.Contains(append(Formats(), "dimacs", "aig", "aag"), format) {
		err = spelling.Unknown("format", format, Formats())
	}
	if err != nil {
		return p, err
	}
	warnOfRelaxed := func(kind string) {
		if options.Relaxed && options.Warn != nil {
			options.Warn(fmt.Sprintf("%s: --relaxed is for DIMACS files, and changes nothing for %s", options.Name, kind))
		}
	}
	switch format {
	case "cnf", "dimacs":
		if isLargeAndCompressed(file) && source == file {
			return readOverlapped(ctx, file, options)
		}
		p.Boolean, err = cnf.Read(ctx, source, options)
	case "aiger", "aig", "aag":
		warnOfRelaxed("a circuit")
		p.Circuit, err = aiger.Read(ctx, source, options)
		if err == nil {
			p.Boolean = p.Circuit.Formula()
		}
	default:
		warnOfRelaxed("a fuzzy problem")
		named := map[string]fuzzy.Format{"fz": fuzzy.FZ, "satful": fuzzy.SATFuL, "lukasol": fuzzy.Lukasol}[format]
		p.Fuzzy, err = fuzzy.Read(ctx, source, fuzzy.ReadOptions{Name: options.Name, Format: named, Warn: options.Warn, Memory: options.Memory})
	}
	return p, err
}

func isLargeAndCompressed(file *os.File) bool {
	const largeBytes, signatureBytes = 64 << 10, 16
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() || info.Size() < largeBytes {
		return false
	}
	head := make([]byte, signatureBytes)
	place, err := file.Seek(0, io.SeekCurrent)
	_, unread := file.ReadAt(head, place)
	return err == nil && unread == nil && input.IsCompressed(head)
}

// readOverlapped decompresses on one core and parses on another.
func readOverlapped(ctx context.Context, file *os.File, options cnf.ReadOptions) (p Problem, err error) {
	expanded, err := input.DecompressWithin(input.Until(ctx, file), options.Memory)
	if err != nil {
		return p, fmt.Errorf("%s:1: %w", options.Name, err)
	}
	ahead := input.Ahead(expanded)
	p.Boolean, err = cnf.Read(ctx, ahead, options)
	return p, errors.Join(err, ahead.Close(), expanded.Close())
}

// sniff tells a file's format, and returns a reader of all of it.
// An error in reading will come again there, where it gets its place.
func sniff(ctx context.Context, file *os.File, name string) (whole io.Reader, format string, err error) {
	// The head cannot reach far back, and a decoder fills its whole window before it gives any of it.
	const headBytes, headMemory = 64 << 10, 2 << 20
	var taken bytes.Buffer
	format = "cnf"
	if text, err := input.TextUntil(ctx, io.TeeReader(file, &taken), headMemory); err == nil {
		head, err := io.ReadAll(io.LimitReader(text, headBytes))
		_ = text.Close()
		if aiger.Begins(head) {
			format = "aiger"
		} else if detect.Fuzzy(head) {
			format = anyFuzzy
		}
		if format == anyFuzzy && err == nil && len(head) < headBytes {
			if err := refuseStrayWord(head, name); err != nil {
				return nil, "", err
			}
		}
	}
	// The DIMACS reader sizes its memory by a file that it is handed itself.
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		if _, err := file.Seek(-int64(taken.Len()), io.SeekCurrent); err == nil {
			return file, format, nil
		}
	}
	return io.MultiReader(&taken, file), format, nil
}

func refuseStrayWord(text []byte, name string) error {
	const advice = "if this is a fuzzy problem, give --format fz"
	switch word, line := detect.StrayWord(text); {
	case line == 0:
		return nil
	case strings.EqualFold(word, "p"):
		return fmt.Errorf("%s:%d: the header is cut short; expected p cnf VARIABLES CLAUSES (%s)", name, line, advice)
	default:
		return fmt.Errorf("%s:%d: the format cannot be told from lone words such as %.40q; did the program that wrote the file fail? (%s)", name, line, word, advice)
	}
}
