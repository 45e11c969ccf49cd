package cnfrace

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/internal/sat/minimal"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/portfolio/internal/race"
)

// Explanation has the fields of a portfolio.Explanation.
type Explanation struct {
	Result
	Clauses []int
	Minimal bool
}

// An explainer narrows a conflict down, first by proofs, which is quick, and then part by part.
type explainer struct {
	plan    *race.Plan
	clauses [][]cnf.Literal
	groups  []int // nil if each clause is its own
	kept    []int // clauses that are unsatisfiable, with all of their groups and of group zero
}

// Explain is portfolio.Explain.
func Explain(ctx context.Context, plan *race.Plan, input *cnf.Formula, groups []int) (Explanation, error) {
	start := time.Now()
	result, err := Solve(ctx, plan, input)
	if err != nil || result.Status != race.Unsatisfiable {
		return Explanation{Result: result}, err
	}
	x := &explainer{plan: plan, clauses: slices.Collect(input.Clauses()), groups: groups, kept: make([]int, input.Len())}
	for index := range x.kept {
		x.kept[index] = index
	}
	// Not every argument can be logged, and then a race with a proof may never end.
	const leastPatience, patience = time.Second, 10
	if err := x.narrowByProofs(ctx, leastPatience+patience*time.Since(start)); err != nil {
		return Explanation{}, err
	}
	isMinimal := x.shrink(ctx)
	switch {
	case isMinimal:
	case ctx.Err() != nil:
		result.Reason = race.Stopped(ctx).Reason
	default:
		result.Reason = plan.OutOfMemory().Reason
	}
	return Explanation{result, x.kept, isMinimal}, nil
}

func (x *explainer) formula() *cnf.Formula {
	formula := &cnf.Formula{}
	for _, index := range x.kept {
		formula.Add(x.clauses[index]...)
	}
	return formula
}

// groupOf is zero for a clause that always stays.
func (x *explainer) groupOf(index int) int {
	if x.groups == nil {
		return index + 1
	}
	return x.groups[index]
}

// narrowByProofs keeps the groups that a proof uses, for as long as that leaves many out.
func (x *explainer) narrowByProofs(ctx context.Context, patience time.Duration) error {
	const fewestClauses, clausesPerDrop = 100, 20
	for before := 2 * len(x.kept); len(x.kept) >= fewestClauses && before-len(x.kept) > before/clausesPerDrop; {
		core, err := x.core(ctx, patience)
		if core == nil {
			return err
		}
		used := map[int]bool{0: true}
		for place, index := range x.kept {
			if core[place] {
				used[x.groupOf(index)] = true
			}
		}
		before = len(x.kept)
		x.kept = slices.DeleteFunc(x.kept, func(index int) bool { return !used[x.groupOf(index)] })
		x.plan.Note(fmt.Sprintf("a proof needs %d clauses", len(x.kept)))
	}
	return nil
}

// core tells which of the kept clauses a proof uses, or is nil if none comes in time.
func (x *explainer) core(ctx context.Context, patience time.Duration) ([]bool, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	plan, input := x.plan.Part(x.plan.Workers), x.formula()
	p := &problem{plan: plan, input: input}
	if plan.Deterministic {
		const patientEpochs = 1 << 14 // some twenty seconds
		// How the workers' steps interleave decides the hints.
		plan.Workers, p.epochs = 1, patientEpochs
	} else {
		defer time.AfterFunc(patience, cancel).Stop()
	}
	recorder := newRecorder(ctx, plan, input, true, func(error) { cancel() })
	defer recorder.close()
	p.proof = recorder.writer
	outcome, err := race.Solve(ctx, plan, p)
	if err != nil || outcome.Status != race.Unsatisfiable {
		return nil, err
	}
	core, err := recorder.builder.Core()
	if ctx.Err() != nil {
		return nil, nil
	}
	return core, err
}

// shrink reports whether what it leaves is minimal.
func (x *explainer) shrink(ctx context.Context) bool {
	problem, parts := x.problem()
	const bytesPerLiteral, bytesPerVariable = 40, 150
	each := bytesPerLiteral*int64(problem.Formula.Size()+problem.Formula.Len()) + bytesPerVariable*int64(problem.Formula.Variables()+problem.Count)
	spare := x.plan.Spare(each)
	workers := int(min(int64(x.plan.Workers), spare/(each+1)))
	if x.plan.Deterministic {
		workers = min(workers, 1)
	}
	if problem.Count == 0 {
		x.kept = slices.DeleteFunc(x.kept, func(index int) bool { return x.groupOf(index) != 0 })
		return true
	}
	if workers == 0 || ctx.Err() != nil {
		return false
	}
	options := engine.Plain()
	options.Seed = x.plan.Seed
	stays, isMinimal := minimal.Shrink(ctx, problem, minimal.Setting{Workers: workers, Memory: spare / int64(workers), Options: options})
	x.kept = slices.DeleteFunc(x.kept, func(index int) bool {
		part, known := parts[x.groupOf(index)]
		return x.groupOf(index) != 0 && (!known || !stays[part])
	})
	return isMinimal
}

// problem numbers the variables and the groups afresh. A group of nothing but tautologies gets no part.
func (x *explainer) problem() (_ *minimal.Problem, parts map[int]int) {
	problem, parts, variables := &minimal.Problem{Formula: &packed.Formula{}}, map[int]int{}, map[int]uint32{}
	var tidier dense.Tidier
	var clause []dense.Literal
	for _, index := range x.kept {
		clause = clause[:0]
		for _, literal := range x.clauses[index] {
			if _, known := variables[literal.Variable()]; !known {
				variables[literal.Variable()] = uint32(len(variables))
			}
			clause = append(clause, dense.WithValue(variables[literal.Variable()], dense.ValueOf(literal > 0)))
		}
		tidy, tautology := tidier.Tidy(clause)
		if tautology {
			continue
		}
		part, known := parts[x.groupOf(index)]
		if x.groupOf(index) == 0 {
			part = minimal.Always
		} else if !known {
			part, parts[x.groupOf(index)] = len(parts), len(parts)
		}
		problem.Formula.Add(tidy...)
		problem.Parts = append(problem.Parts, part)
	}
	problem.Count = len(parts)
	return problem, parts
}
