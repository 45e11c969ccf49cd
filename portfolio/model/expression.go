package model

import "slices"

// Bool is a statement about variables. It belongs to no Model, never changes, and may be used any
// number of times. The zero Bool is false.
type Bool struct {
	node    *node
	negated bool
}

type operator uint8

const (
	variable operator = iota
	and
	xor
	choice // the first operand picks the second or the third
	atMost
)

type node struct {
	operator operator
	name     string
	operands []Bool
	sum      Sum
	bound    int64
	converse bool // the sum is at least the bound
}

// Var is the variable of a name. All that have the same name are one.
func Var(name string) Bool { return Bool{node: &node{operator: variable, name: name}} }

// Not is true if the statement is false.
func Not(statement Bool) Bool { return Bool{statement.node, !statement.negated} }

// And is true if all are, and so if there are none.
func And(all ...Bool) Bool { return Bool{node: &node{operator: and, operands: slices.Clone(all)}} }

// Or is true if some is.
func Or(some ...Bool) Bool {
	none := make([]Bool, len(some))
	for index, each := range some {
		none[index] = Not(each)
	}
	return Not(Bool{node: &node{operator: and, operands: none}})
}

// Xor is true if an odd number are. Its negation says of two that they are equal.
func Xor(odd ...Bool) Bool { return Bool{node: &node{operator: xor, operands: slices.Clone(odd)}} }

// Implies is false only if the premise is true and the conclusion false.
func Implies(premise, conclusion Bool) Bool { return Or(Not(premise), conclusion) }

// If is the second statement where the condition is true, and the third elsewhere.
func If(condition, then, otherwise Bool) Bool {
	return Bool{node: &node{operator: choice, operands: []Bool{condition, then, otherwise}}}
}

// AtMost is true if no more than so many are.
func AtMost(count int, among ...Bool) Bool { return ones(among...).AtMost(int64(count)) }

// AtLeast is true if so many are, or more.
func AtLeast(count int, among ...Bool) Bool { return ones(among...).AtLeast(int64(count)) }

// Exactly is true if just so many are.
func Exactly(count int, among ...Bool) Bool { return ones(among...).Exactly(int64(count)) }

// Term is a part of a Sum.
type Term struct {
	weight int64
	of     Bool
}

// Times counts a weight, which may be negative, if the statement is true.
func (b Bool) Times(weight int64) Term { return Term{weight, b} }

// Sum adds up its terms exactly, however large the total.
type Sum []Term

// ones is the number of statements that are true.
func ones(statements ...Bool) Sum {
	sum := make(Sum, len(statements))
	for index, each := range statements {
		sum[index] = each.Times(1)
	}
	return sum
}

// AtMost is true if the Sum is no more than the bound.
func (s Sum) AtMost(bound int64) Bool {
	return Bool{node: &node{operator: atMost, sum: slices.Clone(s), bound: bound}}
}

// AtLeast is true if the Sum is the bound or more.
func (s Sum) AtLeast(bound int64) Bool {
	return Bool{node: &node{operator: atMost, sum: slices.Clone(s), bound: bound, converse: true}}
}

// Exactly is true if the Sum is the value.
func (s Sum) Exactly(value int64) Bool { return And(s.AtMost(value), s.AtLeast(value)) }
