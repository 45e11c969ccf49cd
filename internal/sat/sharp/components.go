package sharp

import (
	"github.com/racesat/racesat/internal/base/varying"
	"github.com/racesat/racesat/internal/sat/dense"
)

const none = ^uint32(0)

// A component is open variables, and the clauses not yet true that join them. Both lists rise.
type component struct {
	variables, clauses []uint32
	branch             uint32
	// key has the variables, and the clauses that have lost a literal. The others follow from the variables.
	key string
}

// splitter is the scratch space of split.
type splitter struct {
	parents []uint32 // by variable: a forest of those that are joined
	scores  []uint32
	places  []uint32 // by root: its component
	active  []activeClause
	sizes   []size
	keys    [][]byte
}

type activeClause struct {
	number    uint32
	owner     uint32 // one of its variables, and later its component
	shortened bool
}

type size struct{ variables, clauses, best, last uint32 }

func newSplitter(variables int) splitter {
	return splitter{parents: make([]uint32, variables), scores: make([]uint32, variables), places: make([]uint32, variables)}
}

func (s *splitter) root(variable uint32) uint32 {
	for s.parents[variable] != variable {
		s.parents[variable] = s.parents[s.parents[variable]]
		variable = s.parents[variable]
	}
	return variable
}

// split gives the components of what is open, but not those without a shown variable, which count once.
// It also counts the shown variables that are in no clause, and the bytes that it took.
func (c *Counter) split(whole *component) (parts []component, free int, bytes int64) {
	s := &c.splitter
	c.join(whole)
	s.sizes = s.sizes[:0]
	for _, variable := range whole.variables {
		switch {
		case c.values[variable] != dense.Unknown:
		case s.scores[variable] > 0:
			c.enrol(variable)
		case c.shown[variable]:
			free++
		}
	}
	for index, clause := range s.active {
		s.active[index].owner = s.places[s.root(clause.owner)]
		s.sizes[s.active[index].owner].clauses++
	}
	parts = c.gather(whole)
	const wordBytes, ownBytes = 4, 512 // with the stack's frames
	kept := parts[:0]
	for index, part := range parts {
		if part.branch != none {
			part.key = string(s.keys[index])
			kept, bytes = append(kept, part), bytes+int64(ownBytes+len(part.key)+wordBytes*(len(part.variables)+len(part.clauses)))
		}
	}
	return kept, free, bytes
}

// join lists the clauses that are not true, and scores and unites their open variables.
func (c *Counter) join(whole *component) {
	s := &c.splitter
	for _, variable := range whole.variables {
		s.parents[variable], s.scores[variable], s.places[variable] = variable, 0, none
	}
	s.active = s.active[:0]
clauses:
	for _, number := range whole.clauses {
		clause, open := c.clauses[number], 0
		for _, literal := range clause {
			switch c.values[literal.Variable()] {
			case literal.Sign():
				continue clauses
			case dense.Unknown:
				open++
			}
		}
		// A short clause is the likelier to propagate.
		root, weight := none, 1+dense.Bit(open <= 2)
		for _, literal := range clause {
			if variable := literal.Variable(); c.values[variable] == dense.Unknown {
				s.scores[variable] += weight
				if root == none {
					root = s.root(variable)
				}
				s.parents[s.root(variable)] = root
			}
		}
		s.active = append(s.active, activeClause{number, root, open < len(clause)})
	}
}

// enrol counts a variable into its component, as the one to branch on if it is the best so far.
func (c *Counter) enrol(variable uint32) {
	s := &c.splitter
	place := &s.places[s.root(variable)]
	if *place == none {
		*place, s.sizes = uint32(len(s.sizes)), append(s.sizes, size{best: none})
	}
	own := &s.sizes[*place]
	own.variables++
	if c.shown[variable] && (own.best == none || c.depths[variable] < c.depths[own.best] ||
		c.depths[variable] == c.depths[own.best] && s.scores[variable] > s.scores[own.best]) {
		own.best = variable
	}
}

// gather deals out the variables and clauses, and writes each key as the gaps between them.
func (c *Counter) gather(whole *component) []component {
	s, parts := &c.splitter, make([]component, len(c.splitter.sizes))
	for len(s.keys) < len(parts) {
		s.keys = append(s.keys, nil)
	}
	for index, own := range s.sizes {
		words := make([]uint32, own.variables+own.clauses)
		parts[index] = component{variables: words[:0:own.variables], clauses: words[own.variables:own.variables], branch: own.best}
		s.keys[index] = varying.Append(s.keys[index][:0], uint64(own.variables))
	}
	note := func(place, number uint32) {
		s.keys[place] = varying.Append(s.keys[place], uint64(number-s.sizes[place].last))
		s.sizes[place].last = number
	}
	for _, variable := range whole.variables {
		if s.scores[variable] > 0 {
			place := s.places[s.root(variable)]
			parts[place].variables = append(parts[place].variables, variable)
			note(place, variable)
		}
	}
	for _, clause := range s.active {
		place := clause.owner
		parts[place].clauses = append(parts[place].clauses, clause.number)
		if clause.shortened {
			note(place, uint32(len(c.values))+clause.number)
		}
	}
	return parts
}
