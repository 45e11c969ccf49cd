package study

import (
	"math"
	"slices"
)

const (
	largestTeam = 8
	// All teams of a size are tried while that takes no more than so many looks at a run.
	exhaustiveSteps = 2e8
)

// Team is the contenders whose virtual best is the best for their number.
type Team struct {
	Names []string
	Tally
	// Greedy says that it is the team before it with the best one added, as there were too many to try.
	Greedy bool
}

// Teams has one for each size from 1, for as long as that gains.
func (p Part) Teams() (teams []Team) {
	costs := p.costMatrix()
	miss := slices.Repeat([]float64{2 * p.Timeout.Seconds()}, len(p.VirtualBest.Runs))
	var members []int
	for size, choices := 1, 1.0; size <= min(len(costs), largestTeam); size++ {
		choices *= float64(len(costs)-size+1) / float64(size)
		search := teamSearch{costs: costs, size: size, least: math.Inf(1)}
		greedy := size > 1 && choices*float64(size*len(miss)) > exhaustiveSteps
		if !greedy {
			members = nil
		}
		search.extend(members, fastest(miss, costs, members...), 0)
		members = search.best
		team := Team{Greedy: greedy, Tally: Tally{Runs: len(miss), PAR2: search.least / float64(len(miss))}}
		if size > 1 && team.PAR2 >= teams[size-2].PAR2 {
			break
		}
		for _, cost := range fastest(miss, costs, members...) {
			if cost <= p.Timeout.Seconds() {
				team.Solved++
			}
		}
		for _, member := range members {
			team.Names = append(team.Names, p.Standings[member].Name)
		}
		teams = append(teams, team)
	}
	return teams
}

// costMatrix is by contender, and by file and seed. A run that was not made is a miss.
func (p Part) costMatrix() (costs [][]float64) {
	places := map[Key]int{}
	for place, run := range p.VirtualBest.Runs {
		places[Key{File: run.File, Seed: run.Seed}] = place
	}
	for _, standing := range p.Standings {
		row := slices.Repeat([]float64{2 * p.Timeout.Seconds()}, len(places))
		for _, run := range standing.Runs {
			row[places[Key{File: run.File, Seed: run.Seed}]] = p.Cost(run)
		}
		costs = append(costs, row)
	}
	return costs
}

func fastest(others []float64, costs [][]float64, members ...int) []float64 {
	least := slices.Clone(others)
	for _, member := range members {
		for place, cost := range costs[member] {
			least[place] = min(least[place], cost)
		}
	}
	return least
}

type teamSearch struct {
	costs [][]float64
	size  int
	best  []int
	least float64
}

// extend adds contenders from the first on, to members that have these least costs.
func (s *teamSearch) extend(members []int, costs []float64, first int) {
	for next := first; next < len(s.costs); next++ {
		if len(members)+1 < s.size {
			s.extend(append(members, next), fastest(costs, s.costs, next), next+1)
			continue
		}
		total := 0.0
		for place, cost := range s.costs[next] {
			total += min(cost, costs[place])
		}
		if total < s.least {
			s.best, s.least = append(slices.Clone(members), next), total
		}
	}
}
