package tune

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/racesat/racesat/portfolio/internal/edition"
	"github.com/racesat/racesat/profiles"
	"github.com/racesat/racesat/solvers"
)

// refuterShare is enough to refute in the end, and costs one worker a twentieth.
const refuterShare = "0.05"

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
	start   []profiles.Profile
	edition edition.Edition
}

func newSpace(options Options, begun edition.Edition, fuzzy bool) (*space, error) {
	takes := func(algorithm solvers.Algorithm) bool {
		return fuzzy && algorithm.NewFuzzy != nil || !fuzzy && algorithm.New != nil
	}
	s := &space{edition: begun}
	for _, profile := range options.Start.Profiles {
		if takes(profile.Algorithm) && isSeated(profile, options.Workers) {
			s.start = append(s.start, profile)
		}
	}
	if len(s.start) == 0 {
		return nil, fmt.Errorf("no profile of the starting set runs on these files with %d workers", options.Workers)
	}
	names := options.Solvers
	if len(names) == 0 {
		for _, algorithm := range options.Catalog.Algorithms() {
			if !begun.Lacks(algorithm.Name) {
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
		if takes(profile.Algorithm) {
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
	return s, nil
}

// isSeated reports whether a profile runs with so many workers, on problems of some shape.
func isSeated(profile profiles.Profile, workers int) bool {
	settings, err := profile.Settings()
	return err == nil && workers >= settings.Integer("min-workers") && workers <= settings.Integer("max-workers") &&
		max(settings.Real("share"), settings.Real("share-random"), settings.Real("share-circuit"), settings.Real("share-product")) > 0
}

// assemble makes the set, with a comment for each profile and notes for the report.
func (s *space) assemble(chosen []candidate, workers int) (set *profiles.Set, comments, notes []string) {
	set = &profiles.Set{}
	add := func(c candidate, share, comment string) {
		c.Name, c.Values = fmt.Sprintf("%s-%d", c.Algorithm.Name, len(set.Profiles)+1), maps.Clone(c.Values)
		if share != "" {
			c.Values["share"] = share
		}
		set.Profiles, comments = append(set.Profiles, c), append(comments, comment)
	}
	for worker := range workers {
		switch c := chosen[worker%len(chosen)]; {
		case worker == 0:
			add(c, "", "The best alone.")
		case has(chosen[:min(worker, len(chosen))], c):
			add(reshuffled(c), "", "An earlier profile again, with another seed.")
		default:
			add(c, "", "Adds the most to those above.")
		}
	}
	isComplete := func(profile profiles.Profile) bool { return profile.Algorithm.Complete }
	if index := slices.IndexFunc(s.start, isComplete); index >= 0 && !slices.ContainsFunc(chosen, isComplete) {
		refuter := newCandidate(s.start[index].Algorithm, s.start[index].Values)
		add(refuter, refuterShare, "From the starting set, so that this set can still refute.")
		chosen = append(slices.Clone(chosen), refuter)
		notes = append(notes, fmt.Sprintf("No chosen solver is complete, so the tuned set has %s with a small share, and can still refute.", refuter.Algorithm.Name))
	}
	for _, profile := range s.start {
		if c := newCandidate(profile.Algorithm, profile.Values); isOutside(c.Algorithm) && !has(chosen, c) {
			add(c, "0", fmt.Sprintf("The starting set's %q, which was not chosen. Give it a share to race it.", profile.Name))
		}
	}
	return set, comments, notes
}

// reshuffled does for a copy what a race does when it repeats a set: clause learning
// makes little use of its seed unless it shuffles the variables.
func reshuffled(c candidate) candidate {
	values := maps.Clone(c.Values)
	for _, parameter := range c.Algorithm.Parameters {
		if parameter.Name == "order" && slices.Contains(parameter.Choices, "shuffled") {
			values[parameter.Name] = "shuffled"
		}
	}
	return newCandidate(c.Algorithm, values)
}
