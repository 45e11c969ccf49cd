package dag

import (
	"slices"

	"github.com/racesat/racesat/internal/base/rational"
)

// Scale turns the degree of a goal's formula into the value of the linear sum that it stands for. The zero Scale changes nothing.
type Scale struct{ Factor, Offset rational.Number }

// Of is the value at a degree.
func (s Scale) Of(degree rational.Number) rational.Number {
	if s.Factor.IsZero() {
		return degree
	}
	return degree.Mul(s.Factor).Add(s.Offset)
}

// Inverse is the degree at a value.
func (s Scale) Inverse(value rational.Number) rational.Number {
	if s.Factor.IsZero() {
		return value
	}
	return value.Sub(s.Offset).Div(s.Factor)
}

// Query is a goal as it was stated.
type Query struct {
	Goal   Goal
	Target Bound
	Scale  Scale
	// IsRange asks for the minimum too, beside a Goal of Maximize.
	IsRange bool
	Line    int
	Label   string
}

// Query is the one that the Graph has.
func (b *Box) Query() Query {
	query := b.query
	query.Goal, query.Target, query.Scale = b.graph.Goal, b.graph.Target, b.graph.Scale
	return query
}

// Ask replaces the Graph's, which is shelved if Keep has come since it was asked.
func (b *Box) Ask(query Query) {
	if b.keeps {
		b.shelved, b.keeps = append(b.shelved, b.Query()), false
	}
	b.query, b.graph.Goal, b.graph.Target, b.graph.Scale = query, query.Goal, query.Target, query.Scale
}

// Keep makes the next query a further one. Until then, the Graph still has its own.
func (b *Box) Keep() { b.keeps = b.graph.Goal != Satisfy }

// Queries lists the shelved ones and then the Graph's.
func (b *Box) Queries() []Query {
	if b.graph.Goal == Satisfy {
		return b.shelved
	}
	return append(slices.Clip(b.shelved), b.Query())
}

// Asking is a copy with one query, to which adding does no harm.
func (b *Box) Asking(query Query) *Box {
	own := &Box{graph: b.graph, origins: slices.Clip(b.origins), labels: slices.Clip(b.labels), stated: b.stated}
	own.graph.Nodes, own.graph.Names, own.graph.Bounds = slices.Clip(b.graph.Nodes), slices.Clip(b.graph.Names), slices.Clip(b.graph.Bounds)
	own.graph.interned = nil
	own.Ask(query)
	return own
}
