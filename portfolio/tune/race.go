package tune

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
)

const (
	leastTested = 5  // tasks before the test may eliminate
	eliteTasks  = 12 // tasks before an elite may be eliminated
	leastTasks  = 24 // in a race that has the time
)

// race runs candidates on the same new tasks, block by block, and drops the worse.
type race struct {
	search        *search
	cutoff, grace float64
	alive, out    []*entrant // the best first
	tasks, solved int        // those finished, and those of them that some entrant or the set solved
	late          bool       // a run did not fit the budget
}

type entrant struct {
	candidate
	elite bool
	// costs has for each task the smaller of its PAR-2 and the set's.
	costs []float64
	// reach is how many tasks it had finished when it was capped, or infinite.
	reach float64
}

func (e *entrant) total() float64 { return sum(e.costs) }

func sum(numbers []float64) (total float64) {
	for _, number := range numbers {
		total += number
	}
	return total
}

// newRace enters candidates, of which the first few are elites. The grace is a typical run's time.
func newRace(s *search, candidates []candidate, elites int, cutoff, grace float64) *race {
	r := &race{search: s, cutoff: cutoff, grace: grace}
	for index, c := range candidates {
		r.alive = append(r.alive, &entrant{candidate: c, elite: index < elites})
	}
	return r
}

// run goes on until the time, the tasks or all but a few entrants are used up.
func (r *race) run(ctx context.Context, end float64, mostTasks, few int) error {
	runner, pace := r.search.runner, 0.0
	for r.tasks < mostTasks && (r.tasks < leastTasks || len(r.alive) > few) && (r.tasks == 0 || runner.elapsed < end) {
		size := float64(r.tasks / 2)
		if pace > 0 {
			size = min(size, (end-runner.elapsed)/pace)
		}
		block, before := r.search.draw(max(int(size), 2, runner.host.cores/4), r.cutoff), runner.elapsed
		if len(block) == 0 {
			break
		}
		if err := r.step(ctx, block); errors.Is(err, errOutOfTime) {
			r.late = true
			break
		} else if err != nil {
			return err
		}
		pace = (runner.elapsed - before) / float64(len(block))
	}
	return nil
}

// step runs a block: first the set, then the leader, as each caps those after it.
func (r *race) step(ctx context.Context, block []task) error {
	s, leader := r.search, r.alive[0]
	costs := make([][]float64, len(r.alive))
	for index := range costs {
		costs[index] = slices.Repeat([]float64{math.Inf(1)}, len(block))
	}
	hopeless := make([]bool, len(block))
	err := s.runner.each(ctx, len(block), func(ctx context.Context, index int) (err error) {
		for place, member := range s.chosen {
			block[index].cost, err = r.cost(ctx, member, place, block[index], r.cutoff)
			if err != nil {
				return err
			}
		}
		costs[0][index], err = r.cost(ctx, leader.candidate, len(s.chosen), block[index], r.cutoff)
		if err == nil && block[index].doubtful && costs[0][index] > r.cutoff {
			hopeless[index], err = r.probe(ctx, block[index])
		}
		return err
	})
	if err != nil {
		return err
	}
	// Run times have heavy tails, so the slack is wide at first.
	bound := (1+3/math.Sqrt(float64(r.tasks+len(block))))*(leader.total()+sum(costs[0])) + r.grace
	// With few entrants, each is split over several lanes to fill the cores.
	lanes := min(len(block), 1+2*s.runner.host.cores/len(r.alive))
	err = s.runner.each(ctx, (len(r.alive)-1)*lanes, func(ctx context.Context, piece int) (err error) {
		e, own := r.alive[1+piece/lanes], costs[1+piece/lanes]
		allowance := bound - e.total()
		if r.protects(e) {
			allowance = math.Inf(1)
		}
		for index := piece % lanes; index < len(block) && allowance > 0 && err == nil; index += lanes {
			own[index] = block[index].cost
			if !hopeless[index] {
				own[index], err = r.cost(ctx, e.candidate, len(s.chosen), block[index], allowance)
			}
			allowance -= own[index]
		}
		return err
	})
	if err == nil {
		r.judge(costs)
	}
	return err
}

