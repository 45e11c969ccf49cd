package weightedwalk

import (
	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/knapsack"
	"github.com/racesat/racesat/internal/weighted/task"
)

// unit is the dynamic weight that a soft clause of the mean cost starts with.
const unit = 1 << 10

type clause struct {
	weight int64
	trues  uint32
	sole   uint32 // the true literals' variables, xored
}

// A set has numbers in no order.
type set struct {
	members []uint32
	places  []uint32 // by number: one more than its place, or zero
}

func (s *set) has(number uint32) bool { return s.places[number] != 0 }

func (s *set) add(number uint32) {
	s.members = append(s.members, number)
	s.places[number] = uint32(len(s.members))
}

func (s *set) remove(number uint32) {
	place, last := s.places[number], s.members[len(s.members)-1]
	s.members[place-1], s.places[last] = last, place
	s.members, s.places[number] = s.members[:len(s.members)-1], 0
}

func (s *set) reset(numbers int) { *s = set{places: make([]uint32, numbers)} }

func (s *set) draw(source *random.Source) uint32 {
	return s.members[source.Below(uint32(len(s.members)))]
}

// walk is an assignment, with the weight that flipping each variable would gain.
type walk struct {
	solver
	task   *task.Task
	random random.Source

	// The hard clauses come first, and then one for each term of the objective.
	clauses     []clause
	hard        uint32
	literals    []dense.Literal
	starts      []uint32
	steps       []int64 // by soft clause: its weight at the start, and each gain
	occurrences []uint32
	firsts      []uint32 // by literal, in occurrences
	sums        []sum
	terms       [][]term // by variable

	values                 []dense.Value
	scores                 []int64
	flipped                []int64 // when each variable last was
	good                   set     // the variables with a positive score, and some that have lost it
	falseHard, falseSoft   set
	falseSums              set
	cost                   uint64
	flips, visits, charged int64

	best     []dense.Value
	bestCost uint64
	changed  set // the variables that may differ from best
}

func newWalk(options solver, t *task.Task, seed uint64) *walk {
	variables := t.Hard.Variables()
	w := &walk{
		solver: options, task: t, random: random.New(seed), hard: uint32(t.Hard.Len()), clauses: make([]clause, t.Hard.Len()+len(t.Objective)),
		values: make([]dense.Value, variables), best: make([]dense.Value, variables), scores: make([]int64, variables), flipped: make([]int64, variables),
		firsts: make([]uint32, 2*variables+1), literals: make([]dense.Literal, 0, t.Size()),
	}
	w.starts = make([]uint32, 1, len(w.clauses)+1)
	add := func(literals ...dense.Literal) {
		w.literals = append(w.literals, literals...)
		w.starts = append(w.starts, uint32(len(w.literals)))
	}
	for literals := range t.Hard.Clauses() {
		add(literals...)
	}
	for _, unit := range t.Units() {
		add(unit.Literal.Not())
	}
	for literals := range t.Soft.Clauses() {
		add(literals...)
	}
	mean := float64(knapsack.Total(t.Objective)) / float64(len(t.Objective))
	for _, cost := range t.Objective {
		w.steps = append(w.steps, max(1, int64(unit*float64(cost.Weight)/mean)))
	}
	w.listOccurrences()
	w.addSums()
	return w
}

func (w *walk) listOccurrences() {
	for _, literal := range w.literals {
		w.firsts[literal]++
	}
	for literal := range 2 * len(w.values) {
		w.firsts[literal+1] += w.firsts[literal]
	}
	w.occurrences = make([]uint32, len(w.literals))
	for number := range uint32(len(w.clauses)) {
		for _, literal := range w.literalsOf(number) {
			w.firsts[literal]--
			w.occurrences[w.firsts[literal]] = number
		}
	}
}

func (w *walk) literalsOf(number uint32) []dense.Literal {
	return w.literals[w.starts[number]:w.starts[number+1]]
}

func (w *walk) holds(literal dense.Literal) bool {
	return w.values[literal.Variable()] == literal.Sign()
}

