package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strconv"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/portfolio"
)

// A culprit is a statement of the input that takes part in a conflict.
type culprit struct {
	Line   int64         `json:"line"`
	Group  *int          `json:"group,omitempty"`
	Clause []cnf.Literal `json:"clause"`
}

func (x explained) culprits() []culprit {
	culprits := []culprit{}
	if len(x.Clauses) == 0 {
		return culprits
	}
	clauses := slices.Collect(x.formula.Clauses())
	for _, index := range x.Clauses {
		c := culprit{Line: x.lines[index], Clause: clauses[index]}
		if x.groups != nil {
			c.Group = &x.groups[index]
		}
		culprits = append(culprits, c)
	}
	return culprits
}

// print returns the exit status as an error.
func (x explained) print(asJSON bool) error {
	out := bufio.NewWriterSize(os.Stdout, bufferSize)
	switch {
	case asJSON && x.statements != nil:
		encodeConflict(out, x, x.neededStatements())
	case asJSON:
		encodeConflict(out, x, x.culprits())
	case x.statements != nil && x.isExplained():
		x.printStatements(out)
	case x.statements != nil && x.Status != portfolio.Unknown && x.Reason == "":
		_, _ = fmt.Fprintf(out, "c a model shows this answer, so there is nothing to explain\ns %v\n", x.Status)
	case x.statements != nil:
		_, _ = fmt.Fprintf(out, "c stopped: %s\ns %v\n", x.Reason, x.Status)
	case x.Status == portfolio.Unsatisfiable:
		x.printConflict(out)
	case x.Status == portfolio.Satisfiable:
		_, _ = out.WriteString("c the clauses do not conflict, so there is nothing to explain\ns SATISFIABLE\n")
	default:
		_, _ = fmt.Fprintf(out, "c stopped: %s\ns UNKNOWN\n", x.Reason)
	}
	if err := out.Flush(); err != nil {
		return fmt.Errorf("%w: %w", errAnswer, err)
	}
	if x.isExplained() && !x.Minimal {
		warn("the set may not be minimal: " + x.Reason)
	}
	return statusFor(x.Status)
}

func encodeConflict[Part culprit | statement](out *bufio.Writer, x explained, parts []Part) {
	_ = json.NewEncoder(out).Encode(struct { // the buffer remembers an error
		Status   string `json:"status"`
		Reason   string `json:"reason,omitempty"`
		Degree   string `json:"degree,omitempty"`
		Limit    string `json:"limit,omitempty"`
		Minimal  bool   `json:"minimal"`
		Conflict []Part `json:"conflict"`
	}{x.Status.String(), x.Reason, spellDegree(x.Degree), spellDegree(x.Limit), x.Minimal, parts})
}

func (x explained) printConflict(out *bufio.Writer) {
	culprits, part := x.culprits(), "clause"
	text := fmt.Appendf(nil, "c %d of the %d clauses conflict\n", len(culprits), x.formula.Len())
	if x.groups != nil {
		var groups []int
		for _, c := range culprits {
			groups = append(groups, *c.Group)
		}
		slices.Sort(groups)
		text, part = append(text, "c groups:"...), "group but 0"
		for _, group := range slices.Compact(groups) {
			text = fmt.Appendf(text, " %d", group)
		}
		text = append(text, '\n')
	}
	if x.Minimal {
		text = fmt.Appendf(text, "c the set is minimal: each %s is needed\n", part)
	} else {
		text = fmt.Appendf(text, "c the set may not be minimal: %s\n", x.Reason)
	}
	_, _ = out.Write(fmt.Appendf(text, "p cnf %d %d\n", x.formula.Variables(), len(culprits)))
	for _, c := range culprits {
		text = strconv.AppendInt(append(text[:0], "c line "...), c.Line, 10)
		if c.Group != nil {
			text = fmt.Appendf(text, ", group %d", *c.Group)
		}
		text = append(text, '\n')
		for _, literal := range c.Clause {
			text = append(strconv.AppendInt(text, int64(literal), 10), ' ')
		}
		_, _ = out.Write(append(text, "0\n"...))
	}
}
