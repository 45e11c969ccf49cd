package engine

import (
	"bytes"
	"iter"
	"math/rand/v2"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/files/generate"
	"github.com/racesat/racesat/internal/sat/drat"
	"github.com/racesat/racesat/internal/sat/exchange"
	"github.com/racesat/racesat/internal/sat/proof"
	"github.com/racesat/racesat/internal/testkit/oracle"
)

// raceCrews runs two crews and an engine alone at very different speeds, and demands a
// model or a proof from the first to end. It returns the engines, and which that was.
func raceCrews(t *testing.T, seed uint64, formula *cnf.Formula) (engines []*Engine, winner int) {
	t.Helper()
	source, names := rand.New(rand.NewPCG(seed, 3)), make([]uint32, formula.Variables())
	for variable := range names {
		names[variable] = uint32(variable)
	}
	var written bytes.Buffer
	writer := proof.NewWriter(&written, formula.Variables(), proof.Binary, nil)
	members := append(append(NewCrew(1, 3), NewCrew(2, 2)...), nil)
	hub, outcomes := exchange.New(len(members), len(members), false), make([]Outcome, len(members))
	var steps []func() (struct{}, bool)
	for index, member := range members {
		options := hectic(seed*10 + uint64(index))
		options.Member, options.ShareGlue, options.ShareSize, options.reportTicks = member, 4, 12, 300
		e, port := load(options, formula, writer.NewLog(names)), hub.NewPort(index, index)
		step, stop := iter.Pull(func(yield func(struct{}) bool) {
			for wanted := true; wanted && outcomes[index] == Interrupted; {
				outcomes[index] = e.Solve(nil, Link{Port: port, Spend: func(int64) bool {
					hub.EndEpoch(index)
					wanted = wanted && yield(struct{}{})
					return wanted && source.IntN(50) > 0
				}})
			}
		})
		defer stop()
		engines, steps = append(engines, e), append(steps, step)
	}
	for running := true; running; {
		winner = source.IntN(len(steps))
		for turns := 1 << source.IntN(6); turns > 0 && running; turns-- {
			_, running = steps[winner]()
		}
	}
	if outcomes[winner] == Satisfiable {
		checkModel(t, engines[winner], formula, nil)
	} else if report, err := drat.Check(t.Context(), formula.Clauses(), &written); err != nil || report.AbsentDeletions > 0 {
		t.Fatalf("seed %d: %v, %+v", seed, err, report)
	}
	return engines, winner
}

func TestCrewsAreCertified(t *testing.T) {
	var followers Counters
	wins := map[bool]int{}
	for seed := range uint64(240) {
		formula := oracle.Formula(seed, 50)
		switch seed % 4 {
		case 0:
			formula, _ = generate.Random(90, 385, 3, seed)
		case 1:
			formula = oracle.Colouring(seed, 30, 5, 30)
		case 2:
			formula = oracle.Miter(seed, 10, 80, oracle.Likeness(seed/4%3))
		}
		engines, winner := raceCrews(t, seed, formula)
		for index, e := range engines {
			if e.member.follows() {
				followers = followers.Plus(e.Counters)
			}
			if index == winner && e.member.follows() && e.Removed > 0 {
				wins[e.refuted]++
			}
		}
	}
	if min(followers.Removed, followers.Added, followers.Imported) < 100 || min(wins[true], wins[false]) < 5 {
		t.Errorf("followers hardly adopted anything: %+v, with %v refutations and models", followers, wins)
	}
}
