package weightedrace

import (
	"context"
	"errors"
	"math/big"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/encode"
	"github.com/racesat/racesat/internal/weighted/lower"
	"github.com/racesat/racesat/internal/weighted/task"
	"github.com/racesat/racesat/portfolio/internal/race"
)

var errNoBetter = errors.New("it returned a wrong model: its cost is not below the bound")

func (p *problem) attempt(ctx context.Context, e *race.Entrant, _ int) (race.Verdict, error) {
	own := p.newLedger(e)
	if !e.Can(contract.Weigh) {
		return own.judge(p.askForBetter(ctx, e, own))
	}
	request := contract.Request{Task: p.course.Task, Ledger: own, Port: e.Port}
	request.Helpers = e.Helpers(func(helper *race.Entrant) (contract.Request, race.Judge) {
		its := p.newLedger(helper)
		return contract.Request{Task: p.course.Task, Ledger: its}, its.judge
	})
	return own.judge(e.Ask(ctx, request))
}

// judge gives Unsatisfiable if nothing beats the best model by the solver's own word, and
// Satisfiable if by the bounds of all.
func (l *ledger) judge(reply contract.Reply, err error) (race.Verdict, error) {
	switch bounds := l.Bounds(); {
	case l.err != nil:
		return race.Verdict{}, l.err
	case bounds.Closed() && bounds.Upper != task.NoCost:
		return race.Verdict{Status: race.Satisfiable}, nil
	case err == nil && reply.Refuted:
		return race.Verdict{Status: race.Unsatisfiable}, nil
	}
	return race.Verdict{}, err
}

// askForBetter makes an optimiser of any Boolean solver. Its formula says in clauses that the
// cost is below the best, and grows by a few with each step.
func (p *problem) askForBetter(ctx context.Context, e *race.Entrant, own *ledger) (contract.Reply, error) {
	t := p.course.Task
	clauses := lower.Clauses{Formula: lower.Encoding(t)}
	var digits []dense.Literal
	for asked := uint64(task.NoCost); ; {
		bounds := own.Bounds()
		if bounds.Closed() || !e.Spend(int64(t.Size())) {
			return contract.Reply{}, nil
		}
		if bounds.Upper < asked {
			if digits == nil {
				digits = encode.Digits(clauses, encode.Terms(t.Objective))
			}
			encode.AtMost(clauses, digits, new(big.Int).SetUint64(bounds.Upper-1))
			asked = bounds.Upper
		}
		reply, err := e.Ask(ctx, contract.Request{Formula: clauses.Formula, Future: contract.Future{Incremental: true}})
		if err != nil || !reply.Satisfied {
			return reply, err
		}
		own.Offer(reply.Values)
		if own.Bounds().Upper >= asked {
			return contract.Reply{}, errNoBetter
		}
	}
}
