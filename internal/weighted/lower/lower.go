// Package lower brings a stated problem down to what solvers take.
//
// Every sum becomes clauses or knapsack constraints, or adders if its numbers are too large for
// those. An objective that is too large becomes several stages, to be minimised in turn. After
// preprocessing, which must leave the Frozen variables, Stage makes the task.Task of each.
package lower

import (
	"context"
	"math/big"
	"slices"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/encode"
	"github.com/racesat/racesat/internal/sat/knapsack"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/weighted/stated"
)

// The context is looked at after so many constraints.
const constraintsPerLook = 1 << 12

// Problem has the models of the stated one, each extended to more variables. The cost of one is the
// Offset, the weight of its false Soft clauses, and what each of the Stages counts times its scale.
type Problem struct {
	// Clauses may have any shape, and declare every variable.
	Clauses Clauses
	// Parities each have an odd number of true literals, on distinct variables.
	Parities  [][]dense.Literal
	Knapsacks []knapsack.Constraint

	// Soft is empty if there are several Stages. Its weights and the one stage's fit 64 bits together.
	Soft    packed.Formula
	Weights []uint64
	Offset  *big.Int
	Stages  []Stage

	stated  *stated.Problem
	numbers map[int]uint32 // nil if the variables keep their numbers
	names   []int
	scratch []dense.Literal
}

// New lowers a problem. The only error is the context's.
func New(ctx context.Context, from *stated.Problem) (*Problem, error) {
	const sparseRatio, smallTable = 4, 1024
	p := &Problem{Clauses: Clauses{&packed.Formula{}}, Offset: new(big.Int), stated: from}
	if from.Variables() > sparseRatio*from.Size()+smallTable {
		p.numbers = map[int]uint32{}
	} else {
		p.Clauses.Declare(from.Variables())
	}
	p.Clauses.Grow(from.Clauses.Len(), from.Clauses.Size())
	for clause := range from.Clauses.Clauses() {
		p.Clauses.Add(p.convert(clause)...)
	}
	for literals := range from.Parities.Clauses() {
		p.addParity(slices.Clone(p.convert(literals)))
	}
	for index := range from.Sums {
		if index%constraintsPerLook == 0 && ctx.Err() != nil {
			break
		}
		p.addSum(&from.Sums[index])
	}
	p.addCosts()
	return p, ctx.Err()
}

// literal numbers thinly spread variables as they come, so that memory does not follow the largest.
func (p *Problem) literal(signed cnf.Literal) dense.Literal {
	literal := dense.FromDIMACS(signed)
	if p.numbers == nil {
		return literal
	}
	number, known := p.numbers[signed.Variable()]
	if !known {
		number = p.Clauses.Fresh().Variable()
		p.numbers[signed.Variable()] = number
		p.names = append(p.names, signed.Variable())
	}
	return dense.Positive(number) | literal&1
}

// convert returns a clause that is valid until the next.
func (p *Problem) convert(clause []cnf.Literal) []dense.Literal {
	p.scratch = p.scratch[:0]
	for _, literal := range clause {
		p.scratch = append(p.scratch, p.literal(literal))
	}
	return p.scratch
}

// Lift is the stated problem's model behind one of the Clauses' variables.
func (p *Problem) Lift(lowered *cnf.Model) *cnf.Model {
	model := cnf.NewModel(p.stated.Variables())
	for _, name := range p.names {
		if lowered.Holds(cnf.Literal(p.numbers[name] + 1)) {
			model.Set(cnf.Literal(name))
		}
	}
	for variable := cnf.Literal(1); p.numbers == nil && int(variable) <= p.stated.Variables(); variable++ {
		if lowered.Holds(variable) {
			model.Set(variable)
		}
	}
	return model
}

// Values is the inverse of Lift for some variables, but those that encodings added are false.
func (p *Problem) Values(model *cnf.Model, variables []uint32) []dense.Value {
	lowered := model
	if p.numbers != nil {
		lowered = &cnf.Model{}
		for _, name := range p.names {
			if model.Holds(cnf.Literal(name)) {
				lowered.Set(cnf.Literal(p.numbers[name] + 1))
			}
		}
	}
	values := make([]dense.Value, len(variables))
	for index, variable := range variables {
		values[index] = dense.ValueOf(lowered.Holds(cnf.Literal(variable + 1)))
	}
	return values
}

// addParity cancels the literals that share a variable.
func (p *Problem) addParity(literals []dense.Literal) {
	slices.Sort(literals)
	kept, flips := literals[:0], dense.Literal(0)
	for _, literal := range literals {
		if last := len(kept) - 1; last >= 0 && kept[last].Variable() == literal.Variable() {
			flips, kept = flips^kept[last]^literal, kept[:last]
		} else {
			kept = append(kept, literal)
		}
	}
	if len(kept) > 0 {
		kept[0] ^= flips
		p.Parities = append(p.Parities, kept)
	} else if flips == 0 {
		p.Clauses.Add()
	}
}

// EncodeParities moves the Parities into the Clauses.
func (p *Problem) EncodeParities() {
	for _, literals := range p.Parities {
		encode.Parity(p.Clauses, literals)
	}
	p.Parities = nil
}

// Frozen tells by variable those that preprocessing must leave: all that more than hard clauses name.
func (p *Problem) Frozen() []bool {
	frozen := make([]bool, p.Clauses.Variables())
	freeze := func(terms []knapsack.Term) {
		for _, term := range terms {
			frozen[term.Literal.Variable()] = true
		}
	}
	for _, constraint := range p.Knapsacks {
		freeze(constraint.Terms)
	}
	for _, stage := range p.Stages {
		freeze(stage.Terms)
	}
	for clause := range p.Soft.Clauses() {
		for _, literal := range clause {
			frozen[literal.Variable()] = true
		}
	}
	return frozen
}
