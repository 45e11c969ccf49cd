package study

import (
	"math/big"
	"strings"
	"testing"
	"time"

	"github.com/racesat/racesat/portfolio/internal/trial"
)

func weightedRun(file, contender, answer string, costs ...int64) Run {
	var steps []trial.Improvement
	for _, cost := range costs {
		steps = append(steps, trial.Improvement{Cost: big.NewInt(cost)})
	}
	return Run{Key: Key{File: file, Contender: contender}, Kind: Weighted, Outcome: trial.Outcome{Answer: answer, Seconds: 1, Improvements: &steps}}
}

func TestUnfinishedRunsAreScoredByTheirCosts(t *testing.T) {
	s := Study{Experiment: Experiment{Timeout: 2 * time.Second, Contenders: []Contender{{Name: "worse"}, {Name: "better"}}}, Runs: []Run{
		weightedRun("plain", "better", "", 20, 9), weightedRun("plain", "worse", "", 19),
		weightedRun("negative", "better", "", -3), weightedRun("negative", "worse", "", 9),
		weightedRun("hard", "better", "", 0), weightedRun("hard", "worse", ""),
		weightedRun("none", "better", "UNSATISFIABLE"), weightedRun("none", "worse", "UNSATISFIABLE"),
	}}
	part := s.Parts()[0]
	for index, want := range []float64{1, 0.5, 1, 0.25, 1, 0, 1, 1} {
		if score := part.Score(s.Runs[index]); score != want {
			t.Errorf("%v scores %v, and not %v", s.Runs[index].Key, score, want)
		}
	}
	if first, second := part.Standings[0], part.Standings[1]; first.Name != "better" || first.Score != 1 || second.Score != 1.75/4 || part.VirtualBest.Score != 1 {
		t.Errorf("%s at %v, %s at %v, and the virtual best at %v", first.Name, first.Score, second.Name, second.Score, part.VirtualBest.Score)
	}
}

func TestAnUnfinishedRunContradictsAWrongAnswer(t *testing.T) {
	messages := Disagreements([]Run{
		weightedRun("a", "walker", "", 4), weightedRun("a", "prover", "OPTIMUM FOUND 5", 5),
		weightedRun("b", "walker", "", 4), weightedRun("b", "prover", "UNSATISFIABLE"),
		weightedRun("c", "walker", "", 4), weightedRun("c", "prover", "OPTIMUM FOUND 4", 4),
	})
	if len(messages) != 2 || !strings.Contains(messages[0], "on a:") || !strings.Contains(messages[1], "on b:") {
		t.Error(messages)
	}
}
