package remote

import (
	"bytes"
	"context"
	"fmt"
	"io"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/base/machine"
	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/internal/sat/drat"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/portfolio/internal/cnfrace"
	"github.com/racesat/racesat/portfolio/internal/race"
)

// Under a proof, every worker is a racer and takes no clause from another process. Its proof is
// then whole by itself: the one that refutes sends it, the coordinator checks it, and a worker
// that dies or lies takes nothing from the others.

type proofForm struct {
	LRAT bool `json:"lrat,omitempty"`
	Text bool `json:"text,omitempty"`
}

// proofFormOf is nil if no proof is wanted. One that is only checked is LRAT, which is quickest.
func proofFormOf(options portfolio.Options) *proofForm {
	switch {
	case options.Proof != nil:
		return &proofForm{LRAT: options.LRAT, Text: options.TextProof}
	case options.Verify:
		return &proofForm{LRAT: true}
	}
	return nil
}

// provePart is a racer's search under a proof. Nothing of it lasts to the next job.
func provePart(ctx context.Context, plan *race.Plan, formula *cnf.Formula, form proofForm) (report, error) {
	// Only a refutation's proof is sent, and most racers have none.
	written := cnfrace.NewSpool(plan)
	defer func() { _ = written.Close() }() // it has been read by then
	plan.Proof, plan.LRAT, plan.TextProof = written, form.LRAT, form.Text
	found, err := cnfrace.Solve(ctx, plan, formula)
	r := reportOf(found.Outcome)
	r.Trues = truesOf(problem.Problem{Boolean: formula}, found.Model)
	if err == nil && found.Status == race.Unsatisfiable {
		r.Proof, err = io.ReadAll(written.Reader())
	}
	return r, err
}

// checkProof is for a report of a refutation.
func (s *solving) checkProof(r report) error {
	s.note("checking the proof from worker " + r.Worker)
	_, err := drat.CheckOn(s.life, s.problem.Boolean.Clauses(), bytes.NewReader(r.Proof), machine.Workers(0))
	if err != nil {
		return fmt.Errorf("its proof is wrong: %w", err)
	}
	s.proof = r.Proof
	return nil
}
