package sweep

import (
	"github.com/racesat/racesat/internal/base/pages"
	"github.com/racesat/racesat/internal/base/radix"
	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/preprocess/circuit"
	"github.com/racesat/racesat/internal/sat/dense"
)

const (
	randomRounds = 16
	lanes        = 64 // assignments in a round
)

// A simulation groups the signals that have always agreed, or always differed. It goes by places
// in the order, so that a round reads memory from front to back.
type simulation struct {
	ranked *circuit.Circuit // the defining gates
	inputs []uint32
	source random.Source
	rounds uint64

	words   []uint64
	hashes  []uint64 // of where each differs from its first value
	firsts  []bool
	earlier []uint32 // the last before it with the same hash, or none; zero is Truth
	sorted  []radix.Pair
	sorter  radix.Sorter

	examples [][]dense.Literal // of inputs, each of which told two signals apart since the last round
}

func (s *sweeper) newSimulation() *simulation {
	count := len(s.order)
	m := &simulation{
		ranked: &circuit.Circuit{Gates: pages.Make[circuit.Gate](0, count)}, source: random.New(1),
		words: pages.Zeros[uint64](count), hashes: pages.Zeros[uint64](count), firsts: pages.Zeros[bool](count),
		earlier: pages.Zeros[uint32](count), sorted: pages.Zeros[radix.Pair](count),
	}
	place := func(literal dense.Literal) dense.Literal {
		literal = s.Find(literal)
		return dense.Positive(s.ranks[literal.Variable()]-1) | literal&1
	}
	for rank := 1; rank < count && s.spend(4); rank++ {
		if gate := s.defined[s.order[rank]]; gate == none {
			m.inputs = append(m.inputs, uint32(rank))
		} else {
			m.ranked.AddRenamed(s.Circuit, s.Gates[gate], place)
		}
	}
	m.words[0] = ^uint64(0)
	for round := 0; round < randomRounds && s.spend(int64(count)); round++ {
		for _, input := range m.inputs {
			m.words[input] = biased(&m.source, round)
		}
		m.run()
	}
	m.link()
	return m
}

// biased makes ones or zeros rare in some rounds, which wakes wide conjunctions and long carries.
func biased(source *random.Source, round int) uint64 {
	word := source.Uint64()
	for range round % 4 {
		word &= source.Uint64()
	}
	return word ^ -uint64(round>>2&1)
}

// run computes the gates from the inputs' words, and adds all to the hashes.
func (m *simulation) run() {
	words := m.words
	value := func(literal dense.Literal) uint64 { return words[literal.Variable()] ^ -uint64(literal&1) }
	for _, gate := range m.ranked.Gates {
		words[gate.Output.Variable()] = m.ranked.Evaluate(gate, value) ^ -uint64(gate.Output&1)
	}
	for rank, word := range words {
		if m.rounds == 0 {
			m.firsts[rank] = word&1 == 1
		}
		if changes := word ^ -uint64(dense.Bit(m.firsts[rank])); changes != 0 {
			m.hashes[rank] += random.Mix(changes + random.Mix(m.rounds))
		}
	}
	m.rounds++
}

func (m *simulation) link() {
	for rank, hash := range m.hashes {
		m.sorted[rank] = radix.NewPair(uint32(hash), uint32(rank))
	}
	m.sorter.Sort(m.sorted)
	for index, pair := range m.sorted {
		switch rank := pair.Payload(); {
		case m.hashes[rank] == 0:
			m.earlier[rank] = 0
		case index > 0 && m.hashes[m.sorted[index-1].Payload()] == m.hashes[rank]:
			m.earlier[rank] = m.sorted[index-1].Payload()
		default:
			m.earlier[rank] = none
		}
	}
	m.earlier[0] = none
}

// refinementTicks is the work of refine.
func (m *simulation) refinementTicks() int64 { return 3 * int64(len(m.words)) }

// refine runs a round on the examples. Each gets a lane as it is, and more with one input
// flipped, since signals that seldom differ mostly do so near each other (Mishchenko and others).
func (m *simulation) refine() {
	for _, input := range m.inputs {
		m.words[input] = m.source.Uint64()
	}
	for lane := range lanes {
		example := m.examples[lane%len(m.examples)]
		for _, literal := range example {
			word := &m.words[literal.Variable()]
			*word = *word&^(1<<lane) | uint64(^literal&1)<<lane
		}
		if lane >= len(m.examples) && len(example) > 0 {
			m.words[example[m.source.Below(uint32(len(example)))].Variable()] ^= 1 << lane
		}
	}
	m.examples = m.examples[:0]
	m.run()
	m.link()
}
