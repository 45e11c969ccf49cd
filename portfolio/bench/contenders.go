package bench

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/racesat/racesat/internal/base/process"
	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/text/spelling"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/portfolio/bench/internal/study"
	"github.com/racesat/racesat/portfolio/internal/edition"
	"github.com/racesat/racesat/portfolio/internal/race"
	"github.com/racesat/racesat/portfolio/internal/remote"
	"github.com/racesat/racesat/portfolio/internal/trial"
	"github.com/racesat/racesat/profiles"
	"github.com/racesat/racesat/solvers"
)

// maxContenders bounds a grid, since every pair of contenders is compared.
const maxContenders = 1024

type contender struct {
	name, base      string
	grid            map[string]string
	set             profiles.Set
	workers, factor int
	probe           *probe
}

// lineUp lists the contenders, with every value checked before any run.
func lineUp(options Options) ([]contender, error) {
	contenders, err := bases(options)
	if err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(options.Overrides)) {
		if err := checkKnown(contenders, name); err != nil {
			return nil, err
		}
		for index := range contenders {
			if c := &contenders[index]; slices.Contains(c.parameters(), name) {
				if err := c.set.Override(name, options.Overrides[name]); err != nil {
					return nil, err
				}
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(options.Grid)) {
		if _, fixed := options.Overrides[name]; fixed || name == "workers" && options.Workers != 0 || name == "factor" && options.Factor != 0 {
			return nil, fmt.Errorf("%s has both one value and a grid of them", name)
		}
		contenders, err = vary(contenders, name, options.Grid[name])
		if err != nil {
			return nil, fmt.Errorf("the grid: %w", err)
		}
	}
	taken := map[string]bool{}
	for index, c := range contenders {
		contenders[index].probe = new(probe)
		if taken[c.name] {
			return nil, fmt.Errorf("the contender %q comes twice", c.name)
		}
		taken[c.name] = true
		if err := c.check(options); err != nil {
			return nil, err
		}
	}
	return contenders, nil
}

// bases lists the contenders before the grid multiplies them.
func bases(options Options) (contenders []contender, err error) {
	uses := map[string]int{}
	add := func(name string, set profiles.Set, workers int) {
		name = storable(name)
		uses[name]++
		if uses[name] > 1 {
			name = fmt.Sprintf("%s #%d", name, uses[name])
		}
		contenders = append(contenders, contender{name: name, base: name, set: set, workers: cmp.Or(options.Workers, workers), factor: options.Factor})
	}
	for _, profile := range options.Profiles {
		add(cmp.Or(profile.Name, profile.Algorithm.Name), profiles.Set{Profiles: []profiles.Profile{edition.Alone(profile)}}, 1)
	}
	for _, name := range slices.Sorted(maps.Keys(options.Races)) {
		if set := options.Races[name]; set == nil || len(set.Profiles) == 0 {
			return nil, fmt.Errorf("the set %q has no profiles", name)
		}
		add(name, *options.Races[name], options.Cores)
	}
	return contenders, nil
}

// vary replaces each contender that has a parameter with one for each value.
func vary(contenders []contender, name string, values []string) (varied []contender, err error) {
	general := []string{"workers", "factor"}
	if err := checkKnown(contenders, name, general...); err != nil {
		return nil, err
	}
	if len(values) == 0 {
		return nil, fmt.Errorf("%s has no values", name)
	}
	for _, c := range contenders {
		if !slices.Contains(append(c.parameters(), general...), name) {
			varied = append(varied, c)
			continue
		}
		for _, value := range values {
			next, err := c.with(name, value)
			if err != nil {
				return nil, err
			}
			varied = append(varied, next)
			if len(varied) > maxContenders {
				return nil, fmt.Errorf("it makes more than %d contenders", maxContenders)
			}
		}
	}
	return varied, nil
}

func (c contender) with(name, value string) (_ contender, err error) {
	grid := map[string]string{name: value}
	maps.Copy(grid, c.grid)
	c.grid, c.name = grid, c.name+" "+name+"="+storable(value)
	switch name {
	case "workers":
		c.workers, err = strconv.Atoi(value)
		if err != nil || c.workers < 1 {
			err = fmt.Errorf("workers: %q is not a whole number from 1", value)
		}
	case "factor":
		c.factor, err = strconv.Atoi(value)
		if err != nil {
			err = fmt.Errorf("factor: %q is not a whole number", value)
		}
	default:
		err = c.set.Override(name, value)
	}
	return c, err
}

func checkKnown(contenders []contender, name string, known ...string) error {
	for _, c := range contenders {
		known = slices.Concat(known, slices.DeleteFunc(c.parameters(), func(other string) bool { return slices.Contains(known, other) }))
	}
	if !slices.Contains(known, name) {
		return spelling.Unknown("parameter", name, known)
	}
	return nil
}

func (c contender) parameters() (names []string) {
	for _, profile := range c.set.Profiles {
		for _, parameter := range append(profiles.Scheduling(), profile.Algorithm.Parameters...) {
			names = append(names, parameter.Name)
		}
	}
	return names
}

func (c contender) check(options Options) error {
	for _, profile := range c.set.Profiles {
		if _, err := profile.Settings(); err != nil {
			return err
		}
		if process.TakesFuzzy(trial.CommandOf(profile)) && !trial.IsProgram(c.options(options)) {
			return fmt.Errorf("%s: a program for fuzzy problems runs by itself, without a factor, and on one worker unless it has %s", c.name, process.Workers)
		}
		if options.Cluster != nil {
			if err := remote.CheckProfile(profile); err != nil {
				return err
			}
		}
	}
	if c.workers > options.Cores {
		return fmt.Errorf("%s has %d workers, more than the cores to fill (%d); lower the one or raise the other", c.name, c.workers, options.Cores)
	}
	return c.options(options).Validate()
}

func (c contender) options(options Options) portfolio.Options {
	return portfolio.Options{Workers: c.workers, Profiles: &c.set, Factor: c.factor, NoPreprocess: options.NoPreprocess, MaxEvaluations: options.MaxEvaluations}
}

// algorithms lists those of the contender that take a kind of problem. A file that could
// not be read has no kind.
func (c contender) algorithms(kind string) (algorithms []solvers.Algorithm) {
	if first := c.set.Profiles[0]; process.TakesFuzzy(trial.CommandOf(first)) {
		return map[string][]solvers.Algorithm{study.Fuzzy: {first.Algorithm}}[kind]
	}
	for _, profile := range c.set.Profiles {
		if kind != "" && race.Suits(&c.set, profile, kindOf(kind)) {
			algorithms = append(algorithms, profile.Algorithm)
		}
	}
	return algorithms
}

func (c contender) describe() study.Contender {
	described := study.Contender{Name: c.name, Base: c.base, Grid: c.grid, Workers: c.workers, Factor: c.factor, Schedule: int(c.set.Schedule)}
	for _, profile := range c.set.Profiles {
		described.Profiles = append(described.Profiles, study.Profile{Name: profile.Name, Solver: profile.Algorithm.Name, Values: profile.Values})
	}
	return described
}

// kindOf reads the kind that a folder stores.
func kindOf(stored string) contract.Kind {
	switch stored {
	case study.Fuzzy:
		return contract.Fuzzy
	case study.Weighted:
		return contract.Weighted
	}
	return contract.CNF
}
