package counting

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/files/generate"
	"github.com/racesat/racesat/solvers"
	"github.com/racesat/racesat/solvers/internal/solvertest"
)

func solve(t testing.TB, formula *cnf.Formula, limit int64) (solvers.Answer, *solvertest.Limited) {
	t.Helper()
	race := solvertest.NewLimited(1, limit)
	return solvertest.Solve(t, Algorithm(), "", formula, race), race
}

// encoding adds the clauses for a bound on the true literals.
type encoding func(formula *cnf.Formula, literals []cnf.Literal)

func binomial(bound int) encoding {
	return func(formula *cnf.Formula, literals []cnf.Literal) {
		var extend func(clause, rest []cnf.Literal)
		extend = func(clause, rest []cnf.Literal) {
			if len(clause) > bound {
				formula.Add(clause...)
				return
			}
			for index, literal := range rest {
				extend(append(clause, -literal), rest[index+1:])
			}
		}
		extend(nil, literals)
	}
}

func sequential(formula *cnf.Formula, literals []cnf.Literal) {
	for index, literal := range literals {
		seen := cnf.Literal(formula.Variables() + 1)
		formula.Add(-literal, seen)
		if index > 0 {
			formula.Add(1-seen, seen)
			formula.Add(1-seen, -literal)
		}
	}
}

func commander(formula *cnf.Formula, literals []cnf.Literal) {
	var commanders []cnf.Literal
	for group := range slices.Chunk(literals, 3) {
		leader := cnf.Literal(formula.Variables() + 1)
		formula.Add(append(slices.Clone(group), -leader)...)
		binomial(1)(formula, append(slices.Clone(group), -leader))
		commanders = append(commanders, leader)
	}
	binomial(1)(formula, commanders)
}

// shuffled renames the variables, flips signs and reorders the clauses.
func shuffled(formula *cnf.Formula) *cnf.Formula {
	source, result := rand.New(rand.NewPCG(1, 1)), &cnf.Formula{}
	names, clauses := source.Perm(formula.Variables()), slices.Collect(formula.Clauses())
	for _, number := range source.Perm(len(clauses)) {
		clause := slices.Clone(clauses[number])
		for index, literal := range clause {
			name := names[literal.Variable()-1] + 1
			clause[index] = cnf.Literal(name * (1 - name&2) * int(literal) / literal.Variable())
		}
		result.Add(clause...)
	}
	return result
}

func pigeonhole(pigeons, holes int, limit encoding) *cnf.Formula {
	formula, columns := &cnf.Formula{}, make([][]cnf.Literal, holes)
	for pigeon := range pigeons {
		var row []cnf.Literal
		for hole := range holes {
			row = append(row, cnf.Literal(pigeon*holes+hole+1))
			columns[hole] = append(columns[hole], row[hole])
		}
		formula.Add(row...)
	}
	for _, column := range columns {
		limit(formula, column)
	}
	return formula
}

// matching asks for a perfect matching among the pairs that are joined.
func matching(vertices int, joined func(low, high int) bool) *cnf.Formula {
	formula, stars, edge := &cnf.Formula{}, make([][]cnf.Literal, vertices), cnf.Literal(0)
	for high := range vertices {
		for low := range high {
			if joined(low, high) {
				edge++
				stars[low], stars[high] = append(stars[low], edge), append(stars[high], edge)
			}
		}
	}
	for _, star := range stars {
		if len(star) > 0 {
			formula.Add(star...)
			binomial(1)(formula, star)
		}
	}
	return formula
}

// chessboard lacks its first square and one other.
func chessboard(side, missing int) *cnf.Formula {
	return matching(side*side, func(low, high int) bool {
		return low != 0 && low != missing && high != missing && (high == low+side || high == low+1 && high%side != 0)
	})
}

// partitions bounds the true literals in one partition into fours, and the false ones in
// another. With one variable over, the last groups have five and there is no model.
func partitions(groups, over int) *cnf.Formula {
	source, formula := rand.New(rand.NewPCG(2, 2)), &cnf.Formula{}
	for _, sign := range []int{1, -1} {
		members := make([][]cnf.Literal, groups)
		for place, variable := range source.Perm(4*groups + over) {
			members[place%groups] = append(members[place%groups], cnf.Literal(sign*(variable+1)))
		}
		for _, group := range members {
			binomial(2)(formula, group)
		}
	}
	return formula
}

