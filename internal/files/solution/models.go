package solution

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/racesat/racesat/formula/cnf"
)

// models checks each Boolean model as soon as it ends.
type models struct {
	judge         judge
	values, given *cnf.Model // nil between models
	last          *cnf.Model
	count         int
	listed        listing
}

// A judge says what is wrong with a model, which may leave variables without a value.
type judge func(holds func(cnf.Literal) bool) error

func byClauses(formula *cnf.Formula) judge {
	return func(holds func(cnf.Literal) bool) error {
		number := 0
		for clause := range formula.Clauses() {
			number++
			if !slices.ContainsFunc(clause, holds) {
				const mostShown = 20
				return fmt.Errorf("no literal of clause %d is true: %v", number, clause[:min(len(clause), mostShown)])
			}
		}
		return nil
	}
}

func newModels(by judge) models { return models{judge: by, listed: newListing()} }

func (m *models) takeWords(words []string) error {
	for _, word := range words {
		literal, err := strconv.ParseInt(word, 10, 64)
		if err != nil {
			return refuseWord(word, "is not a literal")
		}
		if err := m.take(literal); err != nil {
			return err
		}
	}
	return nil
}

func (m *models) takeWhole(model []int64) error {
	if slices.Contains(model, 0) {
		return errors.New("a model holds a zero or a null")
	}
	for _, literal := range model {
		if err := m.take(literal); err != nil {
			return err
		}
	}
	return m.take(0)
}

// finish ends the last model, as some solvers leave the closing zero out.
func (m *models) finish() error {
	if m.values == nil {
		return nil
	}
	return m.take(0)
}

// take adds a literal to the model being read, or at zero checks it.
func (m *models) take(number int64) error {
	if m.values == nil {
		m.values, m.given = cnf.NewModel(0), cnf.NewModel(0)
	}
	if number < -cnf.MaxVariable || number > cnf.MaxVariable {
		return fmt.Errorf("%d is too large for a literal", number)
	}
	switch literal := cnf.Literal(number); {
	case literal == 0:
		return m.check()
	case m.holds(-literal):
		return fmt.Errorf("%w: variable %d has both values", ErrWrong, literal.Variable())
	case !m.holds(literal):
		m.values.Set(literal)
		m.given.Set(cnf.Literal(literal.Variable()))
		m.listed.add(literal)
	}
	return nil
}

func (m *models) check() error {
	if err := m.judge(m.holds); err != nil {
		return fmt.Errorf("%w: %w", ErrWrong, err)
	}
	m.last, m.values, m.count = m.values, nil, m.count+1
	m.listed.endModel()
	return nil
}

func (m *models) holds(literal cnf.Literal) bool {
	return m.values.Holds(literal) && m.given.Holds(cnf.Literal(literal.Variable()))
}
