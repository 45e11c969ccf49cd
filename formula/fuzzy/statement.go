package fuzzy

import (
	"fmt"
	"strings"

	"github.com/racesat/racesat/internal/dag"
	"github.com/racesat/racesat/internal/detect"
	"github.com/racesat/racesat/internal/rational"
	"github.com/racesat/racesat/internal/spelling"
)

// definition is what a let names.
type definition struct {
	formula dag.Ref
	line    int
}

func keywords() []string { return []string{"logic", "let", "maximize", "minimize", "prove"} }

// statement reads a line of the .fz format. A keyword before an infix connective
// or a relation is a variable.
func (p *parser) statement() {
	switch t, next := p.token, p.peek(); {
	case t.kind != word || next.kind.isInfix() || next.kind.isRelation():
		p.bounded()
	case t.is("logic"):
		p.chooseLogic()
	case t.is("let"):
		p.let()
	case t.is("maximize"):
		p.goal(dag.Maximize)
	case t.is("minimize"):
		p.goal(dag.Minimize)
	case t.is("prove"):
		p.goal(dag.Prove)
	case next.kind == word && advice(t.text) == "" && advice(next.text) == "":
		p.fail(next.at, fmt.Sprintf("expected a connective before %q, or else %v", brief(next.text), spelling.Unknown("keyword", brief(t.text), keywords())))
	default:
		p.bounded()
	}
}

func (p *parser) chooseLogic() {
	if p.advance(); p.token.kind != word {
		p.unexpected("lukasiewicz, goedel or product")
	}
	switch strings.ToLower(p.token.name()) {
	case "lukasiewicz", "łukasiewicz":
		p.logic = lukasiewicz()
	case "goedel", "gödel", "godel":
		p.logic = logic{GoedelNot, Minimum, Maximum, GoedelImplies}
	case "product":
		p.logic = logic{GoedelNot, ProductAnd, ProductOr, ProductImplies}
	default:
		p.fail(p.token.at, spelling.Unknown("logic", brief(p.token.text), []string{"lukasiewicz", "goedel", "product"}).Error())
	}
	p.advance()
}

func (p *parser) let() {
	p.advance()
	name, at := p.token.name(), p.token.at
	p.expect(word, "a name")
	if earlier, defined := p.lets[name]; defined {
		p.fail(at, fmt.Sprintf("%s is already defined on line %d", brief(name), earlier.line))
	}
	if _, used := p.problem.box().Lookup(name); used {
		p.fail(at, fmt.Sprintf("%s is already used as a variable; a let must come before its uses", brief(name)))
	}
	p.expect(equals, "=")
	formula := p.formula()
	if _, used := p.problem.box().Lookup(name); used {
		p.fail(at, fmt.Sprintf("%s is used in its own definition; for an equation, use <->", brief(name)))
	}
	if p.lets == nil {
		p.lets = map[string]definition{}
	}
	p.lets[name] = definition{formula, p.line.number}
}

func (p *parser) goal(goal dag.Goal) {
	p.claimGoal(p.token.at)
	p.advance()
	target := dag.Bound{Formula: p.formula()}
	if goal == dag.Prove {
		if target.Low = rational.One(); p.take(atLeast) {
			target.Low = p.degree()
		}
	}
	if p.token.kind.isRelation() {
		p.fail(p.token.at, "a goal is one of maximize F, minimize F, prove F and prove F >= d")
	}
	p.problem.aim(goal, target)
}

// bounded reads a formula with a bound on neither, either or both of its sides.
func (p *parser) bounded() {
	within, before := dag.Range{High: rational.One()}, end
	if p.token.kind == number && p.peek().kind.isRelation() {
		degree := p.degree()
		before = p.token.kind
		p.advance()
		within = narrow(within, before != atLeast, before != atMost, degree)
	}
	formula := p.formula()
	switch after := p.token; {
	case !after.kind.isRelation():
		if before == end {
			within.Low = rational.One()
		}
	case before != end && (before != after.kind || before == equals):
		p.fail(after.at, "two bounds are written low <= formula <= high")
	default:
		if p.advance(); p.token.kind == word {
			p.fail(p.token.at, "a bound must be a number; to compare two formulas, use -> or <->")
		}
		within = narrow(within, after.kind != atMost, after.kind != atLeast, p.degree())
	}
	p.state(formula, within)
}

func narrow(within dag.Range, low, high bool, degree rational.Number) dag.Range {
	if low {
		within.Low = degree
	}
	if high {
		within.High = degree
	}
	return within
}

// row reads a line of the SATFuL format.
func (p *parser) row() {
	const separator = "; as in low;high;formula"
	if strings.TrimFunc(p.line.text, func(character rune) bool { return character == ';' || detect.Blank(character) }) == "" {
		p.token = token{} // a spreadsheet's empty row
		return
	}
	low := p.degree()
	p.expect(semicolon, separator)
	high := p.degree()
	p.expect(semicolon, separator)
	p.state(p.formula(), dag.Range{Low: low, High: high})
	p.take(semicolon)
}

// refuseErrorCell keeps a row that starts with #N/A or #DIV/0! from passing for a comment.
func (p *parser) refuseErrorCell() {
	cell, _, isRow := strings.Cut(p.line.text[p.token.at:], ";")
	if isRow && (cell == "#N/A" || !strings.Contains(cell, " ") && strings.TrimRight(cell, "!?") != cell) {
		p.fail(p.token.at, "a spreadsheet's error value in place of a degree")
	}
}
