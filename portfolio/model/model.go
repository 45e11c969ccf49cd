// Package model states problems as people do: named variables, logic, counts and weighted sums,
// wishes with weights, and objectives in order of importance.
//
// A [Model] keeps the statements as they were made. Solving translates them to a weighted.Problem,
// in which sums and parities stay what they are, so that the race can choose between encoding them
// and reasoning with them. Every answer is checked against the statements themselves.
package model

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/racesat/racesat/portfolio"
)

// Model is requirements, and objectives to minimize. The zero Model has none. Any number of
// goroutines may solve a Model that none is changing.
type Model struct {
	requirements []requirement
	objectives   []objective // the most important first
	closed       bool        // the last takes nothing more
}

type requirement struct {
	name string
	Bool
}

// An objective is a sum in which a wish is the term that counts if it is broken.
type objective struct {
	sum    Sum
	wishes []requirement
}

// Require says that a statement must hold. The name is for [Model.Conflict]: requirements of one name
// stand or fall together, and those with an empty one are never to blame.
func (m *Model) Require(name string, statement Bool) {
	m.requirements = append(m.requirements, requirement{name, statement})
}

// Prefer says that the statement should hold, and adds the weight to the objective if it does not.
func (m *Model) Prefer(name string, weight int64, statement Bool) {
	current := m.current()
	current.sum = append(current.sum, Not(statement).Times(weight))
	current.wishes = append(current.wishes, requirement{name, statement})
}

// Minimize adds a sum to the objective. To maximize, negate its weights.
func (m *Model) Minimize(sum Sum) {
	current := m.current()
	current.sum = append(current.sum, sum...)
}

// Then ends an objective. What Prefer and Minimize add afterwards only breaks ties among its optima.
func (m *Model) Then() {
	m.current()
	m.closed = true
}

func (m *Model) current() *objective {
	if m.closed || len(m.objectives) == 0 {
		m.objectives, m.closed = append(m.objectives, objective{}), false
	}
	return &m.objectives[len(m.objectives)-1]
}

// Answer is what solving a Model found.
type Answer struct {
	// Status is Optimum if every objective is proved least, and Satisfiable if there is none or a
	// limit came first. With any other, the fields after Reason are empty.
	Status portfolio.Status
	// Reason says why the Status is Unknown, or why an optimization ended early.
	Reason string
	// True has the names of the variables that are, sorted.
	True []string
	// Costs has the value of each objective.
	Costs []*big.Int
	// Broken has the names of the wishes that do not hold, in their order.
	Broken []string
}

// Holds reports whether a statement is true in the Answer. A variable that the Model lacks is false.
func (a Answer) Holds(statement Bool) bool { return newEvaluator(a.True).holds(statement) }

// Solve races once for each objective, as portfolio.SolveWeighted does.
func (m *Model) Solve(ctx context.Context, options portfolio.Options) (Answer, error) {
	var best Answer
	for level := 0; level == 0 || level < len(m.objectives) && best.Status == portfolio.Optimum; level++ {
		t := m.translate(best.Costs[:level])
		result, err := portfolio.SolveWeighted(ctx, t.problem(), options)
		switch {
		case err != nil:
			return Answer{}, err
		case result.Model == nil && level == 0:
			return Answer{Status: result.Status, Reason: result.Reason}, nil
		case result.Model == nil:
			best.Status, best.Reason = portfolio.Satisfiable, result.Reason
			return best, nil
		}
		found, err := m.answer(t.trueNames(result.Model))
		if err != nil {
			return Answer{}, err
		}
		// A race that is cut short may not have got as far as the last one happened to.
		if level == 0 || slices.CompareFunc(found.Costs, best.Costs, (*big.Int).Cmp) <= 0 {
			best = found
		}
		best.Status, best.Reason = result.Status, result.Reason
	}
	return best, nil
}

// translate holds the first objectives to their optima, and minimizes the next.
func (m *Model) translate(optima []*big.Int) *translator {
	t := newTranslator()
	for _, required := range m.requirements {
		t.require(required.Bool)
	}
	for level, optimum := range optima {
		t.constrain(m.objectives[level].sum, 1, optimum, 0)
	}
	if len(optima) < len(m.objectives) {
		t.minimize(m.objectives[len(optima)].sum)
	}
	return t
}

// answer checks the values of the variables, and works out what they cost.
func (m *Model) answer(trues []string) (Answer, error) {
	found, values := Answer{True: trues}, newEvaluator(trues)
	for _, required := range m.requirements {
		if !values.holds(required.Bool) {
			return Answer{}, fmt.Errorf("checking the model: the requirement %q is false", required.name)
		}
	}
	for _, each := range m.objectives {
		found.Costs = append(found.Costs, values.total(each.sum))
		for _, wish := range each.wishes {
			if !values.holds(wish.Bool) {
				found.Broken = append(found.Broken, wish.name)
			}
		}
	}
	return found, nil
}

// WriteTo writes the requirements and the first objective as OPB, for other solvers. Comments at
// the end give the variables' names.
func (m *Model) WriteTo(w io.Writer) (int64, error) {
	t := m.translate(nil)
	written, err := t.problem().WriteTo(w)
	for index := 0; err == nil && index < len(t.names); index++ {
		var more int
		more, err = fmt.Fprintf(w, "* x%d is %q\n", t.numbers[t.names[index]], t.names[index])
		written += int64(more)
	}
	return written, err
}
