// Package weighted holds Boolean problems that say more than clauses do: soft clauses with weights,
// linear constraints and objectives, and parities. It reads and writes WCNF, OPB, and DIMACS with
// XOR and cardinality lines. Package model builds such problems by name.
//
// Like a cnf.Formula, a [Problem] is the record of what the user asked, against which models
// are checked and costed. All its arithmetic is exact.
package weighted

import (
	"io"
	"math/big"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/weighted/export"
	"github.com/racesat/racesat/internal/weighted/stated"
)

// Problem is hard constraints and a cost to minimize. The zero value has neither, and its optimum
// is 0. Any number of goroutines may read a Problem that none is changing.
type Problem stated.Box

func (p *Problem) stated() *stated.Problem { return (*stated.Box)(p).Problem() }

// Add adds a clause that must hold. Like cnf.Formula.Add, it panics on a zero.
func (p *Problem) Add(clause ...cnf.Literal) { p.stated().Clauses.Add(clause...) }

// AddSoft adds a clause that costs its weight if it is false. It panics on a zero literal.
func (p *Problem) AddSoft(weight uint64, clause ...cnf.Literal) {
	p.stated().AddSoft(weight, clause...)
}

// Variables returns the largest variable declared or used.
func (p *Problem) Variables() int { return p.stated().Variables() }

// Cost returns what the model costs, or an error that names a constraint which it breaks.
func (p *Problem) Cost(model *cnf.Model) (*big.Int, error) { return p.stated().Cost(model) }

// WriteTo writes the problem in the format that it was read from, or else as WCNF, or as OPB if
// WCNF cannot hold it. It returns the number of bytes written, and buffers its own output.
func (p *Problem) WriteTo(w io.Writer) (int64, error) {
	return export.Write(w, p.stated(), export.Native(p.stated()))
}