// probe tries the runners-up and one entrant of each solver on a file that nothing has
// solved yet. If they all fail, the rest are spared it.
func (r *race) probe(ctx context.Context, t task) (hopeless bool, err error) {
	tried := map[string]bool{r.alive[0].Algorithm.Name: true}
	for rank, e := range r.alive[1:] {
		if rank+1 >= eliteCount && tried[e.Algorithm.Name] {
			continue
		}
		tried[e.Algorithm.Name] = true
		if cost, err := r.cost(ctx, e.candidate, mostPlaces, t, r.cutoff); err != nil || cost <= r.cutoff {
			return false, err
		}
	}
	return true, nil
}

func (r *race) protects(e *entrant) bool { return e.elite && r.tasks < eliteTasks }

// cost runs a candidate for as long as it could lower the task's cost. If the allowance
// runs out first, the cost is infinite. Each place in the set has its own seed.
func (r *race) cost(ctx context.Context, c candidate, place int, t task, allowance float64) (float64, error) {
	s, useful := r.search, min(r.cutoff, t.cost)
	limit := min(useful, allowance)
	wanted := job{Stage: "search", Contender: c.Name, File: t.file, Seed: t.seed + uint32(place), Limit: microseconds(limit)}
	outcome, err := s.runner.run(ctx, wanted, s.space.alone(c), 1, s.plan.searchEnd)
	if err != nil {
		return 0, err
	}
	solved := outcome.Answer != "" && outcome.Seconds <= r.cutoff
	s.observe(t.file, solved, outcome.Seconds)
	seen := observation{candidate: c, file: t.file, seed: t.seed, cost: t.cost}
	if solved {
		seen.cost = min(outcome.Seconds, t.cost)
	} else if limit < useful {
		seen.cost, seen.capped = limit, true
	}
	if place == len(s.chosen) {
		s.remember(seen)
	}
	if seen.capped {
		return math.Inf(1), nil
	}
	return seen.cost, nil
}

// judge takes a block's costs, and drops those that were capped or are significantly worse.
func (r *race) judge(costs [][]float64) {
	for index := range costs[0] {
		r.tasks++
		if slices.ContainsFunc(costs, func(own []float64) bool { return own[index] < 2*r.cutoff }) {
			r.solved++
		}
	}
	for index, e := range r.alive {
		e.costs, e.reach = append(e.costs, costs[index]...), math.Inf(1)
		if capped := slices.Index(e.costs, math.Inf(1)); capped >= 0 {
			e.costs, e.reach = e.costs[:capped], float64(capped)
		}
	}
	slices.SortStableFunc(r.alive, func(a, b *entrant) int {
		return cmp.Or(cmp.Compare(b.reach, a.reach), cmp.Compare(a.total(), b.total()))
	})
	leader := r.alive[0]
	var alive, dropped []*entrant
	for _, e := range r.alive {
		if e != leader && (len(e.costs) < r.tasks || !r.protects(e) && isWorse(e.costs, leader.costs)) {
			dropped = append(dropped, e)
		} else {
			alive = append(alive, e)
		}
	}
	r.alive, r.out = alive, append(dropped, r.out...)
}

// isWorse is a one-sided paired t-test at about 5%. One that keeps on tying is no better either.
func isWorse(costs, leading []float64) bool {
	if len(costs) < leastTested {
		return false
	}
	count := float64(len(costs))
	mean, squares := (sum(costs)-sum(leading))/count, 0.0
	for index, cost := range costs {
		deviation := cost - leading[index] - mean
		squares += deviation * deviation
	}
	critical := 1.645 + 1.9/(count-1)
	return mean > critical*math.Sqrt(squares/(count-1)/count) || squares == 0 && len(costs) >= leastTasks
}

// ranking lists the survivors by cost, then the rest by how long they lasted.
func (r *race) ranking() (candidates []candidate) {
	for _, e := range slices.Concat(r.alive, r.out) {
		candidates = append(candidates, e.candidate)
	}
	return candidates
}

// typical is the mean time of the leader's runs.
func (r *race) typical() (seconds float64) {
	for _, cost := range r.alive[0].costs {
		seconds += min(cost, r.cutoff) / float64(r.tasks)
	}
	return seconds
}
