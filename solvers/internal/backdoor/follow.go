package backdoor

import (
	"slices"

	"github.com/racesat/racesat/internal/base/meter"
	"github.com/racesat/racesat/internal/sat/definition"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/packed"
)

// A follower builds an Order: after each input, it places every variable that follows.
type follower struct {
	Order
	*definition.Index
	work    *meter.Meter
	definer definition.Definer

	placed  []bool   // by variable
	queued  []bool   // by variable
	open    []uint32 // by clause: its variables that are not placed
	waiting []uint32 // by literal: its clauses with another such variable
	given   int      // the steps that need no input
	queue   []uint32
	ready   [][]dense.Literal
}

func newFollower(formula *packed.Formula, work *meter.Meter) *follower {
	variables := formula.Variables()
	f := &follower{
		Index: definition.NewIndex(variables, formula.Clauses(), work.Charge), work: work, definer: definition.NewDefiner(variables),
		placed: make([]bool, variables), queued: make([]bool, variables), waiting: make([]uint32, 2*variables),
	}
	f.open = make([]uint32, len(f.Clauses))
	for number, clause := range f.Clauses {
		f.open[number] = uint32(len(clause))
		for _, literal := range clause {
			f.waiting[literal] += dense.Bit(len(clause) > 1)
		}
	}
	for variable := range uint32(variables) {
		f.enqueue(variable)
	}
	f.follow()
	f.given = len(f.Steps)
	return f
}

func (f *follower) complete() bool { return len(f.Steps) == f.Variables }

func (f *follower) restart() { f.undo(f.given) }

// undo keeps so many steps.
func (f *follower) undo(kept int) {
	for _, step := range slices.Backward(f.Steps[kept:]) {
		for _, literal := range [...]dense.Literal{step.Literal, step.Literal.Not()} {
			numbers := f.With(literal)
			f.work.Charge(2 + len(numbers))
			for _, number := range numbers {
				if f.open[number] == 1 {
					f.waiting[f.lastOpen(number)]++
				}
				f.open[number]++
			}
		}
		f.placed[step.Literal.Variable()] = false
		f.Inputs = f.Inputs[:len(f.Inputs)-int(dense.Bit(step.Input))]
	}
	f.Steps = f.Steps[:kept]
}

func (f *follower) lastOpen(number uint32) dense.Literal {
	clause := f.Clauses[number]
	return clause[slices.IndexFunc(clause, func(literal dense.Literal) bool { return !f.placed[literal.Variable()] })]
}

func (f *follower) enqueue(variable uint32) {
	if !f.queued[variable] {
		f.queue, f.queued[variable] = append(f.queue, variable), true
	}
}

// offer makes a variable an input, unless it has its place.
func (f *follower) offer(variable uint32) {
	if !f.placed[variable] {
		f.Inputs = append(f.Inputs, variable)
		f.place(Step{Literal: dense.Positive(variable), Input: true})
		f.follow()
	}
}

func (f *follower) place(step Step) {
	f.Steps, f.placed[step.Literal.Variable()] = append(f.Steps, step), true
	for _, literal := range [...]dense.Literal{step.Literal, step.Literal.Not()} {
		numbers := f.With(literal)
		f.work.Charge(2 + 2*len(numbers))
		for _, number := range numbers {
			f.open[number]--
			if f.open[number] == 1 {
				last := f.lastOpen(number)
				f.waiting[last]--
				f.enqueue(last.Variable())
			}
		}
	}
}

func (f *follower) follow() {
	for next := 0; next < len(f.queue) && !f.work.Stopped(); next++ {
		variable := f.queue[next]
		f.queued[variable] = false
		if f.placed[variable] {
			continue
		}
		// If no later clause wants a literal, nothing is lost by making it false where it may be.
		switch positive := dense.Positive(variable); {
		case f.waiting[positive] == 0:
			f.place(Step{Literal: positive})
		case f.waiting[positive.Not()] == 0:
			f.place(Step{Literal: positive.Not()})
		case f.isDefined(positive):
			f.place(Step{Literal: f.cheaperSide(positive)})
		}
	}
	f.queue = f.queue[:0]
}

func (f *follower) isDefined(positive dense.Literal) bool {
	f.ready = f.ready[:0]
	for _, literal := range [...]dense.Literal{positive, positive.Not()} {
		if int(f.waiting[literal]) == len(f.With(literal)) {
			return false
		}
	}
	for _, literal := range [...]dense.Literal{positive, positive.Not()} {
		for _, number := range f.With(literal) {
			if f.open[number] == 1 {
				f.ready = append(f.ready, f.Clauses[number])
			}
		}
	}
	f.work.Charge(f.Weight(positive.Variable()) / 4)
	return f.definer.Defines(f.ready, positive.Variable(), f.work.Charge)
}

// cheaperSide is the literal of a variable, just found defined, that fewer literals force.
func (f *follower) cheaperSide(positive dense.Literal) dense.Literal {
	excess := 0
	for _, clause := range f.ready {
		if slices.Contains(clause, positive) {
			excess += len(clause) - 1
		} else {
			excess -= len(clause) - 1
		}
	}
	return positive ^ dense.Literal(dense.Bit(excess > 0))
}
