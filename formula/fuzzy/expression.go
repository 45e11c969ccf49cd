package fuzzy

import (
	"fmt"
	"strings"

	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/text/spelling"
)

// mostNesting is how many parentheses and connectives may be open at once.
const mostNesting = 1_000_000

// operation is a connective, a parenthesis or a function (a word) whose operands are being read.
type operation struct {
	kind       kind
	connective Connective
	base       int // of its operands on the stack
	at         int
}

// formula reads by operator precedence, on stacks of its own, so that depth costs no recursion.
func (p *parser) formula() dag.Ref {
	p.operands, p.pending = p.operands[:0], p.pending[:0]
	p.isLoose = false
	for more := true; more; {
		more = !p.operand() || p.afterOperand()
		if p.err != nil {
			return 0
		}
	}
	return p.operands[0]
}

// operand reads a variable or a constant, or else opens an operation and returns false.
func (p *parser) operand() bool {
	switch t := p.token; {
	case t.text == "∆" || t.text == "△" || t.text == "Δ" && p.peek().startsOperand():
		p.token.kind = not
		p.open(Delta, len(p.operands))
	case t.kind == not || t.kind == opening:
		p.open(p.logic.not, len(p.operands))
	case t.kind == number:
		p.operands = append(p.operands, p.problem.graph().AddConstant(p.degree()))
		return true
	case t.kind != word:
		p.unexpected("a formula")
	case p.peek().kind == opening && !p.isAtom():
		p.open(p.function(), len(p.operands))
		p.advance()
	default:
		p.operands = append(p.operands, p.named())
		return true
	}
	return false
}

func (p *parser) open(c Connective, base int) {
	switch {
	case len(p.pending) == mostNesting:
		p.fail(p.token.at, fmt.Sprintf("the formula is nested deeper than the limit of %d", mostNesting))
	case p.format == SATFuL && p.token.kind >= iff:
		p.fail(p.token.at, fmt.Sprintf("SATFuL has no %s, only functions such as N(a) and TW(a,b)", p.token.text))
	}
	p.pending = append(p.pending, operation{p.token.kind, c, base, p.token.at})
	p.advance()
}

// afterOperand closes what ends here, and reports whether another operand must follow.
func (p *parser) afterOperand() bool {
	for p.err == nil {
		next := p.token.kind
		if next == not {
			next = stray // cannot follow an operand
		}
		top := p.reduce(next)
		switch {
		case top.kind == next && next >= vee && next <= and, top.kind == word && next == comma:
			p.advance()
			return true
		case next.isInfix():
			p.isLoose = p.isLoose || len(p.pending) == 0
			p.open(p.logic.infix(next), len(p.operands)-1)
			return true
		case len(p.pending) == 0:
			return false
		case next == closing:
			p.close()
			p.advance()
		case next == end:
			p.fail(top.at, "this parenthesis is never closed")
		case top.kind == word:
			p.unexpected("a connective, a comma or )")
		default:
			p.unexpected("a connective or )")
		}
	}
	return false
}

// reduce closes the connectives that bind tighter than the next token, and returns
// the innermost operation left, if any.
func (p *parser) reduce(next kind) operation {
	for len(p.pending) > 0 {
		top := p.pending[len(p.pending)-1]
		if top.kind < iff || top.kind < next || top.kind == next && next != iff {
			return top
		}
		p.close()
	}
	return operation{}
}

// close replaces the innermost operation's operands by its result.
func (p *parser) close() {
	top := p.pending[len(p.pending)-1]
	p.pending = p.pending[:len(p.pending)-1]
	count := len(p.operands) - top.base
	switch wanted := top.connective.refuse(count); {
	case top.kind == opening:
	case wanted != "":
		p.fail(top.at, fmt.Sprintf("%s takes %s, not %d", top.connective.function(), wanted, count))
	case top.kind == iff:
		result := equivalence(p.problem.graph(), top.connective, p.operands[top.base], p.operands[top.base+1])
		p.operands = append(p.operands[:top.base], result)
	default:
		result := p.build(top.connective, top.base)
		p.operands = append(p.operands, result)
	}
}

func functionNamed(name string) (_ Connective, known bool) {
	for c := range lastConnective + 1 {
		if strings.EqualFold(name, c.function()) {
			return c, true
		}
	}
	c, known := map[string]Connective{"min": Minimum, "max": Maximum, "delta": Delta}[strings.ToLower(name)]
	return c, known
}

func functionNames() []string {
	names := []string{"min", "max", "delta"}
	for c := range KleeneImplies + 1 {
		names = append(names, strings.ToLower(c.function()))
	}
	return names
}

func (p *parser) function() Connective {
	if c, known := functionNamed(p.token.text); known {
		return c
	}
	name := brief(p.token.text)
	if hint := spellingAdvice(name); hint != "" && p.format == FZ {
		p.fail(p.token.at, fmt.Sprintf("unknown function %q; %s", name, hint))
	}
	p.fail(p.token.at, spelling.Unknown("function", name, functionNames()).Error())
	return Minimum
}
