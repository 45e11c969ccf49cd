package symmetry

import (
	"math"
	"strings"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/testkit/oracle"
	"github.com/racesat/racesat/solvers"
	"github.com/racesat/racesat/solvers/cdcl"
	"github.com/racesat/racesat/solvers/internal/solvertest"
)

// eager makes the solver search every formula.
const eager = "reach=0 bits=0"

func TestAgreesWithOracle(t *testing.T) {
	kinds := map[string]func(*builder){
		"closed":    (*builder).closed,
		"pigeons":   func(b *builder) { b.pigeons(2+b.IntN(3), 2+b.IntN(3), encoding(b.IntN(2)), b.IntN(2) == 0) },
		"colouring": func(b *builder) { b.colouring(3+b.IntN(4), 2+b.IntN(2), encoding(b.IntN(int(encodings)))) },
		"ramsey":    func(b *builder) { b.ramsey(4+b.IntN(3), 3, 3) },
		"gates": func(b *builder) {
			b.variables = 4 + b.IntN(12)
			for clause := range oracle.Formula(b.Uint64(), b.variables).Clauses() {
				if b.IntN(4) > 0 {
					b.add(clause...)
				}
			}
		},
		"sparse": func(b *builder) {
			b.variables = 4 + b.IntN(10)
			for range b.variables + b.IntN(3*b.variables) {
				b.add(oracle.Clause(b.Rand, b.variables, 2+b.IntN(6)/5)...)
			}
		},
	}
	for name, build := range kinds {
		t.Run(name, func(t *testing.T) {
			var models, refutations int
			for seed := range uint64(600) {
				b := newBuilder(seed)
				build(b)
				for range b.IntN(3) * b.IntN(2) { // these leave a part of the symmetry
					b.add(oracle.Clause(b.Rand, b.variables, 1+b.IntN(3))...)
				}
				want := oracle.Satisfiable(b.formula())
				if seed%4 == 0 && len(b.clauses) < 100 {
					b.cut()
				}
				answer := solvertest.Solve(t, Algorithm(), eager, b.shuffled(), solvertest.NewLimited(1, math.MaxInt64))
				if answer.Refuted == want || (answer.Model != nil) != want {
					t.Fatalf("seed %d: got %+v, but satisfiable is %v", seed, answer, want)
				}
				if seed%3 == 0 && solvertest.Prove(t, Algorithm(), eager, b.shuffled()) && want {
					t.Fatalf("seed %d: a model was lost under a proof", seed)
				}
				if want {
					models++
				} else {
					refutations++
				}
			}
			if models < 20 || refutations < 20 {
				t.Errorf("%d models and %d refutations test too little", models, refutations)
			}
		})
	}
}

// Each unsatisfiable one is far beyond the budget for plain clause learning, and
// each satisfiable one only just has a model.
func TestSolvesShuffledFamilies(t *testing.T) {
	for _, c := range []struct {
		name        string
		build       func(*builder)
		satisfiable bool
	}{
		{"pigeons", func(b *builder) { b.pigeons(19, 18, pairwise, false) }, false},
		{"pigeons that fit", func(b *builder) { b.pigeons(18, 18, pairwise, true) }, true},
		{"ladders", func(b *builder) { b.pigeons(15, 14, ladder, true) }, false},
		{"defined ladders", func(b *builder) { b.pigeons(15, 14, definedLadder, true) }, false},
		{"ladders that fit", func(b *builder) { b.pigeons(14, 14, definedLadder, true) }, true},
		{"bitwise", func(b *builder) { b.pigeons(15, 14, bitwise, false) }, false},
		{"cut clauses", func(b *builder) { b.pigeons(15, 14, pairwise, false); b.cut() }, false},
		{"clique", func(b *builder) { b.cliqueColouring(13, 9, 8) }, false},
		{"clique that fits", func(b *builder) { b.cliqueColouring(11, 8, 8) }, true},
		{"ramsey", func(b *builder) { b.ramsey(14, 3, 5) }, false},
		{"ramsey graph", func(b *builder) { b.ramsey(13, 3, 5) }, true},
	} {
		t.Run(c.name, func(t *testing.T) {
			b, race := newBuilder(3), solvertest.NewLimited(1, 60_000_000)
			c.build(b)
			answer := solvertest.Solve(t, Algorithm(), "", b.shuffled(), race)
			if answer.Refuted == c.satisfiable || (answer.Model != nil) != c.satisfiable || race.HighestShare != 1 {
				t.Errorf("refuted %v, model %v, share %v, after %d ticks", answer.Refuted, answer.Model != nil, race.HighestShare, race.Ticks)
			}
			// Only ordering constraints help on Ramsey's formulas, and those are not logged.
			if !strings.HasPrefix(c.name, "ramsey") && solvertest.Prove(t, Algorithm(), "", b.shuffled()) == c.satisfiable {
				t.Error("under a proof the answer is another")
			}
		})
	}
}

