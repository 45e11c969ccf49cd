package lp

import (
	"cmp"
	"math"
	"slices"
)

// An eta is a matrix that differs from the identity in the column of a row.
type eta struct {
	row        int32
	start, end int32 // of its other entries
	pivot      float64
}

// factors holds the inverse of the basis as etas. A basic slack needs none.
type factors struct {
	lower, upper, updates []eta
	entries               []Entry
	fresh                 int // entries before any update

	// Scratch space, by row unless it says otherwise.
	work    []float64
	touched []int32
	counts  []int32 // of the columns that are not yet placed
	heights []int32 // by column: its rows that have no pivot yet, or -1 once it is ordered
	order   []int32
}

func (f *factors) hasUpdates() bool { return len(f.updates) > 0 }

func (f *factors) isWorn() bool {
	const mostUpdates, leastEntries = 100, 2000
	return len(f.updates) >= mostUpdates || len(f.entries) > 4*f.fresh+leastEntries+8*len(f.work)
}

func (f *factors) update(row int32, column []float64) {
	start := int32(len(f.entries))
	for index, value := range column {
		if math.Abs(value) > negligible && int32(index) != row {
			f.entries = append(f.entries, Entry{int32(index), value})
		}
	}
	f.updates = append(f.updates, eta{row, start, int32(len(f.entries)), column[row]})
}

// apply returns its work.
func (f *factors) apply(e *eta, vector []float64) int32 {
	if math.Abs(vector[e.row]) < negligible {
		vector[e.row] = 0
		return 1
	}
	vector[e.row] /= e.pivot
	scatter(vector, f.entries[e.start:e.end], -vector[e.row])
	return 4 + e.end - e.start
}

func (f *factors) applyTransposed(e *eta, vector []float64) {
	vector[e.row] = (vector[e.row] - dot(vector, f.entries[e.start:e.end])) / e.pivot
}

const flopsPerTick = 6

// forward multiplies a column by the inverse of the basis.
func (p *Program) forward(vector []float64) {
	f, work := &p.factors, int64(0)
	for index := range f.lower {
		work += int64(f.apply(&f.lower[index], vector))
	}
	for index := len(f.upper) - 1; index >= 0; index-- {
		work += int64(f.apply(&f.upper[index], vector))
	}
	for index := range f.updates {
		work += int64(f.apply(&f.updates[index], vector))
	}
	p.Ticks += work / flopsPerTick
}

// backward does the same for a row.
func (p *Program) backward(vector []float64) {
	f := &p.factors
	for index := len(f.updates) - 1; index >= 0; index-- {
		f.applyTransposed(&f.updates[index], vector)
	}
	for index := range f.upper {
		f.applyTransposed(&f.upper[index], vector)
	}
	for index := len(f.lower) - 1; index >= 0; index-- {
		f.applyTransposed(&f.lower[index], vector)
	}
	p.Ticks += int64(len(f.entries)+4*(len(f.lower)+len(f.upper))) / flopsPerTick
}

// factorise gives each basic variable a row anew. A column that finds no pivot gives way to a slack.
func (p *Program) factorise() {
	f := &p.factors
	f.lower, f.upper, f.updates, f.entries = f.lower[:0], f.upper[:0], f.updates[:0], f.entries[:0]
	p.zeros(&f.work)
	place := func(row int, index int32) { p.basics[row], p.variables[index].row = index, int32(row) }
	for row := range p.basics {
		p.basics[row] = nonbasic
		if p.IsLoose(row) {
			place(row, int32(len(p.columns)+row))
		}
	}
	for _, column := range p.orderColumns() {
		p.variables[column].row = nonbasic
		if row := p.eliminate(column); row != nonbasic {
			place(int(row), column)
		}
	}
	for row, basic := range p.basics {
		if basic == nonbasic {
			place(row, int32(len(p.columns)+row))
			p.variables[len(p.columns)+row].norm = 1
		}
	}
	f.fresh, p.factored = len(f.entries), true
	p.Ticks += int64(len(p.variables) + len(f.entries))
	p.computeReduced()
}

