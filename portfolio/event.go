package portfolio

import (
	"math/big"

	"github.com/racesat/racesat/formula/fuzzy"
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
	// Running gives the Workers, a few times a second during the race.
	Running
	// Improved gives the FuzzyModel and Degree of each step of an optimization.
	Improved
)

// Event is news of a call in progress, for Options.Progress. Its Kind says which of the
// other fields are set.
type Event struct {
	Kind       EventKind
	Message    string
	Workers    []Worker
	FuzzyModel fuzzy.Model
	Degree     *big.Rat
}

func (p *plan) emit(event Event) {
	if p.Progress != nil {
		p.events.Lock()
		defer p.events.Unlock()
		p.Progress(event)
	}
}

func (p *plan) note(message string) { p.emit(Event{Kind: Note, Message: message}) }

func (p *plan) warn(message string) { p.emit(Event{Kind: Warning, Message: message}) }
