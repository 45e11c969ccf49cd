// Package simplify shrinks a set of clauses: units, duplicates and tautologies,
// equal gates and other equivalent literals, transitive binaries, subsumption and
// strengthening, and bounded variable addition and elimination. It runs once before
// the race, and again inside the clause-learning workers as the search finds new facts.
// The passes up to transitive binaries stream over the clauses; only the later ones
// need occurrence lists.
//
// A variable comes and leaves only by exact projection, and every other clause that
// it adds follows by unit propagation. So whatever one worker derives about the old
// variables still holds for every other, and a DRAT proof needs no more than the
// added clauses in order. Removed clauses go on a removal.Stack, which extends a
// model to the variables that left, or gives them back on demand.
//
// All work is counted in ticks, and every pass that is more than linear has a budget.
package simplify

import (
	"iter"

	"github.com/racesat/racesat/internal/base/checked"
	"github.com/racesat/racesat/internal/base/meter"
	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/base/ranking"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/lists"
	"github.com/racesat/racesat/internal/sat/proof"
	"github.com/racesat/racesat/internal/sat/simplifier"
)

// Simplifier is the one simplifier.Simplifier.
type Simplifier struct {
	simplifier.Setting
	arena       []dense.Literal
	occurrences lists.Lists[occurrence] // may still list removed clauses
	counts      []uint32                // of live clauses, by literal
	values      []dense.Value           // by literal
	marks       []bool                  // by literal
	images      []dense.Literal         // by variable: itself, its substitute, or None once eliminated
	units       []dense.Literal
	propagated  int
	garbage     int    // words of removed clauses
	graph       *graph // nil unless it has the live binary clauses
	connected   bool
	refuted     bool

	candidates      ranking.Heap
	eliminating     bool
	literalsBounded bool        // no elimination may add literals
	queue           []reference // new or shortened clauses, which may subsume others
	scratch         scratch

	work     meter.Meter
	report   simplifier.Report
	checkDue int64 // the tick count from which a checked build looks at everything again
}

type scratch struct {
	clause, outer, former, resolvents []dense.Literal
	clauses, waiting                  []reference
	antecedents                       [2][]antecedent
	tables                            []tabled
	parents                           [][2][]dense.Literal // of each resolvent, for hints
	hints                             []proof.Key
}

// New makes a Simplifier without clauses.
func New(setting simplifier.Setting) *Simplifier {
	variables, words := len(setting.Outer), setting.ExpectedClauses*headerWords+setting.ExpectedLiterals
	s := &Simplifier{
		Setting: setting,
		work:    meter.Meter{Spend: setting.Spend, Persistent: true},
		arena:   pages.Make[dense.Literal](0, words+words/4),
		counts:  pages.Zeros[uint32](2 * variables),
		values:  pages.Zeros[dense.Value](2 * variables),
		marks:   pages.Zeros[bool](2 * variables),
		images:  pages.Zeros[dense.Literal](variables),
	}
	for variable := range s.images {
		s.images[variable] = dense.Positive(uint32(variable))
	}
	return s
}

// Add takes a clause that is already in the proof, in any shape.
func (s *Simplifier) Add(clause []dense.Literal, ownership proof.Ownership) {
	s.work.Count(int64(len(clause)))
	if len(s.units) == 0 && isShortAndTidy(clause) {
		s.store(clause, ownership)
		return
	}
	switch cleaned, satisfied := s.clean(clause); {
	case satisfied:
		s.logDrop(clause, ownership)
	case len(cleaned) < len(clause) || len(clause) == 0:
		s.derive(cleaned)
		s.logDrop(clause, ownership)
	default:
		s.store(cleaned, ownership)
	}
}

