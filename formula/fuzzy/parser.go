package fuzzy

import (
	"context"
	"strings"

	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/text/input"
)

// parser reads all three formats. It keeps its first error, and from then on sees
// only the end of the input, so that its steps need not check after each token.
type parser struct {
	ctx     context.Context
	options ReadOptions
	format  Format
	problem *Problem
	err     error
	warned  [warningKinds]bool

	rest   string // the text after the line
	line   line
	token  token
	offset int // in the line, after the token

	logic     logic
	lets      map[string]definition
	spellings map[string]string // of the names so far, by their lower case
	loners    []loner
	arguments map[string]loner // the first atom to have each
	goalLine  int              // of the latest
	label     string           // of the line
	soft      []term
	softLine  int
	isLoose   bool // the last formula had an infix connective outside all parentheses
	operands  []dag.Ref
	pending   []operation

	held  int64 // bytes of text
	steps int64 // tokens and lines so far
	edges int64 // operands in the graph, at most
}

type line struct {
	text   string
	number int
}

func (p *parser) nextLine() bool {
	p.step()
	if p.rest == "" || p.err != nil {
		return false
	}
	p.line.text, p.rest, _ = strings.Cut(p.rest, "\n")
	p.line.number++
	p.offset, p.token = 0, token{}
	// Even in a comment, which could hide a statement that was appended as UTF-16.
	if at := strings.IndexByte(p.line.text, 0); at >= 0 {
		p.fail(at, input.Mixed)
	}
	return p.err == nil
}

// step counts a small piece of work, and now and then looks whether to stop.
func (p *parser) step() {
	p.steps++
	if p.steps%1024 == 0 {
		p.checkBudget()
	}
}

func (p *parser) checkBudget() {
	if p.err != nil {
		return
	}
	// Each size allows for an index entry, and for the slack of a growing slice.
	const nodeBytes, nameBytes, boundBytes, pendingBytes, refBytes = 160, 80, 80, 48, 4
	graph := p.problem.graph()
	size := p.held + nodeBytes*int64(len(graph.Nodes)) + nameBytes*int64(len(graph.Names)+len(p.lets)) +
		boundBytes*int64(len(graph.Bounds)) + pendingBytes*int64(len(p.pending)) + refBytes*(p.edges+int64(cap(p.operands)))
	p.err = p.ctx.Err()
	if p.options.Memory > 0 && size > p.options.Memory {
		p.stop(p.line, p.token.at, p.overBudget(), "")
	}
}

// build applies a connective to the operands from base on, and takes them off the stack.
func (p *parser) build(c Connective, base int) dag.Ref {
	p.step()
	graph := p.problem.graph()
	before := len(graph.Nodes)
	result := c.build(graph, p.operands[base:])
	if len(graph.Nodes) > before {
		p.edges += int64(len(p.operands) - base)
	}
	p.operands = p.operands[:base]
	return result
}

// take passes the token if it is of the kind.
func (p *parser) take(wanted kind) bool {
	if p.token.kind != wanted {
		return false
	}
	p.advance()
	return true
}

func (p *parser) expect(wanted kind, description string) {
	if !p.take(wanted) {
		p.unexpected(description)
	}
}

// peek is the token after this one.
func (p *parser) peek() token { return scan(p.line.text, p.offset) }

func (p *parser) advance() {
	p.step()
	if p.err != nil {
		p.token = token{}
		return
	}
	p.token = p.peek()
	p.offset = p.token.at + len(p.token.text)
}

// state adds a bound of the line.
func (p *parser) state(formula dag.Ref, within dag.Range) {
	if within.High.Less(within.Low) {
		p.warn(warnReversed, scan(p.line.text, 0).at, "the lower bound is above the upper one, so the problem has no model")
	}
	p.problem.box().State(formula, within, p.line.number)
	if p.label != "" {
		p.problem.box().Label(p.label)
	}
	p.tellStatement(p.line, p.label)
}

func (p *parser) tellStatement(where line, label string) {
	if p.options.Statement != nil {
		p.options.Statement(int64(where.number), label, strings.TrimSpace(where.text))
	}
}
