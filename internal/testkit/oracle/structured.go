package oracle

import (
	"math/rand/v2"

	"github.com/racesat/racesat/formula/cnf"
)

// Likeness says how the second circuit of a Miter resembles the first.
type Likeness uint8

// A Copy has the same gates, a Rewritten one computes them from conjunctions alone,
// and a Faulty one is rewritten with one input of one gate negated.
const (
	Copy Likeness = iota
	Rewritten
	Faulty
)

type builder struct{ *cnf.Formula }

func (b builder) gate(kind int, inputs ...cnf.Literal) cnf.Literal {
	output := cnf.Literal(b.Variables() + 1)
	x, y, z := inputs[0], inputs[1], inputs[len(inputs)-1]
	switch kind {
	case majority:
		for _, pair := range [][2]cnf.Literal{{x, y}, {x, z}, {y, z}} {
			b.Add(-pair[0], -pair[1], output)
			b.Add(pair[0], pair[1], -output)
		}
	case parity:
		for _, row := range [][3]cnf.Literal{{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}} {
			b.Add(row[0]*x, row[1]*y, row[2]*z, -output)
			b.Add(-row[0]*x, -row[1]*y, -row[2]*z, output)
		}
	default:
		addGate(b.Formula, kind, output, []cnf.Literal{x, y, z})
	}
	return output
}

// The kinds of addGate, and two more.
const (
	choice = iota
	exclusive
	and3
	and1
	and2
	majority
	parity
	kinds
)

func (b builder) rewrite(kind int, x, y, z cnf.Literal) cnf.Literal {
	and := func(x, y cnf.Literal) cnf.Literal { return b.gate(and2, x, y) }
	switch kind {
	case choice:
		return -and(-and(x, y), -and(-x, z))
	case exclusive:
		return b.rewrite(choice, x, y, -y)
	case and3:
		return and(x, and(y, z))
	case and1:
		return x
	case and2:
		return and(y, x)
	case majority:
		return -and(-and(x, y), -and(z, -and(-x, -y)))
	default:
		return b.rewrite(exclusive, b.rewrite(exclusive, x, y, z), z, z)
	}
}

// Miter says that two random circuits differ in an output. Only a Faulty one can have
// a model. It takes at least three inputs.
func Miter(seed uint64, inputs, gates int, likeness Likeness) *cnf.Formula {
	source, b := rand.New(rand.NewPCG(seed, 3)), builder{&cnf.Formula{}}
	b.Declare(inputs)
	var first, second []cnf.Literal
	for input := range cnf.Literal(inputs) {
		first, second = append(first, input+1), append(second, input+1)
	}
	for fault := source.IntN(gates); gates > 0; gates-- {
		kind, ages, signs := source.IntN(kinds), source.Perm(min(len(first), 3*inputs)), Clause(source, 1, 3)
		wire := func(signals []cnf.Literal, index int) cnf.Literal {
			return signals[len(signals)-1-ages[index]] * signs[index]
		}
		x, y, z := wire(second, 0), wire(second, 1), wire(second, 2)
		first = append(first, b.gate(kind, wire(first, 0), wire(first, 1), wire(first, 2)))
		if likeness == Copy {
			second = append(second, b.gate(kind, x, y, z))
			continue
		}
		if likeness == Faulty && gates == fault+1 {
			x = -x
		}
		second = append(second, b.rewrite(kind, x, y, z))
	}
	var differences []cnf.Literal
	for index := len(first) - inputs; index < len(first); index++ {
		differences = append(differences, -b.gate(exclusive, first[index], second[index]))
	}
	b.Add(differences...)
	return b.Formula
}

// Colouring asks for a colour for each node of a random graph made of cliques, which
// gives many clauses that differ in one literal.
func Colouring(seed uint64, nodes, colours, cliques int) *cnf.Formula {
	source, formula := rand.New(rand.NewPCG(seed, 4)), &cnf.Formula{}
	has := func(node, colour int) cnf.Literal { return cnf.Literal(node*colours + colour + 1) }
	for node := range nodes {
		var some []cnf.Literal
		for colour := range colours {
			some = append(some, has(node, colour))
		}
		formula.Add(some...)
	}
	for range cliques {
		members := source.Perm(nodes)[:colours]
		for colour := range colours {
			for index, node := range members {
				for _, other := range members[:index] {
					formula.Add(-has(node, colour), -has(other, colour))
				}
			}
		}
	}
	return formula
}

// Shuffled renames and negates the variables, and reorders the clauses.
func Shuffled(seed uint64, formula *cnf.Formula) *cnf.Formula {
	source, shuffled := rand.New(rand.NewPCG(seed, 5)), &cnf.Formula{}
	names, signs := source.Perm(formula.Variables()), Clause(source, 1, formula.Variables())
	var clauses [][]cnf.Literal
	for clause := range formula.Clauses() {
		var renamed []cnf.Literal
		for _, literal := range clause {
			variable := literal.Variable()
			renamed = append(renamed, cnf.Literal(names[variable-1]+1)*signs[variable-1]*(literal/cnf.Literal(variable)))
		}
		clauses = append(clauses, renamed)
	}
	for _, index := range source.Perm(len(clauses)) {
		shuffled.Add(clauses[index]...)
	}
	return shuffled
}
