package engine

import (
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/knapsack"
)

// Theory is a propagator that gives meaning to some variables (Nieuwenhuis, Oliveras and
// Tinelli's DPLL(T)). Its lemmas are taken on trust, so an engine with a Theory writes no proof.
type Theory interface {
	// Assert tells of an observed literal that became true on a decision level.
	// Literals of level zero may be told more than once.
	Assert(literal dense.Literal, level int)
	// Backtrack withdraws the literals above a level.
	Backtrack(level int)
	// Check is called whenever propagation rests, until it is Settled. If all
	// variables have values, that accepts them as a model.
	Check() Finding
	// Phase is the value to decide a variable with, or dense.Unknown for the engine's choice.
	Phase(variable uint32) dense.Value
}

// Brancher is a Theory that also chooses decisions.
type Brancher interface {
	// Branch is an observed literal to decide, or dense.None for the engine's choice.
	Branch() dense.Literal
}

// Finding is the result of a Check. The zero Finding asks for another.
type Finding struct {
	// Lemma, if not nil, is a clause over observed variables that holds in the theory:
	// false under the asserted literals, to reject them, or with one left to propagate.
	Lemma []dense.Literal
	// While the literals of Because are all false, as they are now, the theory has no model if
	// Rejected, or else none without the Implied ones, which are open. These leave no clause behind.
	Because, Implied  []dense.Literal
	Rejected, Settled bool
	Ticks             int64
}

type theoryState struct {
	theory   Theory
	brancher Brancher
	told     int             // how much of the trail it knows
	fixed    []dense.Literal // observed variables, to tell of those that simplification fixed
	stale    bool
}

// Attach connects a Theory that observes the declared variables, which are frozen.
// It may be called again with the same Theory and more variables.
func (e *Engine) Attach(theory Theory, variables []uint32) {
	e.backtrack(0)
	e.theory.theory = theory
	e.theory.brancher, _ = theory.(Brancher)
	e.theory.reset()
	for _, variable := range variables {
		e.Freeze(variable)
		e.numbering.statuses[variable] |= observed
		e.theory.fixed = append(e.theory.fixed, dense.Positive(variable))
	}
}

func (t *theoryState) retreat(trailSize int, level uint32) {
	if t.told > trailSize {
		t.told = trailSize
		t.theory.Backtrack(int(level))
	}
}

// reset is called when the trail has been replaced.
func (t *theoryState) reset() { t.told, t.stale = 0, true }

// consultTheory reports whether the Theory added a clause or needs more time.
func (e *Engine) consultTheory() bool { return e.theory.theory != nil && e.takeLemma() }

func (e *Engine) takeLemma() bool {
	e.informTheory()
	finding := e.theory.theory.Check()
	lemma := finding.Lemma
	e.ticks += finding.Ticks + int64(len(lemma))
	switch {
	case finding.Rejected || len(finding.Implied) > 0:
		e.followTheory(finding)
		return true
	case lemma == nil:
		return !finding.Settled
	}
	clause, usable, _ := e.translate(lemma)
	if usable {
		e.insert(clause, learned|fullLife<<lifeShift, e.glueOf(clause))
	}
	return true
}

// followTheory takes a Finding that has no Lemma.
func (e *Engine) followTheory(finding Finding) {
	taken, latest := step{because: make([]knapsack.Term, 0, len(finding.Because))}, uint32(0)
	for _, outer := range finding.Because {
		if literal := e.inner(outer); literal < alwaysTrue {
			taken.because = append(taken.because, knapsack.Term{Weight: 1, Literal: literal})
			latest = max(latest, e.variable(literal).level)
		}
	}
	if finding.Rejected {
		e.backtrack(latest)
		e.reject(taken)
		e.resolveConflict()
		return
	}
	why, _ := e.takeStep(taken)
	for _, outer := range finding.Implied {
		e.assign(e.inner(outer), why)
	}
}

// branch is the Brancher's decision, if that is open.
func (e *Engine) branch() dense.Literal {
	if outer := e.theory.brancher.Branch(); outer != dense.None && e.valueOrConstant(e.inner(outer)) == dense.Unknown {
		return e.inner(outer)
	}
	return dense.None
}

// glueOf is the glue of a clause whose literals are false, but for one at most.
func (e *Engine) glueOf(clause []dense.Literal) int {
	falses := e.store.spare[:0]
	for _, literal := range clause {
		if e.value(literal) == dense.False {
			falses = append(falses, literal)
		}
	}
	e.store.spare = falses
	return e.countLevels(falses, maxGlue)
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
		if outer := literal.Renamed(e.numbering.outer); e.numbering.statuses[outer.Variable()]&observed != 0 {
			t.theory.Assert(outer, int(e.variable(literal).level))
		}
	}
}
