package problem

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/formula/weighted"
	"github.com/racesat/racesat/internal/text/dialect"
	"github.com/racesat/racesat/internal/text/input"
	"github.com/racesat/racesat/internal/weighted/stated"
)

// readDIMACS takes the dialects too, unless found is nil.
func readDIMACS(ctx context.Context, source io.Reader, options cnf.ReadOptions, found *dialect.Dialect) (p Problem, err error) {
	*dialect.In(&options) = found
	if file, is := source.(*os.File); is && isLargeAndCompressed(file) {
		p.Boolean, err = readOverlapped(ctx, file, options)
	} else {
		p.Boolean, err = cnf.Read(ctx, source, options)
	}
	if err != nil || found == nil || !found.Weighted && len(found.Marks) == 0 {
		return p, err
	}
	return Problem{Weighted: (*weighted.Problem)(stated.Boxed(stated.FromDialect(p.Boolean, *found)))}, nil
}

// readWCNF warns if the header overrules it, since MaxSAT without weights was once written as p cnf.
func readWCNF(ctx context.Context, source io.Reader, options cnf.ReadOptions) (Problem, error) {
	found := &dialect.Dialect{Weighted: true}
	p, err := readDIMACS(ctx, source, options, found)
	if err == nil && !found.Weighted && options.Warn != nil {
		options.Warn(options.Name + ": the header is not p wcnf, so every clause is hard; for MaxSAT, write p wcnf and a weight before each clause")
	}
	return p, err
}

// readCNFOrWCNF takes a text for DIMACS if it can be, and else for WCNF if that fits.
func readCNFOrWCNF(ctx context.Context, source io.Reader, options cnf.ReadOptions) (Problem, error) {
	var again io.Reader
	if file, is := source.(*os.File); is {
		start, _ := file.Seek(0, io.SeekCurrent) // sniff has just done the same
		again = io.NewSectionReader(file, start, 1<<62)
	} else {
		kept := &bytes.Buffer{}
		source, again = io.TeeReader(source, kept), io.MultiReader(kept, source)
	}
	warn, warnings := options.Warn, []string(nil)
	options.Warn = func(message string) { warnings = append(warnings, message) }
	p, err := readDIMACS(ctx, source, options, &dialect.Dialect{})
	if err == nil && p.Boolean != nil && mayBeWeighted(p.Boolean) && len(warnings) > 0 {
		warnings[len(warnings)-1] += "; if each clause begins with a weight, give --format wcnf"
	}
	if err != nil && ctx.Err() == nil && !errors.Is(err, cnf.ErrMemory) {
		options.Warn = nil
		other, otherErr := readDIMACS(ctx, again, options, &dialect.Dialect{Weighted: true})
		if otherErr == nil && isOnlyWCNF(other.Stated()) {
			return other, nil
		}
	}
	for _, message := range warnings {
		if warn != nil {
			warn(message)
		}
	}
	return p, err
}

func mayBeWeighted(formula *cnf.Formula) bool {
	for clause := range formula.Clauses() {
		if len(clause) < 2 || clause[0] < 0 {
			return false
		}
	}
	return true
}

// isOnlyWCNF reports whether a problem has what DIMACS cannot: a hard clause, or a weight above any variable.
func isOnlyWCNF(p *stated.Problem) bool {
	return p.Clauses.Len() > 0 || slices.ContainsFunc(p.Weights, func(weight uint64) bool { return weight > cnf.MaxVariable })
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
func readOverlapped(ctx context.Context, file *os.File, options cnf.ReadOptions) (*cnf.Formula, error) {
	expanded, err := input.DecompressWithin(input.Until(ctx, file), options.Memory)
	if err != nil {
		return nil, fmt.Errorf("%s:1: %w", options.Name, err)
	}
	ahead := input.Ahead(expanded)
	formula, err := cnf.Read(ctx, ahead, options)
	return formula, errors.Join(err, ahead.Close(), expanded.Close())
}
