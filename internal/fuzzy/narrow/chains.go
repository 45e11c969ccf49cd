package narrow

import (
	"slices"

	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
)

// A link says that a variable, or its complement, is at least a line of another that rises.
// Both are sides: twice a variable, and one more for its complement.
type link struct {
	to, from      uint32
	slope, height rational.Number
	gone          bool
}

func (l link) at(value rational.Number) rational.Number { return l.slope.Mul(value).Add(l.height) }

// turned says the same of the complements.
func (l link) turned() link {
	slope := rational.One().Div(l.slope)
	return link{to: l.from ^ 1, from: l.to ^ 1, slope: slope, height: rational.One().Add(l.height.Sub(rational.One()).Mul(slope))}
}

// A shortener takes out the variables that only pass a degree on, by Fourier and Motzkin's
// elimination. A chain of rules then takes linear time, where each solver's would be quadratic.
type shortener struct {
	graph    *dag.Graph
	lows     []rational.Number // by side
	links    []link
	of       [][]int // by variable: its links, some of them gone
	counts   []int   // of those that are not
	kept     []bool  // by variable: something other than a link or its range names it
	removals []removal
}

// A removal gives a side the least degree that its range and its links allow.
type removal struct {
	side  uint32
	low   rational.Number
	below []link
}

// shortenChains returns a Piece without a Graph if there is too little to gain.
func shortenChains(graph *dag.Graph) (_ Piece, refuted bool) {
	const leastLinks = 8
	s := &shortener{graph: graph, of: make([][]int, len(graph.Names)), counts: make([]int, len(graph.Names)), kept: make([]bool, len(graph.Names))}
	rest := *graph
	rest.Bounds = slices.DeleteFunc(slices.Clone(graph.Bounds), s.takeLink)
	if len(s.links) < leastLinks {
		return Piece{}, false
	}
	for _, span := range graph.Ranges() {
		s.lows = append(s.lows, span.Low, span.High.Complement())
	}
	rest.Bounds = slices.DeleteFunc(rest.Bounds, func(bound dag.Bound) bool {
		return !bound.Strict && graph.Nodes[bound.Formula.Node()].Operator == dag.Variable
	})
	for index, used := range rest.Used() {
		if node := &graph.Nodes[index]; used && node.Operator == dag.Variable {
			s.kept[node.Index] = true
		}
	}
	if !s.eliminateAll() {
		return Piece{}, true
	} else if len(s.removals) == 0 {
		return Piece{}, false
	}
	return s.finish(&rest), false
}

func (s *shortener) takeLink(bound dag.Bound) (taken bool) {
	node := &s.graph.Nodes[bound.Formula.Node()]
	if bound.Strict || bound.Low.IsZero() || node.Operator != dag.Sum || len(node.Operands) != 2 {
		return false
	}
	sum := formOf(s.graph, bound.Formula)
	var sides []uint32
	for _, t := range sum.terms {
		if variable := &s.graph.Nodes[t.node]; variable.Operator == dag.Variable {
			sides = append(sides, uint32(2*variable.Index+(1-t.weight.Sign())/2))
			sum.offset = sum.offset.Add(t.weight.Min(rational.Number{}))
		}
	}
	if len(sides) != 2 {
		return false
	}
	first, second := sum.terms[0].weight.Abs(), sum.terms[1].weight.Abs()
	s.add(link{to: sides[0], from: sides[1] ^ 1, slope: second.Div(first), height: bound.Low.Sub(sum.offset).Sub(second).Div(first)})
	return true
}

func (s *shortener) add(l link) {
	for _, variable := range []uint32{l.to / 2, l.from / 2} {
		s.of[variable], s.counts[variable] = append(s.of[variable], len(s.links)), s.counts[variable]+1
	}
	s.links = append(s.links, l)
}

