package exhaustive

import (
	"sync/atomic"

	"github.com/racesat/racesat/internal/base/meter"
	"github.com/racesat/racesat/internal/base/vector"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/solvers/internal/muxes"
)

// A part has at most about so many gates to compute, which is some milliseconds. A runner that
// is paused in the last one holds up the answer.
const gatesPerPart = 1 << 18

// A search divides the points into parts, which its runners take one by one.
type search struct {
	circuit *circuit
	program *muxes.Program
	kernel  vector.Kernel
	runners int
	parts   uint64 // a power of two

	taken, done atomic.Uint64
	ticks       atomic.Int64 // for the parts that are done
}

func newSearch(c *circuit, program *muxes.Program, kernel vector.Kernel, runners int) *search {
	s := &search{circuit: c, program: program, kernel: kernel, runners: runners, parts: program.Points()}
	for gates := 1 + program.Gates(); s.parts > 1 && 2*gates <= gatesPerPart; gates *= 2 {
		s.parts /= 2
	}
	return s
}

// run takes parts until there is none. Whoever finishes the last has the refutation.
func (s *search) run(request contract.Request, race contract.Race) (contract.Reply, error) {
	// Multiplying by an odd number visits every part once, in an order that makes the first a fair sample.
	const scatter = 0x9e3779b97f4a7c15
	work, runner, size := &meter.Meter{Spend: race.Spend}, s.program.NewRunner(s.kernel), s.program.Points()/s.parts
	defer work.Flush()
	for parts := int64(1); ; parts++ {
		turn := s.taken.Add(1) - 1
		if turn >= s.parts {
			return contract.Reply{}, nil
		}
		start, before := turn*scatter%s.parts*size, work.Ticks()
		for point := start; point < start+size; {
			inputs, found, next, ticks := runner.Try(point)
			if found {
				return contract.Reply{Satisfied: true, Values: s.circuit.model(inputs)}, nil
			}
			point = next
			if !work.Charge(ticks) {
				return contract.Reply{}, nil
			}
		}
		ticks, done := s.ticks.Add(work.Ticks()-before), s.done.Add(1)
		if done == s.parts {
			return contract.Reply{Refuted: true}, nil
		}
		race.Count("parts", parts)
		race.Count("parts-left", int64(s.parts-done))
		request.Expect(1 + float64(ticks)/float64(done)*float64(s.parts-done)/float64(s.runners))
	}
}
