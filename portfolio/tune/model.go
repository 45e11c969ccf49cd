package tune

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/racesat/racesat/portfolio/tune/internal/forest"
	"github.com/racesat/racesat/solvers"
)

const (
	leastModelled = 12 // candidates of a solver
	proposals     = 48 // of which the model picks one
	modelShare    = 0.9
	boldSteps     = 3 // mutations in a screened candidate, and at most in a proposed one
)

// An observation is a candidate's cost on a task, or what that is known to exceed.
type observation struct {
	candidate
	file   int
	seed   uint32
	cost   float64
	capped bool
}

// model predicts how a candidate would fare, as SMAC does (Hutter, Hoos and Leyton-Brown).
type model struct {
	space   *space
	forests map[string]forest.Forest // by solver
	tried   map[string][]candidate   // by solver, the best first
	effects map[string]float64       // by name
}

// effectsOf takes a cost's logarithm as the sum of an effect of the candidate and one of the task. Races
// have different tasks, and the elites that go from one to the next make them comparable. A capped run
// counts as twice the larger of its cap and the task's usual cost.
func effectsOf(observations []observation) (effects, counts map[string]float64) {
	const rounds = 15
	effects, counts = map[string]float64{}, map[string]float64{}
	usual, runs := map[uint32]float64{}, map[uint32]float64{}
	for _, o := range observations {
		counts[o.Name]++
		runs[o.seed]++
	}
	logarithm := func(o observation) float64 {
		if guess, known := usual[o.seed]; o.capped && known {
			return max(math.Log(o.cost), guess) + math.Ln2
		}
		return math.Log(o.cost)
	}
	for range rounds {
		next, nextEffects := map[uint32]float64{}, map[string]float64{}
		for _, o := range observations {
			next[o.seed] += (logarithm(o) - effects[o.Name]) / runs[o.seed]
		}
		for _, o := range observations {
			nextEffects[o.Name] += (logarithm(o) - next[o.seed]) / (counts[o.Name] + 1) // few runs say little
		}
		usual, effects = next, nextEffects
	}
	return effects, counts
}

// sortedObservations does not depend on the order in which runs ended.
func (s *search) sortedObservations() []observation {
	slices.SortFunc(s.observations, func(a, b observation) int {
		return cmp.Or(cmp.Compare(a.seed, b.seed), cmp.Compare(a.Name, b.Name), cmp.Compare(a.cost, b.cost))
	})
	return s.observations
}

func (s *search) fit() *model {
	effects, counts := effectsOf(s.sortedObservations())
	m := &model{space: s.space, forests: map[string]forest.Forest{}, tried: map[string][]candidate{}, effects: effects}
	listed := map[string]bool{}
	for _, o := range s.observations {
		if !listed[o.Name] {
			listed[o.Name], m.tried[o.Algorithm.Name] = true, append(m.tried[o.Algorithm.Name], o.candidate)
		}
	}
	for _, solver := range slices.Sorted(maps.Keys(m.tried)) {
		tried := m.tried[solver]
		slices.SortStableFunc(tried, func(a, b candidate) int { return cmp.Compare(effects[a.Name], effects[b.Name]) })
		if len(tried) < leastModelled || isOutside(tried[0].Algorithm) {
			continue
		}
		var samples []forest.Sample
		var categorical []bool
		for _, c := range tried {
			samples = append(samples, forest.Sample{Point: m.point(c), Value: effects[c.Name], Weight: math.Sqrt(counts[c.Name])})
		}
		for _, row := range s.space.rowsOf(solver) {
			categorical = append(categorical, row.Kind == solvers.Choice || row.Kind == solvers.Switch)
		}
		m.forests[solver] = forest.Grow(samples, categorical, &s.source)
	}
	return m
}

func (m *model) point(c candidate) (point []float64) {
	for _, row := range m.space.rowsOf(c.Algorithm.Name) {
		point = append(point, row.Number(row.Value(c.Values)))
	}
	return point
}

// propose is the most promising of many new children. Half of them take values from another good
// candidate, so that gains which were found apart can meet.
func (s *search) propose(m *model, parent candidate, spread float64) candidate {
	trees, tried := m.forests[parent.Algorithm.Name], m.tried[parent.Algorithm.Name]
	if trees == nil {
		return s.space.mutate(parent, spread, &s.source)
	}
	level, _ := trees.Predict(m.point(parent))
	best, promise := parent, 0.0
	for try := range proposals {
		child := parent
		if try%2 == 1 {
			child = s.space.cross(parent, tried[s.source.Below(uint32(len(tried)/4))], &s.source)
		}
		for range 1 + try/2%boldSteps {
			child = s.space.mutate(child, spread, &s.source)
		}
		if _, known := m.effects[child.Name]; known {
			continue
		}
		if next := trees.Improvement(m.point(child), level); next > promise {
			best, promise = child, next
		}
	}
	return best
}

// screen gives many bold candidates one block of tasks. That is too little to choose by, but the model
// learns from each run about every parameter that it changes.
func (s *search) screen(ctx context.Context, elites []candidate, typical float64, count int, spread, end float64) error {
	entrants := slices.Clone(elites[:1])
	for try := range count {
		child := elites[try%len(elites)]
		for range boldSteps {
			child = s.space.mutate(child, spread, &s.source)
		}
		entrants = with(entrants, child)
	}
	return newRace(s, entrants, 1, s.cutoff, typical).run(ctx, end, 1, 1)
}
