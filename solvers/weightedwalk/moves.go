package weightedwalk

import "math"

// run makes so many flips, unless nothing is false.
func (w *walk) run(flips int64) {
	const mostVisits = 1 << 17
	for end := w.visits + mostVisits; flips > 0 && w.visits < end && w.bestCost > 0; flips-- {
		variable, found := w.improving()
		if !found {
			w.reweighAll()
			variable = w.forced()
		}
		w.flip(variable)
	}
}

// isBetter prefers the higher score, and then the variable that has rested longer.
func (w *walk) isBetter(first, second uint32) bool {
	return w.scores[first] > w.scores[second] || w.scores[first] == w.scores[second] && w.flipped[first] < w.flipped[second]
}

// improving is the best of a sample of the variables whose flip gains (Cai's best from multiple selections).
func (w *walk) improving() (best uint32, found bool) {
	consider := func(variable uint32) (stays bool) {
		w.visits++
		if w.scores[variable] <= 0 {
			w.good.remove(variable)
			return false
		}
		if !found || w.isBetter(variable, best) {
			best, found = variable, true
		}
		return true
	}
	drawn := 0
	for drawn < w.sample && len(w.good.members) > w.sample {
		if consider(w.good.draw(&w.random)) {
			drawn++
		}
	}
	for place := len(w.good.members) - 1; place >= 0 && drawn < w.sample; place-- {
		consider(w.good.members[place])
	}
	return best, found
}

// forced is the best variable of a random constraint that is false, or else of such a soft clause.
func (w *walk) forced() uint32 {
	clauses, sums := uint32(len(w.falseHard.members)), uint32(len(w.falseSums.members))
	var number uint32
	switch {
	case clauses+sums == 0:
		number = w.hard + w.falseSoft.draw(&w.random)
	case w.random.Below(clauses+sums) < sums:
		return w.bestInSum(&w.sums[w.falseSums.draw(&w.random)])
	default:
		number = w.falseHard.draw(&w.random)
	}
	literals := w.literalsOf(number)
	best := literals[0].Variable()
	for _, literal := range literals[1:] {
		if w.isBetter(literal.Variable(), best) {
			best = literal.Variable()
		}
	}
	w.visits += int64(len(literals))
	return best
}

func (w *walk) reweighAll() {
	if w.random.Float() < w.smoothing {
		w.smooth()
		return
	}
	for _, number := range w.falseHard.members {
		w.reweigh(number, w.hardStep)
	}
	for _, number := range w.falseSums.members {
		w.reweighSum(&w.sums[number], w.hardStep)
	}
	if w.cost < w.bestCost || !w.isModel() {
		return
	}
	for _, soft := range w.falseSoft.members {
		if step := w.steps[soft]; w.clauses[w.hard+soft].weight < w.ceiling*step {
			w.reweigh(w.hard+soft, step)
		}
	}
	w.visits += int64(len(w.falseSoft.members))
}

// smooth takes a gain back from everything that is true.
func (w *walk) smooth() {
	for number := range uint32(len(w.clauses)) {
		if c, step := &w.clauses[number], w.stepOf(number); c.trues > 0 && c.weight > step {
			w.reweigh(number, -step)
		}
	}
	for number := range w.sums {
		if s := &w.sums[number]; s.used <= s.Limit && s.weight > w.hardStep {
			w.reweighSum(s, -w.hardStep)
		}
	}
	w.visits += int64(len(w.clauses) + len(w.sums))
}

// vary draws the rates anew around the profile's, since no one pair suits all families.
func (w *walk) vary(around solver) {
	factor := func() float64 { return math.Pow(around.variation, 2*w.random.Float()-1) }
	w.hardStep, w.smoothing = max(1, int64(factor()*float64(around.hardStep))), factor()*around.smoothing
}
