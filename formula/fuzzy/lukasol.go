package fuzzy

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/text/input"
	"github.com/racesat/racesat/internal/text/spelling"
)

// lukasolReader reads blocks of units. A block is a premise unless it has a goal.
type lukasolReader struct {
	*parser
	header      line // Sat or Cons
	consequence bool
	block       line // the head of the open block
	blockGoal   dag.Goal
	units       []dag.Ref
}

func (p *parser) readLukasol() {
	r := lukasolReader{parser: p}
	for p.nextLine() {
		p.advance()
		if p.token.kind != end {
			r.readLine()
		}
	}
	r.endBlock()
	if r.consequence && p.goalLine == 0 {
		p.failOn(r.header, 0, "Cons needs a C: block to prove; the file may be cut short")
	}
	if r.block.number == 0 {
		p.refuseEmpty()
	}
}

func (r *lukasolReader) readLine() {
	t, next := r.token, r.peek()
	text := strings.TrimFunc(r.line.text, input.IsBlank)
	isHead := next.kind == colon && scan(r.line.text, next.at+1).kind == end
	isFirst := r.header.number == 0 && r.block.number == 0
	switch {
	case t.is("unit"):
		r.unit()
	case (t.is("sat") || t.is("cons")) && next.kind == end:
		if !isFirst {
			r.fail(t.at, fmt.Sprintf("%s must come once, before all blocks", t.text))
		}
		r.header, r.consequence = r.line, t.is("cons")
	case t.is("f") && isHead:
		r.beginBlock(dag.Satisfy)
	case isHead && (t.text == "C" || t.text == "c" && r.consequence):
		if r.header.number != 0 && !r.consequence {
			r.fail(t.at, "a C: block in a file that starts with Sat; start it with Cons")
		}
		r.beginBlock(dag.Prove)
	case t.is("formula"):
		r.advance()
		r.integer()
		r.expect(colon, ":")
		r.expect(end, "the end of the line")
		r.beginBlock(dag.Satisfy)
	case strings.HasPrefix(text, "-=") && strings.HasSuffix(text, "=-"):
		if scan(text, len("-=")).is("formula") {
			if r.header.number != 0 {
				r.fail(t.at, "a formula to maximize in a file that starts with Sat or Cons")
			}
			r.beginBlock(dag.Maximize)
		}
	case text[0] != 'c' && (t.text != "C" || next.kind == colon):
		r.unexpected("Unit, f:, C:, Formula j: or a comment that starts with c")
	}
}

func (r *lukasolReader) beginBlock(goal dag.Goal) {
	r.endBlock()
	if goal != dag.Satisfy {
		r.claimGoal(r.token.at)
	}
	r.block, r.blockGoal, r.units = r.line, goal, r.units[:0]
}

func (r *lukasolReader) endBlock() {
	if r.block.number == 0 {
		return
	}
	if len(r.units) == 0 {
		r.failOn(r.block, 0, "the block has no unit; the file may be cut short")
		return
	}
	switch last, one := r.units[len(r.units)-1], rational.One(); r.blockGoal {
	case dag.Satisfy:
		r.problem.box().State(last, dag.Range{Low: one, High: one}, r.block.number)
		r.tellStatement(r.block, "")
	case dag.Prove:
		r.problem.box().Ask(dag.Query{Goal: dag.Prove, Target: dag.Bound{Formula: last, Low: one}})
	default:
		r.problem.box().Ask(dag.Query{Goal: dag.Maximize, Target: dag.Bound{Formula: last}})
	}
}

// unit reads Unit k :: Kind :: integers.
func (r *lukasolReader) unit() {
	if r.block.number == 0 {
		r.fail(r.token.at, "a unit before any block; put f: above it")
	}
	r.advance()
	if at, wanted := r.token.at, len(r.units)+1; r.integer() != wanted {
		r.fail(at, fmt.Sprintf("expected unit %d; a block's units count up from 1", wanted))
	}
	r.separator()
	name := r.token
	r.expect(word, "the kind of unit")
	c := r.connective(name)
	r.separator()
	for r.operands = r.operands[:0]; r.token.kind != end && r.err == nil; {
		r.operands = append(r.operands, r.reference(name.is("clause")))
	}
	if wanted := c.refuse(len(r.operands)); wanted != "" {
		r.fail(name.at, fmt.Sprintf("%s takes %s, not %d", name.text, wanted, len(r.operands)))
	}
	switch {
	case r.err != nil:
	case name.is("equivalence"):
		r.units = append(r.units, equivalence(r.problem.graph(), c, r.operands[0], r.operands[1]))
	default:
		r.units = append(r.units, r.build(c, 0))
	}
}

func (r *lukasolReader) separator() {
	r.expect(colon, "::")
	r.expect(colon, "::")
}

func (r *lukasolReader) connective(name token) Connective {
	names := []string{"clause", "negation", "disjunction", "conjunction", "implication", "equivalence", "minimum", "maximum"}
	meanings := [...]Connective{LukasiewiczOr, Not, LukasiewiczOr, LukasiewiczAnd, LukasiewiczImplies, LukasiewiczImplies, Minimum, Maximum}
	for index, known := range names {
		if name.is(known) {
			return meanings[index]
		}
	}
	r.fail(name.at, spelling.Unknown("kind of unit", brief(name.text), names).Error())
	return Minimum
}

// reference reads a signed variable, or the number of an earlier unit.
func (r *lukasolReader) reference(isVariable bool) dag.Ref {
	at := r.token.at
	switch value := r.integer(); {
	case isVariable && value > 0:
		return r.problem.box().Variable("x" + strconv.Itoa(value))
	case isVariable && value < 0:
		return r.problem.box().Variable("x" + strconv.Itoa(value)[1:]).Not()
	case isVariable:
		r.fail(at, "variables count from 1, and a clause has no closing 0")
	case value < 1 || value > len(r.units):
		r.fail(at, fmt.Sprintf("%d is not an earlier unit of this block", value))
	default:
		return r.units[value-1]
	}
	return 0
}

func (r *lukasolReader) integer() int {
	value, err := strconv.ParseInt(plainSign(r.token.text), 10, 32)
	if err != nil {
		r.unexpected("a whole number below 2^31")
	}
	r.advance()
	return int(value)
}

// claimGoal notes that the line has the goal.
func (p *parser) claimGoal(at int) {
	if p.goalLine != 0 {
		p.fail(at, fmt.Sprintf("a second goal; the first is on line %d, and a file has only one", p.goalLine))
	}
	p.goalLine = p.line.number
}
