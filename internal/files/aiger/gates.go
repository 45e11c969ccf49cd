package aiger

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// readBinaryGates reads two differences a gate: from its output to the higher operand, and on to the lower.
func (r *reader) readBinaryGates() error {
	r.line++
	for index := range r.header.gates {
		var gate [2]wire
		above := uint64(2 * (r.header.inputs + 1 + index))
		for side := range gate {
			difference, err := binary.ReadUvarint(r.source)
			switch {
			case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
				return fmt.Errorf("the file ends in gate %d of %d", index+1, r.header.gates)
			case err != nil:
				return fmt.Errorf("gate %d: %w", index+1, err)
			case difference > above || side == 0 && difference == 0:
				return fmt.Errorf("gate %d has an operand that is not below it; was the binary file changed as text?", index+1)
			}
			above -= difference
			gate[side] = wire(above)
		}
		r.Circuit.gates = append(r.Circuit.gates, gate)
	}
	r.line--
	return nil
}

// definitions are an ASCII file's nodes, which may have any numbers and come in any order.
type definitions struct {
	byNode map[int]int // the place in all
	all    []definition
}

type definition struct {
	operands [2]wire
	line     int
	renamed  wire // zero until it has its place in the Circuit
	open     bool // its operands are being placed
}

func (r *reader) define(output wire, what string, d definition) error {
	if output < 2 || output&1 == 1 {
		return fmt.Errorf("%s must be an even literal from 2 up, not %d", what, output)
	}
	if earlier, defined := r.ascii.byNode[output.node()]; defined {
		return fmt.Errorf("literal %d is already defined on line %d", output, r.ascii.all[earlier].line)
	}
	d.line = r.line
	r.ascii.byNode[output.node()], r.ascii.all = len(r.ascii.all), append(r.ascii.all, d)
	return nil
}

func (r *reader) readInputs() error {
	r.ascii.byNode = map[int]int{}
	for index := range r.header.inputs {
		var entry [1]wire
		if err := r.readEntry(entry[:], "an input"); err != nil {
			return err
		}
		if err := r.define(entry[0], "an input", definition{renamed: wire(2 * (index + 1))}); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) readASCIIGates() error {
	for range r.header.gates {
		var entry [3]wire
		if err := r.readEntry(entry[:], "a gate of three literals"); err != nil {
			return err
		}
		if err := r.define(entry[0], "a gate's output", definition{operands: [2]wire(entry[1:])}); err != nil {
			return err
		}
	}
	end := r.line
	for index := range r.ascii.all {
		if err := r.place(index); err != nil {
			return err
		}
	}
	r.line = 1 + r.header.inputs + r.outputs + r.bad - len(r.goals)
	for _, wires := range [][]wire{r.goals, r.Circuit.constraints} {
		for index, w := range wires {
			r.line++
			d, err := r.definitionOf(w)
			if err != nil {
				return err
			}
			wires[index] = d.renamed ^ w&1
		}
	}
	r.line = end
	return nil
}

func (r *reader) definitionOf(w wire) (*definition, error) {
	if index, defined := r.ascii.byNode[w.node()]; defined {
		return &r.ascii.all[index], nil
	} else if w.node() != 0 {
		return nil, fmt.Errorf("literal %d is neither an input nor a gate", w)
	}
	return &definition{}, nil
}

// place puts a gate after all that is below it, without recursion, as a chain may be millions deep.
func (r *reader) place(index int) error {
	for stack := []*definition{&r.ascii.all[index]}; len(stack) > 0; {
		top, height := stack[len(stack)-1], len(stack)
		if top.renamed != 0 {
			stack = stack[:height-1]
			continue
		}
		r.line, top.open = top.line, true
		var gate [2]wire
		for side, operand := range top.operands {
			below, err := r.definitionOf(operand)
			switch {
			case err != nil:
				return err
			case below.open:
				return fmt.Errorf("literal %d depends on itself", operand)
			case below.renamed == 0 && operand.node() != 0:
				stack = append(stack, below)
			}
			gate[side] = below.renamed ^ operand&1
		}
		if len(stack) == height {
			r.Circuit.gates = append(r.Circuit.gates, gate)
			top.renamed, top.open = wire(2*(r.header.inputs+len(r.Circuit.gates))), false
		}
	}
	return nil
}
