// Package backdoor looks for a few variables that decide a formula: once they have values,
// unit propagation along a fixed order gives a model if there is one with those values
// (Williams, Gomes and Selman's strong backdoor). The inputs of a circuit are such a set,
// but no gate needs recognising, so it works on any encoding and after elimination.
//
// A variable follows the ones before it if its clauses with them always force it, or if the
// later clauses have it in one sign only. Which variables to make inputs is a guess, so several
// are tried and then thinned out. A poor guess only gives a larger set.
package backdoor

import (
	"slices"

	"github.com/racesat/racesat/internal/base/meter"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/packed"
)

// A Step gives a variable its value. Unless it is an Input, the Literal is true exactly if a
// clause on earlier variables forces it.
type Step struct {
	Literal dense.Literal
	Input   bool
}

// Order has a Step for each variable.
type Order struct {
	Inputs []uint32
	Steps  []Step
}

// A guess is given up once it has so many times the inputs wanted, as thinning seldom gains more.
const excess = 3

// Find returns an Order with at most so many inputs, or nil. It is content with enough of
// them, and calls promising once it will succeed. No clause may name a variable twice.
func Find(formula *packed.Formula, enough, most int, work *meter.Meter, promising func()) *Order {
	f := newFollower(formula, work)
	rising := make([]uint32, formula.Variables())
	for variable := range rising {
		rising[variable] = uint32(variable)
	}
	falling, busiest := slices.Clone(rising), slices.Clone(rising)
	slices.Reverse(falling)
	slices.SortStableFunc(busiest, func(a, b uint32) int { return f.Weight(b) - f.Weight(a) })
	work.Charge(8 * len(rising))
	var best []uint32
	found := false
	// Encoders number a circuit from one end or the other, and read its inputs most often.
	for _, guess := range [...]func() bool{
		func() bool { return f.offerAll(rising, excess*most) },
		func() bool { return f.offerAll(falling, excess*most) },
		func() bool { return f.offerAll(f.gatesLast(busiest), excess*most) },
		func() bool { return f.offerFruitful(busiest, excess*most) },
	} {
		complete := guess()
		if complete && len(f.Inputs) <= min(enough, most) {
			return &f.Order
		}
		if complete && len(f.Inputs) <= most {
			promising()
		}
		if complete && f.thin(most) {
			best, found, most = slices.Clone(f.Inputs), true, len(f.Inputs)-1
		}
		f.restart()
		if found && len(best) <= enough {
			break
		}
	}
	if !found || !f.offerAll(best, len(best)) {
		return nil
	}
	return &f.Order
}
