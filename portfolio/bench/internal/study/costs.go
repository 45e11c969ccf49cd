package study

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/racesat/racesat/portfolio/bench/internal/statistics"
)

// leastCosts is the lowest that any run has reached, by file.
func leastCosts(runs []Run) map[string]*big.Int {
	least := map[string]*big.Int{}
	for _, run := range runs {
		if cost := run.BestCost(); cost != nil && (least[run.File] == nil || cost.Cmp(least[run.File]) < 0) {
			least[run.File] = cost
		}
	}
	return least
}

// Score is the MaxSAT Evaluations' for a run that may be unfinished: one more than the least cost known,
// over one more than its own. Where that least cost is negative, its size stands for it. Without a
// model, the score is zero, unless the run has shown that there is none.
func (p Part) Score(run Run) float64 {
	cost, least := run.BestCost(), p.Least[run.File]
	switch {
	case cost == nil && p.Solved(run):
		return 1
	case cost == nil:
		return 0
	}
	base := new(big.Int).Abs(least)
	base.Add(base, big.NewInt(1))
	own := new(big.Int).Sub(cost, least)
	score, _ := new(big.Rat).SetFrac(base, own.Add(own, base)).Float64()
	return score
}

func (p Part) meanScore(runs []Run) float64 {
	var scores []float64
	for _, run := range runs {
		scores = append(scores, p.Score(run))
	}
	return statistics.Mean(scores)
}

// contradictions has a message for each answer that an unfinished run's model shows to be wrong.
func contradictions(runs []Run) (messages []string) {
	least := leastCosts(slices.DeleteFunc(slices.Clone(runs), func(run Run) bool { return run.Answer != "" }))
	for _, run := range runs {
		if found, cost := least[run.File], run.BestCost(); run.Answer != "" && run.Answer != "SATISFIABLE" && found != nil && (cost == nil || found.Cmp(cost) < 0) {
			messages = append(messages, fmt.Sprintf("CONTENDERS DISAGREE on %s: %s by %s; a model of cost %v by another", run.File, run.Answer, run.Contender, found))
		}
	}
	slices.Sort(messages)
	return slices.Compact(messages)
}
