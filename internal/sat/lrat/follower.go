package lrat

import (
	"github.com/racesat/racesat/internal/base/checked"
	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/sat/proof"
)

// A follower keeps the clauses that are live at the latest step of a journal. Each literal that
// they imply by themselves gets a unit lemma at once, so a reason may be deleted like any clause.
type follower struct {
	propagator
	table  table
	lemmas lemmas
	empty  number // the empty clause, once there is one

	// The input's variables keep their numbers unless those are spread thinly.
	sparse map[uint32]uint32
	names  []uint32

	firstAdded  uint32
	definitions map[uint32]*definition // by variable
	closed      []bool                 // by variable: it may be no pivot

	clause, named []dense.Literal
	hints         []number
}

func newFollower(input packed.Source, memory int64) *follower {
	const smallTable, variablesPerLiteral = 1 << 16, 4
	f := &follower{firstAdded: uint32(input.Variables()), definitions: map[uint32]*definition{}}
	f.lemmas.inputs, f.lemmas.next, f.lemmas.spool.Memory = input.Len(), number(input.Len()+1), memory
	if input.Variables() > smallTable+variablesPerLiteral*input.Size() {
		f.sparse = map[uint32]uint32{}
	}
	return f
}

func (f *follower) load(input packed.Source, going func() bool) {
	if f.sparse == nil {
		f.declare(input.Variables())
	}
	f.table.reserve(input.Len())
	f.arena = pages.Make[dense.Literal](1, 1+headerWords*input.Len()+input.Size())
	var next number
	for clause := range input.Clauses() {
		next++
		if !going() {
			return
		}
		switch key, tautology := f.read(clause); {
		case tautology || f.countCopy(key):
		case len(f.clause) < len(clause):
			// Some checkers do not take a clause with a repeated literal for a unit.
			f.hints = append(f.hints[:0], next)
			f.store(key, f.record(f.clause, false))
		default:
			f.store(key, next)
		}
	}
}

func (f *follower) take(step proof.Step) {
	key, tautology := f.read(step.Clause)
	switch {
	case tautology:
	case step.Deletion:
		f.remove(key)
	case f.countCopy(key):
	case f.lookUp(step.Hints) || f.resolveOnFirst() || f.refute():
		f.store(key, f.record(f.clause, len(step.Hints) == 0))
	default:
		// The refutation may not need it. If it does, it will be missed there.
		checked.That(false, "each lemma follows from the live clauses")
	}
}

// read puts a clause, without repeats, in f.clause.
func (f *follower) read(clause []dense.Literal) (key proof.Key, tautology bool) {
	f.clause = f.clause[:0]
	for _, named := range clause {
		literal := named
		if f.sparse != nil {
			literal = f.renumber(named)
		}
		if int(literal) >= len(f.values) {
			f.declare(int(literal.Variable()) + 1)
		}
		if !f.marks[literal] {
			f.marks[literal], tautology = true, tautology || f.marks[literal.Not()]
			f.clause, key = append(f.clause, literal), key+proof.KeyOf(named)
		}
	}
	for _, literal := range f.clause {
		f.marks[literal] = false
	}
	return key, tautology
}

func (f *follower) renumber(named dense.Literal) dense.Literal {
	variable, known := f.sparse[named.Variable()]
	if !known {
		variable = uint32(len(f.names))
		f.sparse[named.Variable()], f.names = variable, append(f.names, named.Variable())
	}
	return dense.Positive(variable) | named&1
}

func (f *follower) nameOf(literal dense.Literal) dense.Literal {
	if f.sparse == nil {
		return literal
	}
	return literal.Renamed(f.names)
}

// countCopy reports whether the clause is live already.
func (f *follower) countCopy(key proof.Key) bool {
	found := f.table.find(key)
	if found.number != 0 {
		f.arena[found.clause+copiesWord]++
	}
	return found.number != 0
}

// lookUp fails if a hint is no clause of the proof, as those of the small engines need not be.
func (f *follower) lookUp(keys []proof.Key) bool {
	f.hints = pages.Reserve(f.hints[:0], len(keys))[:len(keys)]
	least := partnerBit
	for index, key := range keys {
		found := f.table.find(key).number
		f.hints[index], least = found, min(least, found)
	}
	return len(keys) > 0 && least > 0
}

// refute finds the hints of f.clause by propagation.
func (f *follower) refute() (refuted bool) {
	f.hints, refuted = f.appendRefutation(f.hints[:0], f.clause)
	return refuted
}

// record numbers a lemma, whose hints are in f.hints.
func (f *follower) record(clause []dense.Literal, mayDefine bool) number {
	f.named = f.named[:0]
	for _, literal := range clause {
		f.named = append(f.named, f.nameOf(literal))
	}
	own := f.lemmas.add(f.named, f.hints)
	for index, literal := range clause {
		if f.named[index].Variable() >= f.firstAdded {
			f.noteAdded(literal, clause, own, mayDefine && index == 0)
		}
	}
	return own
}

// store makes f.clause live, with all that follows from it.
func (f *follower) store(key proof.Key, own number) {
	if len(f.clause) == 0 {
		f.empty = own
		if int(own) <= f.lemmas.inputs {
			f.hints = append(f.hints[:0], own)
			f.empty = f.record(nil, false) // checkers want it derived
		}
		return
	}
	clause, start := f.allocate(f.clause, own), len(f.trail)
	f.table.insert(entry{key, own, clause})
	conflict := f.attach(clause)
	if conflict == 0 {
		conflict = f.propagate(start)
	}
	for _, unit := range f.trail[start:] {
		f.fix(unit)
	}
	if conflict != 0 {
		f.hints = f.appendUnits(f.hints[:0], conflict, dense.None)
		f.empty = f.record(nil, false)
	}
}

// fix gives a literal that holds by itself a unit clause, which is never deleted.
func (f *follower) fix(literal dense.Literal) {
	reason := f.reasons[literal.Variable()]
	own := f.numberOf(reason)
	if unit := []dense.Literal{literal}; len(f.literals(reason)) > 1 {
		f.hints = f.appendUnits(f.hints[:0], reason, literal)
		own = f.record(unit, true)
		f.table.insert(entry{proof.KeyOf(f.nameOf(literal)), own, f.allocate(unit, own)})
	}
	f.units[literal.Variable()] = own
}

func (f *follower) remove(key proof.Key) {
	found := f.table.find(key)
	if found.number == 0 || len(f.literals(found.clause)) < 2 {
		return
	}
	f.arena[found.clause+copiesWord]--
	if f.arena[found.clause+copiesWord] > 0 {
		return
	}
	f.garbage += headerWords + len(f.literals(found.clause))
	f.table.remove(key)
	if f.garbage > len(f.arena)/2+len(f.values) {
		f.compact(f.table.entries)
	}
}
