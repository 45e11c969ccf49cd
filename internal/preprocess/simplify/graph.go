package simplify

import (
	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/binaries"
	"github.com/racesat/racesat/internal/sat/dense"
)

// graph is the implications of the binary clauses. A literal's edges are places in Others.
type graph struct {
	binaries.Table
	spend   func(ticks int64) bool // when it says to stop, so does a search
	acyclic bool                   // a search has found it so
}

// implications makes the graph, unless no binary clause has changed since the last. If the
// passes are stopped meanwhile, it is fit only for a search, which then takes no step.
func (s *Simplifier) implications() *graph {
	if s.graph == nil {
		s.graph = &graph{spend: s.spend, Table: binaries.New(len(s.images), func(yield func(dense.Literal, dense.Literal) bool) {
			for clause := range s.live() {
				if literals := s.literals(clause); !s.spend(1) || len(literals) == 2 && !yield(literals[0], literals[1]) {
					return
				}
			}
		})}
	}
	return s.graph
}

func (g *graph) literals() int                      { return len(g.Starts) - 1 }
func (g *graph) first(literal dense.Literal) uint32 { return g.Starts[literal.Not()] }
func (g *graph) end(literal dense.Literal) uint32   { return g.Starts[literal.Not()+1] }
func (g *graph) leads(literal dense.Literal) bool   { return g.first(literal) < g.end(literal) }

// components reports each strongly connected component of more than one literal.
// It is Tarjan's algorithm on a stack of its own, as implication chains run to
// millions of literals.
func (g *graph) components(found func(component []dense.Literal)) {
	if g.acyclic {
		return
	}
	g.acyclic = true
	const unseen, finished = 0, ^uint32(0)
	type visit struct {
		literal      dense.Literal
		edge, number uint32
	}
	var (
		lowest = pages.Zeros[uint32](g.literals())
		path   []visit
		open   []dense.Literal
	)
	enter := func(literal dense.Literal) {
		open = append(open, literal)
		lowest[literal] = uint32(len(open))
		path = append(path, visit{literal, g.first(literal), uint32(len(open))})
	}
	for root := range dense.Literal(len(lowest)) {
		if lowest[root] == unseen && g.leads(root) {
			enter(root)
		}
		for len(path) > 0 {
			if !g.spend(1) {
				return
			}
			top := &path[len(path)-1]
			if top.edge < g.end(top.literal) {
				if next := g.Others[top.edge]; lowest[next] == unseen {
					enter(next)
				} else {
					lowest[top.literal] = min(lowest[top.literal], lowest[next])
					top.edge++
				}
				continue
			}
			if lowest[top.literal] == top.number {
				component := open[top.number-1:]
				for _, literal := range component {
					lowest[literal] = finished
				}
				if len(component) > 1 {
					g.acyclic = false
					found(component)
				}
				open = open[:top.number-1]
			}
			path = path[:len(path)-1]
		}
	}
}
