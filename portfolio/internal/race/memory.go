package race

import (
	"fmt"
	"slices"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
)

const (
	// Memory is planned from sizes rather than measured, since the heap is shared with
	// the rest of the program, and a repeatable race must not depend on the collector.
	runtimeBytes = 12 << 20
	// A seat with less than this share learns little, and gets that part of another's memory.
	minorShare, minorWeight = 0.15, 0.25
)

// Fits reports whether the budget holds so many bytes.
func (p *Plan) Fits(bytes int64) bool { return runtimeBytes+bytes <= p.Memory }

// Spare is what the budget has left beside so many bytes.
func (p *Plan) Spare(held int64) int64 { return max(0, p.Memory-runtimeBytes-held) }

// Preprocesses reports whether to, if that takes so many bytes in all.
func (p *Plan) Preprocesses(bytes int64) bool {
	if !p.NoPreprocess && !p.Fits(bytes) {
		p.Note("preprocessing is skipped to keep the memory budget")
	}
	return !p.NoPreprocess && p.Fits(bytes)
}

// LineUp fills as many workers as the budget allows, with so many bytes held and so many
// more for each solver. It returns nil if even one does not fit.
func (p *Plan) LineUp(shape Shape, held, each int64) (*Lineup, error) {
	spare := p.Spare(held)
	workers := min(p.Workers, int(spare/each))
	if workers == 0 {
		return nil, nil
	}
	seats, err := p.seat(shape, workers)
	if err != nil {
		return nil, err
	}
	// The solvers that do most of the work need room to learn and simplify, so minor
	// ones get less, and go first.
	l := &Lineup{Seats: seats, plan: p, workers: workers}
	for len(l.Seats) > workers && float64(spare)/l.memoryWeight()*l.weightOf(&l.Seats[len(l.Seats)-1]) < float64(each) {
		l.dropLast()
	}
	if workers < p.Workers || len(l.Seats) < len(seats) {
		p.Note(fmt.Sprintf("running %d solvers on %d workers to keep the memory budget", len(l.Seats), workers))
	}
	l.memory = float64(spare) / l.memoryWeight()
	if err := l.Renew(); err != nil {
		return nil, err
	}
	return l, nil
}

// dropLast drops the smallest share. If that is the last clause learner, which is sure to
// finish, it takes the place of the next instead.
func (l *Lineup) dropLast() {
	last, rest := l.Seats[len(l.Seats)-1], l.Seats[:len(l.Seats)-1]
	learns := func(s Seat) bool { return adapter.Abilities(s.Profile.Algorithm).Can(contract.Refute | contract.Share) }
	l.Seats = rest
	if learns(last) && !slices.ContainsFunc(rest, learns) {
		next := &rest[len(rest)-1]
		last.worker, last.share = next.worker, next.share
		*next = last
	}
}

// MemoryOf is a seat's part of the budget, in bytes.
func (l *Lineup) MemoryOf(seat int) int64 {
	return int64(min(l.memory*l.weightOf(&l.Seats[seat]), 1<<62))
}

// weightOf is a seat's part of the memory. A specialist's has room for helpers on half the workers.
func (l *Lineup) weightOf(seat *Seat) float64 {
	switch {
	case seat.share >= minorShare:
		return 1
	case seat.Copy == 0 && adapter.Abilities(seat.Profile.Algorithm).Can(contract.Recruit):
		return minorWeight * float64(max(1, l.workers/2))
	}
	return minorWeight
}

func (l *Lineup) memoryWeight() (sum float64) {
	for number := range l.Seats {
		sum += l.weightOf(&l.Seats[number])
	}
	return sum
}
