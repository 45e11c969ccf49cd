package dag

import (
	"sort"
	"strings"
)

// Box is the representation of the public fuzzy.Problem, which hides the Graph
// from other modules. Beside the Graph it keeps what only building and messages
// need, and it works without that if the Graph was filled in directly.
type Box struct {
	graph   Graph
	indexes map[string]int // of the first indexed names
	indexed int
	origins []Origin // by bound; may be shorter, or hold zero ones
	labels  []label  // by rising statement. Like origins it only grows, so copies share it
	stated  int      // how many times State was called
	query   Query    // but for what the Graph has of it
	shelved []Query
	keeps   bool // the Graph's query, when the next comes
}

type label struct {
	statement int
	text      string
}

// Origin is how a Bound was stated.
type Origin struct {
	Number int  // of the statement, from 1
	Line   int  // in the file, or zero
	Upper  bool // as an upper bound on the negation of its Formula
	Label  string
}

// Graph is the Box's content.
func (b *Box) Graph() *Graph { return &b.graph }

// Lookup finds a variable's index.
func (b *Box) Lookup(name string) (index int, found bool) {
	names := b.graph.Names
	if b.indexes == nil || b.indexed > len(names) {
		b.indexes, b.indexed = make(map[string]int, len(names)), 0
	}
	for ; b.indexed < len(names); b.indexed++ {
		b.indexes[names[b.indexed]] = b.indexed
	}
	index, found = b.indexes[name]
	return index, found
}

// Variable returns the variable of a name, adding it unless it is there.
func (b *Box) Variable(name string) Ref {
	index, found := b.Lookup(name)
	if !found {
		// The copy lets go of the text that the name was cut from.
		index, b.graph.Names = len(b.graph.Names), append(b.graph.Names, strings.Clone(name))
	}
	return b.graph.AddVariable(index)
}

// State keeps a formula within a range, by a Bound for each end that excludes anything.
func (b *Box) State(formula Ref, within Range, line int) {
	b.stated++
	for side, bound := range [2]Bound{
		{Formula: formula, Low: within.Low},
		{Formula: formula.Not(), Low: within.High.Complement()},
	} {
		if bound.Low.IsZero() {
			continue
		}
		for len(b.origins) < len(b.graph.Bounds) {
			b.origins = append(b.origins, Origin{})
		}
		b.origins = append(b.origins[:len(b.graph.Bounds)], Origin{Number: b.stated, Line: line, Upper: side == 1})
		b.graph.Bounds = append(b.graph.Bounds, bound)
	}
}

// Stated counts the calls of State.
func (b *Box) Stated() int { return b.stated }

// Label names the latest statement.
func (b *Box) Label(text string) { b.labels = append(b.labels, label{b.stated, strings.Clone(text)}) }

// Origin tells of the Bound at an index. One that State did not add is numbered by its place.
func (b *Box) Origin(bound int) Origin {
	if bound >= len(b.origins) || b.origins[bound].Number == 0 {
		return Origin{Number: bound + 1}
	}
	origin := b.origins[bound]
	later := sort.Search(len(b.labels), func(index int) bool { return b.labels[index].statement > origin.Number })
	if later > 0 && b.labels[later-1].statement == origin.Number {
		origin.Label = b.labels[later-1].text
	}
	return origin
}
