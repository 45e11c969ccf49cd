package race

import (
	"context"
	"slices"

	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/profiles"
)

// A specialist that has found its structure can send helpers to the other workers. They join
// the turns there as entrants of their own. A worker that has run out of entrants stays for
// them until no specialist is left who might send one.

// recruitment is the race's side of that.
type recruitment struct {
	open    bool
	sending int           // the entrants that may yet send helpers; under the race's lock
	over    chan struct{} // closed when there is none
}

// openRecruitment leaves it closed in a repeatable race, as when a helper starts depends on timing.
func (r *race) openRecruitment() {
	r.recruitment = recruitment{open: r.job.Helped && r.clock == nil && r.plan.Profiles.Schedule != profiles.Paper, over: make(chan struct{})}
	for _, e := range r.entrants {
		e.recruiting = r.recruitment.open && e.Can(contract.Recruit) && e.Copy == 0
		if e.recruiting {
			r.recruitment.sending++
		}
	}
	for _, w := range r.workers {
		w.arrivals = make(chan *Entrant, r.recruitment.sending)
	}
	if r.recruitment.sending == 0 {
		close(r.recruitment.over)
	}
}

// A Judge checks a solver's reply.
type Judge func(contract.Reply, error) (Verdict, error)

// Helpers is what a request may offer. As each starts, brief gives its request and its Judge.
func (e *Entrant) Helpers(brief func(helper *Entrant) (contract.Request, Judge)) contract.Helpers {
	if !e.recruiting {
		return contract.Helpers{}
	}
	r := e.home.race
	return contract.Helpers{Count: len(r.workers) - 1, Busy: e.Busy(), Recruit: func(count int, task contract.Task) {
		defer e.stopRecruiting()
		// The first workers hold the most important profiles, and come last.
		others := slices.DeleteFunc(slices.Clone(r.workers), func(w *worker) bool { return w == e.home })
		slices.Reverse(others)
		for index, w := range others[:count] {
			w.arrivals <- e.newHelper(index+1, w, func(_ context.Context, helper *Entrant, _ int) (Verdict, error) {
				request, judge := brief(helper)
				return judge(task(helper.complete(request), helper))
			})
		}
	}}
}

func (e *Entrant) newHelper(rank int, home *worker, attempt Attempt) *Entrant {
	seat := *e.Seat
	seat.Copy, seat.worker, seat.ledger = rank, home.index, &ledger{counters: map[string]int64{}}
	r := home.race
	r.lock.Lock()
	defer r.lock.Unlock()
	helper := &Entrant{Seat: &seat, Number: len(r.entrants), home: home, memory: e.memory, random: random.New(e.random.Uint64()), task: attempt}
	helper.Port = r.exchange.NewPort(home.index, helper.Number)
	helper.takeLane()
	r.entrants = append(r.entrants, helper)
	return helper
}

func (e *Entrant) stopRecruiting() {
	if !e.recruiting {
		return
	}
	r := e.home.race
	r.lock.Lock()
	defer r.lock.Unlock()
	e.recruiting = false
	r.recruitment.sending--
	if r.recruitment.sending == 0 {
		close(r.recruitment.over)
	}
}

// isSpare reports whether the entrant would only repeat what the first copy of its specialist does.
func (e *Entrant) isSpare() bool {
	helped := e.Can(contract.Recruit) && e.home.race.recruitment.open
	return e.Can(contract.Specialise) && e.Copy > 0 && e.task == nil && (helped || !e.Busy())
}

// arrival is a helper that has been sent to the worker, or nil. An idle worker waits for one.
func (w *worker) arrival(idle bool) *Entrant {
	if idle {
		w.releaseOthers(true)
		select {
		case helper := <-w.arrivals:
			return helper
		case <-w.done:
		case <-w.race.recruitment.over:
		}
	}
	select {
	case helper := <-w.arrivals:
		return helper
	default:
		return nil
	}
}
