package cardinality

import (
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
)

// graph joins literals that cannot both be true.
type graph struct {
	neighbours [][]dense.Literal // ascending; symmetric, and no literal is its own
	covered    [][]bool          // whether each edge lies in a clique that was taken
	marks      []int32           // by literal; zero between uses
	degrees    []int32
	candidates []dense.Literal
}

func newGraph(neighbours [][]dense.Literal) *graph {
	g := &graph{neighbours: neighbours, covered: make([][]bool, len(neighbours))}
	g.marks, g.degrees = make([]int32, len(neighbours)), make([]int32, len(neighbours))
	for literal, list := range neighbours {
		g.covered[literal] = make([]bool, len(list))
	}
	return g
}

func (g *graph) joins(a, b dense.Literal) bool {
	_, found := slices.BinarySearch(g.neighbours[a], b)
	return found
}

func (g *graph) isCovered(a, b dense.Literal) bool {
	index, found := slices.BinarySearch(g.neighbours[a], b)
	return found && g.covered[a][index]
}

func (g *graph) mark(literals []dense.Literal, value int32) {
	for _, literal := range literals {
		g.marks[literal] = value
	}
}

// findCliques takes the clauses whose literals exclude each other, which make an exact
// count, and then covers the graph's edges with large cliques.
func (d *detector) findCliques(g *graph, spend Spend) {
	for number := range d.absorbed {
		clause := d.clause(int32(number))
		if !spend(3) {
			return
		}
		if len(clause) >= 2 && g.joins(clause[0].Not(), clause[1].Not()) {
			if literals := dense.Negated(clause); g.isClique(literals, spend) {
				d.takeClique(g, literals, spend)
			}
		}
	}
	for from, list := range g.neighbours {
		for index, to := range list {
			if !spend(1) {
				return
			}
			if dense.Literal(from) < to && !g.covered[from][index] {
				if clique := g.grow(dense.Literal(from), to, spend); len(clique) > 2 {
					d.takeClique(g, clique, spend)
				}
			}
		}
	}
}

func (g *graph) isClique(literals []dense.Literal, spend Spend) bool {
	for index, a := range literals {
		if !spend(2*index) || slices.ContainsFunc(literals[:index], func(b dense.Literal) bool { return !g.joins(a, b) }) {
			return false
		}
	}
	return true
}

func (d *detector) takeClique(g *graph, clique []dense.Literal, spend Spend) {
	d.add(clique, 1)
	if len(clique) == 2 {
		return
	}
	g.mark(clique, 1)
	for _, member := range clique {
		for index, neighbour := range g.neighbours[member] {
			g.covered[member][index] = g.covered[member][index] || g.marks[neighbour] != 0
		}
		spend(len(g.neighbours[member]) / 4)
	}
	g.mark(clique, 0)
}

// grow extends an edge to a clique, trying first the common neighbours that have the
// most neighbours among the others. The result is nil if it is stopped.
func (g *graph) grow(a, b dense.Literal, spend Spend) []dense.Literal {
	candidates := g.candidates[:0]
	if len(g.neighbours[a]) > len(g.neighbours[b]) {
		a, b = b, a
	}
	for _, neighbour := range g.neighbours[a] {
		if g.joins(b, neighbour) {
			candidates = append(candidates, neighbour)
		}
	}
	g.candidates = candidates
	if !spend(2*len(g.neighbours[a])) || len(candidates) == 0 {
		return nil
	}
	g.mark(candidates, 1)
	defer g.mark(candidates, 0)
	for _, candidate := range candidates {
		g.degrees[candidate] = 0
		for _, neighbour := range g.neighbours[candidate] {
			g.degrees[candidate] += g.marks[neighbour]
		}
		if !spend(4 + len(g.neighbours[candidate])/6) {
			return nil
		}
	}
	slices.SortStableFunc(candidates, func(x, y dense.Literal) int { return int(g.degrees[y] - g.degrees[x]) })
	// A candidate's mark is one more than the number of added members that it is joined to.
	clique := []dense.Literal{a, b}
	for _, candidate := range candidates {
		if int(g.marks[candidate]) != len(clique)-1 {
			continue
		}
		clique = append(clique, candidate)
		for _, neighbour := range g.neighbours[candidate] {
			g.marks[neighbour] += min(g.marks[neighbour], 1)
		}
		spend(len(g.neighbours[candidate]) / 6)
	}
	return clique
}
