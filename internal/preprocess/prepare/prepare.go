// Package prepare simplifies a formula before the race, and knows the way back from a model
// of the result to a model of the input.
//
// It renumbers the variables densely, so that memory follows the variables used, and then applies
// the passes of simplify under a work budget. Package preprocess is its public face.
package prepare

import (
	"context"
	"slices"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/preprocess/simplify"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/sat/proof"
	"github.com/racesat/racesat/internal/sat/removal"
	"github.com/racesat/racesat/internal/sat/simplifier"
)

const (
	// The budget is linear in the size, with a floor that lets small formulas be done thoroughly.
	leastTicks, ticksPerLiteral = 2_000_000, 20
	// Sweeping gates gets one part in so many, and earns more as it succeeds.
	sweepParts, leastSweepTicks = 8, 1_000_000
	// See simplifier.Effort.Densest.
	densest = 8
	// With fewer literals, all passes together take under a second.
	leastChoosy = 1_000_000
	// A copy looks at the context after so many clauses.
	clausesPerLook = 1 << 16
)

// Depth is how far Formula goes.
type Depth uint8

// The depths have the numbers and meanings of package preprocess.
const (
	Full Depth = iota
	Units
	Renumber
)

// NewSimplifier is for solvers, which simplify as they search.
func NewSimplifier(setting simplifier.Setting) simplifier.Simplifier { return simplify.New(setting) }

// Formula simplifies the input, which it leaves unchanged. The only error is the context's.
func Formula(ctx context.Context, input packed.Source, depth Depth, setting packed.Setting) (*packed.Prepared, error) {
	numbering := number(input, setting, depth != Renumber)
	r := &reduction{formula: &packed.Formula{}, inputVariables: input.Variables(), used: numbering.names, frozen: setting.Frozen}
	r.values, r.kept = pages.Zeros[dense.Value](len(r.used)), pages.Zeros[uint32](len(r.used))
	for variable := range r.kept {
		r.kept[variable], r.values[variable] = uint32(variable), dense.False
	}
	if depth == Renumber {
		r.copyClauses(ctx, input, numbering)
	} else {
		r.simplify(ctx, input, numbering, depth, setting)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if r.refuted {
		r.formula = &packed.Formula{}
		r.formula.Add()
	}
	return r.prepared(), nil
}

func (r *reduction) prepared() *packed.Prepared {
	names := pages.Zeros[uint32](len(r.kept))
	for variable, kept := range r.kept {
		names[variable] = r.used[kept]
	}
	return &packed.Prepared{Formula: r.formula, Refuted: r.refuted, Names: names, Extend: r.extend, Factor: r.factor, Merged: r.merged}
}

// reduction is a simplified formula and the way back to the input. Variables are renumbered
// twice: to the used ones, so that memory does not follow the largest number in the file,
// and to those that are left, so that it does not follow the eliminated ones either.
type reduction struct {
	formula *packed.Formula
	refuted bool

	inputVariables int
	used           []uint32      // the input's variable behind each used one
	kept           []uint32      // the used variable behind each of formula's
	values         []dense.Value // by used variable: fixed, or else false
	frozen         []bool        // by the input's variable, or nil
	removed        removal.Stack
	merged         *packed.Prepared
}

func (r *reduction) copyClauses(ctx context.Context, input packed.Source, numbering *numbering) {
	r.formula.Declare(len(r.used))
	r.formula.Grow(input.Len(), input.Size())
	var tidier dense.Tidier
	for clause := range input.Clauses() {
		if r.formula.Len()%clausesPerLook == 0 && ctx.Err() != nil {
			return
		}
		r.refuted = r.refuted || len(clause) == 0
		if tidy, tautology := tidier.Tidy(numbering.convert(clause)); !tautology {
			r.formula.Add(tidy...)
		}
	}
}

func (r *reduction) simplify(ctx context.Context, input packed.Source, numbering *numbering, depth Depth, setting packed.Setting) {
	assumed, log := setting.Assumed, setting.Proof.NewLog(r.used)
	defer log.Flush()
	passes := simplify.New(simplifier.Setting{
		Outer: r.kept, ExpectedClauses: input.Len(), ExpectedLiterals: input.Size(), Stack: &r.removed, Proof: log,
		Frozen: r.isFrozen, Spend: func(int64) bool { return ctx.Err() == nil },
	})
	for index := range assumed {
		passes.Add(numbering.convert(assumed[index:index+1]), proof.Lent)
	}
	for clause := range input.Clauses() {
		passes.Add(numbering.convert(clause), proof.Given)
		if !passes.Proceed() {
			break
		}
	}
	var effort simplifier.Effort
	if depth == Full {
		ticks := leastTicks + ticksPerLiteral*int64(input.Size())
		effort = simplifier.Effort{
			Ticks: ticks, Densest: densest, Choosy: input.Size() >= leastChoosy,
			Gates: true, GateSweep: leastSweepTicks + ticks/sweepParts, Workers: setting.Workers,
		}
		if !effort.Choosy && setting.Frozen == nil {
			effort.Merged = func() { r.keepMerged(passes) }
		}
	}
	passes.Run(effort)
	r.refuted = passes.Refuted()
	if !r.refuted && ctx.Err() == nil {
		r.takeClauses(passes)
	}
}

// keepMerged copies the formula as it is, if merging has changed much of it.
func (r *reduction) keepMerged(passes *simplify.Simplifier) {
	const variablesPerSubstitution = 10
	if passes.Substituted()*variablesPerSubstitution > len(r.used) {
		early := *r
		early.formula, early.values = &packed.Formula{}, slices.Clone(r.values)
		early.takeClauses(passes)
		r.merged = early.prepared()
	}
}

// takeClauses copies what is left, so that the simplifier's far larger memory can go.
func (r *reduction) takeClauses(passes *simplify.Simplifier) {
	for _, unit := range passes.Units() {
		r.values[unit.Variable()] = unit.Sign()
	}
	renamed := pages.Zeros[uint32](len(r.used))
	r.kept = nil
	for variable := range uint32(len(renamed)) {
		if passes.Occurs(variable) || r.isFrozen(variable) && passes.Value(dense.Positive(variable)) == dense.Unknown {
			renamed[variable] = uint32(len(r.kept))
			r.kept = append(r.kept, variable)
		}
	}
	r.formula.Grow(passes.Size())
	for clause := range passes.Clauses() {
		r.formula.Add(clause...)
	}
	r.formula.Rename(renamed, len(r.kept))
}

func (r *reduction) isFrozen(used uint32) bool { return r.frozen != nil && r.frozen[r.used[used]] }

func (r *reduction) extend(model []dense.Value) *cnf.Model {
	values := append([]dense.Value(nil), r.values...)
	for variable, value := range model[:min(len(model), len(r.kept))] {
		if value == dense.True {
			values[r.kept[variable]] = dense.True
		}
	}
	r.removed.Extend(values)
	extended := cnf.NewModel(r.inputVariables)
	for variable, value := range values {
		if value == dense.True {
			extended.Set(cnf.Literal(r.used[variable] + 1))
		}
	}
	return extended
}
