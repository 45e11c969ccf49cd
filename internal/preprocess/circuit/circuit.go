// Package circuit finds the gates that clauses define, and the signals that must
// be equal because equal gates compute them from equal inputs (Biere, Fazekas,
// Fleury and Froleyks, "Clausal Congruence Closure").
//
// Gates are only facts about the clauses: a variable may be the output of several,
// and they may form cycles. Every equality is logged with the case distinctions
// that unit propagation needs to check it, so the clauses must stay in the proof
// while a Circuit is in use.
package circuit

import (
	"iter"
	"math/bits"

	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/dense"
)

// Kind is a gate's function.
type Kind uint8

// And takes any number of inputs, Xor two or three, and the others three. The
// first input of an IfThenElse selects the second when true, and else the third. A Cover is
// any function, given by its clauses, as a mapping to lookup tables makes them.
const (
	And Kind = iota
	Xor
	IfThenElse
	Majority
	Cover
)

// Gate says that its Output is a function of its inputs.
type Gate struct {
	Output       dense.Literal
	start, count uint32
	Kind         Kind
	// Directed says that the circuit's structure, and not only the function, makes it the Output.
	Directed bool
}

// Circuit is the gates of a set of clauses.
type Circuit struct {
	Variables int
	Gates     []Gate
	// Sources are variables that Peel found only read.
	Sources []uint32
	// Unexplained is about how many clauses of three or more literals Extract found in no gate.
	Unexplained int
	inputs      []dense.Literal // those of a Cover are followed by its clauses: their count, and each after its length
}

// Inputs lists the gate's inputs, whose variables differ from each other and from the output's.
func (c *Circuit) Inputs(gate Gate) []dense.Literal { return c.inputs[gate.start:][:gate.count] }

// Add appends a gate.
func (c *Circuit) Add(kind Kind, output dense.Literal, inputs ...dense.Literal) {
	c.Gates = pages.Append(c.Gates, Gate{output, uint32(len(c.inputs)), uint32(len(inputs)), kind, false})
	c.inputs = pages.Append(c.inputs, inputs...)
}

// Evaluate computes the gate on 64 assignments at once.
func (c *Circuit) Evaluate(gate Gate, value func(dense.Literal) uint64) (result uint64) {
	inputs := c.Inputs(gate)
	switch gate.Kind {
	case And:
		for _, input := range inputs {
			result |= ^value(input)
		}
		return ^result
	case Xor:
		for _, input := range inputs {
			result ^= value(input)
		}
		return result
	case IfThenElse:
		return value(inputs[0])&value(inputs[1]) | ^value(inputs[0])&value(inputs[2])
	case Cover:
		for clause := range c.coverClauses(gate) {
			if clause[0] != gate.Output {
				break
			}
			forces := ^uint64(0)
			for _, literal := range clause[1:] {
				forces &^= value(literal)
			}
			result |= forces
		}
		return result
	default:
		first, second := value(inputs[0]), value(inputs[1])
		return first&second | (first|second)&value(inputs[2])
	}
}

// Clauses yields the clauses that the gate was found in. Each is valid until the next.
func (c *Circuit) Clauses(gate Gate) iter.Seq[[]dense.Literal] {
	return func(yield func([]dense.Literal) bool) {
		inputs, output, going := c.Inputs(gate), gate.Output, true
		emit := func(clause ...dense.Literal) { going = going && yield(clause) }
		mirrored := func(first, second dense.Literal) {
			emit(output, first.Not(), second.Not())
			emit(output.Not(), first^dense.Literal(dense.Bit(gate.Kind == IfThenElse)), second)
		}
		switch gate.Kind {
		case And:
			long := append(make([]dense.Literal, 0, 8), output)
			for _, input := range inputs {
				emit(output.Not(), input)
				long = append(long, input.Not())
			}
			emit(long...)
		case Xor:
			for row := range uint(1) << len(inputs) {
				clause := [4]dense.Literal{output ^ dense.Literal(^bits.OnesCount(row)&1)}
				for index, input := range inputs {
					clause[index+1] = input ^ dense.Literal(row>>index&1)
				}
				emit(clause[:len(inputs)+1]...)
			}
		case IfThenElse:
			mirrored(inputs[0], inputs[1])
			mirrored(inputs[0].Not(), inputs[2])
		case Majority:
			mirrored(inputs[0], inputs[1])
			mirrored(inputs[0], inputs[2])
			mirrored(inputs[1], inputs[2])
		case Cover:
			c.coverClauses(gate)(yield)
		}
	}
}
