package tree

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/internal/fuzzy/mixed"
)

var (
	// ErrNotLinear refuses a problem that has no certificate.
	ErrNotLinear = errors.New("a certificate is for piecewise linear problems, and this one multiplies variables")
	errNumbers   = errors.New("the problem's numbers are too far apart for floating point to find a certificate; the answer is exact without one, so ask for none")
)

// A recorder writes the tree, each split before its two sides. A nil one writes nothing.
type recorder struct{ *bufio.Writer }

// Certify writes the case splits and multipliers that refute a problem without a goal. It ends through the graph's Watch.
func Certify(graph *dag.Graph, heading string, to io.Writer) error {
	program := mixed.Encode(graph, true)
	if program == nil {
		return ErrNotLinear
	}
	s := newSearch(graph, program, &Pool{})
	if s == nil {
		return errNumbers
	}
	s.recorder = &recorder{bufio.NewWriter(to)}
	_, _ = fmt.Fprintln(s.recorder, heading)
	for {
		graph.Watch.Check()
		switch s.Step() {
		case Exhausted:
			return s.recorder.Flush()
		case Spoilt:
			return errNumbers
		case Searching, Idle:
		}
	}
}

func spell(name mixed.Name) string {
	switch {
	case name.IsBound:
		return fmt.Sprintf("b%d", name.Place+1)
	case name.Formula.Negated():
		return fmt.Sprintf("-%d.%d", name.Formula.Node()+1, name.Place+1)
	}
	return fmt.Sprintf("%d.%d", name.Formula.Node()+1, name.Place+1)
}

func (r *recorder) split(name mixed.Name) { _, _ = fmt.Fprintln(r, "split", spell(name)) } // Flush has any error

// leaf writes the last sum of rows. Its margin for rounding covers the step from binary to decimal.
func (r *recorder) leaf(of *relaxation) {
	if r == nil {
		return
	}
	_, _ = r.WriteString("sum")
	for index, own := range of.rows {
		times := ""
		if of.multipliers != nil && !of.multipliers[index].IsZero() {
			times = of.multipliers[index].String()
		} else if rough := of.simplex.Multiplier(index); of.multipliers == nil && rough > 0 {
			times = strconv.FormatFloat(rough*own.scale, 'g', -1, 64)
		}
		if times != "" {
			_, _ = fmt.Fprint(r, " ", times, "*", spell(of.program.Rows[index].Name))
		}
	}
	_ = r.WriteByte('\n')
}
