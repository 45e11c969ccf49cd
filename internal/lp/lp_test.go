package lp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

const slack = 1e-6

// twin keeps a Program's data, to check its answers by duality.
type twin struct {
	*Program
	*rand.Rand
	costs, lows, highs, limits []float64
	rows                       [][]Entry
}

func newTwin(seed uint64) *twin {
	w := &twin{Rand: rand.New(rand.NewPCG(seed, 1))}
	for range 1 + w.IntN(40) {
		w.costs, w.lows, w.highs = append(w.costs, 2*w.Float64()-1), append(w.lows, 0), append(w.highs, 1)
	}
	w.Program = New(w.costs)
	return w
}

func (w *twin) addRow() {
	var entries []Entry
	limit := w.Float64() - 0.1
	for _, column := range w.Perm(len(w.costs))[:1+w.IntN(min(8, len(w.costs)))] {
		value := []float64{1, -1, 0.5, -0.25}[w.IntN(4)]
		entries, limit = append(entries, Entry{int32(column), value}), limit+value/2
	}
	w.rows, w.limits = append(w.rows, entries), append(w.limits, limit)
	w.AddRow(entries, limit)
}

func (w *twin) change() {
	switch column := w.IntN(len(w.costs)); w.IntN(8) {
	case 0:
		unwanted := make([]bool, w.Rows())
		for row := range slices.Backward(unwanted) {
			unwanted[row] = w.IsLoose(row) && w.IntN(2) == 0
			if unwanted[row] {
				w.rows, w.limits = slices.Delete(w.rows, row, row+1), slices.Delete(w.limits, row, row+1)
			}
		}
		w.RemoveRows(func(row int) bool { return unwanted[row] })
	case 1, 2:
		w.addRow()
	default:
		w.lows[column] = float64(w.IntN(6) / 5)
		w.highs[column] = max(w.lows[column], float64(min(w.IntN(5), 1)))
		w.SetBounds(column, w.lows[column], w.highs[column])
	}
}

// bound is what the multipliers prove of the costs times a factor.
func (w *twin) bound(factor float64) (bound float64) {
	sum := make([]float64, len(w.costs))
	for row, entries := range w.rows {
		bound -= w.Multiplier(row) * w.limits[row]
		scatter(sum, entries, w.Multiplier(row))
	}
	for column, cost := range w.costs {
		reduced := factor*cost + sum[column]
		bound += min(reduced*w.lows[column], reduced*w.highs[column])
	}
	return bound
}

func (w *twin) point() (point []float64, feasible bool) {
	feasible = true
	for column := range w.costs {
		point = append(point, w.Value(column))
		feasible = feasible && point[column] > w.lows[column]-slack && point[column] < w.highs[column]+slack
	}
	for row, entries := range w.rows {
		feasible = feasible && dot(point, entries) < w.limits[row]+slack
	}
	return point, feasible
}

func TestEveryAnswerHasItsCertificate(t *testing.T) {
	seen := map[Status]int{}
	for seed := range uint64(200) {
		w := newTwin(seed)
		for range w.IntN(2 * len(w.costs)) {
			w.addRow()
		}
		for step := range 40 {
			cutOff, ticks := []float64{math.Inf(1), math.Inf(1), -2}[w.IntN(3)], []int64{1, 1 << 30}[w.IntN(2)]
			status := w.Solve(cutOff, ticks)
			for tries := 0; status == Unfinished && tries < 1000; tries++ {
				seen[status]++
				status = w.Solve(cutOff, ticks)
			}
			seen[status]++
			_, feasible := w.point()
			proved := map[Status]bool{
				Optimal:    feasible && math.Abs(w.bound(1)-w.Objective()) < slack,
				Infeasible: w.bound(0) > 0,
				CutOff:     w.bound(1) > cutOff-slack,
			}
			if !proved[status] || w.Rows() != len(w.rows) {
				t.Fatalf("seed %d, step %d: status %d at %v, with a bound of %v", seed, step, status, w.Objective(), w.bound(1))
			}
			w.change()
		}
	}
	if min(seen[Optimal], seen[Infeasible], seen[CutOff], seen[Unfinished]) < 100 {
		t.Errorf("some end is rare: %v", seen)
	}
}

func TestATableauRowIsolatesItsColumn(t *testing.T) {
	basics := 0
	for seed := range uint64(100) {
		w := newTwin(seed)
		for range len(w.costs) {
			w.addRow()
		}
		if w.Solve(math.Inf(1), 1<<30) != Optimal {
			continue
		}
		for column := range w.costs {
			multipliers, sum := w.Tableau(column), make([]float64, len(w.costs))
			if multipliers == nil {
				continue
			}
			basics++
			for row, times := range multipliers {
				scatter(sum, w.rows[row], times)
			}
			sum[column]--
			for other, weight := range sum {
				if w.Tableau(other) != nil && math.Abs(weight) > slack {
					t.Fatalf("seed %d: the equation for %d is off by %v at %d", seed, column, weight, other)
				}
			}
		}
	}
	if basics < 100 {
		t.Errorf("only %d columns were basic", basics)
	}
}
