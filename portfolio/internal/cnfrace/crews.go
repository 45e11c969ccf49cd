package cnfrace

import (
	"github.com/racesat/racesat/internal/sat/engine"
	"github.com/racesat/racesat/internal/sat/exchange"
	"github.com/racesat/racesat/portfolio/internal/race"
)

// formCrews joins the clause learners that simplify alike, and returns their places by seat.
// One that only rides along would hold the others' old formulas in memory, and stays alone.
func formCrews(lineup *race.Lineup) map[int]*engine.Member {
	var names []string
	seats := map[string][]int{}
	for number, seat := range lineup.Seats {
		if seat.Crew == "" || !seat.Busy() {
			continue
		}
		if seats[seat.Crew] == nil {
			names = append(names, seat.Crew)
		}
		seats[seat.Crew] = append(seats[seat.Crew], number)
	}
	members := map[int]*engine.Member{}
	for index, name := range names[:min(len(names), exchange.MaxCrew)] {
		if len(seats[name]) == 1 {
			continue
		}
		for rank, member := range engine.NewCrew(uint8(index+1), len(seats[name])) {
			members[seats[name][rank]] = member
		}
	}
	return members
}
