package oracle

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
)

// Weighted is a small problem as text, with its answer by trying every assignment.
type Weighted struct {
	Text string
	// Format is wcnf, knf or opb.
	Format      string
	Satisfiable bool
	// Optimum is nil unless the problem has a cost and a model.
	Optimum *big.Int
}

// A weighing writes a problem, and keeps what each assignment costs, or nil for one that is no model.
type weighing struct {
	*rand.Rand
	variables int
	lines     []string
	costs     []*big.Int
}

// NewWeighted draws a problem of any format, with at most so many variables. Its weights are
// often as large as the format allows.
func NewWeighted(seed uint64, mostVariables int) Weighted {
	w := &weighing{Rand: rand.New(rand.NewPCG(seed, 20))}
	w.variables = max(1+w.IntN(mostVariables), 1+w.IntN(mostVariables))
	for range 1 << w.variables {
		w.costs = append(w.costs, new(big.Int))
	}
	drawn, optimises := Weighted{Format: [...]string{"wcnf", "opb", "wcnf", "opb", "knf"}[seed%5]}, true
	switch drawn.Format {
	case "wcnf":
		w.drawWCNF()
	case "opb":
		optimises = w.IntN(4) > 0
		w.drawOPB(optimises)
	default:
		optimises = false
		w.drawKNF()
	}
	drawn.Text = strings.Join(w.lines, "\n") + "\n"
	for _, cost := range w.costs {
		drawn.Satisfiable = drawn.Satisfiable || cost != nil
		if optimises && cost != nil && (drawn.Optimum == nil || cost.Cmp(drawn.Optimum) < 0) {
			drawn.Optimum = cost
		}
	}
	return drawn
}

// literals may name a variable twice.
func (w *weighing) literals(count int) (literals []int, text string) {
	for range count {
		literal := (1 + w.IntN(w.variables)) * (1 - 2*w.IntN(2))
		literals, text = append(literals, literal), text+fmt.Sprintf("%d ", literal)
	}
	return literals, text + "0"
}

func holds(row, literal int) bool { return row>>(max(literal, -literal)-1)&1 == 1 == (literal > 0) }

func trues(row int, literals []int) (count int) {
	for _, literal := range literals {
		if holds(row, literal) {
			count++
		}
	}
	return count
}

func (w *weighing) forbid(broken func(row int) bool) {
	for row, cost := range w.costs {
		if cost != nil && broken(row) {
			w.costs[row] = nil
		}
	}
}

func (w *weighing) drawWCNF() {
	hardPrefix, header := "h ", w.IntN(3)
	hards, softs, width := w.IntN(3*w.variables), w.IntN(8*w.variables), 1+w.IntN(3)
	heaviest := [...]uint64{1, 1, 5, 1000, 1 << 40, math.MaxInt64}[w.IntN(6)]
	switch header {
	case 1:
		hards, w.lines = 0, append(w.lines, fmt.Sprintf("p wcnf %d %d", w.variables, softs))
	case 2:
		hardPrefix, w.lines = fmt.Sprint(heaviest+1, " "), append(w.lines, fmt.Sprintf("p wcnf %d %d %d", w.variables, hards+softs, heaviest+1))
	default:
		w.lines = append(w.lines, "c{", "c}", "h 1 -1 0")
	}
	for range hards {
		literals, text := w.literals(2 + w.IntN(3))
		w.lines = append(w.lines, hardPrefix+text)
		w.forbid(func(row int) bool { return trues(row, literals) == 0 })
	}
	for room := uint64(math.MaxUint64 - 1); softs > 0; softs-- {
		weight := min(room, heaviest-w.Uint64N(heaviest+1)>>w.IntN(3)*uint64(w.IntN(2)))
		if heaviest == math.MaxInt64 && w.IntN(4) > 0 {
			weight = min(room, heaviest, room/uint64(softs+1)+w.Uint64N(3))
		}
		room -= weight
		literals, text := w.literals(min(w.IntN(30), width, 1+w.IntN(6)))
		w.lines = append(w.lines, fmt.Sprint(weight, " ", text))
		for row, cost := range w.costs {
			if cost != nil && trues(row, literals) == 0 {
				cost.Add(cost, new(big.Int).SetUint64(weight))
			}
		}
	}
}

func (w *weighing) drawKNF() {
	count := 1 + w.IntN(w.variables+1)
	w.lines = append(w.lines, fmt.Sprintf("p knf %d %d", w.variables, count))
	for index, parities := 0, w.IntN(4); index < count; index++ {
		literals, text := w.literals(min(w.IntN(40), 2+w.IntN(w.variables)))
		switch bound := w.IntN(len(literals)*2/3 + 2); {
		case w.IntN(3) < parities:
			w.lines = append(w.lines, "x"+text)
			w.forbid(func(row int) bool { return trues(row, literals)%2 == 0 })
		case bound == 1 && index > 0:
			w.lines = append(w.lines, text)
			w.forbid(func(row int) bool { return trues(row, literals) == 0 })
		default:
			w.lines = append(w.lines, fmt.Sprint("k ", bound, " ", text))
			w.forbid(func(row int) bool { return trues(row, literals) < bound })
		}
	}
}

// sum draws terms, and gives their value under an assignment.
func (w *weighing) sum(count int) (text string, value func(row int) *big.Int) {
	literals, _ := w.literals(count)
	bits, form := [...]int{0, 0, 2, 4, 7, 20, 59, 62, 64, 150}[w.IntN(10)], [...]string{"%+d %sx%d ", "%+d*%sx%d ", "%d %sx%d "}[w.IntN(3)]
	var weights []*big.Int
	for _, literal := range literals {
		weight := big.NewInt(1 + w.Int64N(4)*int64(min(bits, 1)))
		weight.Lsh(weight, uint(bits*min(w.IntN(5), 1))).Add(weight, big.NewInt(w.Int64N(1<<min(bits, 6))))
		if w.IntN(3) == 0 {
			weight.Neg(weight)
		}
		weights, text = append(weights, weight), text+fmt.Sprintf(form, weight, "~"[:max(0, -literal/max(literal, -literal))], max(literal, -literal))
	}
	return text, func(row int) *big.Int {
		total := new(big.Int)
		for index, literal := range literals {
			if holds(row, literal) {
				total.Add(total, weights[index])
			}
		}
		return total
	}
}

func (w *weighing) drawOPB(optimises bool) {
	count := 1 + w.IntN(w.variables+2)
	w.lines = append(w.lines, fmt.Sprintf("* #variable= %d #constraint= %d", w.variables, count))
	if optimises {
		text, value := w.sum(w.IntN(2*w.variables + 1))
		w.lines = append(w.lines, "min: "+text+";")
		for row := range w.costs {
			w.costs[row] = value(row)
		}
	}
	// Most bounds are met by one hidden assignment, or few problems would have a model.
	for hidden := w.IntN(len(w.costs)); count > 0; count-- {
		text, value := w.sum(1 + w.IntN(w.variables+1))
		relation, bound, other := "=", value(hidden), value(w.IntN(len(w.costs)))
		if w.IntN(8) > 0 {
			relation, bound = map[bool]string{true: ">=", false: "<="}[(other.Cmp(bound) < 0) == (w.IntN(12) > 0)], other
		}
		if w.IntN(10) == 0 {
			bound.Add(bound, big.NewInt(w.Int64N(3)-1))
		}
		w.lines = append(w.lines, fmt.Sprintf("%s%s %d ;", text, relation, bound))
		w.forbid(func(row int) bool {
			order := value(row).Cmp(bound)
			return order < 0 && relation != "<=" || order > 0 && relation != ">="
		})
	}
}