// hiddenCover allows one of each group of five, and wants one in each group of two more partitions.
func hiddenCover(groups int) *cnf.Formula {
	source, formula := rand.New(rand.NewPCG(3, 3)), &cnf.Formula{}
	for partition := range 3 {
		members := make([][]cnf.Literal, groups)
		for layer := range 5 {
			for index, group := range source.Perm(groups) {
				members[group] = append(members[group], cnf.Literal(layer*groups+index+1))
			}
		}
		for _, group := range members {
			if partition == 0 {
				binomial(1)(formula, group)
			} else {
				formula.Add(group...)
			}
		}
	}
	return formula
}

func TestRefutesEachFamilyButNotItsNearMiss(t *testing.T) {
	complete := func(int, int) bool { return true }
	for name, family := range map[string]func(over int) *cnf.Formula{
		"pairwise":   func(over int) *cnf.Formula { return pigeonhole(20+over, 20, binomial(1)) },
		"sequential": func(over int) *cnf.Formula { return pigeonhole(20+over, 20, sequential) },
		"commander":  func(over int) *cnf.Formula { return pigeonhole(20+over, 20, commander) },
		"two a hole": func(over int) *cnf.Formula { return pigeonhole(16+over, 8, binomial(2)) },
		"matching":   func(over int) *cnf.Formula { return matching(20+over, complete) },
		"chessboard": func(over int) *cnf.Formula { return chessboard(16, 254+over) },
		"partitions": func(over int) *cnf.Formula { return partitions(40, over) },
	} {
		for over := range 2 {
			if answer, _ := solve(t, shuffled(family(over)), 2e7); answer.Refuted != (over == 1) {
				t.Errorf("%s with %d over: got %+v", name, over, answer)
			}
		}
	}
}

func TestProvesEachEncoding(t *testing.T) {
	for name, formula := range map[string]*cnf.Formula{
		"pairwise": pigeonhole(10, 9, binomial(1)), "sequential": pigeonhole(10, 9, sequential), "commander": pigeonhole(10, 9, commander),
		"two a hole": pigeonhole(11, 5, binomial(2)), "chessboard": chessboard(8, 63),
	} {
		if !solvertest.Prove(t, Algorithm(), "", shuffled(formula)) {
			t.Errorf("%s was not refuted", name)
		}
	}
	if solvertest.Prove(t, Algorithm(), "", matching(9, func(int, int) bool { return true })) {
		t.Error("an argument modulo two has no proof, yet was claimed")
	}
}

func TestFindsAHiddenCover(t *testing.T) {
	if answer, race := solve(t, shuffled(hiddenCover(30)), 5e7); answer.Model == nil || race.Share != 1 {
		t.Errorf("got %+v with a share of %g", answer, race.Share)
	}
}

func TestStopsWhenTold(t *testing.T) {
	for _, formula := range []*cnf.Formula{hiddenCover(150), chessboard(60, 3599), pigeonhole(61, 60, sequential)} {
		for limit := int64(1); limit < 3e6; limit = 2*limit + 50_000 {
			answer, race := solve(t, formula, limit)
			if answer != (solvers.Answer{}) || race.Late > 0 || race.Ticks < limit || race.Ticks > limit+2e5 {
				t.Errorf("limit %d: got %+v after %d ticks and %d late reports", limit, answer, race.Ticks, race.Late)
			}
		}
	}
}

func TestGivesUpOnOtherFormulas(t *testing.T) {
	formula, err := generate.Random(10_000, 42_000, 3, 1)
	if err != nil {
		t.Fatal(err)
	}
	if answer, race := solve(t, formula, 1e9); answer != (solvers.Answer{}) || race.Share > 0 || race.Ticks > int64(formula.Size()) {
		t.Errorf("got %+v with a share of %g after %d ticks", answer, race.Share, race.Ticks)
	}
}

func BenchmarkChessboard(b *testing.B) {
	formula := chessboard(30, 899)
	for b.Loop() {
		solve(b, formula, 1e9)
	}
}
