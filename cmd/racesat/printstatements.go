package main

import (
	"bufio"
	"fmt"

	"github.com/racesat/racesat/internal/files/solution"
	"github.com/racesat/racesat/portfolio"
)

// A statement is a fuzzy problem's bound, as its file has it.
type statement struct {
	place
	Text string `json:"statement"`
}

func (x explained) neededStatements() []statement {
	needed := []statement{}
	for _, index := range x.Clauses {
		needed = append(needed, x.statements[index])
	}
	return needed
}

// isExplained reports whether the answer rests on there being no model, or no better one.
func (x explained) isExplained() bool {
	return x.Status == portfolio.Unsatisfiable || x.Status == portfolio.Valid || x.Status == portfolio.Optimum || x.Limit != nil
}

func (x explained) printStatements(out *bufio.Writer) {
	some := fmt.Sprintf("%d of the %d statements", len(x.Clauses), len(x.statements))
	switch {
	case x.Status == portfolio.Unsatisfiable:
		_, _ = fmt.Fprintf(out, "c %s conflict\n", some) // the buffer remembers an error
	case x.Status == portfolio.Valid:
		_, _ = fmt.Fprintf(out, "c the conclusion rests on %s\n", some)
	case x.Limit != nil:
		_, _ = fmt.Fprintf(out, "c the limit %s rests on %s\n", solution.Decimal(x.Limit), some)
	default:
		_, _ = fmt.Fprintf(out, "c the optimum %s rests on %s\n", solution.Decimal(x.Degree), some)
	}
	if x.Minimal {
		_, _ = fmt.Fprintln(out, "c the set is minimal: each statement is needed")
	} else {
		_, _ = fmt.Fprintln(out, "c the set may not be minimal:", x.Reason)
	}
	for _, needed := range x.neededStatements() {
		_, _ = fmt.Fprintf(out, "line %d: %s\n", needed.Line, needed.Text)
	}
	_, _ = fmt.Fprintln(out, "s", x.Status)
}
