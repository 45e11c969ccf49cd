package certificate

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/text/numeral"
)

// A column is a formula's case, counted from one, or at place zero the degree of a node.
type column struct {
	formula dag.Ref
	place   int
}

// one is the column that holds a form's constant.
var one = column{place: -1}

type form map[column]*big.Rat

func (f form) add(other form, times *big.Rat) form {
	for own, weight := range other {
		if f[own] == nil {
			f[own] = new(big.Rat)
		}
		f[own].Add(f[own], new(big.Rat).Mul(weight, times))
	}
	return f
}

func (f form) plus(other form, times *big.Rat) form { return form{}.add(f, whole(1)).add(other, times) }
func (f form) minus(other form) form                { return f.plus(other, whole(-1)) }
func (f form) complement() form                     { return form{one: whole(1)}.minus(f) }

type interval struct{ low, high *big.Rat }

func least(a, b *big.Rat) *big.Rat { return slices.MinFunc([]*big.Rat{a, b}, (*big.Rat).Cmp) }
func most(a, b *big.Rat) *big.Rat  { return slices.MaxFunc([]*big.Rat{a, b}, (*big.Rat).Cmp) }

type bound struct {
	formula dag.Ref
	low     *big.Rat
	strict  bool
}

// problem is the graph, and the bounds that the claim says no degrees meet.
type problem struct {
	graph  *dag.Graph
	bounds []bound
	spans  []interval // by node; the zero one if it is not piecewise linear
}

func (p *problem) takeClaim(words []string) error {
	for _, own := range p.graph.Bounds {
		p.bounds = append(p.bounds, bound{own.Formula, own.Low.Big(), own.Strict})
	}
	target, goal := p.graph.Target, p.graph.Goal
	switch {
	case len(words) == 1 && words[0] == "refutation" && goal == dag.Prove:
		p.bounds = append(p.bounds, bound{target.Formula.Not(), new(big.Rat).Sub(whole(1), target.Low.Big()), true})
	case len(words) == 1 && words[0] == "refutation":
	case len(words) != 2 || words[0] != "optimum" && words[0] != "limit":
		return errors.New("the claim is refutation, optimum DEGREE or limit DEGREE")
	case goal != dag.Maximize && goal != dag.Minimize:
		return fmt.Errorf("%w: it speaks of an optimum, and the problem asks for none", ErrRejected)
	default:
		value, err := numeral.Parse(words[1])
		if err != nil {
			return fmt.Errorf("bad degree %.40q: %w", words[1], err)
		}
		beyond := bound{target.Formula, p.graph.Scale.Inverse(value).Big(), words[0] == "optimum"}
		if goal == dag.Minimize {
			beyond.formula, beyond.low = beyond.formula.Not(), beyond.low.Sub(whole(1), beyond.low)
		}
		p.bounds = append(p.bounds, beyond)
	}
	return nil
}

func (p *problem) degree(formula dag.Ref) form {
	own := form{{dag.RefTo(formula.Node()), 0}: whole(1)}
	if formula.Negated() {
		return own.complement()
	}
	return own
}

func (p *problem) span(own column) interval {
	switch {
	case own == one:
		return interval{whole(1), whole(1)}
	case own.place > 0 || p.spans[own.formula.Node()].low == nil:
		return interval{whole(0), whole(1)}
	}
	return p.spans[own.formula.Node()]
}

func (p *problem) reach(f form, span func(column) interval) interval {
	total := interval{new(big.Rat), new(big.Rat)}
	for own, weight := range f {
		ends := span(own)
		a, b := new(big.Rat).Mul(weight, ends.low), new(big.Rat).Mul(weight, ends.high)
		total.low.Add(total.low, least(a, b))
		total.high.Add(total.high, most(a, b))
	}
	return total
}

func (p *problem) spanOf(formula dag.Ref) interval { return p.reach(p.degree(formula), p.span) }

