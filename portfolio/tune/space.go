package tune

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/portfolio/internal/edition"
	core "github.com/racesat/racesat/portfolio/internal/race"
	"github.com/racesat/racesat/profiles"
	"github.com/racesat/racesat/solvers"
)

// candidate is a profile without scheduling values or values that equal the default,
// and named by what is left, so that equal candidates have equal names.
type candidate = profiles.Profile

func newCandidate(algorithm solvers.Algorithm, values map[string]string) candidate {
	c := candidate{Algorithm: algorithm, Values: map[string]string{}}
	for _, parameter := range algorithm.Parameters {
		if text, given := values[parameter.Name]; given && canonical(parameter, text) != canonical(parameter, parameter.Default) {
			c.Values[parameter.Name] = canonical(parameter, text)
		}
	}
	c.Name = describe(c)
	return c
}

func describe(profile profiles.Profile) string {
	words := []string{profile.Algorithm.Name}
	for _, name := range slices.Sorted(maps.Keys(profile.Values)) {
		words = append(words, name+"="+profile.Values[name])
	}
	return strings.Join(words, " ")
}

// with appends the candidates that the list lacks.
func with(list []candidate, more ...candidate) []candidate {
	for _, c := range more {
		if !has(list, c) {
			list = append(list, c)
		}
	}
	return list
}

func has(list []candidate, c candidate) bool {
	return slices.ContainsFunc(list, func(other candidate) bool { return other.Name == c.Name })
}

// isOutside reports whether a solver runs another program, which cannot be made up.
func isOutside(algorithm solvers.Algorithm) bool {
	return slices.ContainsFunc(algorithm.Parameters, func(parameter solvers.Parameter) bool { return parameter.Kind == solvers.List })
}

// space is what the search may choose from.
type space struct {
	// seeds are known profiles, which enter the first race for each place in the set.
	seeds []candidate
	// start has the profiles of the starting set that would run on the files.
	start []profiles.Profile
	// later has what has been built in since the folder was begun, which is not searched.
	later edition.Additions
}

func newSpace(options Options, begun edition.Edition, tables edition.Tables, kind contract.Kind) (*space, error) {
	s := &space{later: tables.Additions()}
	for _, profile := range options.Start.Profiles {
		if core.Suits(options.Start, profile, kind) && isSeated(profile, options.Workers) {
			s.start = append(s.start, profile)
		}
	}
	if len(s.start) == 0 {
		return nil, fmt.Errorf("no profile of the starting set runs on these files with %d workers", options.Workers)
	}
	names := options.Solvers
	if len(names) == 0 {
		for _, algorithm := range options.Catalog.Algorithms() {
			if !s.later.Has(algorithm.Name) {
				names = append(names, algorithm.Name)
			}
		}
	}
	defaults, err := options.Catalog.Solvers(names...)
	if err != nil {
		return nil, err
	}
	searched := map[string]solvers.Algorithm{}
	for _, profile := range defaults.Profiles {
		if core.Suits(defaults, profile, kind) || len(options.Solvers) > 0 && adapter.Takes(profile.Algorithm, kind) {
			searched[profile.Algorithm.Name] = profile.Algorithm
		} else if len(options.Solvers) > 0 {
			return nil, fmt.Errorf("the solver %s does not take this kind of file", profile.Name)
		}
	}
	known := slices.Concat(s.start, defaults.Profiles, options.Start.Profiles)
	for _, name := range profiles.Names() {
		set, err := begun.Builtin(name)
		if err != nil {
			return nil, err
		}
		known = append(known, set.Profiles...)
	}
	for index, profile := range known {
		if algorithm, wanted := searched[profile.Algorithm.Name]; wanted && (index < len(s.start) || !isOutside(algorithm)) {
			s.seeds = with(s.seeds, newCandidate(algorithm, profile.Values))
		}
	}
	if len(s.seeds) == 0 {
		return nil, errors.New("there is nothing to search: an outside program takes part only as a profile of the starting set")
	}
	for _, name := range options.Solvers {
		if algorithm, found := searched[name]; found && !slices.ContainsFunc(s.seeds, func(c candidate) bool { return c.Algorithm.Name == algorithm.Name }) {
			options.Warn(fmt.Sprintf("the solver %s is not searched: an outside program takes part only as a profile of the starting set", name))
		}
	}
	return s, nil
}

// isSeated reports whether a profile runs with so many workers, on problems of some shape.
func isSeated(profile profiles.Profile, workers int) bool {
	settings, err := profile.Settings()
	return err == nil && workers >= settings.Integer("min-workers") && workers <= settings.Integer("max-workers") &&
		max(settings.Real("share"), settings.Real("share-random"), settings.Real("share-circuit"), settings.Real("share-product"), settings.Real("share-goal"), settings.Real("share-sums")) > 0
}
