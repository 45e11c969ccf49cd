package fuzzy

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/text/spelling"
)

// A loner is a variable that so far occurs only in the goal.
type loner struct {
	name  string
	where line
	at    int
}

// mostLoners is enough for a goal written by hand, and keeps a generated one cheap.
const mostLoners = 8

// atomAt reads a word and its arguments, as in Likes(ann, bob). It gives them without spaces, and
// the last token. An argument is a word or a whole number, and the first word is no function's.
func atomAt(text string, first token) (name string, arguments []string, last token) {
	after := func(t token) token { return scan(text, t.at+len(t.text)) }
	if _, isFunction := functionNamed(first.text); isFunction || after(first).kind != opening {
		return first.name(), nil, first
	}
	for last = after(first); last.kind == comma || len(arguments) == 0; last = after(last) {
		last = after(last)
		if last.kind != word && (last.kind != number || strings.Trim(last.text, "0123456789") != "") {
			return first.name(), nil, first
		}
		arguments = append(arguments, last.name())
	}
	if last.kind != closing {
		return first.name(), nil, first
	}
	return first.name() + "(" + strings.Join(arguments, ",") + ")", arguments, last
}

// isAtom reports whether the token begins one with arguments. What looks like a slip for a connective does not.
func (p *parser) isAtom() bool {
	_, arguments, _ := atomAt(p.line.text, p.token)
	return arguments != nil && p.format == FZ && spellingAdvice(p.token.text) == ""
}

// takeName passes a name with any arguments.
func (p *parser) takeName() string {
	name, arguments, last := atomAt(p.line.text, p.token)
	for _, argument := range arguments {
		if _, seen := p.arguments[argument]; !seen {
			p.arguments[argument] = loner{p.token.text, p.line, p.token.at}
		}
	}
	p.offset = last.at + len(last.text)
	p.advance()
	return name
}

// refuseCalls catches a misspelt function, whose operands would otherwise pass for an atom's arguments.
func (p *parser) refuseCalls() {
	for _, argument := range slices.Sorted(maps.Keys(p.arguments)) {
		_, isLet := p.lets[argument]
		if _, isVariable := p.problem.box().Lookup(argument); isVariable || isLet {
			atom := p.arguments[argument]
			p.line = atom.where
			p.fail(atom.at, fmt.Sprintf("%v. An atom's argument cannot be a formula, as %s is", spelling.Unknown("function", brief(atom.name), functionNames()), brief(argument)))
		}
	}
}

// named reads a name, and gives its subformula or variable.
func (p *parser) named() dag.Ref {
	first := p.token
	if predicate := strings.ToLower(first.text); p.peek().kind == opening && (spelling.IsSlip(predicate, "min") || spelling.IsSlip(predicate, "max") ||
		len(predicate) == 2 && strings.ContainsAny(first.text[:1], "TSI") && first.text == strings.ToUpper(predicate)) {
		p.warn(warnAtom, first.at, fmt.Sprintf("%s is no function, so this is a variable with arguments", brief(first.text)))
	}
	name := p.takeName()
	if let, defined := p.lets[name]; defined {
		return let.formula
	}
	if first.is("true") || first.is("false") {
		p.warn(warnTruth, first.at, name+" is a variable like any other; the constants are 1 and 0")
	}
	known := len(p.problem.graph().Names)
	variable := p.problem.box().Variable(name)
	if len(p.problem.graph().Names) > known {
		p.introduce(name, first.at)
		if p.line.number == p.goalLine && p.format == FZ && len(p.loners) < mostLoners {
			p.loners = append(p.loners, loner{name, p.line, first.at})
		}
	} else if p.line.number != p.goalLine {
		p.loners = slices.DeleteFunc(p.loners, func(other loner) bool { return other.name == name })
	}
	return variable
}

// introduce warns of a new name that differs from an earlier one only in letter case:
// in a file written by hand, that is more often a slip than meant.
func (p *parser) introduce(name string, at int) {
	if p.format != FZ {
		return
	}
	if p.spellings == nil {
		p.spellings = map[string]string{}
	}
	folded := strings.ToLower(name)
	if earlier, seen := p.spellings[folded]; seen && earlier != name {
		p.warn(warnCase, at, fmt.Sprintf("%s is not the same as %s: letter case matters in names", brief(name), brief(earlier)))
	}
	p.spellings[folded] = name
}

// warnOfLoners catches a misspelt name in the goal, which would get a confident answer
// to another question.
func (p *parser) warnOfLoners() {
	if len(p.loners) == 0 {
		return
	}
	others := slices.DeleteFunc(slices.Collect(maps.Values(p.spellings)), func(name string) bool {
		return slices.ContainsFunc(p.loners, func(other loner) bool { return other.name == name })
	})
	for _, s := range p.loners {
		near := slices.DeleteFunc(slices.Clone(others), func(name string) bool { return !spelling.IsSlip(s.name, name) })
		if len(near) > 0 {
			p.line = s.where
			p.warn(warnLoner, s.at, fmt.Sprintf("%s occurs only in the goal; is %s meant?", brief(s.name), brief(slices.Min(near))))
		}
	}
}
