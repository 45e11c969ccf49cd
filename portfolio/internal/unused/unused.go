// Package unused finds the options that are valid but change nothing, so that a local
// race, a cluster and bench all warn of them in the same words. They are not refused,
// as a script may pass the same options whichever solvers it races.
package unused

import (
	"slices"

	"github.com/racesat/racesat/portfolio/internal/traits"
	"github.com/racesat/racesat/profiles"
)

// Options is what decides whether the fields of portfolio.Options have an effect.
type Options struct {
	Profiles         []profiles.Profile
	Fuzzy            bool // the kind of the problem
	MaxEvaluations   int64
	Proof, TextProof bool
}

// Warnings has a message for each option without effect.
func (o Options) Warnings() (messages []string) {
	if o.TextProof && !o.Proof {
		messages = append(messages, "the proof's format (TextProof) changes nothing, as no proof is asked for")
	}
	takes := func(profile profiles.Profile) bool { return traits.Takes(profile.Algorithm, o.Fuzzy) }
	evaluates := func(profile profiles.Profile) bool { return takes(profile) && !profile.Algorithm.Complete }
	if o.MaxEvaluations > 0 && slices.ContainsFunc(o.Profiles, takes) && !slices.ContainsFunc(o.Profiles, evaluates) {
		messages = append(messages, "--max-evaluations limits only incomplete solvers, and none is in the race (MaxEvaluations)")
	}
	return messages
}
