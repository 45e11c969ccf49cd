package machine

import "runtime/debug"

// Version is racesat's, which Go takes from the tag or the commit, also within another's program.
func Version() string {
	if build, known := debug.ReadBuildInfo(); known {
		for _, module := range append(build.Deps, &build.Main) {
			if module.Path == "github.com/racesat/racesat" && module.Version != "" {
				return module.Version
			}
		}
	}
	return "(devel)"
}
