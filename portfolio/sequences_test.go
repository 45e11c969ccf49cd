package portfolio_test

import (
	"bytes"
	"cmp"
	"math/bits"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/internal/sat/drat"
	"github.com/racesat/racesat/internal/testkit/oracle"
	"github.com/racesat/racesat/portfolio"
)

const sequenceVariables = 12

func holds(model uint, literal cnf.Literal) bool {
	return (model>>(literal.Variable()-1)&1 == 1) == (literal > 0)
}

func satisfies(model uint, clause []cnf.Literal) bool {
	return slices.ContainsFunc(clause, func(literal cnf.Literal) bool { return holds(model, literal) })
}

func modelsOf(clauses [][]cnf.Literal, variables int) (models []uint) {
	for model := range uint(1) << variables {
		if !slices.ContainsFunc(clauses, func(clause []cnf.Literal) bool { return !satisfies(model, clause) }) {
			models = append(models, model)
		}
	}
	return models
}

func bitsOf(model *cnf.Model) (set uint) {
	for literal := range model.Literals() {
		if literal > 0 {
			set |= 1 << (literal - 1)
		}
	}
	return set
}

// atMost is a Propagator for "at most so many of the observed variables are true".
type atMost struct {
	limit  int
	lazy   bool
	stray  cnf.Literal
	open   []cnf.Literal
	trues  []cnf.Literal
	levels []int
	values map[int]int // the level of each assigned variable, and one
}

func (p *atMost) Assign(literal cnf.Literal, level int) {
	if p.values[literal.Variable()] != 0 {
		panic("a variable is assigned twice")
	}
	p.values[literal.Variable()] = level + 1
	if literal > 0 {
		p.trues, p.levels = append(p.trues, -literal), append(p.levels, level)
	}
}

func (p *atMost) Backtrack(level int) {
	for len(p.levels) > 0 && p.levels[len(p.levels)-1] > level {
		p.trues, p.levels = p.trues[:len(p.trues)-1], p.levels[:len(p.levels)-1]
	}
	for variable, own := range p.values {
		if own > level+1 {
			delete(p.values, variable)
		}
	}
}

func (p *atMost) Check(complete bool) []cnf.Literal {
	switch open := p.Decide(); {
	case p.stray != 0:
		return []cnf.Literal{p.stray}
	case p.lazy && !complete:
	case len(p.trues) > p.limit:
		return p.trues[:p.limit+1]
	case len(p.trues) == p.limit && open != 0:
		return append(slices.Clone(p.trues), -open)
	}
	return nil
}

func (p *atMost) Decide() cnf.Literal {
	for _, literal := range p.open {
		if p.values[literal.Variable()] == 0 {
			return literal
		}
	}
	return 0
}

// A sequence is a solver beside what brute force knows of it.
type sequence struct {
	*portfolio.Incremental
	clauses   [][]cnf.Literal
	scopes    []int
	preferred map[int]cnf.Literal
	order     []int
	proof     *bytes.Buffer
	counter   *atMost
	observed  uint
}

func units(literals []cnf.Literal) (clauses [][]cnf.Literal) {
	for _, literal := range literals {
		clauses = append(clauses, []cnf.Literal{literal})
	}
	return clauses
}

func (s *sequence) add(clause []cnf.Literal) {
	s.Add(clause...)
	s.clauses = append(s.clauses, clause)
}

func (s *sequence) with(assumptions, clause []cnf.Literal) [][]cnf.Literal {
	if len(clause) == 0 {
		return slices.Concat(units(assumptions), s.clauses)
	}
	return slices.Concat(units(assumptions), s.clauses, [][]cnf.Literal{clause})
}

func (s *sequence) models(assumptions, clause []cnf.Literal) []uint {
	return slices.DeleteFunc(modelsOf(s.with(assumptions, clause), sequenceVariables), func(model uint) bool {
		return s.counter != nil && bits.OnesCount(model&s.observed) > s.counter.limit
	})
}

func holdsInAll(models []uint, clause ...cnf.Literal) bool {
	return !slices.ContainsFunc(models, func(model uint) bool { return !satisfies(model, clause) })
}

