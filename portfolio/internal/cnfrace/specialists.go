package cnfrace

import (
	"context"
	"sync"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/preprocess/prepare"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/portfolio/internal/race"
)

// For each literal, it takes about so many ticks to copy the input.
const copyTicks = 2

// plainInput is the input with only its units propagated, made when it is first needed.
type plainInput struct {
	once sync.Once
	*packed.Prepared
	err error
}

// attemptInput gives a specialist the input. If it gives up, it gets a second look once
// equal literals are merged, as copies hide structure. Elimination would hide it again.
func (p *problem) attemptInput(ctx context.Context, e *race.Entrant) (race.Verdict, error) {
	defer p.releaseInput(e)
	if !e.Spend(copyTicks * int64(p.input.Size())) {
		return race.Verdict{}, nil
	}
	plain := p.plain
	plain.once.Do(func() {
		depth := prepare.Renumber // which takes a third of the memory
		for clause := range p.input.Clauses() {
			if len(clause) == 1 {
				depth = prepare.Units
				break
			}
		}
		plain.Prepared, plain.err = prepare.Formula(ctx, packed.View{Formula: p.input}, depth, packed.Setting{})
	})
	switch {
	case plain.err != nil:
		return race.Verdict{}, plain.err
	case plain.Refuted:
		log := p.proof.NewLog(nil)
		log.Add()
		log.Flush()
		return p.refuted(e, nil), nil
	}
	verdict, err := p.attemptWhole(ctx, e, plain.Prepared)
	// The merged clauses are no longer in a proof.
	if err != nil || verdict.Status != race.Unknown || p.shared.Merged == nil || p.proof != nil || !e.Spend(0) {
		return verdict, err
	}
	return p.attemptWhole(ctx, e, p.shared.Merged)
}

// attemptWhole poses a formula that has a model exactly if the input has.
func (p *problem) attemptWhole(ctx context.Context, e *race.Entrant, whole *packed.Prepared) (race.Verdict, error) {
	brief := func(e *race.Entrant) (contract.Request, race.Judge) {
		return contract.Request{Formula: whole.Formula}, func(reply contract.Reply, err error) (race.Verdict, error) {
			switch {
			case err != nil:
				return race.Verdict{}, err
			case reply.Satisfied:
				return p.accept(whole.Extend(reply.Values))
			case reply.Refuted:
				return p.refuted(e, nil), nil
			}
			return race.Verdict{}, nil
		}
	}
	request, judge := brief(e)
	request.Helpers = e.Helpers(brief)
	if e.Can(contract.Prove) {
		request.Proof = p.proof.NewLog(whole.Names)
		defer request.Proof.Flush()
	}
	return judge(e.Ask(ctx, request))
}
