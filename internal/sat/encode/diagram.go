package encode

import (
	"cmp"
	"math"
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/knapsack"
)

// A node of a decision diagram says that the terms from its layer on stay within any limit of an
// interval, all of which have the same models (Abío, Nieuwenhuis, Oliveras, Rodríguez-Carbonell
// and Mayer-Eichberger).
type node struct {
	low, high uint64
	number    int32
}

// The numbers of the two leaves.
const always, never = -1, -2

type branch struct {
	literal       dense.Literal
	with, without int32
}

type diagrammer struct {
	terms    []knapsack.Term
	rests    []uint64 // the weight from each layer on
	layers   [][]node // by rising limits
	branches []branch
	most     int
}

func diagram(sink Sink, constraint knapsack.Constraint, mostClauses int) bool {
	terms := constraint.Terms
	d := diagrammer{terms: terms, rests: make([]uint64, len(terms)+1), layers: make([][]node, len(terms)), most: mostClauses / 2}
	for layer, term := range slices.Backward(terms) {
		d.rests[layer] = d.rests[layer+1] + term.Weight
	}
	if len(terms) > d.most {
		return false
	}
	root := d.build(0, constraint.Limit)
	if len(d.branches) > d.most {
		return false
	}
	holds := make([]dense.Literal, len(d.branches))
	for number, branch := range d.branches {
		holds[number] = sink.Fresh()
		if branch.without != always {
			sink.Add(holds[number].Not(), holds[branch.without])
		}
		if branch.with == never {
			sink.Add(holds[number].Not(), branch.literal.Not())
		} else {
			sink.Add(holds[number].Not(), branch.literal.Not(), holds[branch.with])
		}
	}
	sink.Add(holds[root.number])
	return true
}

func (d *diagrammer) build(layer int, limit uint64) node {
	if limit >= d.rests[layer] || len(d.branches) > d.most {
		return node{d.rests[layer], math.MaxUint64, always}
	}
	place, _ := slices.BinarySearchFunc(d.layers[layer], limit, func(n node, limit uint64) int { return cmp.Compare(n.high, limit) })
	if place < len(d.layers[layer]) && d.layers[layer][place].low <= limit {
		return d.layers[layer][place]
	}
	term, without := d.terms[layer], d.build(layer+1, limit)
	with := node{0, term.Weight - 1, never}
	if term.Weight <= limit {
		with = d.build(layer+1, limit-term.Weight)
		with.low, with.high = with.low+term.Weight, min(with.high, math.MaxUint64-term.Weight)+term.Weight
	}
	made := node{max(with.low, without.low), min(with.high, without.high), with.number}
	if with.number != without.number {
		made.number = int32(len(d.branches))
		d.branches = append(d.branches, branch{term.Literal, with.number, without.number})
	}
	d.layers[layer] = slices.Insert(d.layers[layer], place, made)
	return made
}
