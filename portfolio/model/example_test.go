package model_test

import (
	"context"
	"fmt"

	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/portfolio/model"
)

func Example_resolver() {
	// Versions are newest first. A dependency is met by any of the versions that it lists.
	versions := map[string][]string{"app": {"app 2", "app 1"}, "http": {"http 3", "http 2"}, "tls": {"tls 2", "tls 1"}, "log": {"log 1"}}
	needs := map[string][][]string{
		"app 2": {{"http 3", "http 2"}, {"tls 1"}}, "app 1": {{"http 2"}},
		"http 3": {{"tls 2"}, {"log 1"}}, "http 2": {{"tls 2", "tls 1"}},
	}
	anyOf := func(names []string) (all []model.Bool) {
		for _, name := range names {
			all = append(all, model.Var(name))
		}
		return all
	}
	var m model.Model
	var age, installed model.Sum
	for _, name := range []string{"app", "http", "tls", "log"} {
		m.Require("one "+name, model.AtMost(1, anyOf(versions[name])...))
		for behind, version := range versions[name] {
			age, installed = append(age, model.Var(version).Times(int64(behind))), append(installed, model.Var(version).Times(1))
			for _, choices := range needs[version] {
				m.Require(fmt.Sprint(version, " needs ", choices), model.Implies(model.Var(version), model.Or(anyOf(choices)...)))
			}
		}
	}
	m.Require("install app 2", model.Var("app 2"))
	m.Minimize(age)
	m.Then()
	m.Minimize(installed)
	answer, err := m.Solve(context.Background(), portfolio.Options{})
	fmt.Printf("%v %q %v %v\n", answer.Status, answer.True, answer.Costs, err)

	m.Require("install http 3", model.Var("http 3"))
	conflict, err := m.Conflict(context.Background(), portfolio.Options{})
	fmt.Printf("%q %v\n", conflict, err)
	// Output:
	// OPTIMUM FOUND ["app 2" "http 2" "tls 1"] [2 3] <nil>
	// ["app 2 needs [tls 1]" "http 3 needs [tls 2]" "one tls" "install app 2" "install http 3"] <nil>
}

func Example_roster() {
	staff, days := []string{"Ana", "Bo", "Cy", "Di"}, []string{"Mon", "Tue", "Wed", "Thu", "Fri"}
	wage := map[string]int64{"Ana": 30, "Bo": 22, "Cy": 20, "Di": 25}
	works := func(person string, day int) model.Bool { return model.Var(person + " " + days[day]) }
	var m model.Model
	var wages model.Sum
	for day, name := range days {
		var present []model.Bool
		for _, person := range staff {
			present, wages = append(present, works(person, day)), append(wages, works(person, day).Times(8*wage[person]))
		}
		m.Require("two on "+name, model.Exactly(2, present...))
		m.Require("a key on "+name, model.Or(works("Ana", day), works("Di", day)))
	}
	for _, person := range staff {
		var week []model.Bool
		for day := range days {
			week = append(week, works(person, day))
			if day >= 2 {
				m.Require(person+" rests", model.AtMost(2, week[day-2:]...))
			}
		}
		m.Require(person+" works two or three days", model.And(model.AtLeast(2, week...), model.AtMost(3, week...)))
	}
	m.Prefer("Ana has Friday off", 5, model.Not(works("Ana", 4)))
	m.Prefer("Di has Friday off", 3, model.Not(works("Di", 4)))
	m.Prefer("Bo and Cy work Monday together", 1, model.And(works("Bo", 0), works("Cy", 0)))
	m.Then()
	m.Minimize(wages)
	answer, err := m.Solve(context.Background(), portfolio.Options{})
	fmt.Printf("%v %v %q %v\n", answer.Status, answer.Costs, answer.Broken, err)
	fmt.Println(answer.Holds(works("Di", 4)))
	// Output:
	// OPTIMUM FOUND [4 1912] ["Di has Friday off" "Bo and Cy work Monday together"] <nil>
	// true
}
