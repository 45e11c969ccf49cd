// Package export writes weighted problems. In the format that a problem came from, it stays as it
// is. What another format lacks is encoded, with new variables after the problem's own.
package export

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/encode"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/weighted/lower"
	"github.com/racesat/racesat/internal/weighted/stated"
)

// Native is a format that holds all of the problem, its own if that does.
func Native(p *stated.Problem) stated.Format {
	switch {
	case p.Format == stated.KNF && !p.Optimises():
		return stated.KNF
	case p.Format == stated.OPB || len(p.Sums) > 0 || p.Objective != nil || !fitsWCNF(p.Weights):
		return stated.OPB
	}
	return stated.WCNF
}

// Write writes the problem in a format, and returns the number of bytes. It buffers its output.
func Write(to io.Writer, p *stated.Problem, format stated.Format) (int64, error) {
	counted := &counter{to: to}
	w := &writer{bufio.NewWriterSize(counted, 64<<10)}
	var err error
	switch format {
	case stated.WCNF:
		err = w.wcnf(p)
	case stated.OPB:
		err = w.opb(p)
	case stated.KNF:
		err = w.knf(p)
	}
	if err == nil {
		err = w.Flush()
	}
	return counted.bytes, err
}

var errCost = errors.New("the problem has a cost to minimise, which this format cannot hold; use wcnf or opb")

// Clauses is a problem without a cost as a plain formula.
func Clauses(p *stated.Problem) (*cnf.Formula, error) {
	if p.Objective != nil || p.Soft.Len() > 0 {
		return nil, errCost
	}
	return hardClauses(p)
}

func hardClauses(p *stated.Problem) (*cnf.Formula, error) {
	if len(p.Sums)+p.Parities.Len() == 0 {
		return &p.Clauses, nil
	}
	return signed(lower.AllClauses(p))
}

var errVariables = fmt.Errorf("this format needs new variables, whose numbers would pass the limit of %d; number the problem's own from 1", cnf.MaxVariable)

func signed(encoding *packed.Formula) (*cnf.Formula, error) {
	if encoding.Variables() > cnf.MaxVariable {
		return nil, errVariables
	}
	return encoding.Signed(), nil
}

type counter struct {
	to    io.Writer
	bytes int64
}

func (c *counter) Write(text []byte) (int, error) {
	count, err := c.to.Write(text)
	c.bytes += int64(count)
	return count, err
}

// writer leaves errors to Flush, as the buffer remembers the first.
type writer struct{ *bufio.Writer }

func (w *writer) text(parts ...string) {
	for _, part := range parts {
		_, _ = w.WriteString(part)
	}
}

func (w *writer) number(number int64) {
	_, _ = w.Write(strconv.AppendInt(w.AvailableBuffer(), number, 10))
}

// line writes a clause after a prefix, which ends with any space that it needs.
func (w *writer) line(prefix string, clause []cnf.Literal) {
	w.text(prefix)
	for _, literal := range clause {
		w.number(int64(literal))
		w.text(" ")
	}
	w.text("0\n")
}

// parityClauses encodes the parities, with variables after so many.
func parityClauses(p *stated.Problem, variables int) (*cnf.Formula, error) {
	clauses := lower.Clauses{Formula: &packed.Formula{}}
	clauses.Declare(variables)
	for literals := range p.Parities.Clauses() {
		encode.Parity(clauses, dense.AppendDIMACS(nil, literals))
	}
	return signed(clauses.Formula)
}
