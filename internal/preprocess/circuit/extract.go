package circuit

import (
	"iter"
	"slices"

	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/binaries"
	"github.com/racesat/racesat/internal/sat/dense"
)

const (
	// Wider gates are nearly all exactly-one constraints, which make one for each literal.
	widestAnd = 32
	// A binary clause is not looked for among more than so many.
	longestSearch = 1000
)

// Extract finds the gates in clauses that name no variable twice, of which pairs has the
// binary ones. It gives up when spend, which is told of ticks, returns false.
func Extract(variables int, clauses iter.Seq[[]dense.Literal], pairs *binaries.Table, spend func(ticks int64) bool) *Circuit {
	c := &Circuit{Variables: variables}
	shorts := 0
	for clause := range clauses {
		shorts += int(dense.Bit(isShort(clause)))
	}
	short := pages.Make[shortClause](0, shorts)
	for clause := range clauses {
		ticks := len(clause)
		c.Unexplained += int(dense.Bit(len(clause) > 2))
		if isShort(clause) {
			short = append(short, shorten(clause))
		}
		if len(clause) > 2 && len(clause) <= widestAnd && pairs.Len() > 0 {
			ticks += c.findAnds(clause, pairs)
		}
		if !spend(int64(ticks)) {
			return c
		}
	}
	c.findSmallGates(short, spend)
	for _, gate := range c.Gates {
		// An Xor is listed once for each of its variables, and counted so.
		c.Unexplained -= [...]int{And: 1, Xor: int(gate.count) - 1, IfThenElse: 4, Majority: 6}[gate.Kind]
	}
	return c
}

// findAnds tries each literal of a clause as the output of a conjunction.
func (c *Circuit) findAnds(clause []dense.Literal, pairs *binaries.Table) (ticks int) {
	var buffer [widestAnd]dense.Literal
	for _, output := range clause {
		implied := pairs.Of(output.Not())
		if len(implied) < len(clause)-1 {
			continue
		}
		inputs := buffer[:0]
		for _, other := range clause {
			if other == output {
				continue
			}
			list, wanted := implied, other.Not()
			if len(list) > widestAnd && len(pairs.Of(wanted)) < len(list) {
				list, wanted = pairs.Of(wanted), output.Not()
			}
			list = list[:min(len(list), longestSearch)]
			ticks += len(list) / 32
			if !slices.Contains(list, wanted) {
				break
			}
			inputs = append(inputs, other.Not())
		}
		if len(inputs) == len(clause)-1 {
			c.Add(And, output, inputs...)
		}
	}
	return ticks
}
