package tune

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/portfolio/internal/trial"
)

func writeWeightedFiles(t *testing.T) (folder string) {
	folder = t.TempDir()
	for file := range 12 {
		text := fmt.Sprintf("h 1 2 0\nh 2 3 0\nh 1 3 0\n3 -1 0\n4 -2 0\n%d -3 0\n", 5+file)
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprintf("%02d.wcnf", file)), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

// The clock is simulated, but each candidate really solves its file.
func TestWeightedFilesAreTunedWithOptimisers(t *testing.T) {
	var spent time.Duration
	tried := map[string]bool{}
	host := computer{cores: 1, clock: func() time.Duration { return spent }}
	host.race = func(ctx context.Context, file input, options portfolio.Options, limit time.Duration) (trial.Outcome, error) {
		options.MaxEvaluations = 1000
		outcome, err := trial.Run(ctx, file.problem, options, time.Minute)
		if outcome.Fault != "" || outcome.Answer != "" && outcome.Answer != "OPTIMUM FOUND 7" {
			t.Errorf("%s: %+v", file.Path, outcome)
		}
		for _, profile := range options.Profiles.Profiles {
			tried[profile.Algorithm.Name] = true
		}
		outcome.Seconds = min(limit.Seconds(), 1)
		spent += time.Duration(outcome.Seconds * float64(time.Second))
		return outcome, err
	}
	options := Options{Paths: []string{writeWeightedFiles(t)}, Out: filepath.Join(t.TempDir(), "set.toml"), Budget: 10 * time.Minute, Workers: 1}
	report := must(runOn(t.Context(), options, host))
	if !tried["cores"] || !tried["descent"] || !strings.Contains(report.TOML, `solver = "cores"`) {
		t.Errorf("%v\n%s", tried, report)
	}
}

func TestWeightedAndBooleanFilesAreNotTunedTogether(t *testing.T) {
	w := newWorld(t, planted)
	w.options.Paths = append(w.options.Paths, writeWeightedFiles(t))
	if _, err := w.tune(t.Context()); err == nil || !strings.Contains(err.Error(), "00.wcnf a weighted problem; tune one kind at a time") {
		t.Error(err)
	}
}
