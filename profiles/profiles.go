// Package profiles names sets of solvers with their parameters.
//
// A Set is data: it comes from TOML, from the built-in files, or from a program.
// A Catalog resolves the names of solvers in it, and a program adds its own there,
// so no list is global. Values stay text until Profile.Settings checks them against
// the algorithm's table, so that files, flags and programs get the same errors.
package profiles

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/racesat/racesat/internal/files/features"
	"github.com/racesat/racesat/internal/text/spelling"
	"github.com/racesat/racesat/solvers"
)

// Profile is an algorithm with values for some of its parameters.
type Profile struct {
	Name      string
	Algorithm solvers.Algorithm
	// Values sets parameters of the Algorithm or of Scheduling. The rest keep their defaults.
	Values map[string]string
}

// Set is the profiles of one race, the most important first.
type Set struct {
	Profiles []Profile
	Schedule Schedule
}

// Schedule is how the workers' time is divided among a set's profiles.
type Schedule uint8

const (
	// Shares gives each profile a home on a worker, where it takes turns with any
	// others and goes on from where it paused.
	Shares Schedule = iota
	// Paper is Moritz and Springer's: a worker runs one profile to a limit of
	// iterations, then starts afresh with a random one and a larger limit.
	Paper
)

// Scheduling is the table of the parameters that every profile has.
func Scheduling() []solvers.Parameter {
	return []solvers.Parameter{
		{Name: "share", Kind: solvers.Real, Min: 0, Max: 1, Default: "1", Help: "share of a worker's time, relative to the set's largest; 0 leaves the profile out"},
		{Name: "share-random", Kind: solvers.Real, Min: -1, Max: 1, Default: "-1", Help: "the share if the clauses look uniformly random; negative for no change"},
		{Name: "share-circuit", Kind: solvers.Real, Min: -1, Max: 1, Default: "-1", Help: "the share if the clauses look like a circuit; negative for no change"},
		{Name: "share-product", Kind: solvers.Real, Min: -1, Max: 1, Default: "-1", Help: "the share if a fuzzy problem has products; negative for no change"},
		{Name: "share-goal", Kind: solvers.Real, Min: -1, Max: 1, Default: "-1", Help: "the share if a fuzzy problem has a goal and no products; negative for no change"},
		{Name: "share-sums", Kind: solvers.Real, Min: -1, Max: 1, Default: "-1", Help: "the share if there are linear constraints and no cost; negative for no change"},
		{Name: "min-workers", Kind: solvers.Integer, Min: 1, Max: 65536, Default: "1", Help: "leave the profile out with fewer workers"},
		{Name: "max-workers", Kind: solvers.Integer, Min: 1, Max: 65536, Default: "65536", Help: "leave the profile out with more workers"},
		{Name: "when-feature", Kind: solvers.Choice, Choices: append([]string{"none"}, features.Names()...), Default: "none", Help: "a measure of the problem that decides whether the profile takes part"},
		{Name: "when-from", Kind: solvers.Real, Max: 1e15, Default: "0", When: "when-feature != none", Help: "leave the profile out if the feature is less"},
		{Name: "when-below", Kind: solvers.Real, Max: 1e15, Default: "1e15", When: "when-feature != none", Help: "leave the profile out unless the feature is less"},
	}
}

func (p Profile) table() []solvers.Parameter { return append(Scheduling(), p.Algorithm.Parameters...) }

// Settings checks the values, and gives one for every parameter.
func (p Profile) Settings() (solvers.Settings, error) {
	settings, err := solvers.NewSettings(p.table(), p.Values)
	if err != nil {
		return settings, fmt.Errorf("profile %q (solver %s): %w", p.Name, p.Algorithm.Name, err)
	}
	return settings, nil
}

// Override sets a parameter in every profile that has it. It is an error if none
// has, or if the value does not suit one of them; the set is then unchanged.
func (s *Set) Override(name, value string) error {
	if len(s.Profiles) == 0 {
		return errors.New("the set has no profiles")
	}
	changed := slices.Clone(s.Profiles)
	var known []string
	for index, profile := range changed {
		for _, parameter := range profile.table() {
			known = append(known, parameter.Name)
			if parameter.Name != name {
				continue
			}
			changed[index].Values = map[string]string{}
			maps.Copy(changed[index].Values, profile.Values)
			changed[index].Values[name] = value
			if _, err := changed[index].Settings(); err != nil {
				return err
			}
		}
	}
	if !slices.Contains(known, name) {
		return spelling.Unknown("parameter", name, known)
	}
	s.Profiles = changed
	return nil
}
