package model_test

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/formula/weighted"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/portfolio/model"
)

const variables = 5

// A statement comes with its truth table, worked out apart from the package.
type statement struct {
	model.Bool
	table uint32
}

type sum struct {
	model.Sum
	values [1 << variables]*big.Int
}

type maker struct {
	*rand.Rand
	made []statement
}

func tableOf(holds func(row int) bool) (table uint32) {
	for row := range 1 << variables {
		if holds(row) {
			table |= 1 << row
		}
	}
	return table
}

func (m *maker) weight() int64 {
	if m.IntN(12) == 0 {
		return []int64{math.MaxInt64, math.MinInt64, 1 << 61}[m.IntN(3)]
	}
	return m.Int64N(9) - 3
}

func (m *maker) sum(depth int) (s sum) {
	for row := range s.values {
		s.values[row] = new(big.Int)
	}
	for range m.IntN(5) {
		of, weight := m.statement(depth), m.weight()
		s.Sum = append(s.Sum, of.Times(weight))
		for row, value := range s.values {
			value.Add(value, big.NewInt(weight*int64(of.table>>row&1)))
		}
	}
	return s
}

func (m *maker) statement(depth int) statement {
	made := m.positive(depth)
	if m.IntN(3) == 0 {
		made = statement{model.Not(made.Bool), ^made.table}
	}
	m.made = append(m.made, made)
	return made
}

func (m *maker) positive(depth int) statement {
	if number := m.IntN(variables); depth == 0 {
		return statement{model.Var(fmt.Sprint(number)), tableOf(func(row int) bool { return row>>number&1 == 1 })}
	}
	var parts []model.Bool
	all, some, odd, counts := ^uint32(0), uint32(0), uint32(0), [1 << variables]int{}
	for range m.IntN(4) {
		part := m.statement(m.IntN(depth))
		parts, all, some, odd = append(parts, part.Bool), all&part.table, some|part.table, odd^part.table
		for row := range counts {
			counts[row] += int(part.table >> row & 1)
		}
	}
	a, b, c, s, bound := m.statement(depth-1), m.statement(0), m.statement(0), m.sum(depth-1), m.weight()
	order := func(row int) int { return s.values[row].Cmp(big.NewInt(bound)) }
	return []statement{
		{}, m.made[m.IntN(len(m.made))], {model.And(parts...), all}, {model.Or(parts...), some}, {model.Xor(parts...), odd},
		{model.Implies(a.Bool, b.Bool), ^a.table | b.table}, {model.If(a.Bool, b.Bool, c.Bool), a.table&b.table | ^a.table&c.table},
		{model.If(b.Bool, a.Bool, c.Bool), b.table&a.table | ^b.table&c.table},
		{model.AtMost(1, parts...), tableOf(func(row int) bool { return counts[row] <= 1 })},
		{model.AtLeast(2, parts...), tableOf(func(row int) bool { return counts[row] >= 2 })},
		{model.Exactly(1, parts...), tableOf(func(row int) bool { return counts[row] == 1 })},
		{s.AtMost(bound), tableOf(func(row int) bool { return order(row) <= 0 })},
		{s.AtLeast(bound), tableOf(func(row int) bool { return order(row) >= 0 })},
		{s.Exactly(bound), tableOf(func(row int) bool { return order(row) == 0 })},
	}[m.IntN(14)]
}

