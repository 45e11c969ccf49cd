package descent

import (
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/internal/sat/knapsack"
)

// A neighbourhood is the variables that are reached through the constraints from some costs that
// the best model pays. The others are assumed to stay as they are (Shaw's large neighbourhood
// search). Its size grows when the engine finishes one, and shrinks when it does not.
type neighbourhoods struct {
	*search
	constraints [][]dense.Literal
	occurrences [][]int32 // by variable

	// One kind holds all variables outside. The other holds only the costs that are not paid,
	// for an encoding whose auxiliary variables would tie everything to them.
	sizes     [2]float64
	conflicts int64
	searched  int64

	inside      []bool
	reached     []uint32
	paid        []uint32
	paidAt      uint64
	assumptions []dense.Literal
}

const (
	firstSize, growth = 30, 1.05
	// A long constraint leads to only so many of its variables at a time.
	mostNeighbours = 32
	// The conflicts double over so many neighbourhoods, as the easy gains run out.
	doublingSearches = 2000
)

func newNeighbourhoods(s *search, conflicts int64) *neighbourhoods {
	variables := s.Task.Variables()
	n := &neighbourhoods{
		search: s, occurrences: make([][]int32, variables), inside: make([]bool, variables),
		sizes: [2]float64{firstSize, firstSize}, conflicts: conflicts,
	}
	add := func(literals []dense.Literal) {
		for _, literal := range literals {
			n.occurrences[literal.Variable()] = append(n.occurrences[literal.Variable()], int32(len(n.constraints)))
		}
		n.constraints = append(n.constraints, literals)
		n.Work.Charge(2 * len(literals))
	}
	for clause := range s.Task.Hard.Clauses() {
		add(clause)
	}
	for term, clause := range s.Task.SoftClauses() {
		add(append(clause, term.Literal))
	}
	for _, constraint := range s.Task.Knapsacks {
		add(knapsack.Literals(constraint.Terms))
	}
	return n
}

func (n *neighbourhoods) searchOne() {
	n.searched++
	n.race.Count("neighbourhoods", n.searched)
	costsOnly := n.searched%2 == 1
	size := &n.sizes[n.searched%2]
	n.reach(int(*size))
	n.assumptions = n.assumptions[:0]
	if costsOnly {
		for _, term := range n.Task.Objective {
			if variable := term.Literal.Variable(); !n.inside[variable] && n.best[variable] != term.Literal.Sign() {
				n.assumptions = append(n.assumptions, term.Literal.Not())
			}
		}
	} else {
		for variable, value := range n.best[:n.Task.Hard.Variables()] {
			if !n.inside[variable] {
				n.assumptions = append(n.assumptions, dense.WithValue(uint32(variable), value))
			}
		}
	}
	for _, variable := range n.reached {
		n.inside[variable] = false
	}
	n.Work.Count(int64(len(n.best) / 2))
	// What the engine knows to be otherwise in every better model is left to it.
	open := n.assumptions[:0]
	for _, assumption := range n.assumptions {
		if n.Fixed(assumption) == dense.Unknown {
			open = append(open, assumption)
		}
	}
	open, _ = n.Widen(open)
	switch n.Try(open, n.conflicts+n.conflicts*n.searched/doublingSearches) {
	case engine.Unsatisfiable:
		*size = min(*size*growth, float64(len(n.best)))
	case engine.Interrupted:
		*size = max(*size/growth, 1)
	case engine.Satisfiable, engine.OutOfMemory:
	}
}

// reach takes a random walk that branches, from a cost that is paid, and from another whenever it is stuck.
func (n *neighbourhoods) reach(size int) {
	n.listPaid()
	n.reached = n.reached[:0]
	take := func(variable uint32) {
		if !n.inside[variable] {
			n.inside[variable], n.reached = true, append(n.reached, variable)
		}
	}
	steps := 0
	for stuck := 0; len(n.reached) < size && steps < 20*size; steps++ {
		before := len(n.reached)
		if before == 0 || stuck > before {
			take(n.paid[n.random.Below(uint32(len(n.paid)))])
			stuck = 0
			continue
		}
		if list := n.occurrences[n.reached[n.random.Below(uint32(before))]]; len(list) > 0 {
			literals := n.constraints[list[n.random.Below(uint32(len(list)))]]
			for index, start := 0, int(n.random.Below(uint32(len(literals)))); index < min(len(literals), mostNeighbours); index++ {
				take(literals[(start+index)%len(literals)].Variable())
			}
		}
		stuck = (stuck + 1) * int(dense.Bit(len(n.reached) == before))
	}
	n.Work.Count(3 * int64(steps))
}

// listPaid lists all costs if the best model seems to pay none, as one from elsewhere may.
func (n *neighbourhoods) listPaid() {
	if n.paidAt == n.upper {
		return
	}
	n.paid, n.paidAt = n.paid[:0], n.upper
	for _, all := range [...]bool{false, true} {
		for _, term := range n.Task.Objective {
			if variable := term.Literal.Variable(); all || n.best[variable] == term.Literal.Sign() {
				n.paid = append(n.paid, variable)
			}
		}
		if len(n.paid) > 0 {
			return
		}
	}
}
