package exchange

import (
	"slices"

	"github.com/racesat/racesat/internal/dense"
)

// Origin is the kind of search that found an assignment. Each kind listens only
// to the other, so that workers of one kind do not all crowd into one region.
type Origin uint8

// The kinds of search.
const (
	LocalSearch Origin = iota
	ClauseLearning
)

type hint struct {
	origin        Origin
	epoch, serial int64
	values        []dense.Value
}

// Suggest publishes an assignment by variable, which may have Unknown values.
// The caller must not change it afterwards.
func (p *Port) Suggest(origin Origin, values []dense.Value) {
	if p == nil {
		return
	}
	own := &p.hub.stations[p.worker]
	own.lock.Lock()
	defer own.lock.Unlock()
	serial := int64(1)
	if len(own.hints) > 0 {
		serial += own.hints[len(own.hints)-1].serial
	}
	own.hints = append(own.hints, hint{origin, own.epoch, serial, values})
	// A hint is obsolete once every reader can see a later one of its kind.
	obsolete := int64(0)
	for _, old := range own.hints {
		if old.origin == origin && (!p.hub.repeatable || old.epoch < own.epoch-span) {
			obsolete = old.serial
		}
	}
	own.hints = slices.DeleteFunc(own.hints, func(old hint) bool { return old.origin == origin && old.serial < obsolete })
}

// Suggestion returns an assignment that this Port has not had yet, to be read
// only, or nil. It asks the nearest workers first, so that listeners spread out.
func (p *Port) Suggestion(origin Origin) []dense.Value {
	if p == nil {
		return nil
	}
	for distance := range p.hub.stations {
		if values := p.suggestionOf((p.worker+distance)%len(p.hub.stations), origin); values != nil {
			return values
		}
	}
	return nil
}

func (p *Port) suggestionOf(writer int, origin Origin) []dense.Value {
	theirs := &p.hub.stations[writer]
	theirs.lock.Lock()
	defer theirs.lock.Unlock()
	for _, hint := range slices.Backward(theirs.hints) {
		if hint.origin == origin && hint.serial > p.heard[writer] && p.hub.Visible(p.worker, writer, hint.epoch) {
			p.heard[writer] = hint.serial
			return hint.values
		}
	}
	return nil
}
