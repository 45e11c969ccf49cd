package definition

import (
	"math/bits"

	"github.com/racesat/racesat/internal/sat/dense"
)

// A definition is looked for among so many neighbours, and with so many case splits.
const mostNeighbours, mostSplits = 64, 300

// A remainder is a clause without the variable to define, as a bit for each neighbour.
type remainder struct{ positive, negative uint64 }

// A Definer tells whether clauses force a variable whatever values their others have. They
// do if their remainders cannot all hold.
type Definer struct {
	neighbours dense.Subset
	stack      []remainder
	splits     int
}

// NewDefiner is for clauses on so many variables.
func NewDefiner(variables int) Definer { return Definer{neighbours: dense.NewSubset(variables)} }

// Defines may miss a definition, but claims none that is not there.
func (d *Definer) Defines(clauses [][]dense.Literal, variable uint32, spend Spend) bool {
	d.neighbours.Clear()
	d.stack, d.splits = d.stack[:0], 0
	cover := 0.0
	for _, clause := range clauses {
		if len(clause) > mostNeighbours {
			continue
		}
		if rest, fits := d.remainderOf(clause, variable); fits {
			d.stack, cover = append(d.stack, rest), cover+1/float64(uint64(1)<<(len(clause)-1))
		}
	}
	defer func() { spend(4 + len(clauses)*(8+d.splits)/4) }()
	switch {
	case cover < 0.999:
		return false // they rule out too few assignments
	case len(d.neighbours.Variables) <= tableNeighbours:
		return d.refutesByTable()
	}
	return d.refutes(0)
}

// tableNeighbours is how many have a truth table that fits a word.
const tableNeighbours = 6

func (d *Definer) refutesByTable() bool {
	columns := [tableNeighbours]uint64{
		0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000,
	}
	models := ^uint64(0)
	for _, rest := range d.stack {
		var holds uint64
		for named := rest.positive | rest.negative; named != 0; named &= named - 1 {
			place := bits.TrailingZeros64(named)
			holds |= columns[place] ^ -(rest.negative >> place & 1)
		}
		models &= holds
	}
	return models == 0
}

func (d *Definer) remainderOf(clause []dense.Literal, variable uint32) (rest remainder, fits bool) {
	for _, literal := range clause {
		if literal.Variable() == variable {
			continue
		}
		d.neighbours.Admit(literal.Variable())
		number, _ := d.neighbours.Number(literal.Variable())
		if number >= mostNeighbours {
			return rest, false
		}
		rest.positive |= uint64(^literal&1) << number
		rest.negative |= uint64(literal&1) << number
	}
	return rest, true
}

// refutes splits on a variable of the shortest of the remainders from a place on.
func (d *Definer) refutes(start int) bool {
	end, shortest := len(d.stack), ^uint64(0)
	var positive, negative uint64
	for _, rest := range d.stack[start:] {
		positive, negative = positive|rest.positive, negative|rest.negative
	}
	// A remainder with a pure literal is no part of a refutation.
	pure, mixed := positive^negative, false
	for _, rest := range d.stack[start:] {
		if named := rest.positive | rest.negative; named&pure == 0 {
			mixed = true
			if bits.OnesCount64(named) < bits.OnesCount64(shortest) {
				shortest = named
			}
		}
	}
	d.splits++
	if shortest == 0 || !mixed || d.splits > mostSplits {
		return shortest == 0
	}
	split := shortest & -shortest
	for _, holding := range [...]remainder{{positive: split}, {negative: split}} {
		for _, rest := range d.stack[start:end] {
			if rest.positive&(holding.positive|pure)|rest.negative&(holding.negative|pure) == 0 {
				d.stack = append(d.stack, remainder{rest.positive &^ split, rest.negative &^ split})
			}
		}
		refuted := d.refutes(end)
		d.stack = d.stack[:end]
		if !refuted {
			return false
		}
	}
	return true
}
