package backdoor

import (
	"iter"
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
)

// offerAll offers the variables in turn, and reports whether so many inputs placed all.
func (f *follower) offerAll(variables []uint32, most int) bool {
	for _, variable := range variables {
		if len(f.Inputs) >= most {
			break
		}
		f.offer(variable)
	}
	return f.complete()
}

// gatesLast puts off the variables that are plainly gates, which then follow by themselves.
func (f *follower) gatesLast(variables []uint32) []uint32 {
	isGate := make([]bool, f.Variables)
	for gate := range f.Peel(f.work.Charge) {
		isGate[gate.Output] = true
	}
	return append(slices.DeleteFunc(slices.Clone(variables), func(variable uint32) bool { return isGate[variable] }), variables...)
}

// offerFruitful takes next the variable from which most others follow at once. It tries all at
// first, and then the best so far and the neighbours of what has just been placed.
func (f *follower) offerFruitful(variables []uint32, most int) bool {
	const retried, mostNeighbours = 32, 256
	yields, candidates := make([]int, f.Variables), slices.Clone(variables)
	listed := make([]int, f.Variables) // the count of inputs when it was last made a candidate
	for next := 0; len(f.Inputs) < most && !f.complete() && !f.work.Stopped(); {
		candidates = slices.DeleteFunc(candidates, func(variable uint32) bool { return f.placed[variable] })
		for f.placed[variables[next]] {
			next++
		}
		candidates = append(candidates, variables[next])
		before := len(f.Steps)
		for _, variable := range candidates {
			f.offer(variable)
			yields[variable] = len(f.Steps) - before
			f.undo(before)
		}
		slices.SortStableFunc(candidates, func(a, b uint32) int { return yields[b] - yields[a] })
		f.offer(candidates[0])
		candidates = candidates[:min(len(candidates), retried)]
		for _, variable := range candidates {
			listed[variable] = len(f.Inputs)
		}
		for neighbour := range f.neighbours(f.Steps[before:]) {
			if len(candidates) >= retried+mostNeighbours {
				break
			} else if !f.placed[neighbour] && listed[neighbour] != len(f.Inputs) {
				candidates, listed[neighbour] = append(candidates, neighbour), len(f.Inputs)
			}
		}
	}
	return f.complete()
}

// neighbours yields the variables that share a short clause with the steps, if it has others still open.
func (f *follower) neighbours(steps []Step) iter.Seq[uint32] {
	const longest = 16
	return func(yield func(uint32) bool) {
		for _, step := range steps {
			for _, literal := range [...]dense.Literal{step.Literal, step.Literal.Not()} {
				for _, number := range f.With(literal) {
					if f.open[number] == 0 || len(f.Clauses[number]) > longest {
						continue
					}
					for _, other := range f.Clauses[number] {
						if !yield(other.Variable()) {
							return
						}
					}
				}
			}
		}
	}
}

// thin drops each input of a complete order that the others can do without, and reports
// whether at most so many are left.
func (f *follower) thin(most int) bool {
	inputs := slices.Clone(f.Inputs)
	f.restart()
	for len(inputs) > 0 && len(f.Inputs) <= most {
		before := len(f.Steps)
		spare := f.offerAll(inputs[1:], f.Variables)
		f.undo(before)
		if !spare {
			f.offer(inputs[0])
		}
		inputs = inputs[1:]
	}
	return len(f.Inputs) <= most && f.complete()
}
