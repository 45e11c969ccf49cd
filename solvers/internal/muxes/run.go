package muxes

import (
	"math/bits"

	"github.com/racesat/racesat/internal/base/vector"
)

// Points counts the values of the inputs that a row does not hold.
func (p *Program) Points() uint64 { return 1 << len(p.counted) }

// Bytes is the memory of a Runner.
func (p *Program) Bytes() int64 { return int64(p.rows) * vector.RowBytes }

// Gates counts those that the conditions need.
func (p *Program) Gates() (gates int) {
	for _, stage := range p.stages {
		for _, part := range stage {
			gates += len(part.code)
		}
	}
	return gates
}

// A Runner has the rows for one goroutine.
type Runner struct {
	*Program
	kernel vector.Kernel
	rows   []vector.Row
	point  uint64 // that the rows were computed for
	valid  int    // the stages that were, and whose conditions some lane meets
}

// NewRunner starts with the lanes' inputs in place.
func (p *Program) NewRunner(kernel vector.Kernel) *Runner {
	r := &Runner{Program: p, kernel: kernel, rows: vector.NewBitRows(p.rows)}
	for bit, input := range p.lanes {
		for lane := range 1 << LaneInputs {
			r.rows[1+input][lane/64] |= uint64(lane>>bit&1) << (lane % 64)
		}
	}
	return r
}

// Try runs a point, and returns inputs that meet the conditions if it has any. If not, no point
// before next has.
func (r *Runner) Try(point uint64) (inputs uint64, found bool, next uint64, ticks int) {
	counted := len(r.counted)
	r.valid = min(r.valid, counted, 1+counted-bits.Len64(point^r.point))
	r.point = point
	lane := 0
	for ; r.valid <= counted; r.valid++ {
		later := counted - r.valid // the inputs that this stage does not read
		if r.valid > 0 {
			row, word := &r.rows[1+r.counted[r.valid-1]], -(point >> later & 1)
			for index := range row {
				row[index] = word
			}
		}
		for _, part := range r.stages[r.valid] {
			r.kernel.Select(r.rows, part.code)
			ticks += len(part.code) + 4 // a gate takes one with the widest kernel
			lane = r.firstLane(part.alive)
			if lane < 0 {
				return 0, false, (point>>later + 1) << later, ticks
			}
		}
	}
	for bit, input := range r.lanes {
		inputs |= uint64(lane>>bit&1) << input
	}
	for index, input := range r.counted {
		inputs |= point >> (counted - 1 - index) & 1 << input
	}
	return inputs, true, point, ticks
}

// firstLane is one in which a signal is true, or -1.
func (r *Runner) firstLane(signal place) int {
	none := -uint64(signal & 1)
	for index, word := range &r.rows[signal.Variable()] {
		if word != none {
			return 64*index + bits.TrailingZeros64(word^none)
		}
	}
	return -1
}
