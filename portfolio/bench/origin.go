package bench

import (
	"cmp"
	"fmt"
	"runtime"
	"strings"

	"github.com/racesat/racesat/internal/base/kernel"
	"github.com/racesat/racesat/internal/base/machine"
	"github.com/racesat/racesat/portfolio/bench/internal/study"
	"github.com/racesat/racesat/portfolio/internal/trial"
)

// originOf fails if an outside program is not there.
func originOf(options Options, contenders []contender) (origin study.Origin, err error) {
	origin = study.Origin{Racesat: machine.Version(), Machine: machineName(), Command: storable(options.CommandLine), Programs: map[string]string{}}
	if options.Cluster != nil {
		origin.Machine = "a cluster"
	}
	for _, c := range contenders {
		for _, profile := range c.set.Profiles {
			if profile.Values["share"] == "0" {
				continue // a tuned set keeps such a one
			}
			path, err := trial.FindProgram(profile)
			if err != nil {
				return origin, err
			}
			if name := cmp.Or(trial.CommandOf(profile)...); path != "" && origin.Programs[name] == "" {
				origin.Programs[name], _ = trial.Hash(path) // one may be allowed to run it and not to read it
			}
		}
	}
	return origin, nil
}

// machineName leaves out the host's name and its number of cores, which differ between the equal
// jobs of a batch system.
func machineName() string {
	name := fmt.Sprintf("%s/%s", runtime.GOOS, runtime.GOARCH)
	for line := range strings.Lines(kernel.Host.Read("/proc/cpuinfo")) {
		if key, model, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			return strings.TrimSpace(model) + ", " + name
		}
	}
	return name
}
