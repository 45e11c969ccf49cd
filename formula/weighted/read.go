package weighted

import (
	"context"
	"io"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/text/dialect"
	"github.com/racesat/racesat/internal/weighted/opb"
	"github.com/racesat/racesat/internal/weighted/stated"
)

// ReadWCNF reads a MaxSAT problem, with a "p wcnf" header or without, under the rules of cnf.Read.
// It also takes DIMACS with XOR lines, and "p knf" with cardinality lines, which have no cost.
func ReadWCNF(ctx context.Context, r io.Reader, options cnf.ReadOptions) (*Problem, error) {
	found := dialect.Dialect{Weighted: true}
	*dialect.In(&options) = &found
	lines, err := cnf.Read(ctx, r, options)
	if err != nil {
		return nil, err
	}
	return boxed(stated.FromDialect(lines, found)), nil
}

// ReadOPB reads a linear pseudo-Boolean problem under the rules of cnf.Read. Its integers may have
// up to 100,000 digits.
func ReadOPB(ctx context.Context, r io.Reader, options cnf.ReadOptions) (*Problem, error) {
	read, err := opb.Read(ctx, r, options)
	if err != nil {
		return nil, err
	}
	return boxed(read), nil
}

func boxed(problem *stated.Problem) *Problem { return (*Problem)(stated.Boxed(problem)) }
