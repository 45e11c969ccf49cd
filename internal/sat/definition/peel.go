package definition

import (
	"iter"
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
)

const (
	// A variable with more pairs of clauses than this waits until it has fewer.
	mostPairs = 4096
	// Constraints are looked for at most so often, as each look is a pass over all variables.
	mostRounds = 4
)

// A Gate is clauses that always force their Output, and never both ways.
type Gate struct {
	Output uint32
	// Sides has the clauses with the positive literal, and those with the negative one.
	Sides [2][]uint32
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
	spare   []uint32 // the clauses that the last gate did without
	all     [][]dense.Literal
}

// Peel yields gates, each before those that it reads, and valid until the next. A variable is on
// top when its clauses that are left make a gate (after Iser, Manthey and Sinz). This needs no
// numbering, and gives an exclusive-or its direction.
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
		for round := 0; ; round++ {
			before := len(p.queue)
			for len(p.queue) > 0 && spend(1) {
				variable := p.queue[0]
				p.queue, p.queued[variable] = p.queue[1:], false
				if !p.isOnTop(dense.Positive(variable), false) {
					continue
				}
				p.take(p.gate.Sides[0])
				p.take(p.gate.Sides[1])
				if !yield(&p.gate) {
					return
				}
			}
			if round == mostRounds || before == 0 || !spend(1) {
				return
			}
			p.take(p.constraints())
		}
	}
}

func (p *peeler) enqueue(variable uint32) {
	if !p.queued[variable] {
		p.queue, p.queued[variable] = append(p.queue, variable), true
	}
}

// constraints guesses which clauses are no part of a gate, but ask something of the outputs.
// Those have a variable in one sign only, where a gate has its input in both. So each variable
// that would be on top without some clauses of one sign votes for them, and the most unanimous win.
func (p *peeler) constraints() (winners []uint32) {
	votes := make([]float32, len(p.Clauses))
	for literal := dense.Literal(0); int(literal) < len(p.left) && p.spend(1); literal++ {
		if p.isOnTop(literal, true) {
			for _, number := range p.spare {
				votes[number]++
			}
		}
	}
	var most float32
	for number, clause := range p.Clauses {
		votes[number] /= float32(len(clause))
		most = max(most, votes[number])
	}
	for number, share := range votes {
		if share == most && share > 0 {
			winners = append(winners, uint32(number))
		}
	}
	return winners
}

// isOnTop leaves the gate in p.gate. If lenient, it may spare clauses with the literal.
func (p *peeler) isOnTop(literal dense.Literal, lenient bool) bool {
	if pairs := int(p.left[literal]+1) * int(p.left[literal.Not()]+1); pairs == 1 || pairs > mostPairs {
		return false
	}
	p.spend(p.Weight(literal.Variable()) / 4)
	own, opposite := &p.gate.Sides[literal&1], &p.gate.Sides[literal.Not()&1]
	p.gate.Output, *own, *opposite, p.spare, p.all = literal.Variable(), (*own)[:0], (*opposite)[:0], p.spare[:0], p.all[:0]
	for _, number := range p.With(literal.Not()) {
		if !p.taken[number] {
			*opposite, p.all = append(*opposite, number), append(p.all, p.Clauses[number])
		}
	}
	for _, number := range p.With(literal) {
		switch {
		case p.taken[number]:
		case p.isBlocked(p.Clauses[number], literal, p.all[:len(*opposite)]):
			*own, p.all = append(*own, number), append(p.all, p.Clauses[number])
		case lenient:
			p.spare = append(p.spare, number)
		default:
			return false
		}
	}
	return p.definer.Defines(p.all, literal.Variable(), p.spend)
}

func (p *peeler) isBlocked(clause []dense.Literal, pivot dense.Literal, opposite [][]dense.Literal) bool {
	const longest = 2 * mostNeighbours // a longer one has many variables, each of which would read it
	if len(clause) > longest {
		return false
	}
	for _, literal := range clause {
		p.marks[literal.Not()] = literal != pivot
	}
	resolving := slices.IndexFunc(opposite, func(other []dense.Literal) bool {
		return len(other) > longest || !slices.ContainsFunc(other, func(literal dense.Literal) bool { return p.marks[literal] })
	})
	for _, literal := range clause {
		p.marks[literal.Not()] = false
	}
	if resolving >= 0 {
		p.spend(3 + resolving)
		return false
	}
	p.spend(3 + len(opposite))
	return true
}

func (p *peeler) take(numbers []uint32) {
	for _, number := range numbers {
		p.taken[number] = true
		for _, literal := range p.Clauses[number] {
			p.left[literal]--
			p.enqueue(literal.Variable())
		}
		p.spend(len(p.Clauses[number]))
	}
}