// constant is nil unless the formula is one.
func (p *problem) constant(formula dag.Ref) *big.Rat {
	if p.graph.Nodes[formula.Node()].Operator != dag.Constant {
		return nil
	}
	return p.spanOf(formula).low
}

// unclamped is what a node is the clamp of, and its range, operand by operand. It is nil for a node that is no clamp.
func (p *problem) unclamped(node *dag.Node) (sum form, span interval) {
	sum, span = form{one: node.Offset.Big()}, interval{node.Offset.Big(), node.Offset.Big()}
	add := func(place int, weight *big.Rat) {
		own := p.spanOf(node.Operands[place])
		sum.add(p.degree(node.Operands[place]), weight)
		span.low.Add(span.low, own.low.Mul(own.low, weight))
		span.high.Add(span.high, own.high.Mul(own.high, weight))
	}
	switch {
	case node.Operator == dag.Sum:
		for place := range node.Operands {
			add(place, node.Weight(place).Big())
		}
	case node.Operator == dag.Times && p.constant(node.Operands[0]) != nil:
		add(1, p.constant(node.Operands[0]))
	case node.Operator == dag.Times && p.constant(node.Operands[1]) != nil:
		add(0, p.constant(node.Operands[1]))
	case node.Operator == dag.Goguen && p.constant(node.Operands[0]) != nil && p.constant(node.Operands[0]).Sign() > 0:
		add(1, new(big.Rat).Inv(p.constant(node.Operands[0])))
	default:
		return nil, interval{}
	}
	return sum, span
}

// isGoedel holds for Goguen's implication too, where an operand is zero.
func (p *problem) isGoedel(node *dag.Node) bool {
	isZero := func(formula dag.Ref) bool { return p.constant(formula) != nil && p.constant(formula).Sign() == 0 }
	return node.Operator == dag.Goedel || node.Operator == dag.Goguen && slices.ContainsFunc(node.Operands, isZero)
}

// measure finds a range for each node, which holds in every model.
func (p *problem) measure(ctx context.Context) error {
	p.spans = make([]interval, len(p.graph.Nodes))
	stated := map[dag.Ref]*big.Rat{}
	for _, own := range p.bounds {
		if earlier := stated[own.formula]; earlier == nil || earlier.Cmp(own.low) < 0 {
			stated[own.formula] = own.low
		}
	}
	floor := func(formula dag.Ref) *big.Rat {
		if stated[formula] == nil {
			return whole(0)
		}
		return most(stated[formula], whole(0))
	}
	for index := 0; index < len(p.spans) && ctx.Err() == nil; index++ {
		node, plain := &p.graph.Nodes[index], dag.RefTo(index)
		switch sum, inner := p.unclamped(node); {
		case node.Operator == dag.Constant:
			p.spans[index] = interval{node.Offset.Big(), node.Offset.Big()}
		case node.Operator == dag.Variable:
			p.spans[index] = interval{floor(plain), most(floor(plain), new(big.Rat).Sub(whole(1), floor(plain.Not())))}
		case sum != nil:
			p.spans[index] = interval{least(most(inner.low, whole(0)), whole(1)), least(most(inner.high, whole(0)), whole(1))}
		case node.Operator == dag.Minimum:
			span := interval{whole(1), whole(1)}
			for _, operand := range node.Operands {
				span = interval{least(span.low, p.spanOf(operand).low), least(span.high, p.spanOf(operand).high)}
			}
			p.spans[index] = span
		case p.isGoedel(node):
			p.spans[index] = interval{p.spanOf(node.Operands[1]).low, whole(1)}
		}
	}
	return ctx.Err()
}

