package simplify

import (
	"slices"
	"sort"

	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/dense"
)

// A stamp says when a depth-first search of the implications came to a literal, and left it,
// counted from one.
type stamp struct {
	entered, left uint32
	parent        dense.Literal
}

// reduceImplications searches the binary clauses once (Heule, Järvisalo and Biere's
// unhiding). A literal that leads to both values of a variable is false, so its
// negation is in the backbone. A clause that is a short cut for others goes.
func (s *Simplifier) reduceImplications() {
	if !s.Proceed() {
		return
	}
	stamps, failed, acyclic := s.implications().stamp()
	// Within a cycle, two short cuts could each rest on the other.
	below := func(from, to dense.Literal) bool {
		return acyclic && stamps[to].parent != from && stamps[from].entered < stamps[to].entered && stamps[to].left < stamps[from].left
	}
	for index := range failed {
		s.deriveCleaned(failed[index:][:1])
	}
	for clause := range s.live() {
		if literals := s.literals(clause); len(literals) == 2 && (below(literals[0].Not(), literals[1]) || below(literals[1].Not(), literals[0])) {
			s.remove(clause)
		}
		if !s.spend(1) {
			return
		}
	}
	s.propagate()
}

// stamp searches from the literals that nothing implies first, which makes the
// trees deep. It returns the negations of the literals that fail.
func (g *graph) stamp() (stamps []stamp, backbone []dense.Literal, acyclic bool) {
	type visit struct {
		literal dense.Literal
		edge    uint32
	}
	var path []visit
	stamps, acyclic = pages.Zeros[stamp](g.literals()), true
	time := uint32(0)
	enter := func(literal, parent dense.Literal) {
		time++
		stamps[literal] = stamp{entered: time, parent: parent}
		path = append(path, visit{literal, g.first(literal)})
	}
	for _, rootsOnly := range [...]bool{true, false} {
		for root := range dense.Literal(len(stamps)) {
			if stamps[root].entered == 0 && g.leads(root) && (!rootsOnly || !g.leads(root.Not())) {
				enter(root, dense.None)
			}
			for len(path) > 0 {
				if !g.spend(1) {
					return stamps, nil, false
				}
				top := &path[len(path)-1]
				if top.edge == g.end(top.literal) {
					time++
					stamps[top.literal].left, path = time, path[:len(path)-1]
					continue
				}
				next := g.Others[top.edge]
				top.edge++
				if opposite := stamps[next.Not()].entered; opposite >= stamps[root].entered {
					common := sort.Search(len(path), func(depth int) bool { return stamps[path[depth].literal].entered > opposite }) - 1
					backbone = append(backbone, path[common].literal.Not())
				}
				if stamps[next].entered == 0 {
					enter(next, top.literal)
				} else if stamps[next].left == 0 {
					acyclic = false
				}
			}
		}
	}
	return stamps, slices.Compact(backbone), acyclic
}
