package model

import (
	"math/big"
	"slices"
)

// evaluator gives statements their meaning. It shares nothing with their translation.
type evaluator struct {
	trues []string // sorted
	known map[*node]bool
}

func newEvaluator(trues []string) evaluator { return evaluator{trues, map[*node]bool{}} }

func (e evaluator) holds(statement Bool) bool {
	if statement.node == nil {
		return statement.negated
	}
	value, known := e.known[statement.node]
	if !known {
		value = e.value(statement.node)
		e.known[statement.node] = value
	}
	return value != statement.negated
}

func (e evaluator) value(n *node) (value bool) {
	switch n.operator {
	case variable:
		_, value = slices.BinarySearch(e.trues, n.name)
	case and:
		value = !slices.ContainsFunc(n.operands, func(operand Bool) bool { return !e.holds(operand) })
	case xor:
		for _, operand := range n.operands {
			value = value != e.holds(operand)
		}
	case choice:
		value = e.holds(n.operands[0]) && e.holds(n.operands[1]) || !e.holds(n.operands[0]) && e.holds(n.operands[2])
	case atMost:
		order := e.total(n.sum).Cmp(big.NewInt(n.bound))
		value = order == 0 || order > 0 == n.converse
	}
	return value
}

func (e evaluator) total(sum Sum) *big.Int {
	var total, weight big.Int
	for _, term := range sum {
		if e.holds(term.of) {
			total.Add(&total, weight.SetInt64(term.weight))
		}
	}
	return &total
}
