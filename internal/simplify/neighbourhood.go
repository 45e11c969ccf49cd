package simplify

import (
	"iter"
	"slices"

	"github.com/racesat/racesat/internal/dense"
	"github.com/racesat/racesat/internal/proof"
)

// Longer clauses bring many variables into a neighbourhood, and say little about them.
const longestNeighbour = 8

// Survey looks for equalities and constants among nearby clauses, with a solver
// (Biere, Fazekas, Fleury and Froleyks, "Clausal Equivalence Sweeping"). Unlike the
// gates, it needs no particular encoding, and sees what constraints imply.
type Survey struct {
	// Examine returns what variable zero is in all models of the clauses, which are in the log.
	Examine func(variables int, clauses iter.Seq[[]dense.Literal], log *proof.Log) Finding
	// Ticks is the budget. Each find earns more, up to Most in all.
	Ticks, Most int64
	// Clauses is the size of a neighbourhood.
	Clauses int
	// Next is the variable to start at. Run moves it on, past the last if it got round.
	Next uint32
	// Found counts the finds, and Spent the ticks.
	Found int
	Spent int64
}

// Finding is a Value, or else an Equal literal, or neither. It follows from the
// clauses and the log by unit propagation.
type Finding struct {
	Value dense.Value
	Equal dense.Literal // or dense.None
	Ticks int64
}

type neighbourhood struct {
	numbers   []uint32 // by variable, from one
	variables []uint32
	done      []bool // by number: its clauses are in
	clauses   []reference
	local     []dense.Literal
}

// survey visits the variables in turn, but first those around the last find, since
// one equality tends to lead to the next.
func (s *Simplifier) survey(survey *Survey) {
	const reward = 200_000
	n := &neighbourhood{numbers: make([]uint32, len(s.images))}
	before := s.work.Ticks()
	defer func() { survey.Spent = s.work.Ticks() - before }()
	var urgent []uint32
	waiting := make([]bool, len(s.images))
	for limit := s.work.Ticks() + survey.Ticks; s.work.Ticks() < limit && s.spend(1); {
		centre := survey.Next
		switch {
		case len(urgent) > 0:
			centre, urgent = urgent[0], urgent[1:]
			waiting[centre] = false
		case int(centre) >= len(s.images):
			return
		default:
			survey.Next++
		}
		if !s.Occurs(centre) || !s.examine(n, centre, survey) {
			continue
		}
		survey.Found++
		limit = min(limit+reward, before+survey.Most)
		for _, variable := range n.variables {
			if !waiting[variable] {
				urgent, waiting[variable] = append(urgent, variable), true
			}
		}
	}
}

func (s *Simplifier) examine(n *neighbourhood, centre uint32, survey *Survey) (found bool) {
	s.gather(n, centre, survey.Clauses)
	names := make([]uint32, len(n.variables))
	for number, variable := range n.variables {
		names[number] = s.Outer[variable]
	}
	log := s.Proof.Renamed(names)
	finding := survey.Examine(len(names), func(yield func([]dense.Literal) bool) {
		for _, clause := range n.clauses {
			n.local = n.local[:0]
			for _, literal := range s.literals(clause) {
				n.local = append(n.local, dense.Positive(n.numbers[literal.Variable()]-1)|literal&1)
			}
			if !yield(n.local) {
				return
			}
		}
	}, log)
	log.Flush()
	s.work.Count(finding.Ticks)
	switch {
	case finding.Value != dense.Unknown:
		s.derive([]dense.Literal{dense.WithValue(centre, finding.Value)})
	case finding.Equal == dense.None || !s.equate(dense.Positive(centre), finding.Equal.Renamed(n.variables)):
		return false
	}
	s.subsumeQueued()
	return true
}

// equate replaces the later of two equal literals at once, unless both are frozen.
func (s *Simplifier) equate(first, second dense.Literal) bool {
	if first, second = min(first, second), max(first, second); s.frozen(second.Variable()) {
		first, second = second, first
	}
	if s.frozen(second.Variable()) {
		return false
	}
	s.substitute(second, first)
	s.rewriteWith(second)
	s.rewriteWith(second.Not())
	return true
}

// gather collects clauses breadth first from a variable.
func (s *Simplifier) gather(n *neighbourhood, centre uint32, clauses int) {
	for _, variable := range n.variables {
		n.numbers[variable] = 0
	}
	n.variables, n.clauses, n.numbers[centre] = append(n.variables[:0], centre), n.clauses[:0], 1
	n.done = append(n.done[:0], false)
	for next := 0; next < len(n.variables) && len(n.clauses) < clauses; next++ {
		positive := dense.Positive(n.variables[next])
		// A signal that goes everywhere would fill the neighbourhood with strangers.
		if next > 0 && int(s.counts[positive]+s.counts[positive.Not()]) > clauses/4 {
			continue
		}
		for _, literal := range [...]dense.Literal{positive, positive.Not()} {
			for _, entry := range s.containing(literal) {
				s.work.Count(1)
				if len(n.clauses) < clauses {
					n.admit(entry.clause, s.literals(entry.clause))
				}
			}
		}
		n.done[next] = true
	}
}

func (n *neighbourhood) admit(clause reference, literals []dense.Literal) {
	if len(literals) > longestNeighbour || slices.ContainsFunc(literals, func(literal dense.Literal) bool {
		number := n.numbers[literal.Variable()]
		return number > 0 && n.done[number-1]
	}) {
		return
	}
	n.clauses = append(n.clauses, clause)
	for _, literal := range literals {
		if variable := literal.Variable(); n.numbers[variable] == 0 {
			n.variables, n.done = append(n.variables, variable), append(n.done, false)
			n.numbers[variable] = uint32(len(n.variables))
		}
	}
}
