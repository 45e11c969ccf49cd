package definition

import (
	"iter"
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
)

// A variable with more pairs of clauses than this waits until it has fewer.
const mostPairs = 4096

// A Gate is clauses that always force their Output, and never both ways.
type Gate struct {
	Output uint32
	// Sides has the clauses with the positive literal, and those with the negative one.
	Sides [2][][]dense.Literal
}

type peeler struct {
	*Index
	spend   Spend
	definer Definer
	taken   []bool   // by clause
	left    []uint32 // by literal: its clauses that are not taken
	marks   []bool   // by literal
	queued  []bool
	queue   []uint32
	gate    Gate
	all     [][]dense.Literal
}

// Peel yields gates, each before those that it reads, and valid until the next. A variable is on
// top when all its clauses that are left make a gate, or all but constraints that have it in one
// sign (after Iser, Manthey and Sinz). This needs no numbering, and gives an exclusive-or its direction.
func (x *Index) Peel(spend Spend) iter.Seq[*Gate] {
	return func(yield func(*Gate) bool) {
		p := &peeler{
			Index: x, spend: spend, definer: NewDefiner(x.Variables), taken: make([]bool, len(x.Clauses)),
			left: make([]uint32, 2*x.Variables), marks: make([]bool, 2*x.Variables), queued: make([]bool, x.Variables),
		}
		for literal := range dense.Literal(len(p.left)) {
			p.left[literal] = uint32(len(x.With(literal)))
			p.enqueue(literal.Variable())
		}
		for len(p.queue) > 0 && spend(1) {
			variable := p.queue[0]
			p.queue, p.queued[variable] = p.queue[1:], false
			if !p.isOnTop(variable) {
				continue
			}
			p.take(variable)
			if !yield(&p.gate) {
				return
			}
		}
	}
}

func (p *peeler) enqueue(variable uint32) {
	if !p.queued[variable] {
		p.queue, p.queued[variable] = append(p.queue, variable), true
	}
}

// isOnTop leaves the variable's gate in p.gate.
func (p *peeler) isOnTop(variable uint32) bool {
	positive := dense.Positive(variable)
	if pairs := int(p.left[positive]) * int(p.left[positive.Not()]); pairs == 0 || pairs > mostPairs {
		return false
	}
	for constrained := range dense.Literal(2) {
		p.gate.Output = variable
		for sign := range dense.Literal(2) {
			side := p.gate.Sides[sign][:0]
			for _, number := range p.With(positive | sign) {
				if !p.taken[number] {
					side = append(side, p.Clauses[number])
				}
			}
			p.gate.Sides[sign] = side
		}
		p.spend(p.Weight(variable) / 2)
		own, opposite := p.gate.Sides[constrained], p.gate.Sides[constrained^1]
		kept := slices.DeleteFunc(own, func(clause []dense.Literal) bool { return !p.isBlocked(clause, positive|constrained, opposite) })
		p.gate.Sides[constrained], p.all = kept, append(append(p.all[:0], kept...), opposite...)
		if len(kept) > 0 && p.definer.Defines(p.all, variable, p.spend) {
			return true
		} else if len(kept) == len(own) {
			break
		}
	}
	return false
}

func (p *peeler) isBlocked(clause []dense.Literal, pivot dense.Literal, opposite [][]dense.Literal) bool {
	const longest = 2 * mostNeighbours // a longer one may have many variables, each asking again
	if len(clause) > longest {
		return false
	}
	for _, literal := range clause {
		p.marks[literal.Not()] = literal != pivot
	}
	resolving := slices.IndexFunc(opposite, func(other []dense.Literal) bool {
		p.spend(1)
		return len(other) > longest || !slices.ContainsFunc(other, func(literal dense.Literal) bool { return p.marks[literal] })
	})
	for _, literal := range clause {
		p.marks[literal.Not()] = false
	}
	return resolving < 0
}

// take removes the variable's clauses, the constraints too.
func (p *peeler) take(variable uint32) {
	for sign := range dense.Literal(2) {
		for _, number := range p.With(dense.Positive(variable) | sign) {
			if p.taken[number] {
				continue
			}
			p.taken[number] = true
			for _, literal := range p.Clauses[number] {
				p.left[literal]--
				p.enqueue(literal.Variable())
			}
			p.spend(len(p.Clauses[number]))
		}
	}
}
