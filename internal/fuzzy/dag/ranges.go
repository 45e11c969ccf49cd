package dag

import (
	"slices"

	"github.com/racesat/racesat/internal/base/rational"
)

// Range is a closed interval.
type Range struct{ Low, High rational.Number }

// Not is the range of 1 less the value.
func (r Range) Not() Range { return Range{r.High.Complement(), r.Low.Complement()} }

// Plus is the range of a sum.
func (r Range) Plus(other Range) Range { return Range{r.Low.Add(other.Low), r.High.Add(other.High)} }

// Within is the part that another range has too.
func (r Range) Within(other Range) Range { return Range{r.Low.Max(other.Low), r.High.Min(other.High)} }

// Watched passes both ends through a Watch.
func (r Range) Watched(watch rational.Watch) Range {
	return Range{watch.Look(r.Low), watch.Look(r.High)}
}

// Times is the range of a multiple.
func (r Range) Times(factor rational.Number) Range {
	if factor.Sign() < 0 {
		r.Low, r.High = r.High, r.Low
	}
	return Range{r.Low.Mul(factor), r.High.Mul(factor)}
}

// Ranges is, by variable, what the bounds directly on it allow, taking strict ones
// as closed. Low is above High if they contradict each other.
func (g *Graph) Ranges() []Range {
	ranges := slices.Repeat([]Range{{High: rational.One()}}, len(g.Names))
	for _, bound := range g.Bounds {
		node := &g.Nodes[bound.Formula.Node()]
		if node.Operator != Variable {
			continue
		}
		if r := &ranges[node.Index]; bound.Formula.Negated() {
			r.High = r.High.Min(bound.Low.Complement())
		} else {
			r.Low = r.Low.Max(bound.Low)
		}
	}
	return ranges
}

// Rising is the node's operand, negated if the node falls as it rises.
func (n *Node) Rising(place int) Ref {
	if place == 0 && (n.Operator == Goedel || n.Operator == Goguen) {
		return n.Operands[0].Not()
	}
	return n.Operands[place]
}
