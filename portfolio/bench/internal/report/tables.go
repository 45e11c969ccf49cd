package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/racesat/racesat/internal/report/chart"
	"github.com/racesat/racesat/internal/report/sheet"
	"github.com/racesat/racesat/portfolio/bench/internal/study"
)

// Table is the standings as text, with the grid's effects.
func Table(s study.Study, parts []study.Part) string {
	var blocks []string
	for _, part := range parts {
		blocks = append(blocks, heading(part)+"\n"+standingsTable(part).Text())
		if effects := part.Effects(); len(effects) > 0 {
			blocks = append(blocks, effectsTable(effects).Text())
		}
		for _, sentence := range append(doubts(part), unevenness(part)...) {
			blocks = append(blocks, chart.Plain(sentence)+"\n")
		}
	}
	unsearched := 0
	for _, run := range s.Runs {
		if run.Winner == "preprocess" {
			unsearched++
		}
	}
	if unsearched > 0 && !s.NoPreprocess {
		blocks = append(blocks, fmt.Sprintf("Preprocessing alone decided %s; --no-preprocess makes the solvers search.\n", sheet.Counted(unsearched, "run")))
	}
	for _, sentence := range s.Notices {
		blocks = append(blocks, chart.Plain(sentence)+"\n")
	}
	return strings.Join(blocks, "\n")
}

func heading(part study.Part) string {
	nouns := map[string]string{study.Boolean: "Boolean formula", study.Weighted: "weighted problem", study.Fuzzy: "fuzzy problem"}
	return sheet.Counted(len(part.Hardest), nouns[part.Kind])
}

func doubts(part study.Part) (sentences []string) {
	for _, s := range part.Standings {
		if count := s.Doubted[study.Discredited]; count > 0 {
			sentences = append(sentences, fmt.Sprintf("DISCREDITED: %s has refuted what has a model, so none of its unproved refutations and optima counts (%s).", s.Name, sheet.Counted(count, "run")))
		}
		if count := s.Doubted[study.Unconfirmed]; count > 0 {
			sentences = append(sentences, fmt.Sprintf("UNCONFIRMED: %s has %s whose answer is its word alone, and counts as a miss; "+
				"--answers, another contender or {proof} can confirm it.", s.Name, sheet.Counted(count, "run")))
		}
	}
	return sentences
}

func unevenness(part study.Part) []string {
	for _, s := range part.Standings {
		if all := len(part.VirtualBest.Runs); len(s.Runs) < all {
			return []string{fmt.Sprintf("Contenders have had different runs, so their means are of different files or seeds: %s has %d of %d.", s.Name, len(s.Runs), all)}
		}
	}
	return nil
}

// standingsTable has the columns that programs know from the first release.
func standingsTable(part study.Part) *sheet.Table {
	head := []string{"contender", "solved", "success", "PAR-2 (s)", "evaluations", "alone", "marginal (s)"}
	if part.Kind == study.Weighted {
		head = append(head, "score")
	}
	t := sheet.NewTable(1, head...)
	for _, s := range withVirtualBest(part) {
		_, alone, marginal := rivalry(part, s)
		t.Add([]string{
			s.Name, fmt.Sprintf("%d/%d", s.Solved, len(s.Runs)), fmt.Sprintf("%.2f%%", 100*float64(s.Solved)/float64(len(s.Runs))),
			sheet.Number(s.PAR2), evaluations(s), alone, marginal, fmt.Sprintf("%.4f", s.Score),
		}[:len(head)]...)
	}
	return t
}

func resultsTable(part study.Part) *sheet.Table {
	t := sheet.NewTable(1, "contender", "runs", "solved", "PAR-2 (s)", "score", "wins", "alone", "marginal (s)", "not counted", "evaluations", "CPU (s)", "memory (MiB)")
	for _, s := range withVirtualBest(part) {
		score, doubted, spent, peak := sheet.Absent, sheet.Absent, sheet.Absent, sheet.Absent
		if part.Kind == study.Weighted {
			score = fmt.Sprintf("%.4f", s.Score)
		}
		if count := s.Doubted[study.Unconfirmed] + s.Doubted[study.Discredited]; count > 0 {
			doubted = strconv.Itoa(count)
		}
		if s.CPUSeconds > 0 {
			spent = sheet.Number(s.CPUSeconds)
		}
		if s.PeakBytes > 0 {
			peak = map[bool]string{true: "≤ "}[s.Shared] + sheet.Number(float64(s.PeakBytes)/(1<<20))
		}
		wins, alone, marginal := rivalry(part, s)
		t.Add(s.Name, strconv.Itoa(len(s.Runs)), strconv.Itoa(s.Solved), sheet.Number(s.PAR2), score, wins, alone, marginal, doubted, evaluations(s), spent, peak)
	}
	t.DropAbsent()
	return t
}

func withVirtualBest(part study.Part) []study.Standing {
	if len(part.Standings) == 1 {
		return part.Standings
	}
	return append(slices.Clone(part.Standings), part.VirtualBest)
}

func isVirtual(s study.Standing) bool { return s.Workers == 0 }

func rivalry(part study.Part, s study.Standing) (wins, alone, marginal string) {
	if len(part.Standings) == 1 || isVirtual(s) {
		return sheet.Absent, sheet.Absent, sheet.Absent
	}
	return strconv.Itoa(s.Wins), strconv.Itoa(s.Alone), sheet.Number(s.Marginal)
}

func evaluations(s study.Standing) string {
	if s.Evaluations > 0 && !isVirtual(s) {
		return sheet.Grouped(s.Evaluations)
	}
	return sheet.Absent
}

func effectsTable(effects []study.Effect) *sheet.Table {
	t := sheet.NewTable(3, "parameter", "contender", "value", "geometric mean (s)")
	for _, effect := range effects {
		for row, base := range effect.Bases {
			for column, value := range effect.Values {
				t.Add(effect.Parameter, base, value, sheet.Number(effect.Means[row][column]))
			}
		}
	}
	return t
}

// testsTable leaves out the first column if the caption names its one contender.
func testsTable(comparisons []study.Comparison, named bool) *sheet.Table {
	first := map[bool]int{true: 1}[named]
	t := sheet.NewTable(2-first, []string{"A", "B", "A faster", "tied", "B faster", "B / A", "W", "p", "Holm p"}[first:]...)
	for _, c := range comparisons {
		t.Add([]string{
			c.First, c.Second, strconv.Itoa(c.Above), strconv.Itoa(len(c.Pairs) - c.Above - c.Below), strconv.Itoa(c.Below),
			sheet.Number(c.Ratio), strconv.FormatFloat(c.W, 'f', -1, 64), pValue(c.P), pValue(c.Adjusted),
		}[first:]...)
	}
	return t
}

func pValue(p float64) string {
	if p < 1e-4 {
		return "<0.0001"
	}
	return fmt.Sprintf("%.4f", p)
}
