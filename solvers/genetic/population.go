package genetic

import (
	"math"
	"math/bits"
	"slices"

	"github.com/racesat/racesat/internal/base/radix"
	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/packed"
	"github.com/racesat/racesat/internal/sat/sliced"
	"github.com/racesat/racesat/internal/sat/walk"
	"github.com/racesat/racesat/solvers"
	"github.com/racesat/racesat/solvers/internal/bridge"
)

// A member is the slot of a chromosome, with the weight of its false clauses as the
// key. Ranking moves these words and no genes.
type member = radix.Pair

type population struct {
	options
	variables int
	costs     *bridge.Costs
	total     int // weight of the clauses
	scorer    *sliced.Scorer
	score     func()      // fills counts; benchmarks replace it with a plain loop
	state     *walk.State // for occurrence lists and annealing
	race      solvers.Race
	random    random.Source

	slots     [][]uint64
	members   []member // fittest first
	vacant    []uint32 // the slots of no member
	offspring [][]uint64
	counts    []int64
	calm      int // generations since the last catastrophe

	sorter radix.Sorter
	spare  []member
	wheel  wheel
	firsts []int
	genes  []dense.Literal
}

func newPopulation(options options, formula *packed.Formula, scorer *sliced.Scorer, race solvers.Race) *population {
	p := &population{
		options: options, variables: formula.Variables(), total: formula.Len(), scorer: scorer, race: race, random: random.New(race.Seed()),
		state: walk.New(formula.Variables(), formula.Clauses()), counts: make([]int64, 64*scorer.Words()),
		firsts: make([]int, options.brood),
	}
	p.score = func() {
		scorer.Evaluate()
		scorer.CountFalse(p.counts)
	}
	words := (p.variables + 63) / 64
	for genes := range slices.Chunk(make([]uint64, (p.size+p.brood)*max(words, 1)), max(words, 1)) {
		p.vacant, p.slots = append(p.vacant, uint32(len(p.slots))), append(p.slots, genes)
	}
	return p
}

// weigh makes fitness go by the weights of a task.
func (p *population) weigh(costs *bridge.Costs, formula *packed.Formula) {
	p.costs, p.total = costs, int(costs.Weigh(p.scorer, formula))
	falses := make([]int64, len(p.counts))
	p.score = func() {
		p.scorer.Evaluate()
		p.scorer.WeighFalse(falses, p.counts)
	}
}

// found makes the first population. Like each step below, it reports whether the
// race allows another.
func (p *population) found() bool {
	for range min(p.seeded, p.size) {
		if !p.anneal() {
			return false
		}
	}
	return p.fill()
}

func (p *population) anneal() bool {
	const hot, cold, batch = 1, 0.1, 1 << 12
	p.state.Randomize(&p.random)
	going := true
	for cooling := walk.NewCooling(hot, cold, p.sweeps); going && !cooling.Done() && len(p.state.False()) > 0; {
		visits, proposals := p.state.Visits, p.race.Evaluate(int64(min(batch, p.variables)))
		p.state.Anneal(cooling, &p.random, proposals)
		going = proposals > 0 && p.race.Spend((p.state.Visits-visits)/walk.VisitsPerTick)
	}
	values, falses := p.state.Best()
	genes := p.conceive(1)[0]
	clear(genes)
	for variable, value := range values {
		genes[variable>>6] |= uint64(dense.Bit(value == dense.True)) << (variable & 63)
	}
	p.counts[0] = int64(falses)
	if p.costs != nil {
		p.counts[0], _ = p.costs.Loss(values)
	}
	p.admit()
	return going
}

// fill brings the population up to its size with random members.
func (p *population) fill() bool {
	for len(p.members) < p.size {
		count := int(p.race.Evaluate(int64(min(p.brood, p.size-len(p.members)))))
		for _, genes := range p.conceive(count) {
			p.randomize(genes)
		}
		p.scorer.Load(p.offspring)
		p.score()
		p.admit()
		if count == 0 || !p.race.Spend(p.ticks()) {
			return false
		}
	}
	return true
}

