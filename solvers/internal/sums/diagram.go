package sums

import (
	"math"
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/proof"
)

const (
	// A step is a node or a case split: a few lemmas, and so many ticks.
	ticksPerStep = 60
	// A longer proof would take gigabytes, and one sum with more steps as much memory.
	mostSteps, mostInSum = 10_000_000, 500_000
)

type prover struct {
	log          *proof.Log
	truth        dense.Literal
	spend        func(ticks int) bool
	steps, since int // in all, and when this sum began
	stopped      bool
}

// step reports whether to go on. Once it says no, nothing more is logged but deletions.
func (p *prover) step() bool {
	p.steps++
	p.stopped = p.stopped || p.steps > mostSteps || p.steps-p.since > mostInSum || !p.spend(ticksPerStep)
	return !p.stopped
}

// A place is a node: the terms from an index on, and what is left of the bound for them.
type place struct{ index, room int }

// A diagram makes its nodes as they are asked for.
type diagram struct {
	Constraint
	*prover
	least, most []int // by index: the range of the rest's sum
	nodes       map[place]dense.Literal
	scope       proof.Scope
}

func (p *prover) newDiagram(c Constraint) *diagram {
	d := &diagram{
		Constraint: c, prover: p, least: make([]int, len(c.terms)+1), most: make([]int, len(c.terms)+1),
		nodes: map[place]dense.Literal{}, scope: proof.Scope{Log: p.log},
	}
	for index, t := range slices.Backward(c.terms) {
		d.least[index], d.most[index] = d.least[index+1]+min(t.weight, 0), d.most[index+1]+max(t.weight, 0)
	}
	return d
}

func (d *diagram) top() place          { return place{0, d.reduce(d.bound)} }
func (d *diagram) root() dense.Literal { return d.node(d.top()) }

func (d *diagram) rankAt(at place) int {
	if at.index == len(d.terms) {
		return math.MaxInt
	}
	return d.terms[at.index].rank
}

// after is where a value of the variable of a rank leads.
func (d *diagram) after(at place, rank int, value bool) place {
	switch {
	case d.rankAt(at) != rank:
		return at
	case value:
		return place{at.index + 1, d.reduce(at.room - d.terms[at.index].weight)}
	}
	return place{at.index + 1, at.room}
}

func (d *diagram) node(at place) dense.Literal {
	switch {
	case d.modular && at.index == len(d.terms):
		return d.truth ^ dense.Literal(at.room)
	case !d.modular && at.room >= d.most[at.index]:
		return d.truth
	case !d.modular && at.room < d.least[at.index]:
		return d.truth.Not()
	}
	if node, known := d.nodes[at]; known || d.stopped {
		return node
	}
	t := d.terms[at.index]
	high, low := d.node(d.after(at, t.rank, true)), d.node(d.after(at, t.rank, false))
	if d.step() {
		d.nodes[at] = d.scope.Choice(dense.Positive(t.variable), high, low)
	}
	return d.nodes[at]
}

// assume derives the root of a constraint from the clauses.
func (p *prover) assume(c Constraint) *diagram {
	p.since = p.steps
	d, lemmas := p.newDiagram(c), proof.Scope{Log: p.log}
	defer lemmas.End()
	conclude := func(reasons []dense.Literal, node dense.Literal) {
		if p.step() {
			lemmas.Add(append(slices.Clip(reasons), node)...)
		}
	}
	// The node holds unless one of the reasons does. A value that uses up no room is no reason.
	var derive func(at place, reasons []dense.Literal)
	derive = func(at place, reasons []dense.Literal) {
		node := d.node(at)
		if node == p.truth || p.stopped {
			return
		}
		if node != p.truth.Not() {
			t := d.terms[at.index]
			costly := dense.WithValue(t.variable, dense.ValueOf(t.weight > 0))
			derive(d.after(at, t.rank, t.weight > 0), append(slices.Clip(reasons), costly.Not()))
			if d.modular {
				derive(d.after(at, t.rank, false), append(slices.Clip(reasons), costly))
				conclude(append(slices.Clip(reasons), costly), node)
			} else {
				derive(d.after(at, t.rank, t.weight < 0), reasons)
			}
		}
		conclude(reasons, node)
	}
	derive(d.top(), nil)
	return d
}

// add derives the root of the sum of two diagrams, and deletes them.
func (p *prover) add(first, second *diagram) *diagram {
	sum, lemmas := p.newDiagram(first.plus(second.Constraint)), proof.Scope{Log: p.log}
	defer second.scope.End()
	defer first.scope.End()
	defer lemmas.End()
	done := map[[2]place]bool{}
	var derive func(one, other, both place)
	derive = func(one, other, both place) {
		a, b, c := first.node(one), second.node(other), sum.node(both)
		if a == p.truth.Not() || b == p.truth.Not() || c == p.truth || done[[2]place{one, other}] || p.stopped {
			return
		}
		done[[2]place{one, other}] = true
		var t term
		if first.rankAt(one) < second.rankAt(other) {
			t = first.terms[one.index]
		} else {
			t = second.terms[other.index]
		}
		for _, value := range [...]bool{true, false} {
			derive(first.after(one, t.rank, value), second.after(other, t.rank, value), sum.after(both, t.rank, value))
		}
		if p.step() {
			lemmas.Add(a.Not(), b.Not(), c, dense.Positive(t.variable))
			lemmas.Add(a.Not(), b.Not(), c)
		}
	}
	derive(first.top(), second.top(), sum.top())
	if root := sum.root(); p.step() {
		p.log.Add(root)
	}
	return sum
}
