// Package adapter joins the contract to the public interfaces of package solvers, both
// ways. A built-in algorithm is written to the contract, and Public gives it the released
// form. Make gives the race any algorithm's solver in the form of the contract.
package adapter

import (
	"context"
	"iter"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/solvers"
)

// Solver answers requests, one at a time, under the rules of solvers.Solver.
type Solver interface {
	Solve(ctx context.Context, request contract.Request, race solvers.Race) (contract.Reply, error)
}

// Algorithm declares a built-in algorithm. Its other fields are those of solvers.Algorithm.
type Algorithm struct {
	Name, Help string
	Takes      contract.Kind
	// Can need not have Pause, which follows from Program.
	Can        contract.Abilities
	Parameters []solvers.Parameter
	New        func(solvers.Settings) Solver
	// Program is set if the solver runs another program, and names it.
	Program func(solvers.Settings) string
	// Crew is set if the solver takes a Request.Member, and names those that can be in one crew.
	Crew func(solvers.Settings) string
}

// Made is a solver with what it can do.
type Made struct {
	Solver
	contract.Abilities
	// Program is the outside program that it runs, if any.
	Program string
	// Crew is the same for solvers that can simplify as one, or else empty.
	Crew string
}

// Public is the algorithm as users see it.
func (a Algorithm) Public() solvers.Algorithm {
	if a.Program == nil {
		a.Can |= contract.Pause
	}
	if construct := a.New; a.Can.Can(contract.Optimise) {
		a.New = func(settings solvers.Settings) Solver { return optimiser{construct(settings)} }
	}
	public := solvers.Algorithm{Name: a.Name, Help: a.Help, Complete: a.Can.Can(contract.Refute), Parameters: a.Parameters}
	*contract.AbilitiesIn(&public) = a.Can
	switch a.Takes {
	case contract.CNF, contract.Weighted, contract.Sums:
		public.New = func(settings solvers.Settings) solvers.Solver { return builtinCNF{a.make(settings), a.New, settings} }
	case contract.Fuzzy:
		public.NewFuzzy = func(settings solvers.Settings) solvers.FuzzySolver { return builtinFuzzy{a.make(settings)} }
	}
	return public
}

func (a Algorithm) make(settings solvers.Settings) Made {
	made := Made{Solver: a.New(settings), Abilities: a.Can}
	if a.Program != nil {
		made.Program = a.Program(settings)
	}
	if a.Crew != nil {
		made.Crew = a.Crew(settings)
	}
	return made
}

// Takes reports whether the algorithm has a solver for the kind of problem.
func Takes(algorithm solvers.Algorithm, kind contract.Kind) bool {
	if kind == contract.Fuzzy {
		return algorithm.NewFuzzy != nil
	}
	return algorithm.New != nil
}

// Suits reports whether the algorithm is seated for a kind of problem. An optimiser on a plain
// formula, or a plain solver on a task, gives way to a complete one of the set that is made for it.
func Suits(algorithm solvers.Algorithm, kind contract.Kind, set iter.Seq[solvers.Algorithm]) bool {
	optimises := func(a solvers.Algorithm) bool { return Abilities(a).Can(contract.Optimise) }
	for other := range set {
		switch {
		case !Takes(other, kind) || Abilities(other)&(contract.Refute|contract.Specialise) != contract.Refute:
		case kind == contract.CNF && optimises(algorithm) && !optimises(other),
			kind == contract.Weighted && !Abilities(algorithm).Can(contract.Weigh) && optimises(other):
			return false
		}
	}
	return Takes(algorithm, kind)
}

// Abilities is what the algorithm declares, for planning. A user's declares only whether
// it is complete.
func Abilities(algorithm solvers.Algorithm) contract.Abilities {
	if declared := *contract.AbilitiesIn(&algorithm); declared != 0 {
		return declared&^contract.Refute | refutes(algorithm)
	}
	return contract.Pause | refutes(algorithm)
}

func refutes(algorithm solvers.Algorithm) contract.Abilities {
	if algorithm.Complete {
		return contract.Refute
	}
	return 0
}

// Make makes a solver for a kind that the algorithm Takes. Its abilities are those of what
// New returns, since a user may put any New into any Algorithm.
func Make(algorithm solvers.Algorithm, kind contract.Kind, settings solvers.Settings) (made Made) {
	switch kind {
	case contract.CNF, contract.Weighted, contract.Sums:
		solver := algorithm.New(settings)
		made = Made{Solver: usersCNF{solver}, Abilities: contract.Pause}
		if builtin, is := solver.(builtinCNF); is {
			made = builtin.made
		}
	case contract.Fuzzy:
		solver := algorithm.NewFuzzy(settings)
		// Only a built-in solver that it calls can leave a Supremum.
		made = Made{Solver: usersFuzzy{solver}, Abilities: contract.Pause | contract.Improve}
		if builtin, is := solver.(builtinFuzzy); is {
			made = builtin.made
		}
	}
	made.Abilities |= refutes(algorithm)
	return made
}

// Confined is the algorithm with no way to an outside program, whatever it declares.
func Confined(algorithm solvers.Algorithm) solvers.Algorithm {
	if construct := algorithm.New; construct != nil {
		algorithm.New = func(settings solvers.Settings) solvers.Solver {
			solver := construct(settings)
			if builtin, is := solver.(builtinCNF); is && !builtin.made.Can(contract.Pause) {
				panic("it runs an outside program, which is not allowed here")
			}
			return solver
		}
	}
	return algorithm
}
