package circuit

import (
	"slices"

	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/sat/dense"
)

// Trying all pairs among more halves than this costs more than it finds.
const mostHalves = 32

// A half is two ternary clauses on the same variables, which may be part of a gate.
// In an IfThenElse, first makes the output equal to second. In a Majority, first and
// second decide the output when they agree.
type half struct{ output, first, second dense.Literal }

// findSmallGates brings together the clauses that have the same variables.
func (c *Circuit) findSmallGates(short []shortClause, spend func(ticks int64) bool) {
	var conditionals, majorities []half
	hash := func(s shortClause) uint64 {
		return random.Mix(uint64(s[0])<<32|uint64(s[1])) + uint64(s[2])<<32 + uint64(s[3])
	}
	for group := range groups(short, shortClause.variables, hash) {
		var present uint16 // a bit for each pattern of signs
		for _, clause := range group {
			present |= 1 << clause.signs()
		}
		variables := group[0].variables()
		isXor := c.findXors(variables, present)
		if !isXor && variables.size() == 3 {
			conditionals, majorities = appendHalves(conditionals, majorities, variables, present)
		}
		if !spend(4 * int64(len(group))) {
			return
		}
	}
	if spend(3 * int64(len(short)+len(conditionals))) {
		c.findIfThenElses(conditionals)
	}
	if spend(3 * int64(len(majorities))) {
		c.findMajorities(majorities)
	}
}

// findXors makes each variable the output, if all patterns of one parity are there.
func (c *Circuit) findXors(variables shortClause, present uint16) bool {
	const oddPatterns = 0x6996 // a bit for each number below 16 that has an odd count of ones
	size := variables.size()
	all := uint16(1<<(1<<size) - 1)
	for negated, patterns := range [2]uint16{all & oddPatterns, all &^ oddPatterns} {
		if present&patterns != patterns {
			continue
		}
		for index, output := range variables[:size] {
			others := variables
			others[index] = others[size-1]
			c.Add(Xor, output^dense.Literal(negated), others[:size-1]...)
		}
		return true
	}
	return false
}

func appendHalves(conditionals, majorities []half, variables shortClause, present uint16) (_, _ []half) {
	for signs := range uint(8) {
		if present>>signs&1 == 0 {
			continue
		}
		literal := func(index int) dense.Literal { return variables[index%3] | dense.Literal(signs>>(index%3)&1) }
		for index := range 3 {
			own, next, last := literal(index), literal(index+1), literal(index+2)
			if twin := signs ^ 7 ^ 1<<index; twin > signs && present>>twin&1 == 1 {
				conditionals = pages.Append(conditionals, half{next &^ 1, own.Not(), last.Not() ^ next&1}, half{last &^ 1, own.Not(), next.Not() ^ last&1})
			}
			if present>>(signs^7)&1 == 1 && own.Sign() == dense.True {
				majorities = pages.Append(majorities, half{own, next.Not(), last.Not()})
			}
		}
	}
	return conditionals, majorities
}

func (c *Circuit) findIfThenElses(halves []half) {
	key := func(h half) uint64 { return uint64(h.output)<<32 | uint64(h.first.Variable()) }
	for group := range groups(halves, key, random.Mix) {
		// Further halves only say that their inputs are equal under the condition.
		whenTrue := slices.IndexFunc(group, func(h half) bool { return h.first.Sign() == dense.True })
		whenFalse := slices.IndexFunc(group, func(h half) bool { return h.first.Sign() == dense.False })
		if whenTrue >= 0 && whenFalse >= 0 && group[whenTrue].second.Variable() != group[whenFalse].second.Variable() {
			c.Add(IfThenElse, group[0].output, group[whenTrue].first, group[whenTrue].second, group[whenFalse].second)
		}
	}
}

// findMajorities looks for three halves that pair three literals in every way.
func (c *Circuit) findMajorities(halves []half) {
	for index, h := range halves {
		halves[index].first, halves[index].second = min(h.first, h.second), max(h.first, h.second)
	}
	for group := range groups(halves, func(h half) uint64 { return uint64(h.output) }, random.Mix) {
		if len(group) > mostHalves {
			continue
		}
		for _, low := range group {
			for _, high := range group {
				if low.second == high.first && slices.Contains(group, half{low.output, low.first, high.second}) {
					c.Add(Majority, low.output, low.first, low.second, high.second)
				}
			}
		}
	}
}
