package tune

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/racesat/racesat/internal/base/random"
)

const (
	mostPlaces = 8  // further workers repeat the set
	mostRaces  = 40 // for one place
	leastRaces = 8  // that fit in its time
	eliteCount = 3
	mostWaste  = 5 // cutoffs spent on a file that was never solved, before it is shelved
)

// search chooses the profiles of the set, one place after another.
type search struct {
	runner   *runner
	space    *space
	plan     plan
	training []int
	source   random.Source
	chosen   []candidate
	queue    []int   // the rest of a pass through the files
	cutoff   float64 // limits a run until a place's last race; it grows if too little is solved

	finalists, favourites []candidate
	features              map[int]map[string]float64 // by training file
	rules                 []rule                     // that would divide those files

	lock         sync.Mutex
	fastest      map[int]float64
	wasted       map[int]int64 // microseconds of runs without an answer
	observations []observation // for the place that is being filled
}

// task is a file with a seed, and the set's cost on it so far.
type task struct {
	file int
	seed uint32
	cost float64
	// doubtful says that no run has solved the file within the cutoff.
	doubtful bool
}

func newSearch(runner *runner, space *space, plan plan, training []int) *search {
	s := &search{
		runner: runner, space: space, plan: plan, training: training, source: random.New(plan.seed + 1),
		cutoff: plan.timeout / 4, fastest: map[int]float64{}, wasted: map[int]int64{},
	}
	if plan.method == modelled && runner.options.Shards == 0 && runner.options.ParametersPath == "" {
		s.findRules()
	}
	if len(s.rules) > 0 {
		s.plan.searchEnd -= choiceShare * plan.budget
	}
	return s
}

// choose returns the profiles in the order of their choice, or none if nothing was solved.
func (s *search) choose(ctx context.Context) ([]candidate, error) {
	places := min(s.runner.options.Workers, mostPlaces)
	for place := 1; place <= places; place++ {
		// Later places get less time: they have less to gain, and the set cuts their runs short.
		weights := 0.0
		for later := place; later <= places; later++ {
			weights += 1 / float64(later)
		}
		best, err := s.fill(ctx, fmt.Sprintf("profile %d of %d", place, places), (s.plan.searchEnd-s.runner.elapsed)/float64(place)/weights)
		if err != nil {
			return nil, err
		} else if len(best) == 0 || len(s.fastest) == 0 {
			break
		}
		if place == 1 {
			s.noteFavourites()
		}
		s.chosen, s.finalists, s.observations = append(s.chosen, best[0]), with(s.finalists, best[:min(len(best), eliteCount)]...), nil
	}
	return s.chosen, nil
}

// fill spends so many seconds on races for the next place, and returns the best few in order.
func (s *search) fill(ctx context.Context, label string, seconds float64) (elites []candidate, err error) {
	started, exploring := s.runner.elapsed, 0.8*seconds
	entrants, typical := with(slices.Clone(s.chosen), s.space.seeds...), s.cutoff/4
	raceTime := exploring / leastRaces
	if s.plan.method == modelled {
		raceTime /= 2 // screening takes the rest
	}
	var champions []candidate
	for number := 1; number <= mostRaces && s.runner.elapsed < started+exploring; number++ {
		s.runner.note = fmt.Sprintf("%s, race %d", label, number)
		r := newRace(s, entrants, len(elites), s.cutoff, typical)
		if err := r.run(ctx, min(s.runner.elapsed+raceTime, started+exploring), 200, 2); err != nil {
			return nil, err
		}
		if r.tasks == 0 && (r.late || s.cutoff >= s.plan.timeout) {
			break
		}
		if r.solved <= r.tasks*2/3 {
			s.cutoff = min(2*s.cutoff, s.plan.timeout)
		}
		if r.solved == 0 {
			continue // there is nothing to rank by
		}
		progress := min(1, max((s.runner.elapsed-started)/exploring, float64(number)/mostRaces))
		elites, typical = pickElites(r.ranking(), progress < 0.4), r.typical()
		champions = append(champions, elites[0])
		// As many as can each have some ten runs.
		size := min(max(raceTime*float64(s.runner.host.cores)/(10*typical), 8), float64(max(32, 2*s.runner.host.cores)))
		if s.plan.method == modelled && s.runner.elapsed < started+exploring {
			if err := s.screen(ctx, elites, typical, 2*int(size), 1-0.7*progress, started+exploring); err != nil {
				return nil, err
			}
		}
		entrants = s.breed(elites, int(size), 1-0.7*progress)
	}
	if len(elites) == 0 {
		return nil, nil
	}
	// A race's winner was also lucky, so the latest winners and the first meet on new
	// tasks, with the whole timeout.
	s.runner.note = label + ", final"
	finalists := with(with(slices.Clone(elites), champions[max(0, len(champions)-3):]...), champions[0])
	r := newRace(s, with(finalists, s.chosen...), 1, s.plan.timeout, typical)
	if err := r.run(ctx, started+seconds, 600, 1); err != nil || r.tasks < leastTested {
		return elites, err
	}
	return r.ranking(), nil
}

