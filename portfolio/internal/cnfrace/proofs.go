package cnfrace

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/base/spool"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/sat/drat"
	"github.com/racesat/racesat/internal/sat/lrat"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/sat/proof"
	"github.com/racesat/racesat/portfolio/internal/race"
	"github.com/racesat/racesat/profiles"
)

// A spool takes this part of the memory, and no more than so many bytes, before it takes a file.
const spoolParts, mostSpooled = 16, 256 << 20

// NewSpool is for a proof within the plan's memory.
func NewSpool(plan *race.Plan) *spool.Spool {
	return &spool.Spool{Memory: min(plan.Memory/spoolParts, mostSpooled)}
}

// A recorder takes a race's proof where the plan wants it: to the caller, to the checker, or both.
type recorder struct {
	plan    *race.Plan
	input   *cnf.Formula
	writer  *proof.Writer // nil if there is no proof
	output  io.Writer
	builder *lrat.Builder // nil for DRAT
	kept    *spool.Spool  // for the checker
}

// newRecorder calls failed at the first error in writing. Hinted asks for a builder in any case.
func newRecorder(ctx context.Context, plan *race.Plan, input *cnf.Formula, hinted bool, failed func(error)) *recorder {
	r := &recorder{plan: plan, input: input, output: plan.Proof, kept: NewSpool(plan)}
	switch {
	case plan.Verify && plan.Proof == nil:
		r.output, hinted = r.kept, true
	case plan.Verify:
		r.output = io.MultiWriter(plan.Proof, r.kept)
	}
	switch {
	case hinted || plan.LRAT && plan.Proof != nil:
		r.builder = lrat.NewBuilder(ctx, packed.View{Formula: input}, r.kept.Memory)
		r.writer = proof.NewWriter(r.builder, input.Variables(), proof.Journal, failed)
	case plan.Proof != nil && plan.TextProof:
		r.writer = proof.NewWriter(r.output, input.Variables(), proof.Text, failed)
	case plan.Proof != nil:
		r.writer = proof.NewWriter(r.output, input.Variables(), proof.Binary, failed)
	}
	return r
}

// finish completes the proof of a refutation. If the context ends first, there is no answer.
func (r *recorder) finish(ctx context.Context, outcome race.Outcome) (race.Outcome, error) {
	if r.writer == nil {
		return outcome, nil
	}
	err := r.writer.Err()
	refuted := outcome.Status == race.Unsatisfiable
	if err == nil && refuted && r.builder != nil && r.output != nil {
		err = r.builder.WriteProof(r.output, r.plan.TextProof && r.plan.Proof != nil, r.plan.Workers)
	}
	doing := "writing"
	if err == nil && refuted && r.plan.Verify {
		doing, err = "checking", r.verify(ctx)
	}
	switch {
	case err == nil:
		return outcome, nil
	case ctx.Err() != nil && errors.Is(err, ctx.Err()):
		stopped := race.Stopped(ctx)
		stopped.Standings, stopped.Reason = outcome.Standings, fmt.Sprintf("%s while %s the proof", stopped.Reason, doing)
		return stopped, nil
	}
	return race.Outcome{}, fmt.Errorf("%s the proof: %w", doing, err)
}

func (r *recorder) verify(ctx context.Context) error {
	report, err := drat.CheckOn(ctx, r.input.Clauses(), r.kept.Reader(), r.plan.Workers)
	if err == nil {
		r.plan.Note(fmt.Sprintf("the proof is verified, with %d lemmas", report.Checked))
	}
	return err
}

func (r *recorder) close() {
	if r.builder != nil {
		_ = r.builder.Close() // only temporary files are closed
	}
	_ = r.kept.Close()
}

// noteUnproven says which complete solvers cannot add to the proof.
func (p *problem) noteUnproven() {
	for _, seat := range p.lineup.Seats {
		if seat.Copy == 0 && seat.Can(contract.Refute) && !seat.Can(contract.Prove) {
			p.plan.Note(fmt.Sprintf("profile %s writes no proof, so only its models count", seat.Profile.Name))
		}
	}
}

// holdInput keeps the input's clauses in the proof while a specialist may argue from them.
func (p *problem) holdInput() {
	for _, seat := range p.lineup.Seats {
		if seat.Can(contract.Specialise | contract.Prove) {
			p.arguing.Add(1)
		}
	}
	if p.arguing.Load() == 0 {
		p.proof.ReleaseInput()
	}
}

func (p *problem) releaseInput(e *race.Entrant) {
	mayReturn := p.plan.Profiles.Schedule == profiles.Paper
	if p.proof != nil && e.Can(contract.Prove) && !mayReturn && p.arguing.Add(-1) == 0 {
		p.proof.ReleaseInput()
	}
}
