package main

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/profiles"
	"github.com/racesat/racesat/solvers"
)

// chooseProfiles makes the set that --solver or --profiles names, with --set applied.
func chooseProfiles(flags *cli.Context) (set *profiles.Set, err error) {
	names, err := solverNames(flags)
	if err != nil {
		return nil, err
	}
	if len(names) > 0 {
		set, err = new(profiles.Catalog).Solvers(names...)
	} else {
		set, err = loadProfiles(flags.String("profiles"))
	}
	if err != nil {
		return nil, err
	}
	values, err := overrides(flags)
	if err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if err := set.Override(name, values[name]); err != nil {
			return nil, fmt.Errorf("--set: %w", err)
		}
	}
	return set, nil
}

// loadProfiles loads a built-in set or, failing that, a file.
func loadProfiles(name string) (*profiles.Set, error) {
	set, unknown := profiles.Builtin(name)
	if unknown == nil {
		return set, nil
	}
	if name == standardInput {
		return nil, errors.New("a profile set cannot come from standard input")
	}
	err := withInput(name, func(file *os.File, name string) (err error) {
		set, err = new(profiles.Catalog).Read(file, name)
		return err
	})
	if errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(name, `.\`) {
		return nil, unknown
	}
	return set, err
}

// idleFlags explains each flag that steers no solver which takes this kind of problem.
func idleFlags(flags *cli.Context, set *profiles.Set, read problem.Problem) (warnings []string) {
	kind := read.Seating()
	var algorithms, racing []solvers.Algorithm
	for _, profile := range set.Profiles {
		algorithms = append(algorithms, profile.Algorithm)
	}
	for _, algorithm := range algorithms {
		switch {
		case adapter.Suits(algorithm, kind, slices.Values(algorithms)):
			racing = append(racing, algorithm)
		case given(flags, "solver") && adapter.Takes(algorithm, kind):
			warnings = append(warnings, fmt.Sprintf("--solver: %s is left out, since others that are named are made for %v", algorithm.Name, kind))
		case given(flags, "solver"):
			warnings = append(warnings, fmt.Sprintf("--solver: %s does not take %s, and is left out", algorithm.Name, kind))
		}
	}
	if len(racing) == 0 {
		return nil // the race is refused
	}
	if given(flags, "proof") && !slices.ContainsFunc(racing, func(a solvers.Algorithm) bool { return a.Complete }) {
		warnings = append(warnings, "--proof: no solver in the race can refute, so only preprocessing could give a proof")
	}
	for _, override := range allOf(flags, "set") {
		name, _, _ := strings.Cut(override, "=")
		name = strings.TrimSpace(name)
		if !slices.Contains(parameterNames(racing), name) {
			warnings = append(warnings, fmt.Sprintf("--set %s changes nothing: no solver that has it takes %s", name, kind))
		}
	}
	return warnings
}

// parameterNames lists, once each, what can be set in profiles of these solvers.
func parameterNames(algorithms []solvers.Algorithm) (names []string) {
	table := profiles.Scheduling()
	for _, algorithm := range algorithms {
		table = append(table, algorithm.Parameters...)
	}
	for _, parameter := range table {
		names = append(names, parameter.Name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}
