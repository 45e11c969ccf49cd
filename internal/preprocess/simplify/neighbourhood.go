package simplify

import (
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/simplifier"
)

const (
	// Longer clauses bring many variables into a neighbourhood, and say little about them.
	longestNeighbour = 8
	// Each find extends the budget, so that sweeping goes on where it pays.
	ticksPerFind = 200_000
)

type neighbourhood struct {
	dense.Subset
	done    []bool // by number, of those visited: its clauses are in
	clauses []reference
	local   []dense.Literal
}

// sweep asks a solver about the clauses around each variable (Biere, Fazekas, Fleury
// and Froleyks, "Clausal Equivalence Sweeping"). It takes those around the last find
// first, since one equality tends to lead to the next.
func (s *Simplifier) sweep(sweep *simplifier.Sweep) {
	n := &neighbourhood{Subset: dense.NewSubset(len(s.images))}
	before := s.work.Ticks()
	swept := &s.report.Swept
	swept.Next = sweep.First
	defer func() { swept.Ticks = s.work.Ticks() - before }()
	var urgent []uint32
	waiting := make([]bool, len(s.images))
	for limit := s.work.Ticks() + sweep.Ticks; s.work.Ticks() < limit && s.spend(1); {
		centre := swept.Next
		switch {
		case len(urgent) > 0:
			centre, urgent = urgent[0], urgent[1:]
			waiting[centre] = false
		case int(centre) >= len(s.images):
			return
		default:
			swept.Next++
		}
		if !s.Occurs(centre) {
			continue
		}
		found := s.examine(n, centre, sweep)
		if !found {
			continue
		}
		swept.Found++
		limit = min(limit+ticksPerFind, before+sweep.Most)
		for _, variable := range n.Variables {
			if !waiting[variable] {
				urgent, waiting[variable] = append(urgent, variable), true
			}
		}
	}
}

func (s *Simplifier) examine(n *neighbourhood, centre uint32, sweep *simplifier.Sweep) (found bool) {
	s.gather(n, centre, sweep.Clauses)
	log := s.Proof.Renamed(n.Names(s.Outer))
	finding := sweep.Examine(len(n.Variables), func(yield func([]dense.Literal) bool) {
		for _, clause := range n.clauses {
			n.local = n.local[:0]
			for _, literal := range s.literals(clause) {
				n.local = append(n.local, n.Local(literal))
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
		found = true
	case finding.Equal != dense.None:
		found = s.equate(dense.Positive(centre), finding.Equal.Renamed(n.Variables))
	}
	if found {
		s.subsumeQueued()
	}
	return found
}

// equate replaces the later of two equal literals at once, unless both are frozen.
func (s *Simplifier) equate(first, second dense.Literal) bool {
	first, second = min(first, second), max(first, second)
	if s.frozen(second.Variable()) {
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
	n.Clear()
	n.Admit(centre)
	n.clauses, n.done = n.clauses[:0], n.done[:0]
	for next := 0; next < len(n.Variables) && len(n.clauses) < clauses; next++ {
		positive := dense.Positive(n.Variables[next])
		// A signal that goes everywhere would fill the neighbourhood with unrelated clauses.
		if next > 0 && int(s.counts[positive]+s.counts[positive.Not()]) > clauses/4 {
			n.done = append(n.done, false)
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
		n.done = append(n.done, true)
	}
}

func (n *neighbourhood) admit(clause reference, literals []dense.Literal) {
	if len(literals) > longestNeighbour || slices.ContainsFunc(literals, func(literal dense.Literal) bool {
		number, admitted := n.Number(literal.Variable())
		return admitted && int(number) < len(n.done) && n.done[number]
	}) {
		return
	}
	n.clauses = append(n.clauses, clause)
	for _, literal := range literals {
		n.Admit(literal.Variable())
	}
}