// eliminateAll reports whether the ranges that are left hold a degree each.
func (s *shortener) eliminateAll() bool {
	var pending []uint32
	for variable := range uint32(len(s.of)) {
		for pending = append(pending, variable); len(pending) > 0; {
			next := pending[len(pending)-1]
			pending = append(pending[:len(pending)-1], s.eliminate(next)...)
		}
	}
	for side := 0; side < len(s.lows); side += 2 {
		if s.lows[side+1].Complement().Less(s.lows[side]) {
			return false
		}
	}
	return true
}

// eliminate takes out a variable with one or two links, and returns its neighbours.
func (s *shortener) eliminate(variable uint32) (neighbours []uint32) {
	if s.kept[variable] || s.counts[variable] == 0 || s.counts[variable] > 2 {
		return nil
	}
	s.of[variable] = slices.DeleteFunc(s.of[variable], func(index int) bool { return s.links[index].gone })
	var into [2][]link // by side
	for _, index := range s.of[variable] {
		l := s.links[index]
		if l.to/2 != variable {
			l = l.turned()
		}
		if max(l.slope.Bits(), l.height.Bits(), s.lows[l.to^1].Bits()) > mostBits || slices.Contains(neighbours, l.from/2) {
			return nil
		}
		into[l.to&1], neighbours = append(into[l.to&1], l), append(neighbours, l.from/2)
	}
	for _, index := range s.of[variable] {
		l := &s.links[index]
		l.gone = true
		s.counts[l.to/2]--
		s.counts[l.from/2]--
	}
	for _, l := range slices.Concat(into[0], into[1]) {
		out := l.turned()
		s.lows[out.to] = s.lows[out.to].Max(out.at(s.lows[out.from]))
	}
	if len(into[0]) == 1 && len(into[1]) == 1 {
		in, out := into[0][0], into[1][0].turned()
		s.add(link{to: out.to, from: in.from, slope: out.slope.Mul(in.slope), height: out.at(in.height)})
	}
	s.removals = append(s.removals, removal{2 * variable, s.lows[2*variable], into[0]})
	return neighbours
}

func (s *shortener) finish(rest *dag.Graph) Piece {
	rest.Nodes = slices.Clone(rest.Nodes)
	put := func(node dag.Node) dag.Ref {
		rest.Nodes = append(rest.Nodes, node)
		return dag.RefTo(len(rest.Nodes) - 1)
	}
	sides, removed := make([]dag.Ref, len(s.lows)), make([]bool, len(s.of))
	for index := range rest.Nodes {
		if node := &rest.Nodes[index]; node.Operator == dag.Variable {
			sides[2*node.Index], sides[2*node.Index+1] = dag.RefTo(index), dag.RefTo(index).Not()
		}
	}
	for _, r := range s.removals {
		removed[r.side/2] = true
	}
	for side, low := range s.lows {
		if !removed[side/2] && low.Sign() > 0 {
			rest.Bounds = append(rest.Bounds, dag.Bound{Formula: sides[side], Low: low})
		}
	}
	for _, l := range s.links {
		if !l.gone {
			sum := put(dag.Node{
				Operator: dag.Sum, Operands: []dag.Ref{sides[l.to], sides[l.from].Not()},
				Weights: []rational.Number{rational.One(), l.slope}, Offset: l.slope.Add(l.height).Complement(),
			})
			rest.Bounds = append(rest.Bounds, dag.Bound{Formula: sum, Low: rational.One()})
		}
	}
	compact, variables := extract(rest)
	const removalBytes = 160
	removals, count := s.removals, len(s.of)
	return Piece{Graph: compact, liftBytes: removalBytes * int64(len(removals)), Lift: func(values []rational.Number) ([]rational.Number, error) {
		all := make([]rational.Number, count)
		for place, variable := range variables {
			all[variable] = values[place]
		}
		for _, r := range slices.Backward(removals) {
			for _, l := range r.below {
				from := all[l.from/2]
				if l.from%2 == 1 {
					from = from.Complement()
				}
				r.low = r.low.Max(l.at(from))
			}
			all[r.side/2] = r.low
		}
		return all, nil
	}}
}
