package cnf

import (
	"cmp"
	"context"
	"io"

	"github.com/racesat/racesat/internal/text/dialect"
	"github.com/racesat/racesat/internal/text/input"
)

// ErrMemory is wrapped by the error of a [Read] that would pass [ReadOptions.Memory].
var ErrMemory = input.ErrMemory

// ReadOptions adjusts [Read]. The zero value reads strictly and drops warnings.
type ReadOptions struct {
	// Name stands for the input in messages; the default is "input".
	Name string
	// Relaxed accepts, with a warning, a text that looks cut short: one with
	// fewer clauses than its header declares, or with an unfinished last clause,
	// which is left out. A compressed stream that ends early is still an error.
	Relaxed bool
	// Warn, if not nil, receives at most one warning of each kind.
	Warn func(message string)
	// Memory is the number of bytes that the formula may take, at four a literal
	// and four a clause; 0 is no budget. When the size cannot be foreseen, the
	// formula is held twice for a moment at the end. The window of a compressed
	// text may take half as much again.
	Memory int64
	// Clause, if not nil, is told the line on which each clause begins, and its group or
	// [NoGroup]. Reading is then slower, and also takes a "p gcnf" file, whose clauses have groups.
	Clause func(line int64, group int)

	option //nolint:unused // see its type
}

// Read reads a DIMACS formula to the end of r. The text may be compressed with
// gzip, xz, lzma, bzip2 or zstd, and encoded in UTF-8, UTF-16 or UTF-32. It may hold
// 2^30 clauses and 2^30 literals. Errors and warnings read "name:line: cause".
//
// Read starts no goroutine. It returns ctx's error soon after ctx is done, but
// cannot interrupt a call of r.Read that blocks.
func Read(ctx context.Context, r io.Reader, options ReadOptions) (*Formula, error) {
	formula, err := newParser(ctx, options).read(r)
	if err != nil && ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return formula, err
}

func newParser(ctx context.Context, options ReadOptions) *parser {
	options.Name = cmp.Or(options.Name, "input")
	return &parser{
		ctx:       ctx,
		options:   options,
		scanner:   scanner{line: 1},
		store:     store{cells: make([]Literal, 1, firstChunk)},
		grouping:  grouping{group: NoGroup},
		prefixing: prefixing{Dialect: *dialect.In(&options)},
		limit:     maxCount,
		ceiling:   MaxVariable,
	}
}

func (p *parser) read(r io.Reader) (*Formula, error) {
	p.file = inspectFile(r)
	text, err := input.TextUntil(p.ctx, r, p.options.Memory)
	if err != nil {
		return nil, p.errorAt(1, err)
	}
	defer func() { _ = text.Close() }() // faults come from reading, not closing
	p.source = text
	err = p.parse()
	if p.err != nil && p.err != io.EOF {
		// Whatever the parser made of the last bytes, this is the real cause.
		return nil, p.errorAt(p.line, p.err)
	}
	err = cmp.Or(err, p.checkLimits())
	if err != nil {
		return nil, err
	}
	if err := p.finish(); err != nil {
		return nil, err
	}
	cells, err := p.flatten(p.ctx)
	if err != nil {
		return nil, err
	}
	return &Formula{cells: cells, clauses: int(p.clauses), variables: max(p.largest, p.header.variables)}, nil
}
