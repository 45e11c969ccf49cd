package oracle

import (
	"math/rand/v2"
	"slices"

	"github.com/racesat/racesat/formula/cnf"
)

// table adds a gate of any function, with a clause for each row.
func (b builder) table(rows uint64, inputs ...cnf.Literal) cnf.Literal {
	output := cnf.Literal(b.Variables() + 1)
	for row := range 1 << len(inputs) {
		clause := []cnf.Literal{output * cnf.Literal(2*(rows>>row&1)-1)}
		for index, input := range inputs {
			clause = append(clause, input*cnf.Literal(1-2*(row>>index&1)))
		}
		b.Add(clause...)
	}
	return output
}

const (
	choiceRows    = 0xca // of low, high and selector
	exclusiveRows = 0x6
)

func (b builder) requireDifference(first, second []cnf.Literal) *cnf.Formula {
	var differences []cnf.Literal
	for index := range first {
		differences = append(differences, b.table(exclusiveRows, first[index], second[index]))
	}
	b.Add(differences...)
	return b.Formula
}

func (b builder) inputs(count int) (inputs []cnf.Literal) {
	for range count {
		b.Declare(b.Variables() + 1)
		inputs = append(inputs, cnf.Literal(b.Variables()))
	}
	return inputs
}

// MappedMiter is a Miter of lookup tables, which the second circuit splits in halves. It takes
// at least four inputs. A faulty one has one wrong row.
func MappedMiter(seed uint64, inputs, gates int, faulty bool) *cnf.Formula {
	source, b := rand.New(rand.NewPCG(seed, 6)), builder{&cnf.Formula{}}
	first := b.inputs(inputs)
	second := slices.Clone(first)
	for fault := source.IntN(gates); gates > 0; gates-- {
		rows, ages := source.Uint64(), source.Perm(min(len(first), 3*inputs))
		wires := func(signals []cnf.Literal) (chosen []cnf.Literal) {
			for _, age := range ages[:4] {
				chosen = append(chosen, signals[len(signals)-1-age])
			}
			return chosen
		}
		own := wires(second)
		first = append(first, b.table(rows, wires(first)...))
		if faulty && gates == fault+1 {
			rows ^= 1
		}
		second = append(second, b.table(choiceRows, b.table(rows, own[:3]...), b.table(rows>>8, own[:3]...), own[3]))
	}
	return b.requireDifference(first[len(first)-inputs:], second[len(second)-inputs:])
}

// RotatorMiter compares two rotators of 2^bits bits whose stages come in opposite orders, so that
// no signal but the outputs has its like. A faulty one errs where all the data are ones.
func RotatorMiter(bits int, faulty bool) *cnf.Formula {
	b := builder{&cnf.Formula{}}
	data, amount := b.inputs(1<<bits), b.inputs(bits)
	stage := func(word []cnf.Literal, bit int) (rotated []cnf.Literal) {
		for index := range word {
			rotated = append(rotated, b.rewrite(choice, amount[bit], word[(index+1<<bit)%len(word)], word[index]))
		}
		return rotated
	}
	first, second, all := data, data, data[0]
	for bit := range bits {
		first, second = stage(first, bit), stage(second, bits-1-bit)
	}
	if faulty {
		for _, input := range data[1:] {
			all = b.gate(and2, all, input)
		}
		second[0] = b.table(exclusiveRows, second[0], all)
	}
	return b.requireDifference(first, second)
}
