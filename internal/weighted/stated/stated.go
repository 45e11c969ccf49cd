// Package stated holds a weighted problem exactly as the user stated it, and judges models by it.
// Nothing here is shared with the search, so that a fault there cannot hide from the check.
package stated

import (
	"iter"
	"slices"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/text/dialect"
)

// Format is the kind of file that a problem came from, which decides how a model is printed.
type Format uint8

// The formats. KNF stands for DIMACS with parity or cardinality lines.
const (
	WCNF Format = iota
	OPB
	KNF
)

// Problem is constraints, and a cost to minimise: the weight of the false Soft clauses, plus the
// Objective. The zero Problem is an empty WCNF file.
type Problem struct {
	Format Format
	// Letter begins the names of an OPB file's variables, if that is not x.
	Letter byte

	Clauses cnf.Formula
	// Parities each have an odd number of true literals.
	Parities cnf.Formula
	Sums     []Sum

	Soft    cnf.Formula
	Weights []uint64
	// Objective, if not nil, is its terms less its bound.
	Objective *Sum

	terms int
}

// Box is the underlying type of the public weighted.Problem, which thereby has no exported field.
type Box struct{ problem Problem }

// Boxed takes over a Problem.
func Boxed(problem *Problem) *Box { return &Box{*problem} }

// Problem is what is in the Box.
func (b *Box) Problem() *Problem { return &b.problem }

// AddSum adds a constraint.
func (p *Problem) AddSum(sum Sum) {
	p.Sums = append(p.Sums, sum)
	p.count(sum)
}

// Minimise sets the Objective.
func (p *Problem) Minimise(sum Sum) {
	p.Objective = &sum
	p.count(sum)
}

func (p *Problem) count(sum Sum) {
	p.terms += len(sum.Terms)
	for _, term := range sum.Terms {
		p.Clauses.Declare(term.Literal.Variable())
	}
}

// AddSoft adds a clause that may be false at a cost.
func (p *Problem) AddSoft(weight uint64, clause ...cnf.Literal) {
	p.Soft.Add(clause...)
	p.Weights = append(p.Weights, weight)
}

// Optimises reports whether there is a cost. A WCNF file has one even without soft clauses.
func (p *Problem) Optimises() bool { return p.Format == WCNF || p.Objective != nil || p.Soft.Len() > 0 }

// Variables is the largest that is declared or used.
func (p *Problem) Variables() int {
	return max(p.Clauses.Variables(), p.Parities.Variables(), p.Soft.Variables())
}

// Used yields the variable of each literal and term, as a positive literal.
func (p *Problem) Used() iter.Seq[cnf.Literal] {
	return func(yield func(cnf.Literal) bool) {
		going := true
		use := func(literal cnf.Literal) { going = going && yield(cnf.Literal(literal.Variable())) }
		for _, formula := range []*cnf.Formula{&p.Clauses, &p.Parities, &p.Soft} {
			for clause := range formula.Clauses() {
				for _, literal := range clause {
					use(literal)
				}
			}
		}
		sums := slices.Clip(p.Sums)
		if p.Objective != nil {
			sums = append(sums, *p.Objective)
		}
		for _, sum := range sums {
			for _, term := range sum.Terms {
				use(term.Literal)
			}
		}
	}
}

// Constraints counts the hard ones.
func (p *Problem) Constraints() int { return p.Clauses.Len() + p.Parities.Len() + len(p.Sums) }

// Size counts all literals.
func (p *Problem) Size() int { return p.Clauses.Size() + p.Parities.Size() + p.Soft.Size() + p.terms }

// Bytes is about the memory that the Problem takes.
func (p *Problem) Bytes() int64 {
	const cellBytes, weightBytes, termBytes, sumBytes = 4, 8, 12, 64
	cells := p.Size() + p.Constraints() + p.Soft.Len()
	return cellBytes*int64(cells) + weightBytes*int64(len(p.Weights)) + termBytes*int64(p.terms) + sumBytes*int64(len(p.Sums))
}

// FromDialect sorts the clauses of a file by their marks.
func FromDialect(lines *cnf.Formula, found dialect.Dialect) *Problem {
	p, marks, number := &Problem{Format: KNF}, found.Marks, uint32(0)
	if found.Weighted {
		p.Format = WCNF
	}
	p.Clauses.Declare(lines.Variables())
	for line := range lines.Clauses() {
		number++
		if len(marks) == 0 || marks[0].Clause >= number {
			p.Clauses.Add(line...)
			continue
		}
		switch marks[0].Kind {
		case dialect.Soft:
			p.AddSoft(marks[0].Number, line...)
		case dialect.Parity:
			p.Parities.Add(line...)
		case dialect.AtLeast:
			sum := Sum{Terms: make([]Term, len(line)), Relation: AtLeast, Bound: int64(marks[0].Number)}
			for index, literal := range line {
				sum.Terms[index] = Term{1, literal}
			}
			p.AddSum(sum)
		}
		marks = marks[1:]
	}
	return p
}
