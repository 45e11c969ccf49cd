package bench

import (
	"maps"
	"slices"

	"github.com/racesat/racesat/portfolio/bench/internal/study"
	"github.com/racesat/racesat/portfolio/internal/race"
	"github.com/racesat/racesat/profiles"
	"github.com/racesat/racesat/solvers"
)

// Progress is news of an experiment under way.
type Progress struct {
	// Done counts finished runs, earlier calls' included. Total is an estimate until the
	// last file has been read, as a file's kind decides who runs on it.
	Done, Total int
	// File is the one that was read last.
	File string
	// Warning, if not empty, tells of a skipped file, a failed solver, an option without
	// effect or a disagreement.
	Warning string
}

func (r *runner) total() int { return r.planned + r.unread*r.lastTakers }

func (r *runner) warnOfFault(run study.Run) {
	if run.Fault != "" {
		r.warn(run.Contender + ": " + run.Fault)
	}
}

// warn gives each message once.
func (r *runner) warn(message string) {
	r.lock.Lock()
	defer r.lock.Unlock()
	if r.warned == nil {
		r.warned = map[string]bool{}
	}
	if !r.warned[message] {
		r.warnings, r.warned[message] = append(r.warnings, message), true
		r.tell(message)
	}
}

// tell needs the lock.
func (r *runner) tell(warning string) {
	if r.options.Progress != nil {
		r.options.Progress(Progress{Done: r.done, Total: r.total(), File: r.current, Warning: warning})
	}
}

// warnOfUnused leaves alone a limit that stops some contenders and not others.
func (r *runner) warnOfUnused(kind string) {
	given := race.Options{Profiles: &profiles.Set{}, MaxEvaluations: r.options.MaxEvaluations}
	for _, contender := range r.contenders {
		given.Profiles.Profiles = append(given.Profiles.Profiles, contender.set.Profiles...)
	}
	for _, message := range given.Unused(kindOf(kind)) {
		r.warn(kind + " problems: " + message)
	}
}

// warnOfIdle names the contenders and parameters that no file was of a kind for.
func (r *runner) warnOfIdle() {
	kinds := map[string]bool{}
	for _, file := range r.files {
		kinds[r.kinds[file.Hash]] = true
	}
	if r.options.Shards > 0 && kinds[""] {
		return // the other shards' files may be of any kind
	}
	used := map[string]bool{"workers": true, "factor": true}
	for _, contender := range r.contenders {
		var algorithms []solvers.Algorithm
		for kind := range kinds {
			algorithms = append(algorithms, contender.algorithms(kind)...)
		}
		if len(algorithms) == 0 {
			r.warn(contender.base + " takes none of the files, and is left out")
		}
		for _, algorithm := range algorithms {
			for _, parameter := range append(profiles.Scheduling(), algorithm.Parameters...) {
				used[parameter.Name] = true
			}
		}
	}
	for _, name := range append(slices.Sorted(maps.Keys(r.options.Overrides)), slices.Sorted(maps.Keys(r.options.Grid))...) {
		if !used[name] {
			r.warn(name + " changes nothing: no solver that has it takes any of the files")
		}
	}
}
