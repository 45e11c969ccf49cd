package engine

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/files/generate"
	"github.com/racesat/racesat/internal/sat/dense"
	"github.com/racesat/racesat/internal/sat/drat"
	"github.com/racesat/racesat/internal/sat/proof"
	"github.com/racesat/racesat/internal/sat/simplifier"
	"github.com/racesat/racesat/internal/testkit/oracle"
)

// NewSimplifier is set by wiring_test.go, as package preprocess imports this one.
var NewSimplifier func(simplifier.Setting) simplifier.Simplifier

// hectic options run every technique within a few conflicts.
func hectic(seed uint64) Options {
	source := rand.New(rand.NewPCG(seed, 1))
	often := func() int64 { return 1 + source.Int64N(4) }
	return Options{
		NewSimplifier: NewSimplifier, Seed: seed, Mode: Mode(source.IntN(4)), Phase: Phase(source.IntN(3)), Order: Order(source.IntN(3)),
		Decay: 0.9, RestartMargin: 1, RestartInterval: often(), ReluctantPeriod: often(), ModeInterval: often(),
		TargetFocused: seed%2 == 0, RephaseInterval: often(), WalkEffort: 0.1,
		ReduceInterval: 3 * often(), ReduceShare: 0.75, Shrink: seed%5 != 0, BumpReasons: seed%3 != 0,
		ProbeInterval: often(), VivifyEffort: 2, SimplifyInterval: often(), Growth: source.IntN(9),
		Lucky: seed%4 == 1, ChronoLevels: uint32(source.IntN(3)), SweepEffort: 0.1 * float64(dense.Bit(seed%7 == 3)), Addition: seed%7 < 5,
		tabled: seed%3 == 1,
	}
}

func usual() Options {
	return Options{
		Decay: 0.95, RestartMargin: 1.1, RestartInterval: 1, ReluctantPeriod: 1024, ModeInterval: 1000,
		ReduceInterval: 1000, ReduceShare: 0.75, Shrink: true, BumpReasons: true, ProbeInterval: 300, VivifyEffort: 0.2,
	}
}

var endless = Link{Spend: func(int64) bool { return true }}

func load(options Options, formula *cnf.Formula, log *proof.Log) *Engine {
	e := New(options, log)
	e.Declare(formula.Variables(), 0)
	for clause := range formula.Clauses() {
		e.Add(dense.AppendDIMACS(nil, clause))
	}
	return e
}

func checkModel(t *testing.T, e *Engine, formula *cnf.Formula, assumptions []cnf.Literal) {
	t.Helper()
	model := cnf.NewModel(0)
	for variable, value := range e.Model() {
		model.Set(cnf.Literal(dense.WithValue(uint32(variable), value).DIMACS()))
	}
	if err := formula.Check(model); err != nil {
		t.Fatal(err)
	}
	if slices.ContainsFunc(assumptions, func(literal cnf.Literal) bool { return !model.Holds(literal) }) {
		t.Fatalf("the model breaks the assumptions %v", assumptions)
	}
}

// solveAndCertify demands a model or a proof, and is interrupted at every chance if asked.
func solveAndCertify(t *testing.T, options Options, formula *cnf.Formula, interrupt bool) (Outcome, Counters) {
	t.Helper()
	names := make([]uint32, formula.Variables())
	for variable := range names {
		names[variable] = uint32(variable)
	}
	var written bytes.Buffer
	e := load(options, formula, proof.NewWriter(&written, formula.Variables(), proof.Binary, nil).NewLog(names))
	outcome := Interrupted
	for outcome == Interrupted {
		outcome = e.Solve(nil, Link{Spend: func(int64) bool { return !interrupt }})
	}
	if outcome == Satisfiable {
		checkModel(t, e, formula, nil)
	} else if report, err := drat.Check(t.Context(), formula.Clauses(), &written); err != nil || report.AbsentDeletions > 0 {
		t.Fatalf("seed %d: %v, %+v", options.Seed, err, report)
	}
	return outcome, e.Counters
}

