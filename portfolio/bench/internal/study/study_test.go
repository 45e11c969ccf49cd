package study

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/racesat/racesat/portfolio/internal/trial"
)

func TestStandings(t *testing.T) {
	s := Study{Experiment: Experiment{Timeout: 10 * time.Second, Contenders: []Contender{
		{Name: "slow", Base: "b", Grid: map[string]string{"x": "1"}}, {Name: "fast", Base: "b", Grid: map[string]string{"x": "2"}}, {Name: "other"},
	}}}
	add := func(kind, file, contender, answer string, seconds float64, evaluations int64) {
		s.Runs = append(s.Runs, Run{Key: Key{File: file, Contender: contender}, Kind: kind, Outcome: trial.Outcome{Answer: answer, Seconds: seconds, Evaluations: evaluations}})
	}
	add(Boolean, "a", "fast", "YES", 1, 100)
	add(Boolean, "a", "slow", "YES", 4, 50)
	add(Boolean, "b", "fast", "YES", 8, 300)
	add(Boolean, "b", "slow", "YES", 10.5, 999) // too late
	add(Boolean, "c", "fast", "", 10, 999)
	add(Boolean, "c", "slow", "", 0.1, 999)
	add(Fuzzy, "d", "other", "YES", 2, 0)
	parts := s.Parts()
	if len(parts) != 2 || len(parts[0].Standings) != 2 || parts[1].Standings[0].PAR2 != 2 || !slices.Equal(parts[0].Hardest, []string{"c", "b", "a"}) {
		t.Fatalf("got %+v", parts)
	}
	fast, slow, best := parts[0].Standings[0], parts[0].Standings[1], parts[0].VirtualBest
	if fast.Solved != 2 || fast.PAR2 != 29.0/3 || fast.Evaluations != 200 || fast.Alone != 1 || fast.Marginal != 5 {
		t.Errorf("got %+v", fast)
	}
	if slow.Solved != 1 || slow.PAR2 != 44.0/3 || slow.Evaluations != 50 || slow.Alone != 0 || slow.Marginal != 0 || best.PAR2 != fast.PAR2 {
		t.Errorf("got %+v and %+v", slow, best)
	}
	if c := parts[0].Comparisons()[0]; c.First != "fast" || c.Above != 2 || c.Below != 0 || c.P != 0.5 || math.Abs(c.Ratio-math.Cbrt(10)) > 1e-9 {
		t.Errorf("got %+v", c)
	}
	if means := parts[0].Effects()[0].Means[0]; math.Abs(means[0]-math.Cbrt(1600)) > 1e-9 || math.Abs(means[1]-math.Cbrt(160)) > 1e-9 {
		t.Errorf("got %v", means)
	}
}
