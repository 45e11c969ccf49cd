package breaking

import (
	"cmp"
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/solvers/internal/automorphism"
)

const (
	// fixAttempts is how many candidates may disappoint in one round.
	fixAttempts = 4
	// maxMisses is how many literals of a cell may fail to join an orbit.
	maxMisses = 6
)

// A candidate is a literal that may be made true if its orbit takes in its rivals.
type candidate struct {
	literal dense.Literal
	rivals  []dense.Literal
	clique  int
}

// fix makes one literal true, if it finds one whose orbit cannot be all false: a
// symmetry then carries any model to one in which that literal holds.
func (b *breaker) fix(finder *automorphism.Finder) bool {
	for _, find := range [...]func(*automorphism.Finder) []candidate{b.clauseCandidates, b.cellCandidates} {
		candidates := find(finder)
		for _, c := range candidates[:min(len(candidates), fixAttempts)] {
			orbits := automorphism.NewOrbits(b.clauses.Variables())
			shuffles := b.span(finder, orbits, c.literal, c.rivals, automorphism.Scattered)
			b.Generators += len(shuffles)
			orbit := orbits.Of(c.literal)
			if !b.reaches(orbits.Moved) || !b.needed(orbit) {
				continue
			}
			swaps := b.swapsOfRows(finder, c, shuffles)
			if b.Proof != nil && !b.proveFix(finder, c, orbits, swaps) {
				continue
			}
			b.Fixed++
			b.gain(min(len(orbit), len(c.rivals)))
			b.assign(c.literal)
			if b.Proof == nil {
				b.fixDiagonal(c.literal, swaps)
			}
			b.simplify()
			return true
		}
	}
	return false
}

// span finds symmetries that take the literal to the targets not yet in its orbit.
func (b *breaker) span(
	finder *automorphism.Finder, orbits *automorphism.Orbits, literal dense.Literal, targets []dense.Literal, style automorphism.Style,
) (found []automorphism.Permutation) {
	var missed []dense.Literal
	for _, target := range targets {
		if !b.Meter.Charge(1) || len(missed) == maxMisses {
			break
		}
		if orbits.Same(literal, target) || slices.ContainsFunc(missed, func(other dense.Literal) bool { return orbits.Same(other, target) }) {
			continue
		}
		if moves := finder.Map(literal, target, style); moves != nil {
			orbits.Join(moves)
			found = append(found, moves)
		} else {
			missed = append(missed, target)
		}
	}
	return found
}

// needed reports whether propagation shows that one of the literals must be true.
func (b *breaker) needed(literals []dense.Literal) bool {
	defer b.backtrack()
	for _, literal := range literals {
		if !b.assign(literal.Not()) {
			return true
		}
	}
	return !b.propagate()
}

// excludes reports whether choosing the literal does away with one of its rivals.
// If not, many of them may be true together; fixing one then uses up much symmetry
// for a single bit, and ordering them is better.
func (b *breaker) excludes(literal dense.Literal, rivals []dense.Literal) bool {
	if len(b.clauses.With(literal)) == 1 {
		return true
	}
	defer b.backtrack()
	b.assign(literal)
	return !b.propagate() || slices.ContainsFunc(rivals, func(rival dense.Literal) bool {
		return rival != literal.Not() && b.values[rival] == dense.False
	})
}

// clauseCandidates offers a literal of each cell that holds a whole clause, the
// most promising first.
func (b *breaker) clauseCandidates(finder *automorphism.Finder) (candidates []candidate) {
	clauseOf := make([]uint32, b.literals())
	offered := make([]bool, b.literals()) // by a cell's first literal
	limit := b.allowance(candidateEffort)
	for number := range b.clauses.Len() {
		clause := b.clauses.Clause(number)
		cell := finder.Cell(clause[0])[0]
		b.Meter.Charge(1)
		if slices.ContainsFunc(clause[1:], func(literal dense.Literal) bool { return finder.Cell(literal)[0] != cell }) {
			continue
		}
		// A binary clause among many is a conflict between two choices, and not a choice.
		if len(clause) == 2 && len(b.clauses.With(clause[0])) > 1 {
			continue
		}
		for _, literal := range clause {
			clauseOf[literal] = number + 1
		}
		if !offered[cell] && b.within(limit) && b.excludes(clause[0], clause) {
			candidates = append(candidates, candidate{literal: clause[0], rivals: clause})
		}
		offered[cell] = true
	}
	slices.SortStableFunc(candidates, func(x, y candidate) int { return b.clauses.Weight(y.literal) - b.clauses.Weight(x.literal) })
	limit = b.allowance(cliqueEffort)
	for index := 0; len(candidates) > 1 && index < len(candidates) && b.within(limit); index++ {
		candidates[index].clique = b.clique(candidates[index].literal, clauseOf)
	}
	slices.SortStableFunc(candidates, func(x, y candidate) int { return cmp.Or(y.clique-x.clique, len(y.rivals)-len(x.rivals)) })
	return candidates
}

// cellCandidates offers a literal of each cell that cannot be all false.
func (b *breaker) cellCandidates(finder *automorphism.Finder) (candidates []candidate) {
	limit := b.allowance(candidateEffort)
	for position := uint32(0); position < uint32(b.literals()) && b.within(limit); {
		literal := finder.At(position)
		cell := cellOf(finder, literal)
		position += uint32(len(cell))
		// The rarer sign is the one that stands for a choice.
		b.Meter.Charge(3)
		if len(cell) > 1 && len(b.clauses.With(literal)) < len(b.clauses.With(literal.Not())) &&
			b.needed(cell) && b.excludes(literal, cell) {
			candidates = append(candidates, candidate{literal: literal, rivals: cell})
		}
	}
	slices.SortStableFunc(candidates, func(x, y candidate) int { return len(y.rivals) - len(x.rivals) })
	return candidates
}

func cellOf(finder *automorphism.Finder, literal dense.Literal) []dense.Literal {
	members := finder.Cell(literal)
	cell := make([]dense.Literal, len(members))
	for index, member := range members {
		cell[index] = dense.Literal(member)
	}
	return cell
}
