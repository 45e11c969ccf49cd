package gauss

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/files/generate"
	"github.com/racesat/racesat/internal/testkit/oracle"
	"github.com/racesat/racesat/solvers"
	"github.com/racesat/racesat/solvers/internal/solvertest"
)

func solve(t testing.TB, formula *cnf.Formula, changes string, limit int64) (solvers.Answer, *solvertest.Limited) {
	t.Helper()
	race := solvertest.NewLimited(1, limit)
	return solvertest.Solve(t, Algorithm(), changes, formula, race), race
}

// addTable adds a clause for each row of values that is not allowed.
func addTable(formula *cnf.Formula, allowed func(row uint) bool, variables ...cnf.Literal) {
	for row := range uint(1) << len(variables) {
		if !allowed(row) {
			var clause []cnf.Literal
			for index, variable := range variables {
				clause = append(clause, variable*cnf.Literal(1-2*int(row>>index&1)))
			}
			formula.Add(clause...)
		}
	}
}

func addParity(formula *cnf.Formula, sum int, variables ...cnf.Literal) {
	addTable(formula, func(row uint) bool { return bits.OnesCount(row)%2 == sum%2 }, variables...)
}

func TestAgreesWithBruteForce(t *testing.T) {
	const variables = 14
	refuted, searched, proved := 0, 0, 0
	for seed := range uint64(600) {
		source := rand.New(rand.NewPCG(seed, 0))
		draw := func(count int) (literals []cnf.Literal) {
			for _, variable := range source.Perm(variables)[:count] {
				literals = append(literals, cnf.Literal((variable+1)*(1-2*source.IntN(2))))
			}
			return literals
		}
		formula := &cnf.Formula{}
		for range 4 + source.IntN(8) {
			addParity(formula, 0, draw(2+source.IntN(6))...)
		}
		for range source.IntN(3) {
			addTable(formula, func(row uint) bool { return (row&(row>>1)^row>>2^row>>3)&1 == 0 }, draw(4)...)
		}
		for range source.IntN(40) {
			formula.Add(draw(3)...)
		}
		answer, race := solve(t, formula, "coverage=0 long-equations=0", 1e8)
		if want := oracle.Satisfiable(formula); (answer.Model != nil) != want || answer.Refuted == want {
			t.Fatalf("seed %d: got %+v, but satisfiable is %t", seed, answer, want)
		}
		if answer.Refuted {
			refuted++
		}
		if solvertest.Prove(t, Algorithm(), "coverage=0 long-equations=0", formula) {
			proved++
		}
		if race.Counters["conflicts"] > 0 {
			searched++
		}
	}
	if refuted < 100 || refuted > 500 || searched < 100 || proved < 10 {
		t.Errorf("%d were refuted, %d searched and %d proved", refuted, searched, proved)
	}
}

func TestProvesATseitinFormula(t *testing.T) {
	const vertices = 60
	formula, order := &cnf.Formula{}, rand.New(rand.NewPCG(1, 1)).Perm(vertices)
	for vertex, place := range order {
		ring := func(at int) cnf.Literal { return cnf.Literal(1 + at%vertices) }
		addParity(formula, 1-min(vertex, 1), ring(vertex), ring(vertex+1), vertices+ring(place), vertices+ring(place+1))
	}
	if !solvertest.Prove(t, Algorithm(), "", formula) {
		t.Error("it was not refuted")
	}
}

// Prove fails the test if a refutation comes with a bad proof.
func TestProvesNothingFromAnEquationWithIdleVariables(t *testing.T) {
	formula := &cnf.Formula{}
	addTable(formula, func(row uint) bool { return row&1 == row>>1&1 }, 1, 2, 3, 4)
	addTable(formula, func(row uint) bool { return row&1 != row>>1&1 }, 1, 2, 5, 6)
	if solvertest.Prove(t, Algorithm(), "", formula) {
		t.Error("it was refuted")
	}
}

func TestTseitinFormulas(t *testing.T) {
	const vertices = 500
	for charge := range 2 {
		formula, order := &cnf.Formula{}, rand.New(rand.NewPCG(1, 1)).Perm(vertices)
		for vertex, place := range order {
			ring := func(at int) cnf.Literal { return cnf.Literal(1 + at%vertices) }
			addParity(formula, charge*(1-min(vertex, 1)), ring(vertex), ring(vertex+1), vertices+ring(place), vertices+ring(place+1))
		}
		if answer, _ := solve(t, formula, "", 1e7); answer.Refuted != (charge == 1) || (answer.Model != nil) != (charge == 0) {
			t.Errorf("charge %d: got %+v", charge, answer)
		}
	}
}

// noisyParity asks for a secret that fits all but fewer than 2^digits of its samples.
func noisyParity(secret, samples, digits, errors int) *cnf.Formula {
	source, formula := rand.New(rand.NewPCG(2, 2)), &cnf.Formula{}
	formula.Declare(secret)
	fresh := func() cnf.Literal {
		formula.Declare(formula.Variables() + 1)
		return cnf.Literal(formula.Variables())
	}
	var counter []cnf.Literal
	for digit := range digits {
		counter = append(counter, fresh())
		formula.Add(-counter[digit])
	}
	for sample := range samples {
		carry := fresh()
		chain, sum := carry, 0
		for bit := range secret {
			if source.IntN(2) == 0 {
				next := fresh()
				addParity(formula, 0, chain, cnf.Literal(bit+1), next)
				chain, sum = next, sum+bit%2
			}
		}
		if sample*errors%samples < errors {
			sum++
		}
		addParity(formula, sum, chain)
		for digit, old := range counter {
			next, over := fresh(), fresh()
			addParity(formula, 0, old, carry, next)
			formula.Add(-over, old)
			formula.Add(-over, carry)
			formula.Add(over, -old, -carry)
			counter[digit], carry = next, over
		}
		formula.Add(-carry)
	}
	return formula
}

func TestLearnsParityWithNoise(t *testing.T) {
	if answer, race := solve(t, noisyParity(32, 64, 3, 7), "", 5e7); answer.Model == nil || race.Share != 1 {
		t.Errorf("got %+v with a share of %g", answer, race.Share)
	}
}

func TestStopsWhenTold(t *testing.T) {
	formula := noisyParity(40, 100, 3, 40)
	for limit := int64(1); limit < 2e7; limit = 2*limit + 50_000 {
		answer, race := solve(t, formula, "", limit)
		if answer != (solvers.Answer{}) || race.Late > 0 || race.Ticks < limit || race.Ticks > limit+1e6 {
			t.Errorf("limit %d: got %+v after %d ticks and %d late reports", limit, answer, race.Ticks, race.Late)
		}
	}
}

func TestGivesUpOnOtherFormulas(t *testing.T) {
	formula, err := generate.Random(10_000, 42_000, 3, 1)
	if err != nil {
		t.Fatal(err)
	}
	if answer, race := solve(t, formula, "", 1e9); answer != (solvers.Answer{}) || race.Share > 0 || race.Ticks > 2*int64(formula.Size()) {
		t.Errorf("got %+v with a share of %g after %d ticks", answer, race.Share, race.Ticks)
	}
}

func BenchmarkParityWithNoise(b *testing.B) {
	formula := noisyParity(32, 64, 3, 7)
	for b.Loop() {
		solve(b, formula, "", 1e9)
	}
}
