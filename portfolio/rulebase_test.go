package portfolio_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/racesat/racesat/formula/fuzzy"
	"github.com/racesat/racesat/internal/files/generate"
	"github.com/racesat/racesat/internal/fuzzy/certificate"
	"github.com/racesat/racesat/internal/fuzzy/dag"
	"github.com/racesat/racesat/portfolio"
)

func readRules(t testing.TB, text string) *fuzzy.Problem {
	t.Helper()
	problem, err := fuzzy.Read(context.Background(), strings.NewReader(text), fuzzy.ReadOptions{Format: fuzzy.FZ})
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

// A phrase is the same thing in a .fz file and for z3, so that the two share no reader.
type phrase struct{ rule, term string }

// An author draws rule bases. A skewed one has numbers that differ by less than floating point can tell.
type author struct {
	*rand.Rand
	logic     string
	variables int
	skewed    bool
}

func numberPhrase(value *big.Rat) phrase {
	if value.Sign() < 0 {
		return phrase{value.RatString(), "(- " + numberPhrase(new(big.Rat).Neg(value)).term + ")"}
	}
	return phrase{value.RatString(), fmt.Sprintf("(/ %v.0 %v.0)", value.Num(), value.Denom())}
}

func (a author) degree() phrase {
	value := big.NewRat(1+a.Int64N(9), 10)
	if a.skewed {
		value.Add(value, big.NewRat(a.Int64N(3)-1, []int64{1e7, 1e12, 1e18}[a.IntN(3)]))
	}
	return numberPhrase(value)
}

func (a author) atom(index int) phrase {
	return phrase{fmt.Sprintf("Is(p, %d)", index), fmt.Sprint("x", index)}
}

func (a author) formula(depth int) phrase {
	switch {
	case depth == 0 && a.IntN(6) == 0:
		return a.degree()
	case depth == 0:
		return a.atom(a.IntN(a.variables))
	}
	x, y := a.formula(depth-1), a.formula(a.IntN(depth))
	meanings := map[string][4]string{
		"lukasiewicz": {"(- 1.0 a)", "(most 0.0 (+ a b (- 1.0)))", "(least 1.0 (+ 1.0 (- a) b))"},
		"goedel":      {"(ite (= a 0.0) 1.0 0.0)", "(least a b)", "(ite (<= a b) 1.0 b)"},
		"product":     {"(ite (= a 0.0) 1.0 0.0)", "(* a b)", "(ite (<= a b) 1.0 (/ b a))"},
		"zadeh":       {"(- 1.0 a)", "(least a b)", "(most (- 1.0 a) b)"},
	}[a.logic]
	shapes := []phrase{
		{"~%[1]s", meanings[0]}, {"(%s ⊙ %s)", meanings[1]}, {"(%s & %s)", meanings[1]}, {"(%s -> %s)", meanings[2]}, {"(%s → %s)", meanings[2]},
		{"(%s ∧ %s)", "(least a b)"}, {"(%s ∨ %s)", "(most a b)"}, {"(%[1]s ∨ %[2]s ∧ %[1]s)", "a"}, {"Δ %[1]s", "(ite (= a 1.0) 1.0 0.0)"},
	}
	if a.skewed && a.logic != "product" {
		shapes[len(shapes)-1] = phrase{"SW(TP(1/1000000000000, %s), %s)", "(least 1.0 (+ (/ a 1000000000000.0) b))"}
	}
	shape := shapes[a.IntN(len(shapes))]
	return phrase{fmt.Sprintf(shape.rule, x.rule, y.rule), fmt.Sprintf("(let ((a %s) (b %s)) %s)", x.term, y.term, shape.term)}
}

func (a author) sum() phrase {
	x, y, weight, other := a.formula(1), a.formula(2), a.degree(), 1+a.IntN(3)
	if a.logic == "product" || a.IntN(2) == 0 {
		return y
	}
	return phrase{fmt.Sprintf("%s * %s - %d*%s + 2", weight.rule, x.rule, other, y.rule), fmt.Sprintf("(+ (* %s %s) (* (- %d.0) %s) 2.0)", weight.term, x.term, other, y.term)}
}

// A question is a query, with the term that it is about and, for a proof, what refutes it.
type question struct{ keyword, term, refuting string }

// draw gives a file, its statements for z3, and its queries.
func (a author) draw(chained bool) (text string, premises []string, questions []question) {
	text = "logic " + a.logic + "\n"
	for index := range 1 + a.IntN(a.variables) {
		formula, bound, relation := a.formula(a.IntN(3)), a.degree(), []string{">=", ">=", ">=", "<=", "<=", "="}[a.IntN(6)]
		text += fmt.Sprintf("r%d: %s %s %s\n", index, formula.rule, relation, bound.rule)
		premises = append(premises, fmt.Sprintf("(%s %s %s)", relation, formula.term, bound.term))
		if chained && index == 1 {
			break
		}
	}
	for index := 0; chained && index < a.variables; index++ {
		from, to, bound := a.atom(index), a.atom((index+1+a.IntN(2)*a.IntN(3))%a.variables), numberPhrase(big.NewRat(90+a.Int64N(11), 100))
		shape := []phrase{{"IW(%s, %s)", "(+ 1.0 (- %s) %s)"}, {"IW(%s, N(%s))", "(- 2.0 %s %s)"}, {"SW(%s, %s)", "(+ %s %s)"}, {"SW(N(%s), %[2]s, %[2]s)", "(+ 1.0 (- %s) %[2]s %[2]s)"}}[max(0, a.IntN(6)-2)]
		text += fmt.Sprintf(shape.rule+" >= %[3]s\n", from.rule, to.rule, bound.rule)
		premises = append(premises, fmt.Sprintf("(>= "+shape.term+" %[3]s)", from.term, to.term, bound.term))
	}
	if x, y := a.formula(2), a.formula(1); a.IntN(6) == 0 && a.logic != "product" {
		return text + fmt.Sprintf("soft 3: %s\nlast: soft 0.5: %s\n", x.rule, y.rule), premises, []question{{keyword: "maximize", term: fmt.Sprintf("(/ (+ (* 6.0 %s) %s) 7.0)", x.term, y.term)}}
	}
	for range 1 + a.IntN(2) {
		sum, bound, own := a.sum(), a.degree(), question{keyword: []string{"maximize", "minimize", "range", "prove", "prove"}[a.IntN(5)]}
		own.term, text = sum.term, text+own.keyword+" "+sum.rule
		if relation := []string{">=", "<="}[a.IntN(2)]; own.keyword == "prove" {
			own.refuting, text = fmt.Sprintf("(not (%s %s %s))", relation, sum.term, bound.term), text+" "+relation+" "+bound.rule
		}
		text, questions = text+"\n", append(questions, own)
	}
	return text, premises, questions
}

// opinions gives what z3 must find impossible, and what possible, if the result is right.
func (q question) opinions(result portfolio.Result) (impossible, possible []string) {
	compare := func(relation string, value *big.Rat) string {
		return fmt.Sprintf("(%s %s %s)", relation, q.term, numberPhrase(value).term)
	}
	better := map[string]string{"maximize": ">", "range": ">", "minimize": "<"}[q.keyword]
	switch span := result.Interval; {
	case result.Status == portfolio.Unsatisfiable || result.Status == portfolio.Valid:
		return []string{"(and true " + q.refuting + ")"}, nil
	case q.keyword == "range" && span != nil:
		near := new(big.Rat).Add(span.Low, big.NewRat(1, 1e9))
		impossible, possible = []string{compare("<", span.Low), compare(">", span.High)}, []string{compare("<", near)}
	case result.Status == portfolio.Optimum && span != nil:
		impossible = []string{compare(better, map[string]*big.Rat{">": span.High, "<": span.Low}[better])}
	case result.Status == portfolio.Optimum:
		impossible = []string{compare(better, result.Degree)}
	case result.Limit != nil:
		impossible = []string{compare(better+"=", result.Limit)}
	}
	point := "(and true " + q.refuting
	if result.Degree != nil {
		point += compare("=", result.Degree)
	}
	for name, value := range result.FuzzyModel {
		point += fmt.Sprintf("(= x%s %s)", strings.Trim(name, "Is(p,)"), numberPhrase(value).term)
	}
	for name, span := range result.Enclosure {
		point += fmt.Sprintf("(<= %s x%s %s)", numberPhrase(span.Low).term, strings.Trim(name, "Is(p,)"), numberPhrase(span.High).term)
	}
	if result.Status != portfolio.Unknown {
		possible = append(possible, point+")")
	}
	return impossible, possible
}

func TestRuleBasesAgainstZ3(t *testing.T) {
	if _, err := exec.LookPath("z3"); err != nil {
		t.Skip("z3 is not installed")
	}
	var script strings.Builder
	var wanted, sources []string
	seen := map[string]int{}
	for seed := range uint64(*differentialProblems) {
		a := author{rand.New(rand.NewPCG(seed, 5)), []string{"lukasiewicz", "product", "goedel", "zadeh", "product", "lukasiewicz"}[seed%6], 2 + int(seed/6%3), seed%5 == 0}
		if seed%6 == 5 {
			a.variables = 12
		}
		text, premises, questions := a.draw(seed%6 == 5)
		problem := readRules(t, text)
		if seed%4 == 0 {
			problem = readRules(t, written(problem))
		}
		options := portfolio.Options{Seed: seed, Workers: 1 + int(seed/2%3), Enclose: true}
		if a.logic != "product" && seed%7 < 4 {
			options.Profiles, options.NoPreprocess = only("milp"), seed%7 == 0
		}
		for index, query := range problem.Queries() {
			ctx, cancel := context.WithTimeout(t.Context(), map[bool]time.Duration{true: 100 * time.Millisecond, false: time.Minute}[a.logic == "product"])
			result := must(portfolio.SolveFuzzy(ctx, query, options))
			cancel()
			if result.Reason != "" && a.logic != "product" && options.Profiles == nil {
				t.Fatalf("seed %d: %s\n%s", seed, result.Reason, text)
			}
			seen[fmt.Sprint(a.logic, " ", result.Status, " ", result.Reason != "", " ", result.Enclosure != nil)]++
			impossible, possible := questions[index].opinions(result)
			for place, opinion := range slices.Concat(impossible, possible) {
				script.WriteString("(reset)(set-option :timeout 1000)(define-fun least ((a Real) (b Real)) Real (ite (<= a b) a b))(define-fun most ((a Real) (b Real)) Real (ite (<= a b) b a))")
				for variable := range a.variables {
					fmt.Fprintf(&script, "(declare-const x%[1]d Real)(assert (<= 0.0 x%[1]d 1.0))", variable)
				}
				fmt.Fprintf(&script, "(assert (and %s %s))(check-sat)\n", strings.Join(premises, " "), opinion)
				wanted, sources = append(wanted, map[bool]string{true: "unsat", false: "sat"}[place < len(impossible)]), append(sources, fmt.Sprintf("seed %d, query %d, %v:\n%s", seed, index, result.Status, text))
			}
		}
	}
	command := exec.Command("z3", "-in")
	command.Stdin = strings.NewReader(script.String())
	output, _ := command.Output()
	verdicts := strings.Fields(string(output))
	if len(verdicts) != len(wanted) || seen["product VALID false false"] == 0 || seen["lukasiewicz OPTIMUM FOUND false false"] == 0 {
		t.Fatalf("%d verdicts on %d claims, from %v: %.300s", len(verdicts), len(wanted), seen, output)
	}
	for index, verdict := range verdicts {
		if verdict != wanted[index] && verdict != "unknown" {
			t.Errorf("z3 says %s on %s", verdict, sources[index])
		}
	}
	t.Log(seen, len(wanted), "claims,", strings.Count(string(output), "unknown"), "left open by z3")
}

func TestProductLogicIsDecided(t *testing.T) {
	for text, want := range map[string]string{
		"prove p & (p -> q) -> q":                         "VALID",
		"prove ~~c -> ((a & c -> b & c) -> (a -> b))":     "VALID",
		"prove a -> a & a":                                "INVALID",
		"a = 0.6\nb = 0.5\na & b & c & c >= 0.3\nprove c": "VALID",
		"a & a & a = 0.027\nmaximize a":                   "OPTIMUM FOUND 3/10",
		"a & a = 0.5":                                     "SATISFIABLE irrational",
		"a & a & a <= 0.5\nmaximize a":                    "OPTIMUM FOUND irrational 0.79370052598409",
		"a & a = 0.5\na & a & a >= 35355339059327376221/100000000000000000000": "UNSATISFIABLE",
	} {
		result := must(portfolio.SolveFuzzy(t.Context(), readRules(t, "logic product\n"+text), portfolio.Options{Enclose: true}))
		got := result.Status.String()
		if result.Degree != nil {
			got += " " + result.Degree.RatString()
		}
		if result.Enclosure != nil {
			got += " irrational"
		}
		if result.Interval != nil {
			got += " " + result.Interval.Low.FloatString(14)
		}
		if got != want {
			t.Errorf("%q: %s", text, got)
		}
	}
}

func TestLongChainsAndSharesNeedNoSearch(t *testing.T) {
	var chain strings.Builder
	var names []string
	for index := range 5000 {
		fmt.Fprintf(&chain, "x%d -> x%d >= 49999/50000\n", index, index+1)
		names = append(names, fmt.Sprint("x", index))
	}
	for text, want := range map[string]string{
		chain.String() + "x0 >= 0.9\nminimize x5000":                                                 "4/5",
		"maximize min(" + strings.Join(names, ", ") + ")\n" + strings.Join(names, " | ") + " <= 1/2": "1/10000",
	} {
		if result := must(portfolio.SolveFuzzy(t.Context(), readRules(t, text), portfolio.Options{Workers: 1})); result.Degree.RatString() != want || result.Workers[0].Counters["pivots"] > 5 {
			t.Errorf("%v, not %s, by %+v", result.Degree, want, result.Workers)
		}
	}
}

// A certificate for one problem must not pass for a weaker one that has a model.
func TestCertificatesAgainstExplanations(t *testing.T) {
	certified := 0
	for seed := range uint64(*differentialProblems) {
		problem := generate.Mixed(seed, 3+int(seed%4), 4+int(seed%5), piecewiseLinear, dag.Goal(seed%4))
		var proof bytes.Buffer
		result := must(portfolio.SolveFuzzy(t.Context(), problem, portfolio.Options{Proof: &proof, Verify: true, Workers: 1}))
		explanation := must(portfolio.ExplainFuzzy(t.Context(), problem, portfolio.Options{Workers: 1}))
		if explanation.Minimal != (proof.Len() > 0) || explanation.Status != result.Status {
			t.Fatalf("seed %d: %+v, beside a certificate of %d bytes", seed, explanation, proof.Len())
		}
		box := (*dag.Box)(problem)
		keeping := func(statements []int) (*dag.Box, string) {
			own := box.Asking(box.Query())
			own.Graph().Bounds = slices.Clone(own.Graph().Bounds)
			for index := range own.Graph().Bounds {
				if !slices.Contains(statements, box.Origin(index).Number-1) {
					own.Graph().Bounds[index] = dag.Bound{}
				}
			}
			again := must(portfolio.SolveFuzzy(t.Context(), (*fuzzy.Problem)(own), portfolio.Options{Workers: 1}))
			if again.Limit != nil {
				again.Degree = nil
			}
			return own, fmt.Sprint(again.Status, again.Degree, again.Limit)
		}
		_, whole := keeping(explanation.Clauses)
		if explanation.Minimal && (!strings.HasPrefix(whole, result.Status.String()) || result.Status == portfolio.Optimum && !strings.Contains(whole, result.Degree.String())) {
			t.Fatalf("seed %d: the statements %v give %s", seed, explanation.Clauses, whole)
		}
		for index := range explanation.Clauses {
			weaker, answer := keeping(slices.Delete(slices.Clone(explanation.Clauses), index, index+1))
			if _, err := certificate.Check(t.Context(), weaker.Graph(), bytes.NewReader(proof.Bytes())); answer == whole || !errors.Is(err, certificate.ErrRejected) {
				t.Fatalf("seed %d, without statement %d: %s, and the certificate gives %v", seed, explanation.Clauses[index], answer, err)
			}
			certified++
		}
	}
	if certified < *differentialProblems/4 {
		t.Errorf("only %d statements were needed", certified)
	}
}

func TestAQueryKeepsItsVariablesWhenAddedTo(t *testing.T) {
	query := readRules(t, "maximize a\nminimize a").Queries()[0]
	a, b := query.Variable("a"), query.Variable("b")
	query.Bound(new(big.Rat), query.Apply(fuzzy.LukasiewiczOr, a, b), big.NewRat(1, 2))
	if result := must(portfolio.SolveFuzzy(t.Context(), query, portfolio.Options{Workers: 1})); result.Degree.RatString() != "1/2" {
		t.Errorf("%v at %v, not at 1/2", result.Status, result.Degree)
	}
}

func TestAGoalOutlastsNextQuery(t *testing.T) {
	problem := readRules(t, "a >= 0.25\nminimize a")
	problem.NextQuery()
	if result := must(portfolio.SolveFuzzy(t.Context(), problem, portfolio.Options{Workers: 1})); result.Status != portfolio.Optimum {
		t.Errorf("%v, and no optimum", result.Status)
	}
}

func TestQueriesShareTheirStatements(t *testing.T) {
	const count, bytesPerQuery = 2000, 4000
	problem := readRules(t, strings.Repeat("rule: a >= 0.5\n", count)+strings.Repeat("prove a\n", count)+"last: b")
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	queries := problem.Queries()
	runtime.ReadMemStats(&after)
	if taken := after.TotalAlloc - before.TotalAlloc; taken > count*bytesPerQuery {
		t.Errorf("%d queries take %d bytes", count, taken)
	}
	queries[0].Label("renamed")
	for index, want := range []string{"(renamed)", "(last)"} {
		if err := queries[index].Check(fuzzy.Model{"a": big.NewRat(1, 2), "b": new(big.Rat)}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("query %d: %v, without %s", index, err, want)
		}
	}
}
