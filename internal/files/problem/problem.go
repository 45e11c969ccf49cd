// Package problem reads a file that may hold any kind of problem.
package problem

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/formula/weighted"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/files/aiger"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/text/dialect"
	"github.com/racesat/racesat/internal/text/input"
	"github.com/racesat/racesat/internal/text/spelling"
	"github.com/racesat/racesat/internal/weighted/stated"
)

// Problem is a Boolean formula, a weighted problem or a fuzzy one.
type Problem struct {
	Boolean *cnf.Formula
	// Circuit is set if the Boolean formula stands for one.
	Circuit  *aiger.Circuit
	Weighted *weighted.Problem
	Fuzzy    *fuzzy.Problem
	// Queries is set in their place for incremental CNF, which is read as it is answered. Only Open gives it.
	Queries io.Reader
	// Statements has the bounds of a Fuzzy problem as its file states them, if the options asked for each Clause.
	Statements *[]Statement
}

// Statement is a line of a fuzzy problem's file.
type Statement struct {
	Line        int
	Label, Text string
}

// Stated is the inside of the Weighted problem.
func (p Problem) Stated() *stated.Problem { return (*stated.Box)(p.Weighted).Problem() }

// Optimises reports whether it is a weighted problem with a cost.
func (p Problem) Optimises() bool { return p.Weighted != nil && p.Stated().Optimises() }

// Formats lists the names that Read takes.
func Formats() []string {
	return []string{"aiger", "cnf", "fz", "icnf", "knf", "lukasol", "opb", "satful", "wcnf"}
}

// Kind tells them apart.
func (p Problem) Kind() contract.Kind {
	switch {
	case p.Fuzzy != nil:
		return contract.Fuzzy
	case p.Weighted != nil:
		return contract.Weighted
	}
	return contract.CNF
}

// Seating is the kind that profiles are chosen for. That is another than Kind for constraints without a cost.
func (p Problem) Seating() contract.Kind {
	switch {
	case p.Weighted == nil || p.Optimises():
		return p.Kind()
	case len(p.Stated().Sums) > 0:
		return contract.Sums
	}
	return contract.CNF
}

// Size counts literals, or nodes and operands.
func (p Problem) Size() int {
	switch {
	case p.Queries != nil:
		return 0
	case p.Fuzzy != nil:
		return (*dag.Box)(p.Fuzzy).Graph().Size()
	case p.Weighted != nil:
		return p.Stated().Size()
	}
	return p.Boolean.Size()
}

// Read reads a file in the named format or, if that is empty, the one that its content shows.
func Read(ctx context.Context, file *os.File, formatName string, options cnf.ReadOptions) (Problem, error) {
	p, err := Open(ctx, file, formatName, options)
	if p.Queries != nil {
		return Problem{}, fmt.Errorf("%s:1: incremental CNF (inccnf) is a series of problems, which only solve takes", options.Name)
	}
	return p, err
}

// Open is Read, but takes incremental CNF too. The file must then stay open.
func Open(ctx context.Context, file *os.File, formatName string, options cnf.ReadOptions) (Problem, error) {
	p, err := read(ctx, file, formatName, options)
	// A run answers a lack of memory with UNKNOWN and not with the error, which has the remedy.
	if errors.Is(err, input.ErrWindow) && options.Warn != nil {
		options.Warn(err.Error())
	}
	return p, err
}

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
		return readDIMACS(ctx, source, options, nil)
	case anyDIMACS, "knf":
		return readDIMACS(ctx, source, options, &dialect.Dialect{})
	case "wcnf":
		return readWCNF(ctx, source, options)
	case cnfOrWCNF:
		return readCNFOrWCNF(ctx, source, options)
	case "icnf":
		p.Queries = source
	case "opb":
		p.Weighted, err = weighted.ReadOPB(ctx, source, options)
	case "aiger", "aig", "aag":
		warnOfRelaxed("a circuit")
		p.Circuit, err = aiger.Read(ctx, source, options)
		if err == nil {
			p.Boolean = p.Circuit.Formula()
		}
	default:
		warnOfRelaxed("a fuzzy problem")
		named := map[string]fuzzy.Format{"fz": fuzzy.FZ, "satful": fuzzy.SATFuL, "lukasol": fuzzy.Lukasol}[format]
		reading := fuzzy.ReadOptions{Name: options.Name, Format: named, Warn: options.Warn, Memory: options.Memory}
		if options.Clause != nil {
			p.Statements = new([]Statement)
			reading.Statement = func(line int64, label, text string) {
				*p.Statements = append(*p.Statements, Statement{int(line), label, text})
			}
		}
		p.Fuzzy, err = fuzzy.Read(ctx, source, reading)
	}
	return p, err
}
