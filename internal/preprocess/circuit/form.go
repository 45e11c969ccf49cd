package circuit

import (
	"slices"

	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/sat/dense"
)

// tableInputs is the most inputs that a normal form has a table for.
const tableInputs = 3

// A normalForm is a gate written so that equal functions of equal classes look alike.
// With up to three inputs, they are the positive representatives that matter, in
// order, and the table is false when they all are. With more, it is their conjunction.
type normalForm struct {
	output dense.Literal
	inputs []dense.Literal
	table  uint8
}

func (f *normalForm) hash() uint32 {
	hash := uint64(f.table)
	for _, input := range f.inputs {
		hash = random.Mix(hash<<32 ^ hash>>32 ^ uint64(input))
	}
	return uint32(hash)
}

func (k *Closure) normalize(gate Gate, f *normalForm) {
	f.output, f.inputs, f.table = gate.Output, f.inputs[:0], 0
	for _, input := range k.Inputs(gate) {
		input = k.Find(input)
		if input == k.Truth.Not() && gate.Kind == And {
			f.inputs = f.inputs[:0]
			return
		} else if !k.IsConstant(input) {
			f.inputs = append(f.inputs, input)
		}
	}
	slices.Sort(f.inputs)
	f.inputs = slices.Compact(f.inputs)
	if gate.Kind == And {
		for index := 1; index < len(f.inputs); index++ {
			if f.inputs[index] == f.inputs[index-1].Not() {
				f.inputs = f.inputs[:0]
			}
		}
		if len(f.inputs) > tableInputs || len(f.inputs) == 0 && slices.ContainsFunc(k.Inputs(gate), k.isNotTrue) {
			return
		}
	}
	for index := range f.inputs {
		f.inputs[index] &^= 1
	}
	f.inputs = slices.Compact(f.inputs)
	k.tabulate(gate, f)
	for idle := f.idleInput(); idle >= 0; idle = f.idleInput() {
		f.inputs = slices.Delete(f.inputs, idle, idle+1)
		k.tabulate(gate, f)
	}
	if f.table&1 == 1 {
		f.output, f.table = f.output.Not(), ^f.table
	}
}

func (k *Closure) isNotTrue(literal dense.Literal) bool { return k.Find(literal) != k.Truth }

// column is the rows of a truth table in which an input is true.
func column(input int) uint8 { return [...]uint8{0xaa, 0xcc, 0xf0}[input] }

// tabulate takes any variable that is not among the form's inputs to be false.
func (k *Closure) tabulate(gate Gate, f *normalForm) {
	f.table = uint8(k.Evaluate(gate, func(literal dense.Literal) (rows uint64) {
		literal = k.Find(literal)
		if index := slices.Index(f.inputs, literal&^1); index >= 0 {
			rows = uint64(column(index))
		} else if k.IsConstant(literal) {
			rows = ^rows
		}
		return rows ^ -uint64(literal&1)
	}))
}

// idleInput is the place of an input that the table does not depend on, or -1.
func (f *normalForm) idleInput() int {
	for index := range f.inputs {
		if f.table&column(index)>>(1<<index) == f.table&^column(index) {
			return index
		}
	}
	return -1
}
