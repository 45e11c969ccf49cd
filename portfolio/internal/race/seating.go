package race

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/profiles"
)

const (
	// Small shares ride along on a worker; only one this large makes it busy.
	busyShare = 0.5
	// Past so many ranks, the set would only be repeated with other seeds.
	mostRanks = 16
)

// Shape names the scheduling parameter that gives a profile's share of a problem.
type Shape string

// AnyShape is that of a problem with no special one.
const AnyShape Shape = "share"

func (p *Plan) seat(shape Shape, workers int) ([]Seat, error) {
	if p.Ranks > 0 && p.Profiles.Schedule != profiles.Paper {
		return p.seatRank(shape, workers)
	}
	return p.seatAll(shape, workers)
}

// seatAll seats every profile that suits the shape and the number of workers, and
// goes through the set again while there are shares of a worker to spare.
func (p *Plan) seatAll(shape Shape, workers int) (seats []Seat, err error) {
	var eligible []Seat
	largest, counted := 0.0, max(workers, p.whole)
	for index, settings := range p.settings {
		profile, share := p.Profiles.Profiles[index], settings.Real(string(shape))
		if share < 0 {
			share = settings.Real(string(AnyShape))
		}
		if p.takes(profile) && share > 0 && counted >= settings.Integer("min-workers") && counted <= settings.Integer("max-workers") {
			eligible = append(eligible, Seat{Profile: profile, settings: settings, share: share})
			largest = max(largest, share)
		}
	}
	if len(eligible) == 0 {
		return nil, fmt.Errorf("no profile of the set has a share of this formula with %d workers", workers)
	}
	if p.Profiles.Schedule == profiles.Paper {
		return seatForPaper(eligible, workers), nil
	}
	for busy := 0; len(seats) < len(eligible) || busy < workers; {
		next := eligible[len(seats)%len(eligible)]
		next.Copy, next.share = len(seats)/len(eligible), next.share/largest
		seats = append(seats, next)
		if next.share >= busyShare {
			busy++
		}
	}
	slices.SortStableFunc(seats, func(a, b Seat) int { return cmp.Compare(b.share, a.share) })
	loads := make([]float64, workers)
	for index := range seats {
		seat := &seats[index]
		seat.worker = index
		if index >= workers {
			// A specialist may take over its worker, and the first leads a crew.
			first := 0
			if workers >= spareWorkers && adapter.Abilities(seat.Profile.Algorithm).Can(contract.Specialise) {
				first = 1
			}
			seat.worker = first + lastLeast(loads[first:])
		}
		loads[seat.worker] += seat.share
	}
	return seats, nil
}

// lastLeast prefers later workers, as the first hold the most important profiles.
func lastLeast(loads []float64) (least int) {
	for index, load := range loads {
		if load <= loads[least] {
			least = index
		}
	}
	return least
}

// seatRank seats a set as one machine with all the ranks' workers would, and keeps
// this rank's part. The seats that ride along are dealt out by their order, so that
// none is lost when machines differ in size.
func (p *Plan) seatRank(shape Shape, workers int) (own []Seat, err error) {
	rank, ranks := p.Rank%mostRanks, min(max(p.Ranks, p.Rank+1), mostRanks)
	all, err := p.seatAll(shape, ranks*workers)
	if err != nil {
		return p.seatAll(shape, workers) // the set may be for fewer workers
	}
	for index, seat := range all {
		home := index
		if rider := index - ranks*workers; rider >= 0 {
			home = (ranks-1-rider%ranks)*workers + rider/ranks%workers
		}
		if home/workers == rank {
			seat.worker, seat.Copy = home%workers, seat.Copy+p.Rank/mostRanks
			own = append(own, seat)
		}
	}
	return own, nil
}