func TestAgainstTruthTables(t *testing.T) {
	ctx, options, statuses := context.Background(), portfolio.Options{Workers: 1}, map[portfolio.Status]int{}
	for seed := range uint64(1500) {
		source := &maker{Rand: rand.New(rand.NewPCG(seed, 1))}
		var m model.Model
		feasible, tables := ^uint32(0), map[string]uint32{}
		for index := range 1 + source.IntN(3) {
			required := source.statement(2)
			m.Require(fmt.Sprint(index), required.Bool)
			feasible, tables[fmt.Sprint(index)] = feasible&required.table, required.table
		}
		var costs [1 << variables][]*big.Int
		for range source.IntN(4) {
			s, wish, weight := source.sum(1), source.statement(2), source.weight()
			m.Minimize(s.Sum)
			m.Prefer("wish", weight, wish.Bool)
			m.Then()
			for row, value := range s.values {
				costs[row] = append(costs[row], value.Add(value, big.NewInt(weight*int64(^wish.table>>row&1))))
			}
		}
		want, best := portfolio.Unsatisfiable, []*big.Int(nil)
		for row, cost := range costs {
			if feasible>>row&1 == 1 && (want == portfolio.Unsatisfiable || slices.CompareFunc(cost, best, (*big.Int).Cmp) < 0) {
				want, best = map[bool]portfolio.Status{true: portfolio.Satisfiable, false: portfolio.Optimum}[cost == nil], cost
			}
		}
		answer, err := m.Solve(ctx, options)
		if err != nil || answer.Status != want || slices.CompareFunc(answer.Costs, best, (*big.Int).Cmp) != 0 {
			t.Fatalf("seed %d: %v %v, %v; want %v %v", seed, answer.Status, answer.Costs, err, want, best)
		}
		statuses[want]++
		if want == portfolio.Unsatisfiable {
			checkConflict(t, &m, tables)
		} else if best != nil {
			checkWritten(t, &m, best[0])
		}
	}
	if len(statuses) < 3 {
		t.Errorf("the models end only as %v", statuses)
	}
}

func checkConflict(t *testing.T, m *model.Model, tables map[string]uint32) {
	t.Helper()
	names, err := m.Conflict(context.Background(), portfolio.Options{Workers: 1})
	for _, left := range append(names, "none") {
		rows := ^uint32(0)
		for _, name := range names {
			if name != left {
				rows &= tables[name]
			}
		}
		if err != nil || (rows == 0) != (left == "none") {
			t.Fatalf("the conflict %q without %s has the models %x; %v", names, left, rows, err)
		}
	}
}

func checkWritten(t *testing.T, m *model.Model, want *big.Int) {
	t.Helper()
	var text bytes.Buffer
	if count, err := m.WriteTo(&text); err != nil || count != int64(text.Len()) {
		t.Fatal(count, err)
	}
	problem, err := weighted.ReadOPB(context.Background(), &text, cnf.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if result, err := portfolio.SolveWeighted(context.Background(), problem, portfolio.Options{Workers: 1}); err != nil || result.Cost.Cmp(want) != 0 {
		t.Fatalf("as OPB the optimum is %v, not %v; %v", result.Cost, want, err)
	}
}

func TestAConflictOfCountingIsNarrowed(t *testing.T) {
	const tasks = 25
	var m model.Model
	var want []string
	places := make([][]model.Bool, tasks-1)
	for task := range tasks {
		var choices []model.Bool
		for place := range places {
			choices = append(choices, model.Var(fmt.Sprint(task, " in ", place)))
			places[place] = append(places[place], choices[place])
		}
		m.Require(fmt.Sprint("task ", task), model.Or(choices...))
		m.Require(fmt.Sprint("aside ", task), model.Var(fmt.Sprint(task)))
		want = append(want, fmt.Sprint("task ", task))
	}
	for _, among := range places {
		m.Require("", model.AtMost(1, among...))
	}
	if got, err := m.Conflict(context.Background(), portfolio.Options{}); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestNoConflictAndNoTime(t *testing.T) {
	var m model.Model
	m.Require("a", model.Xor(model.Var("a"), model.Var("b")))
	if _, err := m.Conflict(context.Background(), portfolio.Options{}); err == nil || !strings.Contains(err.Error(), "no conflict") {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if answer, err := m.Solve(ctx, portfolio.Options{}); err != nil || answer.Status != portfolio.Unknown || answer.Reason == "" {
		t.Errorf("got %+v, %v", answer, err)
	}
}
