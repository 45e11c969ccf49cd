package model

import (
	"math/big"
	"slices"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/formula/weighted"
	"github.com/racesat/racesat/internal/weighted/stated"
)

// A translator gives a compound statement a variable only where one is needed, and defines that only in
// the direction in which it is used (Plaisted and Greenbaum).
type translator struct {
	stated.Problem
	numbers map[string]cnf.Literal
	names   []string

	outputs  map[*node]cnf.Literal
	defined  map[Bool]bool // its output implies it
	required map[Bool]bool
	builder  stated.SumBuilder
}

func newTranslator() *translator {
	return &translator{
		Problem: stated.Problem{Format: stated.OPB}, numbers: map[string]cnf.Literal{},
		outputs: map[*node]cnf.Literal{}, defined: map[Bool]bool{}, required: map[Bool]bool{},
	}
}

func (t *translator) problem() *weighted.Problem {
	return (*weighted.Problem)(stated.Boxed(&t.Problem))
}

func (t *translator) trueNames(model *cnf.Model) (names []string) {
	for _, name := range t.names {
		if model.Holds(t.numbers[name]) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

func (t *translator) fresh() cnf.Literal {
	t.Clauses.Declare(t.Clauses.Variables() + 1)
	return cnf.Literal(t.Clauses.Variables())
}

// literal implies the statement, and can be true whenever that is.
func (t *translator) literal(statement Bool) cnf.Literal {
	n := statement.node
	isName := n != nil && n.operator == variable
	output := t.outputs[n]
	switch {
	case isName && t.numbers[n.name] == 0:
		output = t.fresh()
		t.numbers[n.name], t.names = output, append(t.names, n.name)
	case isName:
		output = t.numbers[n.name]
	case output == 0:
		output = t.fresh()
		t.outputs[n] = output
	}
	if statement.negated {
		output = -output
	}
	if !isName && !t.defined[statement] {
		t.defined[statement] = true
		t.enforce(statement, output)
	}
	return output
}

// exact is true just if the statement is.
func (t *translator) exact(statement Bool) cnf.Literal {
	t.literal(Not(statement))
	return t.literal(statement)
}

func (t *translator) require(statement Bool) {
	if !t.required[statement] {
		t.required[statement] = true
		t.enforce(statement, 0)
	}
}

// enforce makes a statement hold where a guard does, or always if that is zero.
func (t *translator) enforce(statement Bool, guard cnf.Literal) {
	clause := func(literals ...cnf.Literal) {
		if guard != 0 {
			literals = append(literals, -guard)
		}
		t.Clauses.Add(literals...)
	}
	switch n := statement.node; {
	case n == nil && statement.negated:
	case n == nil || n.operator == variable || n.operator == and && statement.negated:
		clause(t.alternatives(statement)...)
	case n.operator == and:
		for _, operand := range n.operands {
			if guard == 0 {
				t.require(operand)
			} else {
				clause(t.literal(operand))
			}
		}
	case n.operator == choice:
		condition := t.exact(n.operands[0])
		clause(-condition, t.literal(Bool{n.operands[1].node, n.operands[1].negated != statement.negated}))
		clause(condition, t.literal(Bool{n.operands[2].node, n.operands[2].negated != statement.negated}))
	case n.operator == xor:
		t.enforceParity(statement, guard)
	default:
		sign, bound := int64(1), big.NewInt(n.bound)
		if n.converse != statement.negated {
			sign = -1
			bound.Neg(bound)
		}
		if statement.negated {
			bound.Sub(bound, big.NewInt(1))
		}
		t.constrain(n.sum, sign, bound, guard)
	}
}

// alternatives is a clause that implies the statement.
func (t *translator) alternatives(statement Bool) (clause []cnf.Literal) {
	switch n := statement.node; {
	case n == nil && !statement.negated:
	case n != nil && n.operator == and && statement.negated:
		for _, operand := range n.operands {
			clause = append(clause, t.literal(Not(operand)))
		}
	default:
		clause = append(clause, t.literal(statement))
	}
	return clause
}

// enforceParity makes a guard equal to the statement, since a parity cannot be one-sided.
func (t *translator) enforceParity(statement Bool, guard cnf.Literal) {
	var literals []cnf.Literal
	for _, operand := range statement.node.operands {
		literals = append(literals, t.exact(operand))
	}
	if guard != 0 {
		t.defined[Not(statement)], literals = true, append(literals, -guard)
	}
	switch {
	case !statement.negated:
	case len(literals) == 0:
		return
	default:
		literals[0] = -literals[0]
	}
	t.Parities.Add(literals...)
}

// terms is a sum times a sign, on literals that make it no less than it is.
func (t *translator) terms(sum Sum, sign int64) (weights []*big.Int, literals []cnf.Literal) {
	for _, term := range sum {
		weight := new(big.Int).Mul(big.NewInt(term.weight), big.NewInt(sign))
		if weight.Sign() > 0 {
			weights, literals = append(weights, weight), append(literals, -t.literal(Not(term.of)))
		} else {
			weights, literals = append(weights, weight), append(literals, t.literal(term.of))
		}
	}
	return weights, literals
}

// constrain holds a sum times a sign to a bound, where a guard is true or zero.
func (t *translator) constrain(sum Sum, sign int64, bound *big.Int, guard cnf.Literal) {
	weights, literals := t.terms(sum, sign)
	excess := new(big.Int).Neg(bound)
	for index, weight := range weights {
		t.builder.Add(0, weight, literals[index])
		if weight.Sign() > 0 {
			excess.Add(excess, weight)
		}
	}
	if guard != 0 && excess.Sign() > 0 {
		t.builder.Add(0, excess.Neg(excess), -guard)
	}
	t.AddSum(t.builder.Finish(stated.AtMost, 0, bound))
}

// minimize states a term as a soft clause where it can, which saves a variable.
func (t *translator) minimize(sum Sum) {
	var rest Sum
	for _, term := range sum {
		if term.weight > 0 {
			t.AddSoft(uint64(term.weight), t.alternatives(Not(term.of))...)
		} else {
			rest = append(rest, term)
		}
	}
	weights, literals := t.terms(rest, 1)
	for index, weight := range weights {
		t.builder.Add(0, weight, literals[index])
	}
	t.Minimise(t.builder.Finish(stated.AtMost, 0, nil))
}