// Run applies the passes.
func (s *Simplifier) Run(effort simplifier.Effort) simplifier.Report {
	s.propagate()
	s.checkWhenDue()
	if effort.Ticks > 0 {
		s.disconnect()
		s.applyImplications(effort)
		s.graph = nil
		s.literalsBounded = effort.Densest > 0 && s.density() > effort.Densest
		if !effort.Choosy || s.eliminationPays(effort.Growth) {
			s.applyOccurrences(effort)
		}
		if checked.Enabled {
			s.checkAll()
		}
	}
	s.disconnect()
	s.graph, s.candidates = nil, ranking.Heap{}
	s.work.Flush()
	return s.report
}

// applyImplications runs the passes that need no occurrence lists.
func (s *Simplifier) applyImplications(effort simplifier.Effort) {
	if effort.Gates {
		s.mergeGates(effort.GateSweep, effort.Workers)
		s.checkWhenDue()
	}
	s.substituteEquivalents()
	s.checkWhenDue()
	if effort.Merged != nil && s.Proceed() {
		effort.Merged()
	}
	s.reduceImplications()
}

func (s *Simplifier) applyOccurrences(effort simplifier.Effort) {
	if !s.connected {
		s.connect()
	}
	s.subsumeAll(s.work.Ticks() + effort.Ticks/4)
	s.checkWhenDue()
	if effort.Sweep != nil {
		s.sweep(effort.Sweep)
		s.checkWhenDue()
	}
	if effort.Addition > 0 {
		s.addVariables(effort.Growth, s.work.Ticks()+effort.Addition)
		s.checkWhenDue()
	}
	s.report.Complete = s.eliminateAll(effort.Growth, s.work.Ticks()+effort.Ticks)
	s.disconnect()
	s.substituteEquivalents()
}

// Refuted reports whether the clauses were found unsatisfiable.
func (s *Simplifier) Refuted() bool { return s.refuted }

// Substituted counts the variables that have given way to an equal literal.
func (s *Simplifier) Substituted() int { return s.report.Substituted }

// Units lists the literals found to be true.
func (s *Simplifier) Units() []dense.Literal { return s.units }

// Value is the truth of a literal under Units.
func (s *Simplifier) Value(literal dense.Literal) dense.Value { return s.values[literal] }

// Occurs reports whether the variable is in a clause that is left.
func (s *Simplifier) Occurs(variable uint32) bool {
	return s.counts[2*variable]+s.counts[2*variable+1] > 0
}

// Image is what stands for the literal now: itself, an equivalent literal, or
// dense.None if its variable was eliminated.
func (s *Simplifier) Image(literal dense.Literal) dense.Literal {
	for {
		switch s.images[literal.Variable()] {
		case dense.None:
			return dense.None
		case dense.Positive(literal.Variable()):
			return literal
		}
		literal = literal.Substituted(s.images)
	}
}

// Clauses yields the clauses that are left, none of them a unit.
func (s *Simplifier) Clauses() iter.Seq2[[]dense.Literal, proof.Ownership] {
	return func(yield func([]dense.Literal, proof.Ownership) bool) {
		for clause := range s.live() {
			if !yield(s.literals(clause), s.header(clause).ownership) {
				return
			}
		}
	}
}

// Size counts the clauses that are left, and their literals.
func (s *Simplifier) Size() (clauses, literals int) {
	for clause := range s.live() {
		clauses++
		literals += int(s.header(clause).size)
	}
	return clauses, literals
}

// density is the clauses to a variable, of those that are left.
func (s *Simplifier) density() int {
	clauses, _ := s.Size()
	variables := 1
	for variable := range uint32(len(s.images)) {
		variables += int(dense.Bit(s.Occurs(variable)))
	}
	return clauses / variables
}

// Proceed reports the work done so far when there is enough of it, and whether
// there is a point in going on.
func (s *Simplifier) Proceed() bool { return s.work.Charge(0) && !s.refuted }

func (s *Simplifier) spend(ticks int64) bool {
	s.work.Count(ticks)
	return s.Proceed()
}

func (s *Simplifier) frozen(variable uint32) bool { return s.Frozen != nil && s.Frozen(variable) }
