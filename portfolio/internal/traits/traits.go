// Package traits answers the questions about a profile that the coordinator, bench,
// tune and the cluster all ask.
//
// Beyond the fields of its Algorithm, a solver shows what it can do by the interfaces
// of package insider. So the answers come from making one, which is cheap, and never
// from its name, which any program may register.
package traits

import (
	"maps"

	"github.com/racesat/racesat/internal/insider"
	"github.com/racesat/racesat/profiles"
	"github.com/racesat/racesat/solvers"
)

// Takes reports whether the algorithm is for fuzzy problems, or else for Boolean formulas.
func Takes(algorithm solvers.Algorithm, fuzzy bool) bool {
	if fuzzy {
		return algorithm.NewFuzzy != nil
	}
	return algorithm.New != nil
}

// Learns reports whether the profile is a clause learner, for either kind of problem.
func Learns(profile profiles.Profile) bool {
	if !profile.Algorithm.Complete {
		return false
	}
	_, boolean := sample(profile, profile.Algorithm.New).(insider.Learner)
	_, fuzzy := sample(profile, profile.Algorithm.NewFuzzy).(insider.FuzzyLearner)
	return boolean || fuzzy
}

// Refutes reports whether the profile is complete, and stays in the race whatever the
// structure of the problem.
func Refutes(profile profiles.Profile) bool {
	_, specialises := sample(profile, profile.Algorithm.New).(insider.Specialist)
	return profile.Algorithm.Complete && !specialises
}

// RunsProgram reports whether the profile's solver is an outside program.
func RunsProgram(profile profiles.Profile) bool {
	_, runs := sample(profile, profile.Algorithm.New).(insider.Outsider)
	return runs
}

// sample is nil if no solver can be made. A race with the profile reports why.
func sample[Solver comparable](profile profiles.Profile, construct func(solvers.Settings) Solver) (solver Solver) {
	defer func() { _ = recover() }()
	if settings, err := profile.Settings(); err == nil && construct != nil {
		solver = construct(settings)
	}
	return solver
}

// Alone is the profile without the values that give it a place in its set.
func Alone(profile profiles.Profile) profiles.Profile {
	profile.Values = maps.Clone(profile.Values)
	for _, parameter := range profiles.Scheduling() {
		delete(profile.Values, parameter.Name)
	}
	return profile
}
