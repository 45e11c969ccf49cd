package simplify

import (
	"slices"

	"github.com/racesat/racesat/internal/sat/dense"
)

// A definition is a subset of a variable's clauses that, with the variable
// struck out, cannot all hold: whatever the others are, its value is forced.
// Resolving only against it is Eén and Biere's elimination by substitution.

const (
	tableVariables = 6  // a truth table of this many fits a word
	tableClauses   = 48 // with more short clauses than this, elimination fails anyway
	tableSeeds     = 4  // clauses that a set of inputs is grown from, before giving up
	longestTabled  = 5  // a longer clause leaves hardly a column for the others
)

// tabled is a short clause with the rows of the truth table that falsify it.
type tabled struct {
	antecedent *antecedent
	rows       uint64
}

// findDefinition flags the clauses of a definition of the pivot, if it finds one.
func (s *Simplifier) findDefinition(pivot dense.Literal) bool {
	antecedents := s.scratch.antecedents
	return s.findConjunction(pivot, antecedents[0], antecedents[1]) ||
		s.findConjunction(pivot.Not(), antecedents[1], antecedents[0]) ||
		s.findSmallGate(pivot.Variable())
}

// findConjunction looks for output = a & b & ..., of any width.
func (s *Simplifier) findConjunction(output dense.Literal, with, against []antecedent) bool {
	inputs := s.scratch.clause[:0]
	for _, antecedent := range against {
		if literals := s.literals(antecedent.clause); len(literals) == 2 {
			inputs = append(inputs, (literals[0] ^ literals[1] ^ output.Not()).Not())
		}
	}
	s.scratch.clause = append(inputs, output)
	if len(inputs) == 0 {
		return false
	}
	s.mark(s.scratch.clause, true)
	long := slices.IndexFunc(with, func(candidate antecedent) bool {
		return !slices.ContainsFunc(s.literals(candidate.clause), func(literal dense.Literal) bool { return !s.marks[literal] })
	})
	s.mark(s.scratch.clause, false)
	if long < 0 {
		return false
	}
	with[long].gate = true
	s.mark(s.literals(with[long].clause), true)
	for index, antecedent := range against {
		literals := s.literals(antecedent.clause)
		against[index].gate = len(literals) == 2 && s.marks[literals[0].Not()] && s.marks[literals[1].Not()]
	}
	s.mark(s.literals(with[long].clause), false)
	return true
}

// findSmallGate finds any function of a few inputs (exclusive or, if-then-else,
// majority) by truth table. It grows a set of inputs from a seed clause, taking
// the clauses that bring the fewest new ones, until they falsify every row.
func (s *Simplifier) findSmallGate(variable uint32) bool {
	short := s.scratch.tables[:0]
	for _, antecedents := range s.scratch.antecedents {
		for index := range antecedents {
			if s.header(antecedents[index].clause).size <= longestTabled {
				short = append(short, tabled{antecedent: &antecedents[index]})
			}
		}
	}
	s.scratch.tables = short
	if len(short) < 3 || len(short) > tableClauses {
		return false
	}
	seeds := 0
	for _, seed := range short {
		if s.header(seed.antecedent.clause).size == 2 {
			continue
		}
		covered := s.cover(variable, seed, short)
		if covered {
			flagCore(short)
			return true
		}
		seeds++
		if seeds == tableSeeds {
			break
		}
	}
	return false
}

// cover fills in the rows of the clauses near the seed, and reports whether they are all rows.
func (s *Simplifier) cover(variable uint32, seed tabled, short []tabled) bool {
	table := truthTable{output: variable}
	for index := range short {
		short[index].rows = 0
	}
	var covered uint64
	for next := s.literals(seed.antecedent.clause); next != nil; {
		table.admit(next)
		next = nil
		s.work.Count(int64(len(short)))
		closest := tableVariables - table.size + 1
		for index := range short {
			if short[index].rows != 0 {
				continue
			}
			literals := s.literals(short[index].antecedent.clause)
			switch rows, missing := table.falsifying(literals); {
			case missing == 0:
				short[index].rows = rows
				covered |= rows
			case missing < closest && missing < len(literals)-1:
				next, closest = literals, missing
			}
		}
		if covered == ^uint64(0) {
			return true
		}
	}
	return false
}

// flagCore flags a minimal subset of the clauses that falsifies every row.
func flagCore(short []tabled) {
	for index := len(short) - 1; index >= 0; index-- {
		rows := short[index].rows
		short[index].rows = 0
		var others uint64
		for _, other := range short {
			others |= other.rows
		}
		if others != ^uint64(0) {
			short[index].rows, short[index].antecedent.gate = rows, true
		}
	}
}

// truthTable gives each of a few input variables a column.
type truthTable struct {
	output uint32
	inputs [tableVariables]uint32
	size   int
}

func (t *truthTable) admit(clause []dense.Literal) {
	for _, literal := range clause {
		if variable := literal.Variable(); variable != t.output && !slices.Contains(t.inputs[:t.size], variable) {
			t.inputs[t.size] = variable
			t.size++
		}
	}
}

// falsifying returns the rows in which the clause's inputs are all false, and how
// many of them have no column.
func (t *truthTable) falsifying(clause []dense.Literal) (rows uint64, missing int) {
	columns := [tableVariables]uint64{
		0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
		0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000,
	}
	rows = ^uint64(0)
	for _, literal := range clause {
		if column := slices.Index(t.inputs[:t.size], literal.Variable()); column >= 0 {
			rows &= columns[column] ^ (uint64(literal&1) - 1)
		} else if literal.Variable() != t.output {
			missing++
		}
	}
	return rows, missing
}
