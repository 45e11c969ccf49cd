package symmetry

import (
	"github.com/racesat/racesat/internal/base/meter"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/internal/sat/exchange"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/solvers/internal/breaking"
	"github.com/racesat/racesat/solvers/internal/learning"
)

// A search is clause learning on the formula with its symmetries broken. That is another
// problem than the race's, so its helpers are a crew with an exchange of their own.
type search struct {
	formula   *packed.Formula
	broken    *breaking.Result
	variables int // of the request

	crew     []*engine.Member // nil without helpers
	exchange *exchange.Exchange
}

func newSearch(broken *breaking.Result, variables int) *search {
	s := &search{formula: &packed.Formula{}, broken: broken, variables: variables}
	s.formula.Declare(broken.Variables)
	s.formula.Grow(broken.Size())
	for clause := range broken.Drain() {
		s.formula.Add(clause...)
	}
	return s
}

// start searches on half the workers and at least two, or on all if the profile is meant to.
func (s *search) start(request contract.Request, race contract.Race) (contract.Reply, error) {
	size := 1 + request.Helpers.Count
	if !request.Helpers.Busy {
		size = max(size/2, min(size, 2))
	}
	size = min(size, int(request.Memory/(1+footprint(s.formula))))
	if size > 1 && request.Proof == nil {
		s.crew, s.exchange = engine.NewCrew(1, size), exchange.New(size, size, false)
		request.Helpers.Recruit(size-1, s.run)
	}
	return s.run(request, race)
}

func (s *search) run(request contract.Request, race contract.Race) (contract.Reply, error) {
	request.Claim(1)
	work := &meter.Meter{Spend: race.Spend}
	defer work.Flush()
	options, link := learning.Defaults(), engine.Link{Memory: request.Memory}
	options.Addition = true
	options.ShareGlue, options.ShareSize = 50, 150 // as in the default set, the volume chooses
	if s.crew != nil {
		options.Member, link.Port = s.crew[request.Copy], s.exchange.NewPort(request.Copy, request.Copy)
		link.Memory /= int64(len(s.crew))
		if request.Copy%3 != 0 {
			options.Mode = engine.Focused // breaking symmetries helps refutation most
		}
	}
	learning.Vary(&options, request, race)
	searcher := engine.New(options, s.broken.Log)
	defer s.broken.Log.Flush()
	searcher.Declare(s.formula.Variables(), learning.Room(s.formula.Len(), s.formula.Size()))
	for clause := range s.formula.Clauses() {
		searcher.Add(clause)
		if !work.Charge(learning.LoadTicks) {
			return contract.Reply{}, nil
		}
	}
	defer learning.Count(race, &searcher.Counters)
	link.Spend = func(ticks int64) bool {
		for s.crew != nil && link.Port.Epoch() < work.Ticks()/exchange.EpochTicks {
			s.exchange.EndEpoch(request.Copy)
		}
		learning.Count(race, &searcher.Counters)
		request.Advance(searcher.Progress)
		return work.Charge(int(ticks))
	}
	reply, err := learning.Reply(searcher, searcher.Solve(nil, link))
	if reply.Satisfied {
		reply.Values = reply.Values[:s.variables]
		s.broken.Extend(reply.Values)
	}
	return reply, err
}
