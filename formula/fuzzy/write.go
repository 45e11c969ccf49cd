package fuzzy

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/text/numeral"
)

// WriteTo writes the problem in the .fz format, in a size linear in the problem's.
// The text reads back with the same meaning and the same variables, perhaps in
// another order. If the format cannot say something, such as a name with a space in
// it, WriteTo returns an error and writes nothing.
func (p *Problem) WriteTo(w io.Writer) (int64, error) {
	graph, counted := p.graph(), &countingWriter{target: w}
	queries, goals := p.box().Queries(), []dag.Ref(nil)
	for _, query := range queries {
		goals = append(goals, query.Target.Formula)
	}
	used := graph.Used(goals...)
	if err := checkWritable(graph, queries, used); err != nil {
		return 0, fmt.Errorf("the .fz format cannot hold %w", err)
	}
	out := &writer{graph: graph, text: bufio.NewWriter(counted), lets: make([]string, len(graph.Nodes))}
	out.print("logic lukasiewicz\n")
	statements := p.statements()
	out.define(statements, goals, used)
	for _, statement := range statements {
		out.statement(statement)
	}
	out.declareUnused(used)
	for _, query := range queries {
		out.goal(query)
	}
	err := out.text.Flush()
	return counted.count, err
}

// statement is a line's formula and bounds.
type statement struct {
	formula dag.Ref
	dag.Range
	label string
}

// statements joins each lower bound with the upper one that follows it.
func (p *Problem) statements() (list []statement) {
	bounds := p.graph().Bounds
	for index := 0; index < len(bounds); index++ {
		next := statement{bounds[index].Formula, dag.Range{Low: bounds[index].Low, High: rational.One()}, p.box().Origin(index).Label}
		if p.box().Origin(index).Upper {
			next = statement{next.formula.Not(), next.Not(), next.label}
		} else if index+1 < len(bounds) && bounds[index+1].Formula == next.formula.Not() && p.box().Origin(index+1).Label == next.label {
			index++
			next.High = bounds[index].Low.Complement()
		}
		list = append(list, next)
	}
	return list
}

type writer struct {
	graph *dag.Graph
	text  *bufio.Writer
	lets  []string // by node, its name if it has one
}

func (w *writer) print(parts ...string) {
	for _, part := range parts {
		_, _ = w.text.WriteString(part) // Flush reports a fault
	}
}

// define writes a let for each node that is too large to repeat or too deep to nest.
func (w *writer) define(statements []statement, goals []dag.Ref, used []bool) {
	const largestRepeated, deepest = 12, 32
	uses := w.countUses(statements, goals, used)
	taken := make(map[string]bool, len(w.graph.Names))
	for _, name := range w.graph.Names {
		taken[name] = true
		_, arguments, _ := atomAt(name, scan(name, 0))
		for _, argument := range arguments {
			taken[argument] = true
		}
	}
	sizes, depths, count := make([]int, len(used)), make([]int, len(used)), 0
	for index, node := range w.graph.Nodes {
		size, depth := 1, 0
		for _, operand := range node.Operands {
			size, depth = size+sizes[operand.Node()], max(depth, depths[operand.Node()]+1)
		}
		if used[index] && (uses[index] > 1 && size > largestRepeated || depth >= deepest) {
			name := ""
			for name == "" || taken[name] {
				count++
				name = "t" + strconv.Itoa(count)
			}
			w.print("let ", name, " = ")
			w.formula(dag.RefTo(index), false)
			w.print("\n")
			w.lets[index], size, depth = name, 1, 0
		}
		sizes[index], depths[index] = min(size, largestRepeated+1), depth
	}
}

func (w *writer) countUses(statements []statement, goals []dag.Ref, used []bool) []int {
	uses := make([]int, len(used))
	for _, statement := range statements {
		uses[statement.formula.Node()]++
	}
	for _, goal := range goals {
		uses[goal.Node()]++
	}
	for index, node := range w.graph.Nodes {
		if used[index] {
			for _, operand := range node.Operands {
				uses[operand.Node()]++
			}
		}
	}
	return uses
}

// label leaves out one that the format cannot hold, as the meaning does not rest on it.
func (w *writer) label(label string) {
	if first := scan(label, 0); first.kind == word && first.text == label && !first.isKeyword() {
		w.print(label, ": ")
	}
}

func (w *writer) statement(s statement) {
	w.label(s.label)
	low, high, after := numeral.Format(s.Low), numeral.Format(s.High), ""
	switch {
	case s.Low.IsOne() && s.High.IsOne():
	case s.High.IsOne():
		after = " >= " + low
	case s.Low.IsZero():
		after = " <= " + high
	case s.Low.Equal(s.High):
		after = " = " + low
	default:
		w.print(low, " <= ")
		after = " <= " + high
	}
	w.formula(s.formula, false)
	w.print(after, "\n")
}

// declareUnused keeps the variables that no bound depends on.
func (w *writer) declareUnused(used []bool) {
	written := make([]bool, len(w.graph.Names))
	for index, node := range w.graph.Nodes {
		if used[index] && node.Operator == dag.Variable {
			written[node.Index] = true
		}
	}
	for index, name := range w.graph.Names {
		if !written[index] {
			w.variable(name)
			w.print(" >= 0\n")
		}
	}
}

// variable keeps a name from being taken for a keyword.
func (w *writer) variable(name string) {
	if scan(name, 0).isKeyword() {
		name = "(" + name + ")"
	}
	w.print(name)
}

func (w *writer) goal(query dag.Query) {
	w.label(query.Label)
	w.print(pick(query.IsRange, "range ", [...]string{dag.Maximize: "maximize ", dag.Minimize: "minimize ", dag.Prove: "prove "}[query.Goal]))
	if scale := query.Scale; !scale.Factor.IsZero() {
		w.print(numeral.Format(scale.Factor), " * (")
		w.formula(query.Target.Formula, false)
		w.print(") - ", numeral.Format(scale.Offset.Neg()), "\n")
		return
	}
	w.formula(query.Target.Formula, false)
	if low := query.Target.Low; query.Goal == dag.Prove && !low.IsOne() {
		w.print(" >= ", numeral.Format(low))
	}
	w.print("\n")
}

type countingWriter struct {
	target io.Writer
	count  int64
}

func (c *countingWriter) Write(p []byte) (int, error) {
	count, err := c.target.Write(p)
	c.count += int64(count)
	return count, err
}
