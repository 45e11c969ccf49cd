package portfolio

import (
	"context"
	"slices"
	"sync"

	"github.com/racesat/racesat/internal/insider"
	"github.com/racesat/racesat/preprocess"
	"github.com/racesat/racesat/solvers"
)

// plainInput is the input with only its units propagated, made when it is first needed.
type plainInput struct {
	once       sync.Once
	simplified *preprocess.Simplified
	err        error
}

func (j *booleanJob) specialises(seat int) bool {
	_, wantsInput := j.solvers[seat].(insider.Specialist)
	return wantsInput
}

// offForProof reports whether the seat holds a specialist that would only take work
// from the solvers that can write the proof.
func (j *booleanJob) offForProof(seat int) bool {
	return j.proof != nil && j.specialises(seat) && slices.ContainsFunc(j.solvers, func(solver solvers.Solver) bool {
		_, learns := solver.(insider.Learner)
		return learns
	})
}

// attemptInput gives a specialist its one attempt.
func (j *booleanJob) attemptInput(ctx context.Context, e *entrant) (verdict, error) {
	// A further copy of a minor profile would only repeat the first one's search for structure.
	if e.Copy > 0 && e.share < busyShare || e.profile.Algorithm.Complete && j.offForProof(e.number) {
		return verdict{}, nil
	}
	if j.assumed {
		return j.attemptRestricted(ctx, e, j.cubes[0])
	}
	if !e.Spend(2 * int64(j.input.Size())) {
		return verdict{}, nil
	}
	plain := &j.plain
	plain.once.Do(func() {
		depth := preprocess.Renumber // which takes a third of the memory
		for clause := range j.input.Clauses() {
			if len(clause) == 1 {
				depth = preprocess.Units
				break
			}
		}
		plain.simplified, plain.err = preprocess.Simplify(ctx, j.input, preprocess.Options{Depth: depth})
	})
	if plain.err != nil {
		return verdict{}, plain.err
	}
	answer, err := solvers.Answer{Refuted: plain.simplified.Refuted()}, error(nil)
	if !answer.Refuted {
		answer, err = j.solvers[e.number].Solve(ctx, plain.simplified.Formula(), e)
	}
	switch {
	case err != nil:
		return verdict{}, err
	case answer.Model != nil:
		return j.accept(plain.simplified.Extend(answer.Model))
	case answer.Refuted && e.profile.Algorithm.Complete && j.proof == nil:
		j.refutedWhole.Store(true)
		return verdict{answer: Result{Status: Unsatisfiable}}, nil
	}
	return verdict{}, nil
}
