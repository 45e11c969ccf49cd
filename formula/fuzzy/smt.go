package fuzzy

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"net/url"
	"strconv"
	"strings"

	"github.com/racesat/racesat/internal/base/rational"
	"github.com/racesat/racesat/internal/fuzzy/dag"
)

// WriteSMT writes the problem as an SMT-LIB script, in a size linear in the
// problem's. A variable x becomes |v_x|, percent-encoded as in a URL. For a proof,
// the script asks for a countermodel, so unsat means valid. An optimum uses z3's
// maximize or minimize command, which cvc5 lacks.
func (p *Problem) WriteSMT(w io.Writer) error {
	graph := p.graph()
	if queries := p.box().Queries(); len(queries) > 1 || len(queries) == 1 && queries[0].IsRange {
		return errors.New("an SMT-LIB script holds one goal, and this problem has a range or several queries")
	}
	out := smtWriter{writer{graph: graph, text: bufio.NewWriter(w)}}
	out.print("(set-logic ", pick(graph.HasProducts(), "QF_NRA", "QF_LRA"), ")\n",
		"(define-fun least ((a Real) (b Real)) Real (ite (<= a b) a b))\n",
		"(define-fun most ((a Real) (b Real)) Real (ite (<= a b) b a))\n")
	for _, name := range graph.Names {
		symbol := smtSymbol(name)
		out.print("(declare-const ", symbol, " Real) (assert (<= 0.0 ", symbol, " 1.0))\n")
	}
	for index, used := range graph.Used() {
		if node := &graph.Nodes[index]; used && node.Operator != dag.Variable && node.Operator != dag.Constant {
			out.print("(define-fun n", strconv.Itoa(index), " () Real ")
			out.definition(node)
			out.print(")\n")
		}
	}
	for _, bound := range graph.Bounds {
		out.assert(bound)
	}
	switch graph.Goal {
	case dag.Satisfy:
		out.print("(check-sat)\n")
	case dag.Prove:
		out.assert(graph.Target.Negation())
		out.print("(check-sat)\n")
	default:
		goal := out.term(graph.Target.Formula)
		if scale := graph.Scale; !scale.Factor.IsZero() {
			goal = fmt.Sprintf("(+ (* %s %s) %s)", smtNumber(scale.Factor), goal, smtNumber(scale.Offset))
		}
		out.print("(declare-const goal Real) (assert (= goal ", goal, "))\n",
			pick(graph.Goal == dag.Maximize, "(maximize", "(minimize"), " goal)\n(check-sat)\n(get-objectives)\n")
	}
	return out.text.Flush()
}

type smtWriter struct{ writer }

// smtSymbol has a prefix because quoting alone does not part a name from a built-in one.
func smtSymbol(name string) string { return "|v_" + url.PathEscape(name) + "|" }

func smtNumber(value rational.Number) string {
	if value.Sign() < 0 {
		return "(- " + smtNumber(value.Neg()) + ")"
	}
	top, bottom, isFraction := strings.Cut(value.String(), "/")
	if isFraction {
		return fmt.Sprintf("(/ %s.0 %s.0)", top, bottom)
	}
	return top + ".0"
}

func (w *smtWriter) term(ref dag.Ref) string {
	switch node := &w.graph.Nodes[ref.Node()]; {
	case node.Operator == dag.Constant:
		return smtNumber(constant(node, ref.Negated()))
	case ref.Negated():
		return "(- 1.0 " + w.term(ref.Not()) + ")"
	case node.Operator == dag.Variable:
		return smtSymbol(w.graph.Names[node.Index])
	}
	return "n" + strconv.Itoa(ref.Node())
}

func (w *smtWriter) assert(bound dag.Bound) {
	w.print("(assert (", pick(bound.Strict, "> ", ">= "), w.term(bound.Formula), " ", smtNumber(bound.Low), "))\n")
}

func (w *smtWriter) definition(node *dag.Node) {
	switch node.Operator {
	case dag.Sum:
		w.weightedSum(node)
	case dag.Minimum:
		w.least(node.Operands)
	case dag.Times:
		w.print("(* ", w.term(node.Operands[0]), " ", w.term(node.Operands[1]), ")")
	default:
		a, b := w.term(node.Operands[0]), w.term(node.Operands[1])
		w.print("(ite (<= ", a, " ", b, ") 1.0 ", pick(node.Operator == dag.Goedel, b, "(/ "+b+" "+a+")"), ")")
	}
}

func (w *smtWriter) weightedSum(node *dag.Node) {
	mayBeNegative := node.Offset.Sign() < 0
	w.print(pick(mayBeNegative, "(most 0.0 ", ""), "(least 1.0 (+")
	if !node.Offset.IsZero() || len(node.Operands) < 2 {
		w.print(" 0.0 ", smtNumber(node.Offset)) // + needs two operands
	}
	for place, operand := range node.Operands {
		if weight := node.Weight(place); weight.IsOne() {
			w.print(" ", w.term(operand))
		} else {
			w.print(" (* ", smtNumber(weight), " ", w.term(operand), ")")
		}
	}
	w.print("))", pick(mayBeNegative, ")", ""))
}

// least halves the list, to keep the term shallow.
func (w *smtWriter) least(operands []dag.Ref) {
	switch len(operands) {
	case 0:
		w.print("1.0")
	case 1:
		w.print(w.term(operands[0]))
	default:
		w.print("(least ")
		w.least(operands[:len(operands)/2])
		w.print(" ")
		w.least(operands[len(operands)/2:])
		w.print(")")
	}
}