func (s *sequence) ask(t *rapid.T, query portfolio.Query) {
	models := s.models(query.Assumptions, query.Clause)
	switch result := must(s.Ask(t.Context(), query)); {
	case result.Status == portfolio.Satisfiable:
		if !slices.Contains(models, bitsOf(result.Model)) {
			t.Fatal("the model is wrong")
		}
		if len(query.Clause) == 0 && s.counter == nil {
			s.checkPreferences(t, bitsOf(result.Model), models)
		}
	case result.Status == portfolio.Unsatisfiable:
		s.checkFailed(t, query, result.Failed, result.Reason == "" && query.Minimal)
	case query.Conflicts == 0:
		t.Fatalf("no answer: %+v", result)
	}
}

func (s *sequence) checkPreferences(t *rapid.T, model uint, models []uint) {
	var met uint
	for _, literal := range s.preferred {
		met |= uint(max(0, cmp.Compare(literal, 0))) << (literal.Variable() - 1)
	}
	if len(s.preferred) == sequenceVariables && slices.ContainsFunc(models, func(other uint) bool { return other != model && (other^met)&^(model^met) == 0 }) {
		t.Fatal("another model meets more preferences")
	}
	for _, variable := range s.order {
		literal := s.preferred[variable]
		if literal == 0 {
			return
		}
		if !holds(model, literal) && !holdsInAll(models, -literal) {
			t.Fatalf("%d could hold", literal)
		}
		models = slices.DeleteFunc(models, func(other uint) bool { return holds(other, literal) != holds(model, literal) })
	}
}

func (s *sequence) checkFailed(t *rapid.T, query portfolio.Query, failed []cnf.Literal, minimal bool) {
	if len(s.models(failed, query.Clause)) > 0 {
		t.Fatalf("%v can hold", failed)
	}
	for index, literal := range failed {
		if !slices.Contains(query.Assumptions, literal) || minimal && len(s.models(slices.Delete(slices.Clone(failed), index, index+1), query.Clause)) == 0 {
			t.Fatalf("%d does not belong in %v", literal, failed)
		}
	}
	if s.proof != nil {
		if _, err := drat.Check(t.Context(), slices.Values(s.with(failed, query.Clause)), bytes.NewReader(s.proof.Bytes())); err != nil {
			t.Fatal(err)
		}
	}
}

func (s *sequence) consequences(t *rapid.T, assumptions []cnf.Literal) {
	models := s.models(assumptions, nil)
	var want []cnf.Literal
	for variable := cnf.Literal(1); variable <= sequenceVariables; variable++ {
		want = append(want, slices.DeleteFunc([]cnf.Literal{variable, -variable}, func(literal cnf.Literal) bool { return !holdsInAll(models, literal) })...)
	}
	if rapid.Bool().Draw(t, "backbone") {
		backbone, result, err := s.Backbone(t.Context(), assumptions...)
		if err != nil || (result.Status == portfolio.Satisfiable) != (len(models) > 0) || len(models) > 0 && !slices.Equal(backbone, want) {
			t.Fatalf("the backbone is %v, not %v; %v", want, backbone, err)
		}
		return
	}
	implied, consistent, err := s.Implied(assumptions...)
	outside := func(of []cnf.Literal) func(cnf.Literal) bool {
		return func(literal cnf.Literal) bool { return !slices.Contains(of, literal) }
	}
	if err != nil || !consistent && len(models) > 0 || slices.ContainsFunc(implied, outside(want)) || consistent && slices.ContainsFunc(assumptions, outside(implied)) {
		t.Fatalf("%v are implied, of %v; %v, %v", implied, want, consistent, err)
	}
}

