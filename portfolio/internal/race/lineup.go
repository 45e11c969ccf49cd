package race

import (
	"fmt"
	"slices"
	"sync"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/profiles"
	"github.com/racesat/racesat/solvers"
)

// A Seat is a profile's place on a worker, and its solver.
type Seat struct {
	adapter.Made
	Profile profiles.Profile
	// Copy counts the earlier seats of the same profile.
	Copy int

	settings solvers.Settings
	share    float64 // of the worker's time
	worker   int
	*ledger
}

// Busy reports whether the seat has most of a worker.
func (s *Seat) Busy() bool { return s.share >= busyShare }

// Standing is the seat's, with those counters.
func (s *Seat) Standing(counters map[string]int64) Standing {
	return Standing{Index: s.worker, Profile: s.Profile.Name, Solver: s.Profile.Algorithm.Name, Counters: counters}
}

// ledger is what a seat keeps through the races of one call.
type ledger struct {
	evaluations, ticks, nextSample int64

	lock     sync.Mutex // progress reports read the rest
	counters map[string]int64
	fault    error
}

// Lineup says who runs where. Its solvers go on from race to race with what they have learned.
type Lineup struct {
	Seats   []Seat
	plan    *Plan
	workers int
	memory  float64 // bytes for each unit of memoryWeight
	races   uint64
}

// Renew starts a new call, with counters at zero, and makes a solver for each seat that
// has none or one that failed.
func (l *Lineup) Renew() error {
	for number := range l.Seats {
		seat := &l.Seats[number]
		if seat.Solver == nil || seat.fault != nil {
			if err := seat.makeSolver(l.plan); err != nil {
				return err
			}
		}
		seat.ledger = &ledger{counters: map[string]int64{}}
	}
	return nil
}

func (s *Seat) makeSolver(plan *Plan) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("making the solver of profile %q: panic: %v", s.Profile.Name, cause)
		}
	}()
	made := adapter.Make(s.Profile.Algorithm, plan.kind, s.settings)
	if plan.Deterministic && !made.Can(contract.Pause) && made.Program != "" {
		return fmt.Errorf("a race with the outside program %s cannot be deterministic", made.Program)
	}
	s.Made = made
	return nil
}

// Inherit takes over the sound solvers of the same profile from an older lineup. A clause
// learner also takes the place of another, since what it has learned is worth more than
// the other's style.
func (l *Lineup) Inherit(older *Lineup) {
	veterans := slices.Clone(older.Seats)
	for number, seat := range l.Seats {
		former := slices.IndexFunc(veterans, func(veteran Seat) bool {
			return veteran.fault == nil && veteran.Profile.Algorithm.Name == seat.Profile.Algorithm.Name &&
				(veteran.Profile.Name == seat.Profile.Name || veteran.Can(contract.Share))
		})
		if former >= 0 {
			l.Seats[number].Made = veterans[former].Made
			l.Seats[number].Crew = "" // a crew starts together
			veterans = slices.Delete(veterans, former, former+1)
		}
	}
}

// Like reports whether the other has as many workers and seats.
func (l *Lineup) Like(other *Lineup) bool {
	return l.workers == other.workers && len(l.Seats) == len(other.Seats)
}

// Faulty reports whether a solver has failed.
func (l *Lineup) Faulty() bool {
	return slices.ContainsFunc(l.Seats, func(seat Seat) bool { return seat.fault != nil })
}

// Count counts the seats with all those abilities.
func (l *Lineup) Count(abilities contract.Abilities) (count int) {
	for _, seat := range l.Seats {
		if seat.Can(abilities) {
			count++
		}
	}
	return count
}
