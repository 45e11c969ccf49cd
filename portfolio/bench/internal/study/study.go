// Package study holds an experiment with its finished runs, and compares the contenders.
//
// Experiment and Run are the folder's format, so their JSON may only gain optional
// fields. Boolean, weighted and fuzzy files have different contenders, and a mean over all would
// compare nothing, so each kind is a Part with its own standings.
package study

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/racesat/racesat/portfolio/internal/trial"
)

// The kinds of problem.
const (
	Boolean  = "boolean"
	Weighted = "weighted" // with a cost
	Fuzzy    = "fuzzy"
)

// NotKnown is a file's answer where a table withdraws any earlier one.
const NotKnown = "?"

// KnownAnswers is the contender in whose name a table of answers disagrees.
const KnownAnswers = "the known answers"

// Experiment is all that decides what one call's runs mean. Seeds and cores do not.
type Experiment struct {
	Version    int           `json:"version"`
	Edition    int           `json:"edition,omitempty"`
	Files      []trial.File  `json:"files"`
	Contenders []Contender   `json:"contenders"`
	Timeout    time.Duration `json:"timeout_nanoseconds"`
	Limits
	Origin
}

// Limits are those beside the timeout. Runs under different ones say nothing of each other.
type Limits struct {
	MaxEvaluations int64 `json:"max_evaluations"`
	NoPreprocess   bool  `json:"no_preprocess"`
	Memory         int64 `json:"memory"`
}

// Describe lists the limits that are set.
func (l Limits) Describe() string {
	var set []string
	if l.MaxEvaluations > 0 {
		set = append(set, fmt.Sprintf("%d evaluations", l.MaxEvaluations))
	}
	if l.NoPreprocess {
		set = append(set, "no preprocessing")
	}
	if l.Memory > 0 {
		set = append(set, fmt.Sprintf("%d MiB", l.Memory>>20))
	}
	return strings.Join(set, ", ")
}

// HearsayOf is the Hearsay of a run of the first release, which recorded none.
func (e Experiment) HearsayOf(run Run) string {
	if e.Racesat != "" || run.Answer != "UNSATISFIABLE" {
		return ""
	}
	return cmp.Or(e.CommandOf(run)...)
}

// CommandOf is the words of the outside program that won a run, if one did.
func (e Experiment) CommandOf(run Run) (words []string) {
	for _, contender := range e.Contenders {
		for _, profile := range contender.Profiles {
			if contender.Name == run.Contender && profile.Solver == "command" && cmp.Or(profile.Name, profile.Solver) == run.Winner &&
				json.Unmarshal([]byte(profile.Values["command"]), &words) == nil {
				return words
			}
		}
	}
	return nil
}

// Contender is one row of the table.
type Contender struct {
	Name string `json:"name"`
	// Base is the Name without the Grid's values.
	Base     string            `json:"base"`
	Grid     map[string]string `json:"grid,omitempty"`
	Workers  int               `json:"workers"`
	Factor   int               `json:"factor"`
	Schedule int               `json:"schedule"`
	Profiles []Profile         `json:"profiles"`
}

// Profile is a solver with the values that were given for it.
type Profile struct {
	Name   string            `json:"name"`
	Solver string            `json:"solver"`
	Values map[string]string `json:"values,omitempty"`
}

// Key tells runs apart.
type Key struct {
	File      string `json:"file"`
	Contender string `json:"contender"`
	Seed      int    `json:"seed"`
}

// Compare orders Keys by file, contender and seed.
func (k Key) Compare(other Key) int {
	return cmp.Or(cmp.Compare(k.File, other.File), cmp.Compare(k.Contender, other.Contender), cmp.Compare(k.Seed, other.Seed))
}

// Doubt is why an answer does not count.
type Doubt string

// The doubts about an outside program's word.
const (
	NoDoubt     Doubt = ""
	Unconfirmed Doubt = "unconfirmed" // nothing else says the same
	Discredited Doubt = "discredited" // the program has been wrong
)

// Run is a line of the journal.
type Run struct {
	Key
	Kind string `json:"kind"`
	trial.Outcome
	// Trace names a file among the folder's traces.
	Trace string `json:"trace,omitempty"`
	// Experiment is the number of the folder's that it belongs to, unless that is the first.
	Experiment int `json:"experiment,omitempty"`
	// RefutesAnything says that the outside program also called a satisfiable formula unsatisfiable.
	RefutesAnything bool  `json:"refutes_anything,omitempty"`
	Doubt           Doubt `json:"-"`
}

// Study is what a report is made from.
type Study struct {
	Experiment
	Seeds int
	Runs  []Run
	// Stopped says that runs are missing.
	Stopped bool
	// Disagreements has a message for each file with more than one answer.
	Disagreements []string
	// Warnings tell of skipped files and failed solvers.
	Warnings []string
	// Origins are those of the runs, and Notices say why their times may not be comparable.
	Origins []Origin
	Notices []string
}

// Solved reports whether the run had an answer that counts, in time.
func (e Experiment) Solved(run Run) bool {
	return run.Answer != "" && run.Doubt == NoDoubt && run.Seconds <= e.Timeout.Seconds()
}

// LeastSeconds keeps a time above zero for logarithms, even if the clock is coarse.
const LeastSeconds = 1e-6

// Cost is the run's PAR-2, and at least LeastSeconds.
func (e Experiment) Cost(run Run) float64 {
	if !e.Solved(run) {
		return 2 * e.Timeout.Seconds()
	}
	return max(run.Seconds, LeastSeconds)
}

// Parameters lists the names that the grid varies.
func (e Experiment) Parameters() []string {
	var names []string
	for _, contender := range e.Contenders {
		names = slices.AppendSeq(names, maps.Keys(contender.Grid))
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Disagreements has a message for each file with more than one answer.
func Disagreements(runs []Run) (messages []string) {
	answers := map[string]map[string][]string{}
	for _, run := range runs {
		if run.Answer == "" {
			continue
		}
		if answers[run.File] == nil {
			answers[run.File] = map[string][]string{}
		}
		answers[run.File][run.Answer] = append(answers[run.File][run.Answer], run.Contender)
	}
	for _, file := range slices.Sorted(maps.Keys(answers)) {
		var sides []string
		for _, answer := range slices.Sorted(maps.Keys(answers[file])) {
			slices.Sort(answers[file][answer])
			sides = append(sides, answer+" by "+strings.Join(slices.Compact(answers[file][answer]), ", "))
		}
		if len(sides) > 1 {
			messages = append(messages, fmt.Sprintf("CONTENDERS DISAGREE on %s: %s", file, strings.Join(sides, "; ")))
		}
	}
	return append(messages, contradictions(runs)...)
}
