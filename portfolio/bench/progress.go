package bench

import (
	"slices"

	"github.com/racesat/racesat/portfolio/bench/internal/study"
	"github.com/racesat/racesat/portfolio/internal/unused"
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

func (r *runner) total() int { return r.planned + r.unread*r.lastPerFile }

func (r *runner) warnOfFault(run study.Run) {
	if run.Fault != "" {
		r.warn(run.Contender + ": " + run.Fault)
	}
}

// warn gives each message once.
func (r *runner) warn(message string) {
	r.lock.Lock()
	defer r.lock.Unlock()
	if !slices.Contains(r.warnings, message) {
		r.warnings = append(r.warnings, message)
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
	given := unused.Options{Fuzzy: kind == study.Fuzzy, MaxEvaluations: r.options.MaxEvaluations}
	for _, contender := range r.contenders {
		given.Profiles = append(given.Profiles, contender.set.Profiles...)
	}
	for _, message := range given.Warnings() {
		r.warn(kind + " problems: " + message)
	}
}
