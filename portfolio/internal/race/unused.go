package race

import (
	"slices"

	"github.com/racesat/racesat/internal/contract"
	"github.com/racesat/racesat/profiles"
)

// Unused has a warning for each option that is valid but changes nothing, so that a local
// race, a cluster and bench all use the same words. Such options are not refused, as a
// script may pass the same ones whichever solvers it races. The Profiles must be set.
func (o Options) Unused(kind contract.Kind) (messages []string) {
	if o.TextProof && o.Proof == nil {
		messages = append(messages, "the proof's format (TextProof) changes nothing, as no proof is asked for")
	}
	if o.LRAT && o.Proof == nil {
		messages = append(messages, "the proof's format (LRAT) changes nothing, as no proof is asked for")
	}
	takes := func(profile profiles.Profile) bool { return Suits(o.Profiles, profile, kind) }
	evaluates := func(profile profiles.Profile) bool { return takes(profile) && !profile.Algorithm.Complete }
	if o.MaxEvaluations > 0 && slices.ContainsFunc(o.Profiles.Profiles, takes) && !slices.ContainsFunc(o.Profiles.Profiles, evaluates) {
		messages = append(messages, "--max-evaluations limits only incomplete solvers, and none is in the race (MaxEvaluations)")
	}
	return messages
}