func TestAgainstBruteForce(t *testing.T) {
	satisfiable := 0
	for seed := range uint64(1500) {
		formula := oracle.Formula(seed, 3+int(seed%22))
		outcome, _ := solveAndCertify(t, hectic(seed), formula, false)
		if (outcome == Satisfiable) != oracle.Satisfiable(formula) {
			t.Fatalf("seed %d: wrong outcome %d", seed, outcome)
		}
		satisfiable += int(dense.Bit(outcome == Satisfiable))
	}
	if satisfiable < 300 || satisfiable > 1200 {
		t.Errorf("%d of 1500 formulas have a model, which tests one answer too little", satisfiable)
	}
}

func TestEveryTechniqueIsCertified(t *testing.T) {
	var total Counters
	for seed := range uint64(150) {
		formula := oracle.Formula(seed, 60)
		if seed%10 == 0 {
			formula, _ = generate.Random(130, 555, 3, seed)
		}
		_, counters := solveAndCertify(t, hectic(seed), formula, seed%4 == 0)
		total.Vivified += counters.Vivified
		total.Removed += counters.Removed
		total.Flips += counters.Flips
		total.Reductions += counters.Reductions
		total.Restarts += counters.Restarts
	}
	if min(total.Vivified, total.Removed, total.Flips, total.Reductions, total.Restarts) < 100 {
		t.Errorf("a technique hardly ran: %+v", total)
	}
}

// Each answer is compared with that of a fresh engine that eliminates nothing.
func TestEliminatedVariablesComeBack(t *testing.T) {
	restored := 0
	for seed := range uint64(150) {
		source, variables := rand.New(rand.NewPCG(seed, 2)), 30+int(seed%40)
		all := slices.Collect(oracle.Formula(seed, variables).Clauses())
		options := hectic(seed)
		options.Restorable, options.Addition = true, false
		e, formula := New(options, nil), &cnf.Formula{}
		e.Declare(variables, 0)
		formula.Declare(variables)
		for batch := range slices.Chunk(all, 1+len(all)/12) {
			for _, clause := range batch {
				formula.Add(clause...)
				e.Add(dense.AppendDIMACS(nil, clause))
			}
			restored += len(e.numbering.returned)
			assumptions := oracle.Clause(source, variables, source.IntN(8))
			e.schedule.simplify.due, e.schedule.simplifyAfter = 0, 0
			if e.Solve(dense.AppendDIMACS(nil, assumptions), endless) == Satisfiable {
				checkModel(t, e, formula, assumptions)
				continue
			}
			for _, failed := range dense.AppendSigned[cnf.Literal](nil, e.Failed()) {
				if !slices.Contains(assumptions, failed) {
					t.Fatalf("seed %d: %d failed, but was not assumed", seed, failed)
				}
			}
			if load(usual(), formula, nil).Solve(e.Failed(), endless) != Unsatisfiable {
				t.Fatalf("seed %d: the failed assumptions can hold", seed)
			}
		}
	}
	if restored < 1000 {
		t.Errorf("only %d variables were restored", restored)
	}
}

// atMost is a theory that allows only so many of its variables to be true.
type atMost struct {
	limit  int
	trues  []dense.Literal
	levels []int
}

func (a *atMost) Assert(literal dense.Literal, level int) {
	if literal.Sign() == dense.True && !slices.Contains(a.trues, literal) {
		a.trues, a.levels = append(a.trues, literal), append(a.levels, level)
	}
}

func (a *atMost) Backtrack(level int) {
	for len(a.levels) > 0 && a.levels[len(a.levels)-1] > level {
		a.trues, a.levels = a.trues[:len(a.trues)-1], a.levels[:len(a.levels)-1]
	}
}

