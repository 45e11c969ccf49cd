package fuzzy

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/text/detect"
	"github.com/racesat/racesat/internal/text/input"
)

// Format is a file format.
type Format uint8

// The formats.
const (
	Detect  Format = iota // told by the content
	FZ                    // a statement a line, with infix connectives
	SATFuL                // lines of low;high;formula
	Lukasol               // blocks of numbered units
)

// ReadOptions adjusts [Read]. The zero value detects the format and drops warnings.
type ReadOptions struct {
	// Name stands for the input in messages; the default is "input".
	Name string
	// Format is that of the text.
	Format Format
	// Warn, if not nil, receives at most one warning of each kind.
	Warn func(message string)
	// Memory is the number of bytes that the text and the problem may take together;
	// 0 is no budget. Past it, the error wraps [cnf.ErrMemory]. The window of a compressed
	// text may take half as much again.
	Memory int64
	// Statement, if not nil, is told of each one that bounds a formula, in order: its line, its label
	// if it has one, and the line's text.
	Statement func(line int64, label, text string)
}

// mostText also keeps the count of nodes within what a reference can hold.
const mostText = 1 << 30

// Read reads a problem to the end of r. The text may be compressed with gzip, xz, lzma,
// bzip2 or zstd, and encoded in UTF-8, UTF-16 or UTF-32. It may be 1 GiB long, and
// nested a million deep. Errors and warnings read "name:line:column: cause", and an
// error goes on to show the line with a caret under the place.
//
// Read starts no goroutine. It returns ctx's error soon after ctx is done, but
// cannot interrupt a call of r.Read that blocks.
func Read(ctx context.Context, r io.Reader, options ReadOptions) (*Problem, error) {
	options.Name = cmp.Or(options.Name, "input")
	p := &parser{ctx: ctx, options: options, problem: new(Problem), arguments: map[string]loner{}}
	if err := p.load(r); err != nil {
		p.err = fmt.Errorf("%s: %w", options.Name, err)
	} else {
		p.parse()
	}
	if err := cmp.Or(ctx.Err(), p.err); err != nil {
		return nil, err
	}
	return p.problem, nil
}

// load takes in the whole text, since a single line may be most of it.
func (p *parser) load(r io.Reader) error {
	source, err := input.TextUntil(p.ctx, r, p.options.Memory)
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }() // faults come from reading, not closing
	limit := int64(mostText)
	if p.options.Memory > 0 {
		limit = min(limit, p.options.Memory)
	}
	const bufferBytes = 8 << 10 // a quarter of io.Copy's, as most files are tiny
	var text strings.Builder
	size, err := io.CopyBuffer(&text, io.LimitReader(source, limit+1), make([]byte, bufferBytes))
	switch {
	case err != nil:
		return err
	case size > mostText:
		return fmt.Errorf("the text is longer than the limit of %d GiB", mostText>>30)
	case size > limit:
		return p.overBudget()
	}
	p.rest, p.held = input.UnifyLines(text.String()), size
	return nil
}

func (p *parser) overBudget() error {
	return fmt.Errorf("%w of %d bytes", cnf.ErrMemory, p.options.Memory)
}

func (p *parser) parse() {
	// Growing the nodes of a small file would take as long as reading it.
	const charactersPerNode, mostReserved = 6, 4096
	p.problem.graph().Nodes = make([]dag.Node, 0, min(len(p.rest)/charactersPerNode, mostReserved))
	p.format = p.options.Format
	switch {
	case p.format != Detect:
	case detect.Lukasol(p.rest):
		p.format = Lukasol
	case detect.SATFuL(p.rest):
		p.format = SATFuL
	default:
		p.format = FZ
	}
	switch p.format {
	case FZ:
		p.logic = lukasiewicz()
		p.statements(p.statement)
		p.aimAtSoftRules()
		p.refuseCalls()
		p.warnOfLoners()
	case SATFuL:
		p.statements(p.row)
	case Lukasol:
		p.readLukasol()
	default:
		p.err = fmt.Errorf("%s: %d is not a fuzzy.Format", p.options.Name, p.format)
	}
	p.checkBudget()
}

// statements reads each line that holds more than a comment.
func (p *parser) statements(read func()) {
	empty := true
	for p.nextLine() {
		p.advance()
		if p.token.kind != end {
			empty = empty && p.token.kind == semicolon
			read()
			p.expect(end, "the end of the line")
		} else if p.format == SATFuL {
			p.refuseErrorCell()
		}
	}
	if empty {
		p.refuseEmpty()
	}
}

func (p *parser) refuseEmpty() {
	if p.err == nil {
		p.err = fmt.Errorf("%s:1:1: the input holds no formula", p.options.Name)
	}
}
