package parity

import (
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
)

// dearest is the most work on sparse rows that one variable is worth.
const dearest = 1024

// Reduction is what eliminating variables leaves of a system.
type Reduction struct {
	// Inconsistent says that zero was found to equal one. Nothing else is then valid.
	// If no variable was kept, a system that is not inconsistent has a solution.
	Inconsistent bool
	// Residue is on kept variables. Its solutions are those that Extend can complete.
	Residue []Equation

	definitions []definition
	matrix      *Matrix
}

type definition struct {
	Equation
	variable uint32
}

type eliminator struct {
	Reduction
	rows        []Equation // empty once used
	occurrences [][]int32  // by variable; may repeat rows, and list those that lost it
	counts      []int      // by variable, exact
	spare       []uint32
}

// Eliminate removes all variables that are not kept; kept has an entry for each.
// It returns nil if stopped, or if it needs more bytes than memory.
func Eliminate(equations []Equation, kept []bool, memory int64, spend Spend) *Reduction {
	e := eliminator{rows: slices.Clone(equations), occurrences: make([][]int32, len(kept)), counts: make([]int, len(kept))}
	for row, equation := range equations {
		e.rows[row].Variables = slices.Clone(equation.Variables)
		for _, variable := range equation.Variables {
			e.occurrences[variable] = append(e.occurrences[variable], int32(row))
			e.counts[variable]++
		}
		if !spend(4 + 4*len(equation.Variables)) {
			return nil
		}
	}
	// A tick on sparse rows allocates about eight bytes at the most.
	within := func(ticks int) bool {
		memory -= 8 * int64(ticks)
		return spend(ticks) && memory > 0
	}
	for limit := 8; limit <= dearest; limit *= 2 {
		if !e.sweep(kept, limit, within) {
			return nil
		}
	}
	left := slices.DeleteFunc(e.rows, func(row Equation) bool { return len(row.Variables) == 0 && !row.Odd })
	e.matrix = NewMatrix(left, kept, memory/2, spend)
	if e.matrix == nil {
		return nil
	}
	for row := len(e.matrix.basic); row < len(left); row++ {
		equation := e.matrix.equation(row)
		if len(equation.Variables) > 0 {
			e.Residue = append(e.Residue, equation)
		} else if equation.Odd {
			return &Reduction{Inconsistent: true}
		}
		if !within(len(equation.Variables) + len(e.matrix.rows[row])/8) {
			return nil
		}
	}
	reduction := e.Reduction
	return &reduction
}

// sweep eliminates variables for as long as one costs no more than the limit.
func (e *eliminator) sweep(kept []bool, limit int, spend Spend) bool {
	var queue []uint32
	queued := make([]bool, len(kept))
	enqueue := func(variable uint32) {
		if count := e.counts[variable]; count > 0 && count <= limit && !kept[variable] && !queued[variable] {
			queue, queued[variable] = append(queue, variable), true
		}
	}
	for variable := range kept {
		enqueue(uint32(variable))
	}
	for ticks := len(kept) / 8; spend(ticks); {
		if len(queue) == 0 {
			return true
		}
		variable := queue[0]
		queue, queued[variable], ticks = queue[1:], false, 2+2*len(e.occurrences[variable])
		if pivot, cost := e.price(variable); pivot >= 0 && cost <= limit {
			used := e.substitute(variable, pivot)
			for _, neighbour := range used {
				enqueue(neighbour)
			}
			ticks += cost/2 + len(used)
		}
	}
	return false
}

// price makes a variable's occurrences exact, and finds the shortest row, or -1,
// and the work of adding it to the others.
func (e *eliminator) price(variable uint32) (pivot int32, cost int) {
	slices.Sort(e.occurrences[variable])
	rows := slices.DeleteFunc(slices.Compact(e.occurrences[variable]), func(row int32) bool {
		_, present := slices.BinarySearch(e.rows[row].Variables, variable)
		return !present
	})
	e.occurrences[variable] = rows
	if len(rows) == 0 {
		return -1, 0
	}
	pivot = rows[0]
	for _, row := range rows {
		cost += len(e.rows[row].Variables)
		if len(e.rows[row].Variables) < len(e.rows[pivot].Variables) {
			pivot = row
		}
	}
	return pivot, cost + (len(rows)-2)*len(e.rows[pivot].Variables)
}

// substitute makes a row the definition of a variable, and returns the row's variables.
func (e *eliminator) substitute(variable uint32, pivot int32) []uint32 {
	source := e.rows[pivot]
	e.definitions, e.rows[pivot] = append(e.definitions, definition{source, variable}), Equation{}
	for _, row := range e.occurrences[variable] {
		if row != pivot {
			e.add(row, source)
		}
	}
	for _, named := range source.Variables {
		e.counts[named]--
	}
	e.occurrences[variable] = nil
	return source.Variables
}

func (e *eliminator) add(row int32, source Equation) {
	target := &e.rows[row]
	sum, rest := e.spare[:0], target.Variables
	for _, variable := range source.Variables {
		for len(rest) > 0 && rest[0] < variable {
			sum, rest = append(sum, rest[0]), rest[1:]
		}
		if len(rest) > 0 && rest[0] == variable {
			rest = rest[1:]
			e.counts[variable]--
		} else {
			sum, e.occurrences[variable] = append(sum, variable), append(e.occurrences[variable], row)
			e.counts[variable]++
		}
	}
	e.spare = append(sum, rest...)
	target.Variables, target.Odd = append(target.Variables[:0], e.spare...), target.Odd != source.Odd
}

// Extend changes the values of eliminated variables so that a solution of the
// Residue becomes one of the system. Whatever is not true counts as false.
func (r *Reduction) Extend(values []dense.Value) {
	mend := func(equation Equation, variable uint32) {
		if !equation.holds(values) {
			values[variable] = dense.ValueOf(values[variable] != dense.True)
		}
	}
	for row, column := range r.matrix.basic {
		mend(r.matrix.equation(row), r.matrix.Variables[column])
	}
	for _, definition := range slices.Backward(r.definitions) {
		mend(definition.Equation, definition.variable)
	}
}

// Contradiction lists equations that add up to zero equals one, or none if it finds none. Which
// to take is itself a linear system: each variable must come an even number of times.
func Contradiction(equations []Equation, memory int64, spend Spend) (chosen []Equation) {
	byVariable, odd := map[uint32]int{}, Equation{Odd: true}
	var transposed []Equation
	for index, equation := range equations {
		for _, variable := range equation.Variables {
			if _, known := byVariable[variable]; !known {
				byVariable[variable], transposed = len(transposed), append(transposed, Equation{})
			}
			row := &transposed[byVariable[variable]]
			row.Variables = append(row.Variables, uint32(index))
		}
		if equation.Odd {
			odd.Variables = append(odd.Variables, uint32(index))
		}
	}
	solved := Eliminate(append(transposed, odd), make([]bool, len(equations)), memory, spend)
	if solved == nil || solved.Inconsistent {
		return nil
	}
	taken := make([]dense.Value, len(equations))
	solved.Extend(taken)
	for index, value := range taken {
		if value == dense.True {
			chosen = append(chosen, equations[index])
		}
	}
	return chosen
}