// restart goes to some values, or to random ones that cost little, with the first weights.
func (w *walk) restart(values []dense.Value) {
	for variable := range w.values {
		w.values[variable] = w.random.Sign()
	}
	for _, cost := range w.task.Units() {
		w.values[cost.Literal.Variable()] = cost.Literal.Not().Sign()
	}
	copy(w.values, values)
	copy(w.best, w.values)
	clear(w.scores)
	w.cost, w.bestCost = 0, task.NoCost
	w.good.reset(len(w.values))
	w.changed.reset(len(w.values))
	w.falseHard.reset(int(w.hard))
	w.falseSoft.reset(len(w.steps))
	for number := range uint32(len(w.clauses)) {
		c := &w.clauses[number]
		*c = clause{}
		for _, literal := range w.literalsOf(number) {
			if w.holds(literal) {
				c.trues, c.sole = c.trues+1, c.sole^literal.Variable()
			}
		}
		if c.trues == 0 {
			w.markFalse(number)
		}
		w.reweigh(number, w.stepOf(number))
	}
	w.restartSums()
	w.visits += int64(2 * len(w.literals))
	w.keepIfBest()
}

func (w *walk) stepOf(number uint32) int64 {
	if number < w.hard {
		return w.hardStep
	}
	return w.steps[number-w.hard]
}

func (w *walk) markFalse(number uint32) {
	if number < w.hard {
		w.falseHard.add(number)
		return
	}
	w.falseSoft.add(number - w.hard)
	w.cost += w.task.Objective[number-w.hard].Weight
}

func (w *walk) markTrue(number uint32) {
	if number < w.hard {
		w.falseHard.remove(number)
		return
	}
	w.falseSoft.remove(number - w.hard)
	w.cost -= w.task.Objective[number-w.hard].Weight
}

func (w *walk) raise(variable uint32, change int64) {
	w.scores[variable] += change
	if w.scores[variable] > 0 && !w.good.has(variable) {
		w.good.add(variable)
	}
}

func (w *walk) reweigh(number uint32, change int64) {
	c := &w.clauses[number]
	c.weight += change
	switch c.trues {
	case 0:
		w.raiseAll(number, change)
	case 1:
		w.raise(c.sole, -change)
	}
}

func (w *walk) raiseAll(number uint32, change int64) {
	literals := w.literalsOf(number)
	for _, literal := range literals {
		w.raise(literal.Variable(), change)
	}
	w.visits += int64(2 + len(literals))
}

func (w *walk) flip(variable uint32) {
	w.values[variable] = -w.values[variable]
	made, score := dense.WithValue(variable, w.values[variable]), w.scores[variable]
	gaining, losing := w.occurrences[w.firsts[made]:w.firsts[made+1]], w.occurrences[w.firsts[made.Not()]:w.firsts[made.Not()+1]]
	for _, number := range gaining {
		c := &w.clauses[number]
		switch c.trues {
		case 0:
			w.markTrue(number)
			w.raiseAll(number, -c.weight)
		case 1:
			w.raise(c.sole, c.weight)
		}
		c.trues, c.sole = c.trues+1, c.sole^variable
	}
	for _, number := range losing {
		c := &w.clauses[number]
		c.trues, c.sole = c.trues-1, c.sole^variable
		switch c.trues {
		case 0:
			w.markFalse(number)
			w.raiseAll(number, c.weight)
		case 1:
			w.scores[c.sole] -= c.weight
		}
	}
	if w.terms != nil {
		w.flipInSums(variable)
	}
	w.raise(variable, -score-w.scores[variable])
	w.flips++
	w.visits += int64(6 + len(gaining) + len(losing))
	w.flipped[variable] = w.flips
	if !w.changed.has(variable) {
		w.changed.add(variable)
	}
	w.keepIfBest()
}

func (w *walk) isModel() bool { return len(w.falseHard.members)+len(w.falseSums.members) == 0 }

func (w *walk) keepIfBest() {
	if w.cost >= w.bestCost || !w.isModel() {
		return
	}
	for _, variable := range w.changed.members {
		w.best[variable], w.changed.places[variable] = w.values[variable], 0
	}
	w.bestCost, w.changed.members = w.cost, w.changed.members[:0]
}

// takeTicks is the work since the last call.
func (w *walk) takeTicks() int {
	const visitsPerTick = 2
	ticks := (w.visits - w.charged) / visitsPerTick
	w.charged = w.visits
	return 1 + int(ticks)
}
