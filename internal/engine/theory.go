package engine

import "github.com/racesat/racesat/internal/dense"

// Theory is a propagator that gives meaning to some variables. Its lemmas are
// taken on trust, so an engine with a Theory writes no proof.
type Theory interface {
	// Assert tells of an observed literal that became true on a decision level.
	// Literals of level zero may be told more than once.
	Assert(literal dense.Literal, level int)
	// Backtrack withdraws the literals above a level.
	Backtrack(level int)
	// Lemma is asked whenever propagation rests, until it has none. It returns a
	// clause over observed variables that holds in the theory: false under the
	// asserted literals to reject them, or with one literal left to propagate it.
	// If complete is set all variables have values, and no lemma accepts them.
	Lemma(complete bool) (clause []dense.Literal, found bool)
}

type theoryState struct {
	theory Theory
	told   int             // how much of the trail it knows
	fixed  []dense.Literal // observed variables, to tell of those that simplification fixed
	stale  bool
}

// Attach connects a Theory that observes the declared variables, which are frozen.
func (e *Engine) Attach(theory Theory, variables []uint32) {
	e.backtrack(0)
	e.theory.theory = theory
	e.theory.restart()
	for _, variable := range variables {
		e.Freeze(variable)
		e.outside.standings[variable] |= observed
		e.theory.fixed = append(e.theory.fixed, dense.Positive(variable))
	}
}

func (t *theoryState) retreat(trailSize int, level uint32) {
	if t.told > trailSize {
		t.told = trailSize
		t.theory.Backtrack(int(level))
	}
}

// restart is called when the trail has been replaced.
func (t *theoryState) restart() { t.told, t.stale = 0, true }

// consultTheory reports whether the Theory added a clause.
func (e *Engine) consultTheory() bool { return e.theory.theory != nil && e.takeLemma() }

func (e *Engine) takeLemma() bool {
	e.informTheory()
	lemma, found := e.theory.theory.Lemma(len(e.trail) == len(e.variables))
	if !found {
		return false
	}
	e.ticks += int64(len(lemma))
	clause, usable, _ := e.translate(lemma)
	if usable && !e.insert(clause, learned|fullLife<<lifeShift, len(clause)-1) {
		e.resolveConflict()
	}
	return true
}

func (e *Engine) informTheory() {
	t := &e.theory
	if t.stale {
		t.stale = false
		for _, literal := range t.fixed {
			if inner := e.inner(literal); inner >= alwaysTrue {
				t.theory.Assert(literal^inner&1, 0)
			}
		}
	}
	for ; t.told < len(e.trail); t.told++ {
		literal := e.trail[t.told]
		if outer := literal.Renamed(e.outside.outer); e.outside.standings[outer.Variable()]&observed != 0 {
			t.theory.Assert(outer, int(e.variable(literal).level))
		}
	}
}
