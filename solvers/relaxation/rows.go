package relaxation

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/racesat/racesat/internal/lp"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/knapsack"
	"github.com/racesat/racesat/solvers/internal/cardinality"
)

const (
	// The weights of a row, and the costs, add up to no more than so many bits. That leaves the
	// multipliers enough of an int64.
	rowBits, costBits = 36, 40
	// A row that has been loose in so many solutions leaves the program.
	oldAge = 20
	// A solution breaks a row by more than this, as a part of its largest weight.
	leastViolation = 1e-5
)

// A row says that a sum of variables is at most a limit, exactly.
type row struct {
	entries []entry
	limit   int64
	largest float64 // weight
	size    float64 // of all weights and the limit together
	length  float64 // of the weights as a vector

	active bool
	age    int
}

type entry struct {
	variable uint32
	weight   int64
}

// newRow drops the last digits of large weights, which leaves a row that the constraint implies.
func newRow(constraint knapsack.Constraint, mostBits int) *row {
	shift := shiftFor(constraint.Terms, mostBits)
	r := &row{limit: int64(min(constraint.Limit, knapsack.Total(constraint.Terms)) >> shift), entries: make([]entry, 0, len(constraint.Terms))}
	for _, term := range constraint.Terms {
		weight := int64(term.Weight >> shift)
		if weight == 0 {
			continue
		}
		r.largest, r.size, r.length = max(r.largest, float64(weight)), r.size+float64(weight), r.length+float64(float64(weight)*float64(weight))
		if term.Literal.Sign() == dense.False {
			weight, r.limit = -weight, r.limit-weight
		}
		r.entries = append(r.entries, entry{term.Literal.Variable(), weight})
	}
	r.size, r.length = r.size+math.Abs(float64(r.limit)), math.Sqrt(r.length)
	return r
}

func shiftFor(terms []knapsack.Term, mostBits int) int {
	return max(0, bits.Len64(knapsack.Total(terms))-mostBits)
}

// atMost is the row that lets so many of the literals be true.
func atMost(literals []dense.Literal, count int) *row {
	constraint := knapsack.Constraint{Terms: make([]knapsack.Term, len(literals)), Limit: uint64(count)}
	for index, literal := range literals {
		constraint.Terms[index] = knapsack.Term{Weight: 1, Literal: literal}
	}
	return newRow(constraint, rowBits)
}

// fillPool states the task as rows. Clauses that encode a count give way to it.
func (t *theory) fillPool() {
	const baseTicks, ticksPerLiteral = 1_000_000, 10
	if system := cardinality.Detect(t.Task.Hard, baseTicks+ticksPerLiteral*t.Task.Hard.Size(), t.Work.Charge); system != nil {
		for _, count := range system.Constraints {
			t.pool = append(t.pool, atMost(count.Literals, count.Bound))
		}
	}
	for term, clause := range t.Task.SoftClauses() {
		t.pool = append(t.pool, atMost(append(dense.Negated(clause), term.Literal.Not()), len(clause)))
	}
	for _, constraint := range t.Task.Knapsacks {
		t.pool = append(t.pool, newRow(constraint, rowBits))
	}
	t.Work.Count(4 * int64(t.Task.Size()))
}

// violation is by how much a point breaks the row.
func (r *row) violation(point []float64) float64 {
	sum := -float64(r.limit)
	for _, e := range r.entries {
		sum += float64(float64(e.weight) * point[e.variable])
	}
	return sum
}

// A breach is a row that the point breaks, and the distance between the two.
type breach struct {
	*row
	distance float64
}

// separate adds the rows of the pool that the point breaks most, and reports whether there were any.
func (t *theory) separate() bool {
	const leastAdded = 200
	var breaches []breach
	for _, r := range t.pool {
		if r.active {
			continue
		}
		if violation := r.violation(t.point); violation > leastViolation*r.largest {
			breaches = append(breaches, breach{r, violation / r.length})
		}
		t.ticks += int64(2+len(r.entries)) / 4
	}
	return t.activate(breaches, max(leastAdded, len(t.rows)/2))
}

// activate adds so many of the furthest breaches to the program, and makes room for them.
func (t *theory) activate(breaches []breach, most int) bool {
	if len(breaches) == 0 {
		return false
	}
	slices.SortStableFunc(breaches, func(a, b breach) int { return cmp.Compare(b.distance, a.distance) })
	t.ticks += 8 * int64(len(breaches))
	t.retire(oldAge)
	for _, next := range breaches[:min(most, len(breaches))] {
		entries := make([]lp.Entry, len(next.entries))
		for index, e := range next.entries {
			entries[index] = lp.Entry{Index: int32(e.variable), Value: float64(e.weight) / next.largest}
		}
		t.program.AddRow(entries, float64(next.limit)/next.largest)
		next.active, next.age, t.rows = true, 0, append(t.rows, next.row)
	}
	return true
}

// grow ages the rows after a solution.
func (t *theory) grow() {
	for index, r := range t.rows {
		r.age++
		if !t.program.IsLoose(index) {
			r.age = 0
		}
	}
}

// retire takes out the rows of an age, if that is worth a new factorisation.
func (t *theory) retire(age int) {
	old := 0
	for _, r := range t.rows {
		old += int(dense.Bit(r.age >= age))
	}
	if old <= len(t.rows)/10 {
		return
	}
	for index, r := range t.rows {
		r.active = r.age < age || !t.program.IsLoose(index)
	}
	t.program.RemoveRows(func(index int) bool { return !t.rows[index].active })
	t.rows = slices.DeleteFunc(t.rows, func(r *row) bool { return !r.active })
}