// pickElites takes the best few. Early on it adds the best of other solvers, which may
// have only their defaults against them.
func pickElites(ranking []candidate, early bool) []candidate {
	elites := slices.Clone(ranking[:min(len(ranking), eliteCount)])
	if !early {
		return elites
	}
	elites = elites[:min(len(elites), eliteCount-1)]
	for _, c := range ranking {
		if len(elites) <= eliteCount && !slices.ContainsFunc(elites, func(elite candidate) bool { return elite.Algorithm.Name == c.Algorithm.Name }) {
			elites = append(elites, c)
		}
	}
	return elites
}

// breed lists the elites, then their children. Each elite has half as many as the one
// before it, and a few come from the seeds, in case an early race misjudged one.
func (s *search) breed(elites []candidate, size int, spread float64) []candidate {
	entrants := slices.Clone(elites)
	var fitted *model
	if s.plan.method == modelled {
		fitted = s.fit()
	}
	for try := 0; len(entrants) < size && try < 10*size; try++ {
		parent := elites[int(-math.Log2(1-s.source.Float()))%len(elites)]
		if s.source.Float() < 0.15*spread {
			parent = s.space.seeds[s.source.Below(uint32(len(s.space.seeds)))]
		}
		// Some children are left to chance, or the model would never learn of its blind spots.
		if fitted != nil && s.source.Float() < modelShare {
			entrants = with(entrants, s.propose(fitted, parent, spread))
		} else {
			entrants = with(entrants, s.space.mutate(parent, spread, &s.source))
		}
	}
	return entrants
}

// draw makes new tasks from passes through the files, or none if all are shelved.
func (s *search) draw(count int, cutoff float64) (tasks []task) {
	isDoubtful := func(file int) bool {
		seconds, solved := s.fastest[file]
		return !solved || seconds > cutoff
	}
	isShelved := func(file int) bool { return isDoubtful(file) && s.wasted[file] >= microseconds(mostWaste*s.cutoff) }
	for len(tasks) < count {
		s.queue = slices.DeleteFunc(s.queue, isShelved)
		if len(s.queue) == 0 {
			s.queue = slices.DeleteFunc(shuffled(s.training, &s.source), isShelved)
			if len(s.queue) == 0 {
				return nil
			}
		}
		tasks, s.queue = append(tasks, task{s.queue[0], uint32(s.source.Uint64()), 2 * cutoff, isDoubtful(s.queue[0])}), s.queue[1:]
	}
	return tasks
}

func (s *search) remember(o observation) {
	s.lock.Lock()
	defer s.lock.Unlock()
	o.cost = max(o.cost, leastSeconds)
	s.observations = append(s.observations, o)
}

// observe notes how a file fared. The order of calls makes no difference.
func (s *search) observe(file int, solved bool, seconds float64) {
	s.lock.Lock()
	defer s.lock.Unlock()
	if best, known := s.fastest[file]; solved && (!known || seconds < best) {
		s.fastest[file] = seconds
	} else if !solved {
		s.wasted[file] += microseconds(seconds)
	}
}
