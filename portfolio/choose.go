package portfolio

import (
	"fmt"
	"slices"

	"github.com/racesat/racesat/internal/files/features"
	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/portfolio/internal/race"
	"github.com/racesat/racesat/profiles"
)

// planFor is plan for a whole problem, without the profiles that are for other values of a feature.
// If that leaves none for the problem, they all stay.
func (o Options) planFor(p problem.Problem, events *events) (*race.Plan, error) {
	if o.Profiles == nil || !slices.ContainsFunc(o.Profiles.Profiles, func(profile profiles.Profile) bool { return profile.Values["when-feature"] != "" }) {
		return o.plan(p.Kind(), p.Size(), events)
	}
	measured, chosen := features.Of(p), *o.Profiles
	chosen.Profiles = slices.DeleteFunc(slices.Clone(chosen.Profiles), func(profile profiles.Profile) bool {
		settings, err := profile.Settings()
		if err != nil || settings.Choice("when-feature") == 0 {
			return false // the plan reports an error
		}
		value := measured[features.Names()[settings.Choice("when-feature")-1]]
		return value < settings.Real("when-from") || value >= settings.Real("when-below")
	})
	if slices.ContainsFunc(chosen.Profiles, func(profile profiles.Profile) bool { return race.Suits(&chosen, profile, p.Seating()) }) {
		events.emit(Event{Kind: Note, Message: fmt.Sprintf("the problem's features choose %d of the %d profiles", len(chosen.Profiles), len(o.Profiles.Profiles))})
		o.Profiles = &chosen
	}
	return o.plan(p.Kind(), p.Size(), events)
}
