package fuzzygenetic

import (
	"math"
	"slices"

	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/walk"
	"github.com/racesat/racesat/solvers"
	"github.com/racesat/racesat/solvers/internal/bridge"
)

// search holds the whole chromosome, and the round in progress on a chunk of it.
type search struct {
	options
	random  random.Source
	state   *walk.State // the rounded genes
	costs   *bridge.Costs
	genes   []gene
	weights []float32 // by clause

	variables  []uint32 // of the chunk
	places     []int32  // by variable: one more than its place in the chunk, or zero
	listed     []bool   // by clause: it is among the terms
	terms      []term
	literals   []dense.Literal // of the terms, over places in the chunk
	evolution  evolution
	generation int // of the round; zero between rounds
}

// A term is a clause as the chunk sees it.
type term struct {
	clause     uint32
	start, end int
	outside    float32 // the product of 1-degree over its literals outside the chunk
	held       bool    // one of those is true when rounded
}

func newSearch(options options, state *walk.State, seed uint64) *search {
	variables := len(state.Values())
	s := &search{
		options: options, random: random.New(seed), state: state, genes: make([]gene, variables), places: make([]int32, variables),
		weights: slices.Repeat([]float32{1}, state.Clauses()), listed: make([]bool, state.Clauses()),
	}
	s.evolution = newEvolution(options, &s.random)
	values := make([]dense.Value, variables)
	for variable := range s.genes {
		s.genes[variable] = s.evolution.randomGene()
		values[variable] = s.genes[variable].rounded()
	}
	state.Assign(values)
	return s
}

// step runs one generation, and reports whether it ended a round.
func (s *search) step() bool {
	if s.generation == 0 {
		s.chooseChunk()
		s.collectTerms()
		s.evolution.start(len(s.variables))
	} else {
		s.evolution.breed()
	}
	s.generation++
	s.evaluate()
	s.state.Visits += int64(s.size * (len(s.literals) + len(s.terms) + 6*len(s.variables)))
	if s.generation < s.generations && !s.solved(s.evolution.fittest()) {
		return false
	}
	s.commit(s.evolution.fittest())
	s.generation = 0
	return true
}

func (s *search) chooseChunk() {
	for _, variable := range s.variables {
		s.places[variable] = 0
	}
	s.variables = s.variables[:0]
	take := func(variable uint32) {
		if s.places[variable] == 0 && len(s.variables) < s.chunk {
			s.variables = append(s.variables, variable)
			s.places[variable] = int32(len(s.variables))
		}
	}
	anyOf := func(clauses []uint32) []dense.Literal {
		return s.state.Clause(clauses[s.random.Below(uint32(len(clauses)))])
	}
	broken := anyOf(s.state.False())
	seed := broken[s.random.Below(uint32(len(broken)))].Variable()
	if s.gathered {
		take(seed)
		for _, literal := range broken {
			take(literal.Variable())
		}
		// Clauses of the true literals are the ones that a change may break.
		for range 2 * s.chunk {
			variable := s.variables[s.random.Below(uint32(len(s.variables)))]
			if clauses := s.state.Occurrences(dense.WithValue(variable, s.state.Values()[variable])); len(clauses) > 0 {
				for _, literal := range anyOf(clauses) {
					take(literal.Variable())
				}
			}
		}
	}
	first := int(seed) / s.chunk * s.chunk
	for variable := first; variable < min(first+s.chunk, len(s.genes)); variable++ {
		take(uint32(variable))
	}
}

func (s *search) collectTerms() {
	for _, old := range s.terms {
		s.listed[old.clause] = false
	}
	s.terms, s.literals = s.terms[:0], s.literals[:0]
	for _, variable := range s.variables {
		for negated := range dense.Literal(2) {
			for _, clause := range s.state.Occurrences(dense.Positive(variable) ^ negated) {
				if !s.listed[clause] {
					s.listed[clause] = true
					s.addTerm(clause)
				}
			}
		}
	}
}

func (s *search) addTerm(clause uint32) {
	t := term{clause: clause, start: len(s.literals), outside: 1}
	for _, literal := range s.state.Clause(clause) {
		if place := s.places[literal.Variable()]; place > 0 {
			s.literals = append(s.literals, dense.Positive(uint32(place-1))|literal&1)
			continue
		}
		t.outside *= s.genes[literal.Variable()].falsity(literal)
		t.held = t.held || s.genes[literal.Variable()].rounded() == literal.Sign()
	}
	t.end = len(s.literals)
	s.terms = append(s.terms, t)
}

// evaluate gives each member the logarithm of the product of the terms.
func (s *search) evaluate() {
	e := &s.evolution
	e.tabulate()
	clear(e.fitness)
	for _, t := range s.terms {
		for member := range e.product {
			e.product[member] = t.outside
		}
		for _, literal := range s.literals[t.start:t.end] {
			for member, falsity := range e.falsitiesOf(literal)[:len(e.product)] {
				e.product[member] *= falsity
			}
		}
		weight, fitness := s.weights[t.clause], e.fitness[:len(e.product)]
		for member, product := range e.product {
			fitness[member] += weight * logarithm(1+0x1p-23-product)
		}
	}
}

// logarithm is log2 to within 0.01, rising throughout, and much faster than math's.
func logarithm(x float32) float32 {
	bits := math.Float32bits(x)
	fraction := float32(bits&(1<<23-1)) * 0x1p-23
	return float32(int32(bits>>23)-127) + fraction + 0.346*fraction*(1-fraction)
}

func (s *search) holds(t term, chromosome []gene) bool {
	return t.held || slices.ContainsFunc(s.literals[t.start:t.end], func(literal dense.Literal) bool {
		return chromosome[literal.Variable()].rounded() == literal.Sign()
	})
}

func (s *search) solved(chromosome []gene) bool {
	return !slices.ContainsFunc(s.terms, func(t term) bool { return !s.holds(t, chromosome) })
}

// commit writes the chunk back into the whole.
func (s *search) commit(chromosome []gene) {
	for place, variable := range s.variables {
		s.genes[variable] = chromosome[place]
		if chromosome[place].rounded() != s.state.Values()[variable] {
			s.state.Flip(variable)
		}
	}
	for _, t := range s.terms {
		// A soft clause that kept gaining would come to outweigh the hard ones.
		if (s.costs == nil || int(t.clause) < s.costs.Hard) && !s.holds(t, chromosome) {
			s.weights[t.clause] += float32(s.weightStep) * float32(s.costs.Weight(t.clause))
		}
	}
}

func (s *search) sample() solvers.Sample {
	sample := bridge.SampleOf(s.state, "")
	sample.Diversity = s.evolution.diversity()
	return sample
}
