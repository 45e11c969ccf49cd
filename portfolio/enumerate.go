package portfolio

import (
	"context"
	"iter"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/engine"
)

// Enumeration lists the models of a formula.
type Enumeration struct {
	formula *cnf.Formula
	options Options
	last    Result
	err     error
}

// Enumerate prepares to list models, with the options that NewIncremental takes.
func Enumerate(formula *cnf.Formula, options Options) *Enumeration {
	return &Enumeration{formula: formula, options: options}
}

// Models yields each model once. Two models differ in some variable from one to
// the formula's Variables, so one that is in no clause doubles their number.
func (e *Enumeration) Models(ctx context.Context) iter.Seq[*cnf.Model] {
	return func(yield func(*cnf.Model) bool) {
		var solver *Incremental
		e.last = Result{}
		if solver, e.err = NewIncremental(e.options); e.err != nil {
			return
		}
		if !e.load(ctx, solver) {
			return
		}
		// More free variables than this give more models than anyone can ask for.
		var free []cnf.Literal
		for variable := 1; variable <= e.formula.Variables() && len(free) < 63; variable++ {
			if _, used := solver.numbers[variable]; !used {
				free = append(free, cnf.Literal(variable))
			}
		}
		for {
			if e.last, e.err = solver.Solve(ctx); e.last.Status != Satisfiable {
				return
			}
			var trues, blocking []cnf.Literal
			for _, variable := range solver.names[1:] {
				if e.last.Model.Holds(variable) {
					trues, variable = append(trues, variable), -variable
				}
				blocking = append(blocking, variable)
			}
			if !e.yieldVariants(ctx, trues, free, yield) {
				return
			}
			solver.Add(blocking...)
		}
	}
}

// load copies the formula into the solver, unless a limit stops it.
func (e *Enumeration) load(ctx context.Context, solver *Incremental) bool {
	plan, variables := solver.job.plan, min(e.formula.Variables(), e.formula.Size())
	if plan.Memory < runtimeBytes+4*formulaBytes(e.formula)+engine.Footprint(variables, e.formula.Len(), e.formula.Size()) {
		e.last = plan.outOfMemory()
		return false
	}
	solver.job.input.Declare(e.formula.Variables())
	for clause := range e.formula.Clauses() {
		if solver.Add(clause...); solver.job.input.Len()%(1<<14) == 0 && ctx.Err() != nil {
			e.last = stoppedBy(ctx)
			return false
		}
	}
	return true
}

// yieldVariants yields a checked model with every choice for the variables that
// are in no clause.
func (e *Enumeration) yieldVariants(ctx context.Context, trues, free []cnf.Literal, yield func(*cnf.Model) bool) bool {
	for choice := uint64(0); choice>>len(free) == 0; choice++ {
		if choice > 0 && ctx.Err() != nil {
			e.last = stoppedBy(ctx)
			return false
		}
		model := cnf.NewModel(e.formula.Variables())
		for _, literal := range trues {
			model.Set(literal)
		}
		for bit, literal := range free {
			if choice>>bit&1 == 1 {
				model.Set(literal)
			}
		}
		if !yield(model) {
			return false
		}
	}
	return true
}

// Result tells how Models ended: Unsatisfiable if there are no more models,
// Satisfiable if the loop was left, and Unknown at a limit.
func (e *Enumeration) Result() (Result, error) { return e.last, e.err }