func TestGivesUpWithoutSymmetry(t *testing.T) {
	for _, variables := range []int{300, 20_000} {
		b, race := newBuilder(1), solvertest.NewLimited(1, math.MaxInt64)
		b.variables = variables
		for range 5 * variables {
			b.add(oracle.Clause(b.Rand, variables, 3)...)
		}
		b.pigeons(4, 4, pairwise, true) // too small a part to count
		formula := b.shuffled()
		answer := solvertest.Solve(t, Algorithm(), "", formula, race)
		if answer != (solvers.Answer{}) || race.HighestShare != 0 || race.Ticks > 40*int64(formula.Size()) {
			t.Errorf("%d variables: %+v with share %v after %d ticks", variables, answer, race.HighestShare, race.Ticks)
		}
	}
}

func TestGivesUpWithoutMemory(t *testing.T) {
	b, race := newBuilder(1), solvertest.NewLimited(1, math.MaxInt64)
	b.pigeons(9, 8, pairwise, false)
	race.Request.Memory = 1000
	if solvertest.Solve(t, Algorithm(), "", b.formula(), race) != (solvers.Answer{}) {
		t.Error("it answered")
	}
}

func TestEmptyFormulaHasModel(t *testing.T) {
	if solvertest.Solve(t, Algorithm(), "", &cnf.Formula{}, solvertest.NewLimited(1, math.MaxInt64)).Model == nil {
		t.Error("no model")
	}
}

// Half-done work must not pass for a refutation or a model.
func TestStopsAtEveryReport(t *testing.T) {
	for _, build := range []func(*builder){
		func(b *builder) { b.pigeons(13, 13, definedLadder, true); b.cut() },
		func(b *builder) { b.ramsey(10, 4, 4) },
	} {
		b, whole := newBuilder(2), solvertest.NewLimited(1, math.MaxInt64)
		build(b)
		formula := b.shuffled()
		if solvertest.Solve(t, Algorithm(), "", formula, whole).Model == nil {
			t.Fatal("no model")
		}
		for limit := int64(1); limit < whole.Ticks; limit += 1 << 16 {
			race := solvertest.NewLimited(1, limit)
			if answer := solvertest.Solve(t, Algorithm(), "", formula, race); answer.Refuted || race.Late > 0 {
				t.Fatalf("limit %d: refuted %v, %d reports after the stop", limit, answer.Refuted, race.Late)
			}
		}
	}
}

func BenchmarkCliqueColouring(b *testing.B) {
	source := newBuilder(1)
	source.cliqueColouring(20, 12, 11)
	formula := source.shuffled()
	for b.Loop() {
		solvertest.Solve(b, Algorithm(), "", formula, solvertest.NewLimited(1, math.MaxInt64))
	}
}

// Dense graphs that need about as many colours as they get are where a wrong diagonal would show.
func TestManyColoursAgainstClauseLearning(t *testing.T) {
	refuted, diagonals := 0, 0
	const seeds = 150
	for seed := range uint64(seeds) {
		formula := oracle.Shuffled(seed, oracle.Colouring(seed, 12+int(seed%5), 6+int(seed%2), 3+int(seed%4)))
		race := solvertest.NewRace(seed, 0)
		answer := solvertest.Solve(t, Algorithm(), "reach=0 bits=0", formula, race)
		if wanted := solvertest.Solve(t, cdcl.Algorithm(), "", formula, solvertest.NewRace(seed, 0)); answer.Refuted != wanted.Refuted {
			t.Fatalf("seed %d: refuted %v", seed, answer.Refuted)
		} else if wanted.Refuted {
			refuted++
		}
		if race.Counters["fixed"] > race.Counters["symmetries"] {
			diagonals++
		}
	}
	if refuted < seeds/5 || refuted > seeds*4/5 || diagonals < seeds/10 {
		t.Errorf("%d formulas were refuted, and %d had more literals fixed than symmetries sought", refuted, diagonals)
	}
}

func TestProvesThroughDuplicateDefinitions(t *testing.T) {
	b := newBuilder(1)
	matrix := b.choices(9, 8)
	for hole := range 8 {
		// Each pigeon has up to three guards of its own in each hole, and any guard will do.
		var guards [][]cnf.Literal
		for _, seat := range column(matrix, hole) {
			var own []cnf.Literal
			for range 1 + b.IntN(3) {
				own = append(own, b.fresh())
				b.add(own[len(own)-1], -seat, -matrix[0][0], -matrix[1][0])
				b.add(own[len(own)-1], -seat)
			}
			for _, other := range guards {
				b.add(-own[b.IntN(len(own))], -other[b.IntN(len(other))])
			}
			guards = append(guards, own)
		}
	}
	if !solvertest.Prove(t, Algorithm(), eager, b.shuffled()) {
		t.Error("it was not refuted")
	}
}
