package study

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/racesat/racesat/portfolio/bench/internal/statistics"
)

// Group is how each contender, in the order of the Standings, fares on some of the files.
type Group struct {
	Name    string
	Files   int
	Results []Tally
}

// Tally sums up some runs. The PAR-2 of none is NaN.
type Tally struct {
	Runs, Solved int
	PAR2         float64
}

// Groups divides the files by a name for each.
func (p Part) Groups(nameOf func(file string) string) (groups []Group) {
	names, sizes := map[string]string{}, map[string]int{}
	for _, file := range p.Hardest {
		names[file] = nameOf(file)
		sizes[names[file]]++
	}
	places := map[string]int{}
	for place, name := range slices.Sorted(maps.Keys(sizes)) {
		places[name], groups = place, append(groups, Group{Name: name, Files: sizes[name]})
	}
	for _, standing := range p.Standings {
		costs, solved := make([][]float64, len(groups)), make([]int, len(groups))
		for _, run := range standing.Runs {
			place := places[names[run.File]]
			costs[place] = append(costs[place], p.Cost(run))
			if p.Solved(run) {
				solved[place]++
			}
		}
		for place := range groups {
			groups[place].Results = append(groups[place].Results, Tally{len(costs[place]), solved[place], statistics.Mean(costs[place])})
		}
	}
	return groups
}

// Status is a file's answer without its degree or cost, from any run that counts or from the known answers.
func (p Part) Status() func(file string) string {
	answers := map[string]string{}
	for _, file := range p.Files {
		answers[file.Path] = strings.TrimPrefix(file.Answer, NotKnown)
	}
	for _, run := range p.VirtualBest.Runs {
		if run.Doubt == NoDoubt {
			answers[run.File] = cmp.Or(run.Answer, answers[run.File])
		}
	}
	return func(file string) string {
		status, _, _ := strings.Cut(answers[file], " ")
		return cmp.Or(status, "UNKNOWN")
	}
}

// Family is a file's folder if the files lie in several, and otherwise the start of its name.
func (p Part) Family() func(file string) string {
	if slices.ContainsFunc(p.Hardest, func(file string) bool { return filepath.Dir(file) != filepath.Dir(p.Hardest[0]) }) {
		return filepath.Dir
	}
	return func(file string) string {
		name := filepath.Base(file)
		if family, _, marked := strings.Cut(name, "--"); marked {
			return family
		}
		if end := strings.IndexAny(name, "0123456789-_."); end >= 0 {
			name = name[:end]
		}
		return cmp.Or(name, "others")
	}
}
