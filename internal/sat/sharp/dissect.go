package sharp

import (
	"slices"

	"github.com/racesat/racesat/internal/base/ranking"
	"github.com/racesat/racesat/internal/sat/dense"
)

const (
	// No cache holds the assignments of a wider bag.
	widestBag = 64
	// Elimination stops after so many steps for each literal, beside a fixed allowance.
	stepsPerLiteral, leastSteps = 100, 50_000_000
)

// A decomposition is a forest with a node for each variable that was eliminated. Its bag, the variable
// and its neighbours at that time, parts the formula as the node parts the forest.
type decomposition struct {
	bags   [][]uint32 // without the variable itself
	places []int32    // in the order of elimination, from one
	edges  [][]uint32
	depths []int32
	sizes  []int32
	cut    []bool
}

// dissect gives each variable the depth at which branching on it helps to halve the formula: that of the
// first centroid of a tree decomposition to have it in its bag (Korhonen and Järvisalo). The dense core,
// which elimination by least degree does not reach, is at depth zero.
func dissect(variables int, clauses [][]dense.Literal, proceed func() bool) []int32 {
	d := &decomposition{
		bags: make([][]uint32, variables), places: make([]int32, variables), edges: make([][]uint32, variables),
		depths: make([]int32, variables), sizes: make([]int32, variables), cut: make([]bool, variables),
	}
	d.eliminate(clauses, proceed)
	for variable, bag := range d.bags {
		parent := none
		for _, other := range bag {
			if d.places[variable] > 0 && d.places[other] > 0 && (parent == none || d.places[other] < d.places[parent]) {
				parent = other
			}
		}
		if parent != none {
			d.edges[variable], d.edges[parent] = append(d.edges[variable], parent), append(d.edges[parent], uint32(variable))
		}
	}
	for variable, place := range d.places {
		if place > 0 && !d.cut[variable] {
			d.halve(uint32(variable), 1)
		}
	}
	return d.depths
}

func (d *decomposition) eliminate(clauses [][]dense.Literal, proceed func() bool) {
	widest, steps, core := min(widestBag, len(d.bags)/4), leastSteps, make([]bool, len(d.bags))
	for _, clause := range clauses {
		steps += stepsPerLiteral * len(clause)
		for _, literal := range clause {
			own := literal.Variable()
			core[own] = core[own] || len(clause) > widest || len(d.bags[own]) > widestBag*widestBag
			for index := 0; index < len(clause) && !core[own]; index++ {
				d.bags[own] = append(d.bags[own], clause[index].Variable())
			}
		}
	}
	var fewest ranking.Heap
	fewest.Extend(len(d.bags))
	tidy := func(variable, gone uint32) {
		slices.Sort(d.bags[variable])
		d.bags[variable] = slices.DeleteFunc(slices.Compact(d.bags[variable]), func(other uint32) bool { return other == variable || other == gone })
		fewest.Set(variable, -float64(len(d.bags[variable])))
	}
	left := 0
	for variable := range uint32(len(d.bags)) {
		if !core[variable] {
			tidy(variable, none)
			fewest.Push(variable)
			left++
		}
	}
	for place := int32(1); left > 0 && steps > 0 && len(d.bags[fewest.Top()]) <= widest && proceed(); place++ {
		variable := fewest.Top()
		fewest.Pop()
		d.places[variable], left = place, left-1
		for _, other := range d.bags[variable] {
			if !core[other] {
				d.bags[other] = append(d.bags[other], d.bags[variable]...)
				steps -= len(d.bags[other])
				tidy(other, variable)
			}
		}
	}
}

// halve cuts a node's tree at its centroid, and then each of the parts.
func (d *decomposition) halve(node uint32, depth int32) {
	total, from := d.measure(node), none
	for heavy := 0; heavy >= 0; {
		heavy = slices.IndexFunc(d.edges[node], func(next uint32) bool { return next != from && !d.cut[next] && 2*d.sizes[next] > total })
		if heavy >= 0 {
			from, node = node, d.edges[node][heavy]
		}
	}
	d.cut[node] = true
	for _, variable := range append(d.bags[node], node) {
		if d.places[variable] > 0 && (d.depths[variable] == 0 || depth < d.depths[variable]) {
			d.depths[variable] = depth
		}
	}
	for _, next := range d.edges[node] {
		if !d.cut[next] {
			d.halve(next, depth+1)
		}
	}
}

// measure sizes the subtrees below a node. It keeps its own stack, as a tree may be a path of millions.
func (d *decomposition) measure(root uint32) int32 {
	type visit struct{ node, from uint32 }
	visits := []visit{{root, none}}
	for index := 0; index < len(visits); index++ {
		at := visits[index]
		d.sizes[at.node] = 1
		for _, next := range d.edges[at.node] {
			if next != at.from && !d.cut[next] {
				visits = append(visits, visit{next, at.node})
			}
		}
	}
	for _, at := range slices.Backward(visits[1:]) {
		d.sizes[at.from] += d.sizes[at.node]
	}
	return d.sizes[root]
}
