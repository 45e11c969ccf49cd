package cnfrace

import (
	"context"
	"slices"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/preprocess/prepare"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/portfolio/internal/race"
	"github.com/racesat/racesat/profiles"
)

const (
	// With fewer literals, preprocessing is over before a presearch could start.
	leastPresearched = 10_000
	// With fewer, it has done too little to be worth keeping.
	leastContinued = 1_000_000
	// More workers would only take the memory bandwidth from preprocessing.
	mostPresearchers = 4
	// In a repeatable race it stops after so many ticks a literal, which is about when
	// preprocessing ends, and that waits for it.
	presearchTicks = 12
	// With one worker it goes first, for about one descent.
	lonePresearchTicks = 4
)

// simplify preprocesses on one core, while the others may search the input as it is. Large
// formulas are often easy, and then this presearch ends first. It also tries the lucky
// phases while the encoder's order still holds.
func (p *problem) simplify(ctx context.Context, depth prepare.Depth, presearching bool) (early Result, err error) {
	ctx, stopAll := context.WithCancel(ctx)
	defer stopAll()
	presearchContext, recall := context.WithCancel(ctx)
	defer recall()
	found := make(chan Result, 1)
	presearch := func() {
		result := p.presearch(presearchContext)
		if result.Status != race.Unknown {
			stopAll()
		}
		found <- result
	}
	switch {
	case !presearching || depth != prepare.Full || p.input.Size() < leastPresearched || p.plan.Profiles.Schedule == profiles.Paper:
		found <- Result{}
	case p.plan.Workers > 1:
		go presearch()
	default:
		presearch()
	}
	if ctx.Err() != nil {
		return <-found, ctx.Err()
	}
	p.shared, err = prepare.Formula(ctx, packed.View{Formula: p.input}, depth, packed.Setting{Proof: p.proof, Workers: p.plan.Workers})
	if !p.plan.Deterministic {
		recall()
	}
	early = <-found
	if err == nil && early.Status == race.Unknown && p.presearchGoesOn() {
		p.shared = p.early.shared
	} else {
		p.early = nil
	}
	return early, err
}

// presearchGoesOn reports whether preprocessing has gained less than a fresh start would
// lose. The presearch has written no proof, and has kept no variable for factoring.
func (p *problem) presearchGoesOn() bool {
	if p.early == nil || p.input.Size() < leastContinued || p.proof != nil || p.plan.Factor > 0 {
		return false
	}
	before, after := p.early.shared.Formula, p.shared.Formula
	return after.Variables() > before.Variables()/20*19 && after.Len() > before.Len()/20*19
}

// presearch races the set's clause learners on the spare workers. Whatever stops them is
// left for the race itself to report.
func (p *problem) presearch(ctx context.Context) Result {
	input, plan, ticks := packed.View{Formula: p.input}, p.plan.Part(min(p.plan.Workers-1, mostPresearchers)), int64(presearchTicks)
	plan.Memory -= bytesOf(input, preprocessingCopies, preprocessingBytes)
	if plan.Workers == 0 {
		plan.Workers, plan.Deterministic, ticks = 1, true, lonePresearchTicks
	}
	lineup, _ := lineUp(plan, race.AnyShape, packed.View{Formula: p.input}, input)
	if lineup == nil || lineup.Count(contract.Share) == 0 {
		return Result{}
	}
	lineup.Seats = slices.DeleteFunc(lineup.Seats, func(seat race.Seat) bool { return !seat.Can(contract.Share) })
	lineup.Seats = lineup.Seats[:min(len(lineup.Seats), plan.Workers)]
	renumbered, err := prepare.Formula(ctx, input, prepare.Renumber, packed.Setting{})
	if err != nil || renumbered.Refuted {
		return Result{}
	}
	early := &problem{plan: plan, input: p.input, shared: renumbered, lineup: lineup}
	p.early = early
	job := early.job([][]dense.Literal{nil})
	if plan.Deterministic {
		job.Epochs = max(1, ticks*int64(input.Size())/race.EpochTicks)
	}
	// Preprocessing is deleting the input's clauses from the proof, so a presearch writes none.
	if outcome, _ := lineup.Run(ctx, job); outcome.Status == race.Satisfiable || p.proof == nil {
		return early.result(outcome)
	}
	return Result{}
}
