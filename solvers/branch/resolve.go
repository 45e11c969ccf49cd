package branch

import (
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
)

// resolve replaces so much weight of a core of units and binary clauses by a cost, and by clauses that
// make up the difference for every assignment. It reports whether the core had such a shape.
//
// Followed back, the conflict's literals lead to two units, and the core is a chain from one to the
// other. Or their paths meet, and it is a chain from a unit into a cycle.
func (t *tree) resolve(weight int64) bool {
	if slices.Max(t.core) >= t.firstLong {
		return false
	}
	left, right := t.pathTo(t.left[:0], t.against[0]), t.path[:0]
	if len(t.against) == 2 {
		right = t.pathTo(right, t.against[1])
	}
	shared := 0
	for shared < min(len(left), len(right)) && left[shared] == right[shared] {
		shared++
	}
	for _, literal := range slices.Backward(right[shared:]) {
		left = append(left, literal.Not())
	}
	t.left, t.path = left, right
	chain, cycle := left, left[:0]
	if shared > 0 {
		chain, cycle = left[:shared], left[shared:]
	}
	if len(chain)-1 > t.chain || shared > 0 && (len(cycle) < 2 || len(cycle)+1 > t.cycle) {
		return false
	}
	for _, clause := range t.core {
		t.change(clause, -weight)
	}
	t.cost += weight
	for index, literal := range chain[1:] {
		t.addBinary(chain[index], literal.Not(), weight)
	}
	for index, joint := 1, chain[len(chain)-1]; index < len(cycle); index++ {
		t.addTernary(joint.Not(), cycle[index-1], cycle[index].Not(), weight)
		t.addTernary(joint, cycle[index-1].Not(), cycle[index], weight)
	}
	return true
}

// pathTo lists the literals from a unit to one that it implies.
func (t *tree) pathTo(path []dense.Literal, literal dense.Literal) []dense.Literal {
	for ; literal != dense.None; literal = t.causes[literal].parent {
		path = append(path, literal)
	}
	slices.Reverse(path)
	return path
}
