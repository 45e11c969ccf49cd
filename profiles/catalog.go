package profiles

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/racesat/racesat/internal/text/spelling"
	"github.com/racesat/racesat/solvers"
	"github.com/racesat/racesat/solvers/anneal"
	"github.com/racesat/racesat/solvers/ant"
	"github.com/racesat/racesat/solvers/branch"
	"github.com/racesat/racesat/solvers/breakpoint"
	"github.com/racesat/racesat/solvers/cdcl"
	"github.com/racesat/racesat/solvers/cmaes"
	"github.com/racesat/racesat/solvers/command"
	"github.com/racesat/racesat/solvers/cores"
	"github.com/racesat/racesat/solvers/counting"
	"github.com/racesat/racesat/solvers/ddfw"
	"github.com/racesat/racesat/solvers/descent"
	"github.com/racesat/racesat/solvers/exact"
	"github.com/racesat/racesat/solvers/exhaustive"
	"github.com/racesat/racesat/solvers/finite"
	"github.com/racesat/racesat/solvers/fuzzygenetic"
	"github.com/racesat/racesat/solvers/gauss"
	"github.com/racesat/racesat/solvers/genetic"
	"github.com/racesat/racesat/solvers/hillclimb"
	"github.com/racesat/racesat/solvers/lookahead"
	"github.com/racesat/racesat/solvers/milp"
	"github.com/racesat/racesat/solvers/pophillclimb"
	"github.com/racesat/racesat/solvers/probsat"
	"github.com/racesat/racesat/solvers/relaxation"
	"github.com/racesat/racesat/solvers/symmetry"
	"github.com/racesat/racesat/solvers/walksat"
	"github.com/racesat/racesat/solvers/weightedwalk"
)

// Catalog knows the algorithms that profiles may name. The zero Catalog has the built-in ones.
type Catalog struct{ registered []solvers.Algorithm }

// Algorithms lists the built-in algorithms, then the registered ones.
func (c *Catalog) Algorithms() []solvers.Algorithm {
	return append([]solvers.Algorithm{
		cdcl.Algorithm(),
		lookahead.Algorithm(),
		gauss.Algorithm(),
		counting.Algorithm(),
		symmetry.Algorithm(),
		exhaustive.Algorithm(),
		probsat.Algorithm(),
		ddfw.Algorithm(),
		walksat.Algorithm(),
		anneal.Algorithm(),
		ant.Algorithm(),
		genetic.Algorithm(),
		fuzzygenetic.Algorithm(),
		cores.Algorithm(),
		descent.Algorithm(),
		branch.Algorithm(),
		relaxation.Algorithm(),
		weightedwalk.Algorithm(),
		exact.Algorithm(),
		milp.Algorithm(),
		breakpoint.Algorithm(),
		finite.Algorithm(),
		hillclimb.Algorithm(),
		pophillclimb.Algorithm(),
		cmaes.Algorithm(),
		command.Algorithm(),
	}, c.registered...)
}

// Register adds an algorithm. If a later release builds in one of the same name,
// the registered one is still the one that the name stands for.
func (c *Catalog) Register(algorithm solvers.Algorithm) error {
	switch {
	case algorithm.Name == "" || algorithm.New == nil && algorithm.NewFuzzy == nil:
		return errors.New("an algorithm needs a Name, and New or NewFuzzy")
	case slices.ContainsFunc(c.registered, func(other solvers.Algorithm) bool { return other.Name == algorithm.Name }):
		return fmt.Errorf("the solver %q is already registered", algorithm.Name)
	}
	profile := Profile{Name: algorithm.Name, Algorithm: algorithm, Values: map[string]string{}}
	taken := map[string]bool{nameKey: true, solverKey: true}
	for _, parameter := range profile.table() {
		if taken[parameter.Name] {
			return fmt.Errorf("solver %s: the parameter name %q is taken", algorithm.Name, parameter.Name)
		}
		taken[parameter.Name], profile.Values[parameter.Name] = true, parameter.Default
	}
	if _, err := profile.Settings(); err != nil {
		return err
	}
	c.registered = append(c.registered, algorithm)
	return nil
}

func find(algorithms []solvers.Algorithm, name string) (solvers.Algorithm, error) {
	for _, algorithm := range slices.Backward(algorithms) {
		if strings.EqualFold(algorithm.Name, name) {
			return algorithm, nil
		}
	}
	var names []string
	for _, algorithm := range slices.Backward(algorithms) {
		names = append(names, algorithm.Name)
	}
	return solvers.Algorithm{}, spelling.Unknown("solver", name, names)
}

// Solvers is the set of just the named algorithms, each with its defaults.
func (c *Catalog) Solvers(names ...string) (*Set, error) {
	set, algorithms := &Set{}, c.Algorithms()
	for _, name := range names {
		algorithm, err := find(algorithms, name)
		if err != nil {
			return nil, err
		}
		set.Profiles = append(set.Profiles, Profile{Name: algorithm.Name, Algorithm: algorithm})
	}
	return set, nil
}
