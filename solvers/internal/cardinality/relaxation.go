package cardinality

import (
	"math"
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
)

// Relaxation looks for fractions between zero and one that meet some constraints. It
// minimises the squares of their excesses by accelerated gradient descent, so a step
// costs one pass over them. If the minimum is not zero, the excesses there are
// weights under which the constraints add up to a contradiction (Farkas's lemma).
//
// Products are converted before they are added, which keeps the compiler from fusing
// the two and so makes every machine take the same steps.
type Relaxation struct {
	// Excess is the sum of the weighted squares, as of the last Step.
	Excess float64

	point       []float64 // the fraction of each variable
	constraints []Constraint
	variables   []uint32  // those that the constraints name
	rates       []float64 // by variable
	ahead       []float64 // by literal: where momentum leads
	pulls       []float64 // by literal
	weights     []float64 // by constraint
	sums        []int64   // by literal
	rounded     []int64   // by constraint
	steps       int       // since momentum was last dropped
	size        int
}

// NewRelaxation starts with every variable at a half, and no constraints.
func NewRelaxation(variables int) *Relaxation {
	return &Relaxation{
		point: slices.Repeat([]float64{0.5}, variables), rates: make([]float64, variables),
		ahead: make([]float64, 2*variables), pulls: make([]float64, 2*variables), sums: make([]int64, 2*variables),
	}
}

// Load replaces the constraints, none of which may be empty, and keeps the point.
func (r *Relaxation) Load(constraints []Constraint) {
	clear(r.rates)
	r.constraints, r.variables, r.steps, r.size = constraints, r.variables[:0], 0, 0
	r.weights = append(r.weights[:0], make([]float64, len(constraints))...)
	for _, constraint := range constraints {
		for _, literal := range constraint.Literals {
			r.rates[literal.Variable()]++
		}
		r.size += len(constraint.Literals)
	}
	// With each square divided by its constraint's length, these rates cannot overshoot.
	for variable, count := range r.rates {
		if count > 0 {
			r.rates[variable], r.variables = 1/count, append(r.variables, uint32(variable))
			r.ahead[2*variable], r.ahead[2*variable+1] = r.point[variable], 1-r.point[variable]
		}
	}
}

// Ticks is the work of a Step, and about that of Load or Refutation.
func (r *Relaxation) Ticks() int { return 2 + (r.size+4*len(r.constraints)+3*len(r.variables))/6 }

// Step moves the point once.
func (r *Relaxation) Step() {
	ahead, pulls, total := r.ahead, r.pulls, 0.0
	for index, constraint := range r.constraints {
		excess := -float64(constraint.Bound)
		for _, literal := range constraint.Literals {
			excess += ahead[literal]
		}
		r.weights[index] = 0
		if excess > 0 {
			weight := excess / float64(len(constraint.Literals))
			r.weights[index], total = weight, total+float64(weight*excess)
			for _, literal := range constraint.Literals {
				pulls[literal] += weight
			}
		}
	}
	r.Excess, r.steps = total, r.steps+1
	momentum, uphill := float64(r.steps-1)/float64(r.steps+2), 0.0
	for _, variable := range r.variables {
		positive := dense.Positive(variable)
		from := ahead[positive]
		next := from - float64(r.rates[variable]*(pulls[positive]-pulls[positive.Not()]))
		if next < 0 {
			next = 0
		} else if next > 1 {
			next = 1
		}
		move := next - r.point[variable]
		lead := next + float64(momentum*move)
		uphill += float64((from - next) * move)
		r.point[variable], ahead[positive], ahead[positive.Not()] = next, lead, 1-lead
		pulls[positive], pulls[positive.Not()] = 0, 0
	}
	if uphill > 0 {
		r.steps = 0
	}
}

// Refutation returns the weights of the last Step as integers up to a scale, if they prove that the
// constraints cannot all hold, and else nil. Any weights that are not negative make a valid sum,
// so rounding can spoil a proof but never forge one. No sum overflows with a scale of 2^30.
func (r *Relaxation) Refutation(scale float64) []int64 {
	heaviest := 0.0
	for _, weight := range r.weights {
		heaviest = max(heaviest, weight)
	}
	if !(heaviest > 0) || math.IsInf(heaviest, 0) {
		return nil
	}
	r.rounded = r.rounded[:0]
	var allowed, least int64
	for index, constraint := range r.constraints {
		weight := int64(math.Round(r.weights[index] / heaviest * scale))
		r.rounded = append(r.rounded, weight)
		if weight > 0 {
			allowed += weight * int64(constraint.Bound)
			for _, literal := range constraint.Literals {
				r.sums[literal] += weight
			}
		}
	}
	for _, variable := range r.variables {
		positive := dense.Positive(variable)
		least += min(r.sums[positive], r.sums[positive.Not()])
		r.sums[positive], r.sums[positive.Not()] = 0, 0
	}
	if least > allowed {
		return r.rounded
	}
	return nil
}
