package relaxation

import (
	"cmp"
	"math"
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/knapsack"
)

const (
	// A cut's weights add up to no more than so many bits.
	cutBits = 26
	// A round tries so many rows of the tableau, and keeps so many cuts.
	triedCuts, keptCuts = 200, 60
	// A cut must be so far from the point.
	leastDistance = 0.005
	// Cutting ends after so many rounds that gain less than this part of what the earlier ones did.
	idleRounds, leastGain = 3, 0.005
	// Rounding gains little where a value is within this of a whole number.
	leastFraction = 0.02
)

type cutting struct {
	roundsLeft, idle int
	began            bool
	first, latest    float64 // objectives
	breaches         []breach
	multipliers      []multiplier
}

type multiplier struct {
	*row
	times int64
}

// cut adds rows that the point breaks and no model does, and reports whether it found any.
func (t *theory) cut() bool {
	objective := t.program.Objective()
	if !t.began {
		t.began, t.first = true, objective
	} else if objective-t.latest <= leastGain*(objective-t.first)+1e-4 {
		t.idle++
	}
	t.latest = objective
	if t.roundsLeft == 0 || t.idle >= idleRounds {
		return false
	}
	t.roundsLeft--
	t.breaches = t.breaches[:0]
	t.roundRows()
	t.roundTableau()
	t.retire(2)
	found := t.activate(t.breaches, keptCuts)
	for _, cut := range t.breaches[:min(keptCuts, len(t.breaches))] {
		t.pool = append(t.pool, cut.row)
	}
	return found
}

func fraction(value float64) float64 { return math.Abs(value - math.Round(value)) }

// roundRows divides each tight row by the weights of its fractional variables (Marchand and Wolsey).
func (t *theory) roundRows() {
	const mostDivisors = 4
	for index, r := range t.rows {
		var divisors []int64
		for _, e := range r.entries {
			weight := max(e.weight, -e.weight)
			if weight > 1 && !t.program.IsLoose(index) && fraction(t.point[e.variable]) > leastFraction && len(divisors) < mostDivisors && !slices.Contains(divisors, weight) {
				divisors, t.multipliers = append(divisors, weight), append(t.multipliers[:0], multiplier{r, 1})
				t.round(weight)
			}
		}
	}
}

// roundTableau makes Gomory's cuts, from the equations of the most fractional variables.
func (t *theory) roundTableau() {
	const finest = 1 << 32
	var fractional []int
	for variable, value := range t.point {
		if fraction(value) > leastFraction {
			fractional = append(fractional, variable)
		}
	}
	slices.SortStableFunc(fractional, func(a, b int) int { return cmp.Compare(fraction(t.point[b]), fraction(t.point[a])) })
	for _, variable := range fractional[:min(len(fractional), triedCuts)] {
		tableau, size := t.program.Tableau(variable), 1.0
		for index, times := range tableau {
			size += float64((1 + math.Abs(times)/t.rows[index].largest) * t.rows[index].size * float64(dense.Bit(times != 0)))
		}
		divisor := math.Floor(min(finest, sumSize/size))
		if !(divisor >= 2) || !t.Work.Charge(len(tableau)) {
			continue
		}
		t.multipliers = t.multipliers[:0]
		for index, times := range tableau {
			if rounded := int64(math.Round(times / t.rows[index].largest * divisor)); rounded != 0 {
				t.multipliers = append(t.multipliers, multiplier{t.rows[index], rounded})
			}
		}
		t.round(int64(divisor))
	}
}

// round makes a mixed-integer rounding cut. With their slacks, which are whole and not negative, the
// rows are equations, so the multipliers may have either sign.
func (t *theory) round(divisor int64) {
	t.startSum()
	for _, m := range t.multipliers {
		t.addRow(m.row, m.times)
	}
	// A variable near one is replaced by its distance from there.
	limit := t.sumLimit
	for variable, weight := range t.sum {
		if t.point[variable] > 0.5 {
			limit -= weight
		}
	}
	remainder := modulo(limit, divisor)
	if part := float64(remainder) / float64(divisor); part < leastFraction || part > 1-leastFraction {
		return
	}
	rounded := func(weight int64) int64 {
		rest := modulo(weight, divisor)
		return (weight-rest)/divisor*(divisor-remainder) + max(0, rest-remainder)
	}
	t.sumLimit = rounded(limit)
	for variable, weight := range t.sum {
		switch {
		case weight == 0:
		case t.point[variable] > 0.5:
			t.sum[variable] = -rounded(-weight)
			t.sumLimit += t.sum[variable]
		default:
			t.sum[variable] = rounded(weight)
		}
	}
	for _, m := range t.multipliers {
		t.addRow(m.row, -rounded(m.times))
	}
	t.keepCut()
}

func modulo(number, divisor int64) int64 { return (number%divisor + divisor) % divisor }

// keepCut takes the sum as a cut, if it is sparse and far from the point.
func (t *theory) keepCut() {
	const leastLength, lengthParts = 100, 5
	var terms []knapsack.Term
	limit := t.sumLimit
	for variable, weight := range t.sum {
		switch {
		case t.values[variable] == dense.True:
			limit -= weight
		case t.values[variable] == dense.Unknown && weight != 0:
			terms, limit = append(terms, termOf(variable, weight)), limit-min(weight, 0)
		}
	}
	t.ticks += int64(len(t.sum) + 4*len(terms))
	if limit < 0 || uint64(limit) >= knapsack.Total(terms) {
		return
	}
	excess := knapsack.Total(terms) - uint64(limit)
	for index := range terms {
		terms[index].Weight = min(terms[index].Weight, excess)
	}
	// Rounding errors leave specks, which would only make the row long.
	const speck = 1 << 14
	cut := knapsack.Constraint{Limit: knapsack.Total(terms) - excess}
	largest := slices.MaxFunc(terms, func(a, b knapsack.Term) int { return cmp.Compare(a.Weight, b.Weight) }).Weight
	cut.Terms = slices.DeleteFunc(terms, func(term knapsack.Term) bool { return term.Weight < largest/speck })
	r := newRow(cut, cutBits)
	if distance := r.violation(t.point) / r.length; distance > leastDistance && len(r.entries) < leastLength+len(t.sum)/lengthParts {
		t.breaches = append(t.breaches, breach{r, distance})
	}
}