// orderColumns puts first the basic columns that make the basis triangular, and so cause no fill.
// The rest go from the shortest to the longest.
func (p *Program) orderColumns() []int32 {
	f := &p.factors
	f.counts, f.heights, f.order = append(f.counts[:0], make([]int32, len(p.rows))...), f.heights[:0], f.order[:0]
	var rest []int32
	for column, entries := range p.columns {
		f.heights = append(f.heights, -1)
		if p.variables[column].row == nonbasic {
			continue
		}
		f.heights[column], rest = 0, append(rest, int32(column))
		for _, entry := range entries {
			if p.basics[entry.Index] == nonbasic {
				f.heights[column]++
				f.counts[entry.Index]++
			}
		}
	}
	p.peel(rest, slices.Clone(f.counts))
	rest = slices.DeleteFunc(rest, func(column int32) bool { return f.heights[column] < 0 })
	slices.SortStableFunc(rest, func(a, b int32) int { return cmp.Compare(f.heights[a], f.heights[b]) })
	return append(f.order, rest...)
}

// peel orders each column that has one open row, or is the only one in a row. It uses up the counts.
func (p *Program) peel(columns, counts []int32) {
	f := &p.factors
	pending := slices.Clone(columns)
	for len(pending) > 0 {
		column := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if f.heights[column] < 0 {
			continue
		}
		p.Ticks += int64(len(p.columns[column]) / 2)
		pivot := slices.IndexFunc(p.columns[column], func(entry Entry) bool {
			return counts[entry.Index] == 1 || counts[entry.Index] > 0 && f.heights[column] == 1
		})
		if pivot < 0 {
			continue
		}
		f.heights[column], f.order = -1, append(f.order, column)
		for index, entry := range p.columns[column] {
			counts[entry.Index]--
			if index == pivot {
				counts[entry.Index] = 0
			} else if counts[entry.Index] != 1 {
				continue
			}
			for _, other := range p.rows[entry.Index] {
				if height := &f.heights[other.Index]; *height > 0 {
					if index == pivot {
						*height--
					}
					if index != pivot || *height == 1 {
						pending = append(pending, other.Index)
					}
				}
			}
		}
	}
}

// eliminate adds a column to the factors, and returns the row of its pivot. Among the entries that
// are large enough, that is the one with the fewest columns still to come.
func (p *Program) eliminate(column int32) (pivot int32) {
	const threshold = 0.1
	f := &p.factors
	f.touched = f.touched[:0]
	f.gather(p.columns[column], 1)
	for _, entry := range p.columns[column] {
		f.counts[entry.Index]--
	}
	for _, e := range f.lower {
		if value := f.work[e.row]; math.Abs(value) > negligible {
			f.gather(f.entries[e.start:e.end], -value)
			p.Ticks += int64(e.end-e.start) / 4
		}
	}
	p.Ticks += int64(len(f.lower)/8 + len(f.touched))
	largest := 0.0
	for _, row := range f.touched {
		if p.basics[row] == nonbasic {
			largest = max(largest, math.Abs(f.work[row]))
		}
	}
	pivot = nonbasic
	for _, row := range f.touched {
		if p.basics[row] == nonbasic && math.Abs(f.work[row]) >= max(threshold*largest, leastPivot) && (pivot == nonbasic || f.counts[row] < f.counts[pivot]) {
			pivot = row
		}
	}
	if pivot != nonbasic {
		value := f.work[pivot]
		f.work[pivot] = 0
		f.upper = append(f.upper, p.takeEta(pivot, value, 1, true))
		if below := p.takeEta(pivot, 1, value, false); below.end > below.start {
			f.lower = append(f.lower, below)
		}
	}
	for _, row := range f.touched {
		f.work[row] = 0
	}
	return pivot
}

func (f *factors) gather(entries []Entry, times float64) {
	for _, entry := range entries {
		value := &f.work[entry.Index]
		if *value == 0 {
			f.touched = append(f.touched, entry.Index)
		}
		*value += float64(times * entry.Value)
		if *value == 0 {
			*value = negligible * negligible // so that it is not listed again
		}
	}
}

// takeEta makes one of the work's entries, over a divisor, in the rows that have a pivot or in the others.
func (p *Program) takeEta(row int32, pivot, divisor float64, placed bool) eta {
	f := &p.factors
	start := int32(len(f.entries))
	for _, other := range f.touched {
		if (p.basics[other] != nonbasic) == placed && math.Abs(f.work[other]) > negligible {
			f.entries = append(f.entries, Entry{other, f.work[other] / divisor})
		}
	}
	return eta{row, start, int32(len(f.entries)), pivot}
}
