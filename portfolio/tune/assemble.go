package tune

import (
	"fmt"
	"maps"
	"slices"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/internal/contract/adapter"
	"github.com/racesat/racesat/profiles"
)

// refuterShare is enough to refute in the end, and costs one worker a twentieth.
const refuterShare = "0.05"

// An assembly is a tuned set, with a comment for each profile and notes for the report.
type assembly struct {
	set             profiles.Set
	comments, notes []string
	// members has the search's candidates by their first places in the set.
	members map[int]candidate
}

func (s *space) assemble(chosen []candidate, workers int) assembly {
	a := assembly{members: map[int]candidate{}}
	add := func(c candidate, share, comment string) {
		c = s.realise(c)
		c.Name, c.Values = fmt.Sprintf("%s-%d", c.Algorithm.Name, len(a.set.Profiles)+1), maps.Clone(c.Values)
		if share != "" {
			c.Values["share"] = share
		}
		a.set.Profiles, a.comments = append(a.set.Profiles, c), append(a.comments, comment)
	}
	for worker := range workers {
		switch c := chosen[worker%len(chosen)]; {
		case worker == 0:
			a.members[worker] = c
			add(c, "", "The best alone.")
		case has(chosen[:min(worker, len(chosen))], c):
			add(reshuffled(c), "", "An earlier profile again, with another seed.")
		default:
			a.members[worker] = c
			add(c, "", "Adds the most to those above.")
		}
	}
	if index := slices.IndexFunc(s.start, refutes); index >= 0 && !slices.ContainsFunc(chosen, refutes) {
		refuter := newCandidate(s.start[index].Algorithm, s.start[index].Values)
		add(refuter, refuterShare, "From the starting set, so that this set can still refute.")
		chosen = append(slices.Clone(chosen), refuter)
		a.notes = append(a.notes, fmt.Sprintf("No chosen solver is complete for every problem, so the tuned set has %s with a small share, and can still refute.", refuter.Algorithm.Name))
	}
	hasFlags := slices.ContainsFunc(chosen, func(c candidate) bool { return c.Algorithm.Name == flagsSolver })
	for _, profile := range s.start {
		if c := newCandidate(profile.Algorithm, profile.Values); isOutside(c.Algorithm) && !has(chosen, c) && (c.Name != s.program.Name || !hasFlags) {
			add(c, "0", fmt.Sprintf("The starting set's %q, which was not chosen. Give it a share to race it.", profile.Name))
		}
	}
	return a
}

// reshuffled does for a copy what a race does when it repeats a set: clause learning
// makes little use of its seed unless it shuffles the variables.
func reshuffled(c candidate) candidate {
	values := maps.Clone(c.Values)
	for _, parameter := range c.Algorithm.Parameters {
		if parameter.Name == "order" && c.Algorithm.Name != flagsSolver && slices.Contains(parameter.Choices, "shuffled") {
			values[parameter.Name] = "shuffled"
		}
	}
	return newCandidate(c.Algorithm, values)
}

// refutes reports whether the profile is complete, and stays in the race whatever the
// structure of the problem.
func refutes(profile profiles.Profile) bool {
	givesUp := slices.Contains([]string{"milp", "branch", "relaxation"}, profile.Algorithm.Name)
	return adapter.Abilities(profile.Algorithm)&(contract.Refute|contract.Specialise) == contract.Refute && !givesUp
}
