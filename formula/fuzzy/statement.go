package fuzzy

import (
	"fmt"
	"slices"
	"strings"

	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/text/spelling"
)

// definition is what a let names.
type definition struct {
	formula dag.Ref
	line    int
}

func (t token) isKeyword() bool {
	return slices.ContainsFunc([]string{"logic", "let", "maximize", "minimize", "prove", "range", "soft"}, t.is)
}

// statement reads a line of the .fz format. A keyword before an infix connective
// or a relation is a variable.
func (p *parser) statement() {
	p.label = ""
	if p.token.kind == word && p.peek().kind == colon && !p.token.isKeyword() && !strings.HasPrefix(p.line.text[p.peek().at:], ":=") {
		p.label = p.token.name()
		p.advance()
		p.advance()
	}
	switch t, next := p.token, p.peek(); {
	case t.kind != word || next.kind.isInfix() || next.kind.isRelation():
		p.bounded()
	case t.is("logic"):
		p.chooseLogic()
	case t.is("let"):
		p.let()
	case t.is("maximize"):
		p.goal(dag.Query{Goal: dag.Maximize})
	case t.is("minimize"):
		p.goal(dag.Query{Goal: dag.Minimize})
	case t.is("prove"):
		p.goal(dag.Query{Goal: dag.Prove})
	case t.is("range") && next.kind != end:
		p.goal(dag.Query{Goal: dag.Maximize, IsRange: true})
	case t.is("soft") && next.kind != end:
		p.softRule()
	default:
		if next.kind == end && isLogic(t) {
			p.warn(warnBareLogic, t.at, fmt.Sprintf("%[1]s alone is a variable of degree 1; to choose the logic, write logic %[1]s", t.text))
		}
		p.bounded()
	}
}

func (p *parser) chooseLogic() {
	p.advance()
	if p.token.kind != word {
		p.unexpected("lukasiewicz, goedel, product or zadeh")
	}
	var known bool
	p.logic, known = logicNamed(p.token.name())
	if !known {
		p.fail(p.token.at, spelling.Unknown("logic", brief(p.token.text), []string{"lukasiewicz", "goedel", "product", "zadeh"}).Error())
	}
	p.advance()
}

func (p *parser) let() {
	p.advance()
	if p.token.kind != word {
		p.unexpected("a name")
	}
	at := p.token.at
	name := p.takeName()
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
	p.introduce(name, at)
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
		p.advance()
		if p.token.kind == word || p.token.kind == not || p.token.kind == opening {
			p.fail(p.token.at, "a bound must be a number; "+comparisonAdvice(p.line.text, after))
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
