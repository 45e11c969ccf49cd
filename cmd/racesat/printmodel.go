package main

import (
	"context"
	"encoding/json"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"time"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/files/solution"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/weighted/stated"
	"github.com/racesat/racesat/portfolio"
)

// lineWidth is far within the competition's 4096 characters.
const lineWidth = 1000

const (
	// literalsAtOnce are printed between two looks at the clock, in about a millisecond.
	literalsAtOnce = 1 << 16
	// tabledVariables have few enough digits for a literalText.
	tabledVariables = 1 << 16
	// printingGrace is how long a model goes on being printed after the run has been stopped.
	printingGrace = 100 * time.Millisecond
)

// words yields text that is valid until the next.
type words = iter.Seq[[]byte]

// shown is the part of a model that the user asked about. A circuit is simulated once more.
func (p *printer) shown(model *cnf.Model) *cnf.Model {
	if p.circuit == nil || model == nil {
		return model
	}
	inputs := p.circuit.InputsOf(model)
	if goal, err := p.circuit.Check(inputs.Holds); err != nil {
		p.err = fmt.Errorf("checking the model: %w", err)
	} else if !p.listing {
		p.comment("these inputs make " + goal + " true")
	}
	if p.projection != nil {
		return model // it may name gates too
	}
	return inputs
}

// model prints the result's model, and reports whether there was one to print.
func (p *printer) model(result portfolio.Result) bool {
	switch {
	case p.noModel || result.Model == nil && result.FuzzyModel == nil:
		return false
	case result.Model != nil && p.json:
		p.list("[", "]", p.literals(result.Model))
	case p.weighted != nil && p.weighted.Format == stated.WCNF:
		p.bits(result.Model)
	case p.weighted != nil && p.weighted.Format == stated.OPB:
		p.wrap("v", "", p.named(result.Model))
	case p.listing && p.projection == nil && result.Model.Variables() <= tabledVariables:
		p.shortModel(result.Model)
	case result.Model != nil:
		p.wrap("v", " 0", p.literals(result.Model))
	case p.json:
		p.list("{", "}", p.pairs(func(name string) string {
			quoted, _ := json.Marshal(name) // a string cannot fail
			return string(quoted) + `:"` + solution.Decimal(result.FuzzyModel[name]) + `"`
		}))
	default:
		p.wrap("v", "", p.pairs(func(name string) string { return name + "=" + solution.Decimal(result.FuzzyModel[name]) }))
	}
	return true
}

// shortModel writes what wrap would, from a table, since a listing may have millions.
func (p *printer) shortModel(model *cnf.Model) {
	for len(p.spelled) < 2*model.Variables() {
		digits := strconv.Itoa(len(p.spelled)/2 + 1)
		p.spelled = append(p.spelled, textOf(" "+digits), textOf(" -"+digits))
	}
	line, start := slices.Grow(append(p.line[:0], 'v'), (len(literalText{}.text)+1)*model.Variables()), 0
	for index := range model.Variables() {
		word := &p.spelled[2*index+int(dense.Bit(!model.Holds(cnf.Literal(index+1))))]
		if len(line)-start+word.length-1 > lineWidth {
			line, start = append(line, "\nv"...), len(line)+1
		}
		*(*[8]byte)(line[len(line) : len(line)+len(word.text)]) = word.text
		line = line[:len(line)+word.length]
	}
	p.line = append(line, " 0\n"...)
	p.writeBytes(p.line)
}

// A literalText is a literal after its space, which one store can copy.
type literalText struct {
	text   [8]byte
	length int
}

func textOf(word string) (spelled literalText) {
	spelled.length = copy(spelled.text[:], word)
	return spelled
}

// literals has the model's true ones, of the projection if there is one.
func (p *printer) literals(model *cnf.Model) words {
	if p.projection == nil {
		return p.spell(model.Literals())
	}
	return p.spell(func(yield func(cnf.Literal) bool) {
		for _, variable := range p.projection {
			literal := cnf.Literal(variable)
			if !model.Holds(literal) {
				literal = -literal
			}
			if !yield(literal) {
				return
			}
		}
	})
}

// spell stops early, with an error, if the model cannot be printed in time. A file of three
// lines can have a model of many gigabytes.
func (p *printer) spell(literals iter.Seq[cnf.Literal]) words {
	return func(yield func([]byte) bool) {
		var word []byte
		for literal := range literals {
			if literal.Variable()%literalsAtOnce == 0 && !p.mayGoOn() {
				return
			}
			word = strconv.AppendInt(word[:0], int64(literal), 10)
			if !yield(word) {
				return
			}
		}
	}
}

func (p *printer) mayGoOn() bool {
	p.flush()
	switch {
	case p.err != nil || p.ctx.Err() == nil:
	case p.cutOff.IsZero():
		p.cutOff = time.Now().Add(printingGrace)
	case time.Now().After(p.cutOff):
		p.err = fmt.Errorf("%w: %w, and the model is cut short; --no-model leaves it out", errAnswer, context.Cause(p.ctx))
	}
	return p.err == nil
}

// pairs has a word for each variable of a fuzzy problem.
func (p *printer) pairs(spell func(name string) string) words {
	return func(yield func([]byte) bool) {
		for _, name := range p.names {
			if !yield([]byte(spell(name))) {
				return
			}
		}
	}
}

// wrap prints words on lines that each start with the prefix.
func (p *printer) wrap(prefix, ending string, all words) {
	line := append(p.line[:0], prefix...)
	for word := range all {
		if len(line) > len(prefix) && len(line)+len(word) > lineWidth {
			p.writeBytes(append(line, '\n'))
			line = line[:len(prefix)]
		}
		line = append(append(line, ' '), word...)
	}
	p.line = append(append(line, ending...), '\n')
	p.writeBytes(p.line)
}

func (p *printer) list(opening, closing string, all words) {
	p.write(opening)
	separator := ""
	for word := range all {
		p.write(separator)
		p.writeBytes(word)
		separator = ","
	}
	p.write(closing)
}