// parseName takes one such as -12.3.
func (p *problem) parseName(name string) (formula dag.Ref, place int, err error) {
	before, after, _ := strings.Cut(name, ".")
	node, badNode := strconv.Atoi(strings.TrimPrefix(before, "-"))
	place, badPlace := strconv.Atoi(after)
	if badNode != nil || badPlace != nil || node < 1 || place < 1 {
		return 0, 0, fmt.Errorf("%.40q is not a name such as 12.1", name)
	} else if node > len(p.graph.Nodes) {
		return 0, 0, fmt.Errorf("%w: the problem has no formula %d", ErrRejected, node)
	}
	formula = dag.RefTo(node - 1)
	if before[0] == '-' {
		formula = formula.Not()
	}
	return formula, place, nil
}

// row is a form that is at least zero in every model, or above it, when the cases have their values there.
func (p *problem) row(name string) (_ form, strict bool, err error) {
	if number, err := strconv.Atoi(strings.TrimPrefix(name, "b")); err == nil && name[0] == 'b' {
		if number < 1 || number > len(p.bounds) {
			return nil, false, fmt.Errorf("%w: the problem has no bound %d", ErrRejected, number)
		}
		own := p.bounds[number-1]
		return p.degree(own.formula).minus(form{one: own.low}), own.strict, nil
	}
	formula, place, err := p.parseName(name)
	if err != nil {
		return nil, false, err
	}
	node := &p.graph.Nodes[formula.Node()]
	var row form
	switch sum, inner := p.unclamped(node); {
	case sum != nil:
		row = p.clampRow(formula, place, sum, inner)
	case node.Operator == dag.Minimum:
		row = p.minimumRow(formula, place, node.Operands)
	case p.isGoedel(node):
		row, strict = p.goedelRow(formula, place, p.degree(node.Operands[0]), p.degree(node.Operands[1])), place == 3
	}
	if row == nil {
		return nil, false, fmt.Errorf("%w: the problem has no row %s", ErrRejected, name)
	}
	return row, strict, nil
}

func caseOf(formula dag.Ref, place int) form { return form{{formula, place}: whole(1)} }

// In a clamp's rows, its case is 1 where the sum is at least zero.
func (p *problem) clampRow(formula dag.Ref, place int, sum form, inner interval) form {
	if formula.Negated() {
		sum, inner.low = sum.complement(), new(big.Rat).Sub(whole(1), inner.high)
	}
	switch place {
	case 1:
		return sum.minus(p.degree(formula)).plus(caseOf(formula, 1).complement(), new(big.Rat).Neg(least(inner.low, whole(0))))
	case 2:
		return form{}.plus(caseOf(formula, 1), p.spanOf(formula).high).minus(p.degree(formula))
	}
	return nil
}

// A maximum's case is 1 for the first operand that attains it. The last has no case of its own.
func (p *problem) minimumRow(formula dag.Ref, place int, operands []dag.Ref) form {
	switch {
	case !formula.Negated() && place <= len(operands):
		return p.degree(operands[place-1]).minus(p.degree(formula))
	case !formula.Negated() || place > len(operands)+1:
		return nil
	}
	chosen := caseOf(formula, place)
	if place >= len(operands) {
		chosen = form{one: whole(1)}
		for other := 1; other < len(operands); other++ {
			chosen.add(caseOf(formula, other), whole(-1))
		}
	}
	if place > len(operands) {
		return chosen
	}
	operand := operands[place-1].Not()
	return p.degree(operand).minus(p.degree(formula)).plus(chosen.complement(), new(big.Rat).Sub(p.spanOf(formula).high, p.spanOf(operand).low))
}

// An implication's case is 1 where a is at most b, and its negation's where a is above b.
func (p *problem) goedelRow(formula dag.Ref, place int, a, b form) form {
	holds, own := caseOf(formula, 1), p.degree(formula)
	rows := []form{b.plus(holds, whole(1)).minus(own), b.minus(a).plus(holds.complement(), whole(1))}
	if formula.Negated() {
		rows = []form{b.complement().minus(own), holds.minus(own), a.minus(b).plus(holds.complement(), whole(2))}
	}
	if place > len(rows) {
		return nil
	}
	return rows[place-1]
}
