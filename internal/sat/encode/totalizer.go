package encode

import "github.com/racesat/racesat/internal/sat/dense"

// Totalizer counts true literals in unary, up a binary tree (Bailleux and Boufkhad). It encodes
// only as far as it has been asked to count (Martins, Joshi, Manquinho and Lynce).
type Totalizer struct {
	left, right *Totalizer
	size        int
	outputs     []dense.Literal // the first is implied by one true literal, the second by two
}

// NewTotalizer counts at least one literal, and has no clauses yet.
func NewTotalizer(literals []dense.Literal) *Totalizer {
	if len(literals) == 1 {
		return &Totalizer{size: 1, outputs: []dense.Literal{literals[0]}}
	}
	half := len(literals) / 2
	return &Totalizer{left: NewTotalizer(literals[:half]), right: NewTotalizer(literals[half:]), size: len(literals)}
}

// Size is the number of literals.
func (t *Totalizer) Size() int { return t.size }

// AtLeast is a literal that is true if so many are, from one to Size.
func (t *Totalizer) AtLeast(sink Sink, count int) dense.Literal {
	for len(t.outputs) < count {
		sum, output := len(t.outputs)+1, sink.Fresh()
		t.outputs = append(t.outputs, output)
		for left := max(0, sum-t.right.size); left <= min(sum, t.left.size); left++ {
			switch right := sum - left; {
			case left == 0:
				sink.Add(t.right.AtLeast(sink, right).Not(), output)
			case right == 0:
				sink.Add(t.left.AtLeast(sink, left).Not(), output)
			default:
				sink.Add(t.left.AtLeast(sink, left).Not(), t.right.AtLeast(sink, right).Not(), output)
			}
		}
	}
	return t.outputs[count-1]
}

// totalizerSize is about the clauses that count so many literals so far.
func totalizerSize(literals, count int) int { return literals * count }

// atLeast is the converse totalizer, whose outputs imply their counts. It is the smaller
// one when few literals are needed.
func atLeast(sink Sink, literals []dense.Literal, count int) {
	var outputs func(literals []dense.Literal) []dense.Literal
	outputs = func(literals []dense.Literal) []dense.Literal {
		if len(literals) == 1 {
			return literals
		}
		left, right := outputs(literals[:len(literals)/2]), outputs(literals[len(literals)/2:])
		sums := make([]dense.Literal, min(count, len(literals)))
		for index := range sums {
			sums[index] = sink.Fresh()
			// Either more than so many are true on the left, or the rest are on the right.
			for few := max(0, index-len(right)); few <= min(index, len(left)); few++ {
				clause := append([]dense.Literal{sums[index].Not()}, left[few:min(few+1, len(left))]...)
				sink.Add(append(clause, right[index-few:min(index-few+1, len(right))]...)...)
			}
		}
		return sums
	}
	sink.Add(outputs(literals)[count-1])
}
