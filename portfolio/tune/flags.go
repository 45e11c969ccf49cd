package tune

import (
	"encoding/json"
	"errors"
	"slices"

	"github.com/racesat/racesat/portfolio/internal/trial"
	"github.com/racesat/racesat/portfolio/tune/internal/table"
	"github.com/racesat/racesat/profiles"
	"github.com/racesat/racesat/solvers"
)

// flagsSolver names the solver that stands for an outside program with a table of flags.
const flagsSolver = "flags"

// addFlags lets the search treat the starting set's program as a solver with parameters. It returns
// the candidate with their defaults.
func (s *space) addFlags(flags *table.Table) (candidate, error) {
	programs := slices.DeleteFunc(slices.Clone(s.start), func(profile profiles.Profile) bool { return len(trial.CommandOf(profile)) == 0 })
	if len(programs) != 1 {
		return candidate{}, errors.New(`a table of parameters needs a starting set with exactly one outside program, as in solver = "command"`)
	}
	algorithm := solvers.Algorithm{Name: flagsSolver, Complete: true}
	for _, row := range flags.Rows {
		algorithm.Parameters = append(algorithm.Parameters, row.Parameter)
	}
	s.program, s.tables[flagsSolver] = newCandidate(programs[0].Algorithm, programs[0].Values), flags
	return newCandidate(algorithm, nil), nil
}

// realise is the profile that runs a candidate. Flags follow the words that the starting set has.
func (s *space) realise(c candidate) candidate {
	if s.program.Name == "" || c.Algorithm.Name != flagsSolver {
		return c
	}
	words, _ := json.Marshal(append(trial.CommandOf(s.program), s.tables[flagsSolver].Flags(c.Values)...)) // strings always can be
	return candidate{Name: c.Name, Algorithm: s.program.Algorithm, Values: map[string]string{"command": string(words)}}
}

func (s *space) alone(c candidate) *profiles.Set {
	return &profiles.Set{Profiles: []profiles.Profile{s.realise(c)}}
}
