// Package fuzzy holds problems of fuzzy logic, their file formats and their exact evaluation.
//
// A [Problem] asks for a degree in [0, 1] for each variable, such that every
// formula is within its bounds. It may also have goals: formulas to maximize,
// minimize or prove. The connectives of Łukasiewicz, Gödel and product logic mix
// freely, and all numbers are exact fractions.
//
// Build a problem with its methods, or [Read] one. Equal subformulas are stored
// once, and nothing recurses over a formula's depth. Methods that add nothing to
// a Problem may be called from several goroutines at once.
package fuzzy

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
)

// Problem is bounds on the degrees of formulas, and perhaps a goal. The zero Problem
// is empty. A Problem in use must not be copied. Only its methods are for use; its
// underlying type is private.
type Problem dag.Box

// Model gives each variable a degree.
type Model map[string]*big.Rat

// Formula is a handle to a formula of one Problem. Using the zero Formula, or that
// of another Problem, panics.
type Formula struct {
	problem *Problem
	ref     dag.Ref
	scale   *dag.Scale // of a Sum
}

func (p *Problem) box() *dag.Box     { return (*dag.Box)(p) }
func (p *Problem) graph() *dag.Graph { return p.box().Graph() }

// Variable returns the variable of a name, adding it on first use.
func (p *Problem) Variable(name string) Formula {
	return Formula{problem: p, ref: p.box().Variable(name)}
}

// Constant returns a formula of a fixed degree. It panics unless that is in [0, 1].
func (p *Problem) Constant(degree *big.Rat) Formula {
	return Formula{problem: p, ref: p.graph().AddConstant(mustBeDegree(degree))}
}

// Apply joins formulas. A negation takes one operand, an implication two, and
// the others one or more. It panics on any other count.
func (p *Problem) Apply(c Connective, operands ...Formula) Formula {
	if c > lastConnective {
		panic(fmt.Sprintf("fuzzy: %d is not a Connective", c))
	}
	if wanted := c.refuse(len(operands)); wanted != "" {
		panic(fmt.Sprintf("fuzzy: %s takes %s, not %d", c.function(), wanted, len(operands)))
	}
	refs := make([]dag.Ref, len(operands))
	for place, operand := range operands {
		refs[place] = p.own(operand)
	}
	return Formula{problem: p, ref: c.build(p.graph(), refs)}
}

// Bound demands low <= f <= high. It panics unless both are in [0, 1]. With low
// above high, the problem has no model.
func (p *Problem) Bound(low *big.Rat, f Formula, high *big.Rat) {
	p.box().State(p.own(f), dag.Range{Low: mustBeDegree(low), High: mustBeDegree(high)}, 0)
}

// Variables returns the names in order of first use, with those that no bound depends on.
func (p *Problem) Variables() []string { return slices.Clone(p.graph().Names) }

func (p *Problem) own(f Formula) dag.Ref {
	switch {
	case f.problem == nil:
		panic("fuzzy: use of a zero Formula; make one with Variable, Constant or Apply")
	case f.problem != p:
		panic("fuzzy: the Formula belongs to another Problem")
	case f.scale != nil:
		panic("fuzzy: a Sum can only be a goal")
	}
	return f.ref
}

func mustBeDegree(degree *big.Rat) rational.Number {
	if degree == nil {
		panic("fuzzy: a degree is nil")
	}
	number := rational.FromBig(degree)
	if !isDegree(number) {
		panic(fmt.Sprintf("fuzzy: the degree %s is outside [0, 1]", number))
	}
	return number
}

func isDegree(number rational.Number) bool { return number.Clamp().Equal(number) }