func newSequence(t *rapid.T) *sequence {
	s := &sequence{preferred: map[int]cnf.Literal{}}
	options := portfolio.Options{Profiles: hectic(), Workers: rapid.IntRange(1, 3).Draw(t, "workers"), Progress: func(event portfolio.Event) {
		if event.Kind == portfolio.Warning {
			t.Error(event.Message)
		}
	}}
	_ = options.Profiles.Override("simplify-interval", "1")
	kind := rapid.SampledFrom([]string{"plain", "plain", "proof", "propagator"}).Draw(t, "kind")
	if kind == "proof" {
		s.proof = &bytes.Buffer{}
		options.Proof = s.proof
	}
	s.Incremental = must(portfolio.NewIncremental(options))
	if kind == "propagator" {
		s.counter = &atMost{limit: rapid.IntRange(0, 4).Draw(t, "limit"), lazy: rapid.Bool().Draw(t, "lazy"), values: map[int]int{}}
		_ = s.Connect(s.counter)
	}
	return s
}

func TestIncrementalCallSequences(t *testing.T) {
	variable := rapid.IntRange(1, sequenceVariables)
	literal := rapid.Custom(func(t *rapid.T) cnf.Literal {
		return cnf.Literal(variable.Draw(t, "variable") * rapid.SampledFrom([]int{1, -1}).Draw(t, "sign"))
	})
	some := rapid.SliceOfN(literal, 0, 5)
	rapid.Check(t, func(t *rapid.T) {
		s := newSequence(t)
		t.Repeat(map[string]func(*rapid.T){
			"add": func(t *rapid.T) { s.add(rapid.SliceOfN(literal, 2, 4).Draw(t, "clause")) },
			"add a circuit": func(t *rapid.T) {
				clauses := slices.Collect(oracle.Formula(rapid.Uint64().Draw(t, "seed"), sequenceVariables).Clauses())
				for _, clause := range clauses[:min(len(clauses), 8)] {
					s.add(clause)
				}
			},
			"push or pop": func(t *rapid.T) {
				if last := len(s.scopes) - 1; last >= 0 && rapid.Bool().Draw(t, "pop") && s.Pop() == nil {
					s.clauses, s.scopes = s.clauses[:s.scopes[last]], s.scopes[:last]
				} else if s.Push() == nil {
					s.scopes = append(s.scopes, len(s.clauses))
				}
			},
			"steer": func(t *rapid.T) {
				switch rapid.IntRange(0, 3).Draw(t, "how") {
				case 0:
					s.ClearPreferences()
					s.preferred, s.order = map[int]cnf.Literal{}, nil
				case 1:
					s.order = rapid.SliceOfN(variable, 0, 8).Draw(t, "order")
					_ = s.DecideFirst(s.order...)
				default:
					for own := range rapid.SampledFrom([]int{5, sequenceVariables}).Draw(t, "count") {
						s.preferred[own+1] = cnf.Literal((own + 1) * rapid.SampledFrom([]int{-1, 1}).Draw(t, "phase"))
						_ = s.Prefer(s.preferred[own+1])
					}
				}
			},
			"observe": func(t *rapid.T) {
				if own := variable.Draw(t, "observed"); s.Observe(own) == nil {
					s.observed, s.counter.open = s.observed|1<<(own-1), append(s.counter.open, cnf.Literal(own))
				}
			},
			"solve": func(t *rapid.T) { s.ask(t, portfolio.Query{Assumptions: some.Draw(t, "assumptions")}) },
			"ask": func(t *rapid.T) {
				query := portfolio.Query{
					Assumptions: some.Draw(t, "assumptions"), Clause: some.Draw(t, "clause"),
					Conflicts: rapid.Int64Range(0, 2).Draw(t, "conflicts"), Minimal: rapid.Bool().Draw(t, "minimal"),
				}
				if s.counter == nil && rapid.Bool().Draw(t, "learned") {
					lasting := modelsOf(s.clauses[:append(s.scopes, len(s.clauses))[0]], sequenceVariables)
					query.Learned = func(clause []cnf.Literal) {
						if !holdsInAll(lasting, clause...) {
							t.Fatalf("%v does not follow", clause)
						}
					}
				}
				s.ask(t, query)
			},
			"consequences": func(t *rapid.T) { s.consequences(t, some.Draw(t, "assumptions")) },
		})
	})
}