func (p *population) generation() bool {
	count := int(p.race.Evaluate(int64(p.brood)))
	if count == 0 {
		return false
	}
	p.calm++
	p.wheel.build(p.options, p.members, p.total)
	for index, genes := range p.conceive(count) {
		if index >= p.brood-p.randoms {
			p.randomize(genes)
			continue
		}
		p.cross(genes, p.parent(), p.parent())
		if p.random.Float() < p.mutationRate {
			p.mutate(genes)
		}
	}
	p.scorer.Load(p.offspring)
	p.force()
	p.score()
	p.cull(count)
	p.admit()
	return p.race.Spend(p.ticks())
}

func (p *population) ticks() int64 {
	return 2*p.scorer.Ticks() + int64(p.brood*(4+p.variables/64)) + int64(p.guidance*float64(min(p.forced, p.brood))*float64(p.state.VisitsPerFlip())/4)
}

func (p *population) parent() []uint64 { return p.slots[p.members[p.wheel.spin(&p.random)].Payload()] }

// conceive takes vacant slots for so many offspring.
func (p *population) conceive(count int) [][]uint64 {
	p.offspring = p.offspring[:0]
	for _, slot := range p.vacant[:count] {
		p.offspring = append(p.offspring, p.slots[slot])
	}
	return p.offspring
}

// cull removes so many members at random from outside the elite.
func (p *population) cull(count int) {
	kept, left := p.members[:p.elites], len(p.members)-p.elites
	for _, member := range p.members[p.elites:] {
		if int(p.random.Below(uint32(left))) < count {
			p.vacant = append(p.vacant, member.Payload())
			count--
		} else {
			kept = append(kept, member)
		}
		left--
	}
	p.members = kept
}

// admit ranks the offspring among the members, ahead of their equals.
func (p *population) admit() {
	ranked := p.spare[:0]
	for index, slot := range p.vacant[:len(p.offspring)] {
		ranked = append(ranked, radix.NewPair(uint32(min(p.counts[index], math.MaxUint32)), slot))
	}
	ranked = append(ranked, p.members...)
	p.sorter.Sort(ranked)
	p.members, p.spare, p.vacant = ranked, p.members, slices.Delete(p.vacant, 0, len(p.offspring))
}

func (p *population) catastropheDue() bool {
	if !p.catastrophes || p.calm < min(p.pause, p.period) {
		return false
	}
	var sum, squares float64
	for _, member := range p.members {
		excess := float64(member.Key() - p.members[0].Key())
		sum, squares = sum+excess, squares+excess*excess
	}
	mean := sum / float64(len(p.members))
	return p.calm >= p.period || math.Sqrt(squares/float64(len(p.members))-mean*mean) < p.deviation
}

func (p *population) catastrophe() bool {
	p.calm = 0
	p.cull(len(p.members) - p.elites)
	return p.fill()
}

// fittest is the values of the first member.
func (p *population) fittest() []dense.Value {
	values := make([]dense.Value, p.variables)
	for variable := range values {
		values[variable] = dense.ValueOf(holds(p.slots[p.members[0].Payload()], dense.Positive(uint32(variable))))
	}
	return values
}

// sample measures diversity between members half a ranking apart.
func (p *population) sample(event string) solvers.Sample {
	falses, differing := make([]int64, len(p.members)), 0
	for rank, member := range p.members {
		falses[rank] = int64(member.Key())
		other := p.slots[p.members[(rank+len(p.members)/2)%len(p.members)].Payload()]
		for index, word := range p.slots[member.Payload()] {
			differing += bits.OnesCount64((word ^ other[index]) << max(0, 64*(index+1)-p.variables))
		}
	}
	sample := bridge.SampleOfCounts(p.total, falses, 2*float64(differing)/float64(len(p.members)*max(1, p.variables)))
	sample.Event = event
	return sample
}
