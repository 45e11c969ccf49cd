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
	"github.com/racesat/racesat/portfolio/tune/internal/table"
	"github.com/racesat/racesat/profiles"
	"github.com/racesat/racesat/solvers"
)

// candidate is a profile without scheduling values or values that equal the default,
// and named by what is left, so that equal candidates have equal names.
type candidate = profiles.Profile

func newCandidate(algorithm solvers.Algorithm, values map[string]string) candidate {
	c := candidate{Algorithm: algorithm, Values: map[string]string{}}
	for _, parameter := range algorithm.Parameters {
		if text, given := values[parameter.Name]; given && text != parameter.Default && canonical(parameter, text) != canonical(parameter, parameter.Default) {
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
	// tables has the conditions, by solver. It is nil for the first release's method, which knew none.
	tables map[string]*table.Table
	// program is the outside one whose flags are searched, if it has a Name.
	program candidate
}

// extend adds what the first release's method lacks: conditions, flags, and the winners of other rounds.
func (s *space) extend(options Options, flags *table.Table, entrants []string) (err error) {
	s.tables = map[string]*table.Table{}
	for _, seed := range s.seeds {
		s.tables[seed.Algorithm.Name], err = table.Of(seed.Algorithm)
		if err != nil {
			return err
		}
	}
	if flags != nil {
		defaults, err := s.addFlags(flags)
		if err != nil {
			return err
		} else if len(options.Solvers) == 0 {
			s.seeds = nil
		}
		s.seeds = with(with(nil, s.program, defaults), s.seeds...)
	}
	var winners []candidate
	for _, description := range entrants {
		if c, valid := s.parse(description); valid {
			winners = with(winners, c)
		}
	}
	s.seeds = with(winners, s.seeds...)
	return nil
}

// parse is the inverse of describe, for a solver that is searched.
func (s *space) parse(description string) (c candidate, valid bool) {
	solver, rest, _ := strings.Cut(description, " ")
	seed := slices.IndexFunc(s.seeds, func(c candidate) bool { return c.Algorithm.Name == solver })
	if seed < 0 || isOutside(s.seeds[seed].Algorithm) {
		return c, false
	}
	algorithm, values := s.seeds[seed].Algorithm, map[string]string{}
	for word := range strings.FieldsSeq(rest) {
		name, value, _ := strings.Cut(word, "=")
		values[name] = value
	}
	c = newCandidate(algorithm, values)
	_, err := solvers.NewSettings(algorithm.Parameters, c.Values)
	return c, err == nil
}

// rowsOf leaves out the parameters that came after the folder was begun.
func (s *space) rowsOf(solver string) []table.Row {
	return slices.DeleteFunc(slices.Clone(s.tables[solver].Rows), func(row table.Row) bool { return s.later.Has(solver, row.Name) })
}

// settle is newCandidate without the values that have no effect, and whether it may be run.
func (s *space) settle(algorithm solvers.Algorithm, values map[string]string) (c candidate, allowed bool) {
	t := s.tables[algorithm.Name]
	if t == nil {
		return newCandidate(algorithm, values), true
	}
	active := map[string]string{}
	for index, row := range t.Rows {
		if t.IsActive(index, values) {
			active[row.Name] = row.Value(values)
		}
	}
	return newCandidate(algorithm, active), !t.Forbids(active)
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
