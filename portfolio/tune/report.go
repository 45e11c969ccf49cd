package tune

import (
	"fmt"
	"strings"
)

// Tuning has clearly helped if it gains this factor, with at most this chance of luck.
const (
	leastGain  = 1.1
	mostChance = 0.05
)

// Report is the outcome of a tuning. Times are in seconds.
type Report struct {
	// Helped says that the tuned set was clearly better on the files kept aside, and was
	// written. Otherwise the starting set was.
	Helped bool `json:"helped"`
	// HeldOut is measured on the files kept aside. Training is on those that the set was
	// chosen on, and so flatters it.
	HeldOut  Comparison `json:"held-out"`
	Training Comparison `json:"training"`
	// KeptAside lists the files that the search did not see.
	KeptAside []string `json:"kept-aside"`
	// Profiles describes the tuned set, whether or not it was written.
	Profiles []string `json:"profiles"`
	// Finalists describes the best candidates, from which a later round starts.
	Finalists []string `json:"finalists,omitempty"`
	// Ablation has the changes from the defaults, if tuning helped and time was left.
	Ablation []Change `json:"ablation,omitempty"`
	// Partial says that this is a shard's search, which compares and writes no set.
	Partial bool `json:"partial,omitempty"`
	// Notes are sentences on anything unusual, for people to read.
	Notes []string `json:"notes"`
	// Workers is how many the set is for, and Timeout the limit that each run had.
	Workers int     `json:"workers"`
	Timeout float64 `json:"timeout"`
	// Seconds and Runs are summed over resumptions.
	Seconds float64 `json:"seconds"`
	Runs    int     `json:"runs"`
	// TOML is the text of the output.
	TOML string `json:"toml"`
}

// Comparison is the starting set against the tuned set, on the same files and seeds.
type Comparison struct {
	// Files counts those that the budget reached.
	Files int `json:"files"`
	// Runs counts the races of each set.
	Runs int `json:"runs"`
	// StartSolved and TunedSolved count the races that had an answer in time.
	StartSolved int `json:"start-solved"`
	TunedSolved int `json:"tuned-solved"`
	// StartPAR2 and TunedPAR2 are mean times, with twice the timeout for a miss.
	StartPAR2 float64 `json:"start-par2"`
	TunedPAR2 float64 `json:"tuned-par2"`
	// FilesFaster counts the files on which the tuned set has the lower PAR-2.
	FilesFaster int `json:"files-faster"`
	// Chance is the p-value of the tuned set's gain on these files.
	Chance float64 `json:"chance"`
}

func (c Comparison) isClear() bool {
	return c.Runs > 0 && c.StartPAR2 >= leastGain*c.TunedPAR2 && c.Chance <= mostChance
}

func (c Comparison) ratio() float64 { return c.StartPAR2 / c.TunedPAR2 }

// String is the report as the command prints it.
func (r Report) String() string {
	lines := []string{fmt.Sprintf("%d runs in %.1f s, for %d workers, with a timeout of %.3g s.", r.Runs, r.Seconds, r.Workers, r.Timeout), ""}
	if len(r.Profiles) > 0 {
		lines = append(lines, "The tuned set:")
		for _, profile := range r.Profiles {
			lines = append(lines, "  "+printable(profile))
		}
		lines = append(lines, "")
		lines = append(lines, r.HeldOut.lines("Files kept aside")...)
		lines = append(lines, r.Training.lines("Training files, which flatter the tuned set")...)
		if r.HeldOut.Files < len(r.KeptAside) {
			lines = append(lines, fmt.Sprintf("The budget reached only %d of the %d files kept aside.", r.HeldOut.Files, len(r.KeptAside)))
		}
	}
	if len(r.Ablation) > 0 {
		lines = append(lines, fmt.Sprintf("A profile's PAR-2 alone, with one value back at its default, over its own (%d runs each):", r.Ablation[0].Runs))
		for _, change := range r.Ablation {
			lines = append(lines, printable(fmt.Sprintf("  %5.2f  profile %d  %s=%s", change.Ratio, change.Profile, change.Parameter, change.Value)))
		}
		lines = append(lines, "")
	}
	verdict := "Tuning did not clearly help, so the starting set is kept."
	if r.Partial {
		verdict = "This shard is done. When all are, tune again without a shard, and the search starts from their winners."
	} else if r.Helped {
		verdict = fmt.Sprintf("Tuning helped: PAR-2 on the files kept aside is %.2f times better.", r.HeldOut.ratio())
	}
	return strings.Join(append(append(lines, r.Notes...), verdict), "\n") + "\n"
}

func (c Comparison) lines(title string) []string {
	if c.Runs == 0 {
		return []string{title + ": no time was left to race on them.", ""}
	}
	return []string{
		fmt.Sprintf("%s (%d files, %d races a set):", title, c.Files, c.Runs),
		fmt.Sprintf("  starting set  PAR-2 %9.4g s  solved %d", c.StartPAR2, c.StartSolved),
		fmt.Sprintf("  tuned set     PAR-2 %9.4g s  solved %d", c.TunedPAR2, c.TunedSolved),
		fmt.Sprintf("  ratio %.2f, faster on %d files, p = %.2g", c.ratio(), c.FilesFaster, c.Chance),
		"",
	}
}
