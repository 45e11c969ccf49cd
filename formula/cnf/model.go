package cnf

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
)

// A page holds the values of 4096 neighbouring variables, and a book holds 512
// pages. With two levels, even the largest variable costs only some 12 KiB.
const (
	pageVariables = 1 << 12
	bookPages     = 1 << 9
	bookVariables = pageVariables * bookPages
)

// The variables below this lie in one slice instead, which is quick to read and to copy.
const nearVariables = 1 << 16

type (
	page [pageVariables / 64]uint64
	book [bookPages]*page
)

// Model is a total assignment: a variable is false until it is set. Its memory
// follows the variables set true, not the largest index. The zero value is a
// model of no variables.
type Model struct {
	near      []uint64
	books     []*book
	variables int
}

// NewModel returns a model in which the variables from 1 to the given count are
// false. It panics above [MaxVariable].
func NewModel(variables int) *Model {
	mustBeCount(variables)
	return &Model{variables: max(variables, 0)}
}

// Set makes the literal true, raising Variables if need be. It panics on 0 or
// math.MinInt32, which are not literals.
func (m *Model) Set(literal Literal) {
	literal.mustBeValid()
	m.variables = max(m.variables, literal.Variable())
	if m.Holds(literal) {
		return
	}
	variable := uint32(literal.Variable())
	if variable >= nearVariables {
		m.pageFor(variable)[variable%pageVariables/64] ^= 1 << (variable % 64)
		return
	}
	if missing := min(m.variables, nearVariables-1)/64 + 1 - len(m.near); missing > 0 {
		m.near = append(m.near, make([]uint64, missing)...)
	}
	m.near[variable/64] ^= 1 << (variable % 64)
}

// Clone returns a copy that shares nothing.
func (m *Model) Clone() *Model {
	clone := &Model{near: slices.Clone(m.near), books: slices.Clone(m.books), variables: m.variables}
	for shelf, shared := range m.books {
		if shared == nil {
			continue
		}
		clone.books[shelf] = new(book)
		for index, values := range shared {
			if values != nil {
				clone.books[shelf][index] = new(*values)
			}
		}
	}
	return clone
}

// pageFor returns the variable's page, making it if need be.
func (m *Model) pageFor(variable uint32) *page {
	shelf := int(variable / bookVariables)
	if missing := shelf + 1 - len(m.books); missing > 0 {
		m.books = append(m.books, make([]*book, missing)...)
	}
	if m.books[shelf] == nil {
		m.books[shelf] = new(book)
	}
	slot := &m.books[shelf][variable/pageVariables%bookPages]
	if *slot == nil {
		*slot = new(page)
	}
	return *slot
}

// Holds reports whether the literal is true.
func (m *Model) Holds(literal Literal) bool {
	if variable := uint(max(literal, -literal)); variable/64 < uint(len(m.near)) {
		return m.near[variable/64]>>(variable%64)&1 != uint64(uint32(literal)>>31)
	}
	return m.holdsFar(literal)
}

func (m *Model) holdsFar(literal Literal) bool {
	variable := uint32(literal.Variable())
	shelf := int(variable / bookVariables)
	if shelf < len(m.books) && m.books[shelf] != nil {
		if p := m.books[shelf][variable/pageVariables%bookPages]; p != nil {
			return (p[variable%pageVariables/64]>>(variable%64)&1 == 0) == (literal < 0)
		}
	}
	return literal < 0
}

// Variables returns the largest variable that the model lists.
func (m *Model) Variables() int { return m.variables }

// Literals yields the true literal of each variable from 1 to Variables.
func (m *Model) Literals() iter.Seq[Literal] {
	return func(yield func(Literal) bool) {
		for index := range m.variables {
			literal := Literal(index + 1)
			if !m.Holds(literal) {
				literal = -literal
			}
			if !yield(literal) {
				return
			}
		}
	}
}

// Check returns nil if the model satisfies the formula, and otherwise an error
// that names the first false clause, counted from 1.
func (f *Formula) Check(model *Model) error {
	if model == nil {
		return errors.New("there is no model to check")
	}
	number := 0
	for clause := range f.Clauses() {
		number++
		if !slices.ContainsFunc(clause, model.Holds) {
			return fmt.Errorf("clause %d is false: %s", number, describeClause(clause))
		}
	}
	return nil
}

// describeClause spells a clause as in DIMACS, short enough for a message.
func describeClause(clause []Literal) string {
	const shown = 20
	var text strings.Builder
	for _, literal := range clause[:min(len(clause), shown)] {
		fmt.Fprintf(&text, "%d ", literal)
	}
	if len(clause) > shown {
		fmt.Fprintf(&text, "(and %d more) ", len(clause)-shown)
	}
	return text.String() + "0"
}
