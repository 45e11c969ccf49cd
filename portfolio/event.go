package portfolio

import (
	"math/big"
	"sync"
	"sync/atomic"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/portfolio/internal/race"
	"github.com/racesat/racesat/portfolio/internal/weightedrace"
)

// EventKind tells events apart. More kinds may be added.
type EventKind uint8

// The kinds of event.
const (
	// Note is a Message on what the coordinator did or chose.
	Note EventKind = iota
	// Warning is a Message on a solver that failed and was dropped, or on an option that
	// changes nothing in this call.
	Warning
	// Running gives the Workers, a few times a second during the race, and any Cost and LowerBound.
	Running
	// Improved gives each step of an optimization: the Model, its Cost and the LowerBound, or the
	// FuzzyModel and its Degree.
	Improved
)

// Event is news of a call in progress, for Options.Progress. Its Kind says which of the
// other fields are set.
type Event struct {
	Kind             EventKind
	Message          string
	Workers          []Worker
	FuzzyModel       fuzzy.Model
	Degree           *big.Rat
	Model            *cnf.Model
	Cost, LowerBound *big.Int
}

// events passes them to Options.Progress, one at a time.
type events struct {
	lock        sync.Mutex
	progress    func(Event)
	cost, lower atomic.Pointer[big.Int] // so far
}

func newEvents(progress func(Event)) *events { return &events{progress: progress} }

func (e *events) emit(event Event) {
	if e.progress != nil {
		e.lock.Lock()
		defer e.lock.Unlock()
		e.progress(event)
	}
}

func (e *events) listener() race.Listener {
	if e.progress == nil {
		return race.Listener{}
	}
	return race.Listener{
		OnNote:    func(message string) { e.emit(Event{Kind: Note, Message: message}) },
		OnWarning: func(message string) { e.emit(Event{Kind: Warning, Message: message}) },
		OnRunning: func(standings []race.Standing) {
			e.emit(Event{Kind: Running, Workers: workersOf(standings), Cost: e.cost.Load(), LowerBound: e.lower.Load()})
		},
	}
}

func (e *events) link() weightedrace.Link {
	return weightedrace.Link{Raised: e.lower.Store, Improved: func(model *cnf.Model, cost *big.Int) {
		e.cost.Store(cost)
		e.emit(Event{Kind: Improved, Model: model, Cost: cost, LowerBound: e.lower.Load()})
	}}
}
