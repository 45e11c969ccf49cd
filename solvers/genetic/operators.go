package genetic

import (
	"math"

	"github.com/racesat/racesat/internal/sat/dense"
)

func holds(genes []uint64, literal dense.Literal) bool {
	return (genes[literal>>7]>>(literal>>1&63)^uint64(literal))&1 != 0
}

func flip(genes []uint64, variable uint32) { genes[variable>>6] ^= 1 << (variable & 63) }

func (p *population) randomize(genes []uint64) {
	for index := range genes {
		genes[index] = p.random.Uint64()
	}
}

func (p *population) cross(child, mother, father []uint64) {
	if p.crossover == uniformCrossover {
		for index := range child {
			child[index] = mother[index] ^ (mother[index]^father[index])&p.random.Uint64()
		}
		return
	}
	cut := int(p.random.Below(uint32(p.variables)))
	for index := range child {
		fathers := ^uint64(0) << uint(max(0, cut-64*index))
		child[index] = mother[index] ^ (mother[index]^father[index])&fathers
	}
}

func (p *population) guided() bool { return p.guidance > 0 && p.random.Float() < p.guidance }

func (p *population) mutate(genes []uint64) {
	variable := p.random.Below(uint32(p.variables))
	if p.guided() {
		p.genes = append(p.genes[:0], dense.Positive(variable))
		for range p.guidedGenes - 1 {
			p.genes = append(p.genes, dense.Positive(p.random.Below(uint32(p.variables))))
		}
		variable = p.bestFlip(genes, p.genes, 0)
	}
	flip(genes, variable)
}

// force makes one false clause true in each of the first offspring, which are loaded.
func (p *population) force() {
	firsts := p.firsts[:min(p.forced, len(p.offspring))]
	if len(firsts) == 0 {
		return
	}
	p.scorer.Evaluate()
	p.scorer.FirstFalse(firsts, int(p.random.Below(uint32(p.scorer.Clauses()))))
	for index, clause := range firsts {
		if clause < 0 {
			continue
		}
		p.genes = p.scorer.AppendClause(p.genes[:0], clause)
		start := int(p.random.Below(uint32(len(p.genes))))
		variable := p.genes[start].Variable()
		if p.guided() {
			variable = p.bestFlip(p.offspring[index], p.genes, start)
		}
		flip(p.offspring[index], variable)
		p.scorer.Flip(index, variable)
	}
}

// bestFlip is the candidate's variable whose flip leaves the fewest clauses false;
// among equals, the first from start on.
func (p *population) bestFlip(genes []uint64, candidates []dense.Literal, start int) (best uint32) {
	highest := math.MinInt
	for index := range candidates {
		variable := candidates[(start+index)%len(candidates)].Variable()
		current := dense.Positive(variable) ^ dense.Literal(dense.Bit(!holds(genes, dense.Positive(variable))))
		if gain := p.withTrue(genes, current.Not(), 0) - p.withTrue(genes, current, 1); gain > highest {
			best, highest = variable, gain
		}
	}
	return best
}

// withTrue weighs the literal's clauses that have exactly so many true literals.
func (p *population) withTrue(genes []uint64, literal dense.Literal, wanted uint32) (count int) {
	for _, clause := range p.state.Occurrences(literal) {
		var trues uint32
		for _, other := range p.state.Clause(clause) {
			trues += dense.Bit(holds(genes, other))
		}
		count += int(dense.Bit(trues == wanted)) * int(p.costs.Weight(clause))
	}
	return count
}
