package fuzzy

import (
	"fmt"
	"unicode/utf8"

	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/text/input"
)

// goal reads a query, from its keyword on.
func (p *parser) goal(query dag.Query) {
	if p.soft != nil {
		p.fail(p.token.at, fmt.Sprintf("the soft rules from line %d on are the file's goal, and it can have no other", p.softLine))
	}
	p.goalLine, query.Line, query.Label = p.line.number, p.line.number, p.label
	p.advance()
	isSum := p.linearSum(&query)
	if relation := p.token.kind; query.Goal == dag.Prove {
		value := rational.One()
		if isBounded := p.take(atLeast) || p.take(atMost); isBounded && isSum {
			value = p.number()
		} else if isBounded {
			value = p.degree()
		} else if isSum {
			p.unexpected(">= or <=, as a sum needs a bound")
		}
		query = proving(p.problem.graph(), query, value, relation == atMost)
	}
	if p.token.kind.isRelation() {
		p.fail(p.token.at, "a goal is one of maximize F, minimize F, range F, prove F, prove F >= d and prove F <= d")
	}
	p.problem.box().Keep()
	p.problem.box().Ask(query)
}

// signOf is that of a plus or a minus, or of a number that begins with one, and else zero.
func signOf(t token) int {
	switch first, size := utf8.DecodeRuneInString(t.text); {
	case t.kind != number && (t.kind != stray || size != len(t.text)):
	case first == '+':
		return 1
	case input.IsMinus(first):
		return -1
	}
	return 0
}

func isTimes(t token) bool { return t.text == "*" || t.text == "×" || t.text == "·" }

// linearSum reads a goal's formula, or terms such as 0.3 * a - 2 * (b -> c) + 1, and reports whether it was terms.
func (p *parser) linearSum(query *dag.Query) (isSum bool) {
	var terms []term
	loose := -1 // where a term has an infix connective outside parentheses
	for len(terms) == 0 || signOf(p.token) != 0 {
		next, at := term{weight: rational.One()}, p.token.at
		isSum = isSum || len(terms) > 0
		if sign := signOf(p.token); sign != 0 && p.token.kind == stray && (isSum || p.peek().kind == number) {
			next.weight, isSum = rational.Whole(sign), true
			p.advance()
		}
		isFactor := p.token.kind == number && isTimes(p.peek())
		isConstant := p.token.kind == number && (isSum || signOf(p.peek()) != 0) && !p.peek().kind.isInfix()
		if isFactor || isConstant {
			next.weight, isSum = next.weight.Mul(p.number()), true
		}
		if isFactor {
			p.advance()
		}
		if isConstant && !isFactor {
			next.formula = p.problem.graph().AddConstant(rational.One())
		} else {
			next.formula = p.formula()
			if p.isLoose {
				loose = at
			}
		}
		terms = append(terms, next)
	}
	if !isSum {
		query.Target.Formula = terms[0].formula
		return false
	}
	if loose >= 0 {
		p.fail(loose, "in a sum, put a formula with connectives in parentheses")
	}
	query.Target.Formula, query.Scale = linear(p.problem.graph(), terms)
	return true
}

// softRule reads soft WEIGHT: FORMULA.
func (p *parser) softRule() {
	if queries := p.problem.box().Queries(); len(queries) > 0 {
		p.fail(p.token.at, fmt.Sprintf("soft rules are a file's goal, and line %d has one already", queries[0].Line))
	}
	if p.soft == nil {
		p.softLine = p.line.number
	}
	p.advance()
	at := p.token.at
	weight := p.number()
	if weight.Sign() <= 0 {
		p.fail(at, "a soft rule's weight must be above zero")
	}
	p.expect(colon, "a colon, as in soft 2: a -> b")
	p.soft = append(p.soft, term{weight, p.formula()})
	if p.token.kind.isRelation() {
		p.fail(p.token.at, "a soft rule takes no bound; for a degree that is enough, write 0.8 -> F")
	}
}

// aimAtSoftRules makes their mean the goal.
func (p *parser) aimAtSoftRules() {
	if p.soft != nil && p.err == nil {
		mean, _ := linear(p.problem.graph(), p.soft)
		p.problem.box().Ask(dag.Query{Goal: dag.Maximize, Target: dag.Bound{Formula: mean}, Line: p.softLine})
	}
}