func (a *atMost) Check() (finding Finding) {
	finding.Settled = len(a.trues) <= a.limit
	if !finding.Settled {
		for _, literal := range a.trues[:a.limit+1] {
			finding.Lemma = append(finding.Lemma, literal.Not())
		}
	}
	return finding
}

func (*atMost) Phase(uint32) dense.Value { return dense.Unknown }

func TestTheoryAgainstItsClauses(t *testing.T) {
	for seed := range uint64(600) {
		formula := oracle.Formula(seed, 18)
		e := load(hectic(seed), formula, nil)
		e.Attach(&atMost{limit: 2}, []uint32{0, 1, 2, 3, 4, 5})
		for a := cnf.Literal(1); a <= 6; a++ {
			for b := a + 1; b <= 6; b++ {
				for c := b + 1; c <= 6; c++ {
					formula.Add(-a, -b, -c)
				}
			}
		}
		if e.Solve(nil, endless) == Satisfiable {
			checkModel(t, e, formula, nil)
		} else if oracle.Satisfiable(formula) {
			t.Fatalf("seed %d: a model was missed", seed)
		}
	}
}

func TestSearchDoesNotAllocateForEachConflict(t *testing.T) {
	formula, _ := generate.Pigeonhole(10)
	e := load(usual(), formula, nil)
	var until int64
	link := Link{Spend: func(int64) bool { return e.Conflicts < until }}
	allocations := testing.AllocsPerRun(1, func() {
		until += 10_000
		e.Solve(nil, link)
	})
	if e.Conflicts < 20_000 || allocations > 100 {
		t.Errorf("%v allocations in the second half of %d conflicts", allocations, e.Conflicts)
	}
}

func TestMemoryBudget(t *testing.T) {
	formula, _ := generate.Pigeonhole(7)
	link := endless
	link.Memory = 1
	if load(usual(), formula, nil).Solve(nil, link) != OutOfMemory {
		t.Error("the engine ran in one byte")
	}
	free, tight := load(usual(), formula, nil), load(usual(), formula, nil)
	free.Solve(nil, endless)
	link.Memory = scratchBytes + 100_000
	if tight.Solve(nil, link) != Unsatisfiable || tight.Reductions <= free.Reductions {
		t.Errorf("%d reductions on a tight budget, %d on none", tight.Reductions, free.Reductions)
	}
}

func TestAssemblyAndPortablePropagationAgree(t *testing.T) {
	for seed := range uint64(12) {
		formula, _ := generate.Random(110, 470, 3, seed)
		if seed%2 == 0 {
			formula = oracle.Colouring(seed, 40, 5, 45)
		}
		options := hectic(seed)
		_, fast := solveAndCertify(t, options, formula, false)
		options.portable = true
		if _, portable := solveAndCertify(t, options, formula, false); fast != portable {
			t.Fatalf("seed %d:\n%+v\n%+v", seed, fast, portable)
		}
	}
}

// Each search for a watch must go on from the last, also past what a header can count.
func TestAGiantClauseIsSearchedOnce(t *testing.T) {
	const size = 3*resumePlaces + 5
	for _, portable := range []bool{false, true} {
		options := usual()
		options.portable = portable
		e := New(options, nil)
		e.Declare(size, 0)
		clause := make([]dense.Literal, size)
		for variable := range clause {
			clause[variable] = dense.Positive(uint32(variable))
		}
		e.Add(clause)
		e.connect()
		for range size - 1 {
			e.decide(e.literals(firstClause)[1].Not())
			if !e.propagate() {
				t.Fatal("a conflict")
			}
			if h := e.header(firstClause); len(e.trail) < size-1 && int(uint32(h.resume+1)*h.stride()) < len(e.trail) {
				t.Fatalf("portable %v: after %d literals, the search resumes at stride %d", portable, len(e.trail), h.resume)
			}
		}
		if len(e.trail) != size || !e.satisfied(clause) {
			t.Errorf("portable %v: the last literal is not implied", portable)
		}
	}
}
