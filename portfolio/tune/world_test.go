package tune

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/internal/files/features"
	"github.com/racesat/racesat/portfolio"
	"github.com/racesat/racesat/portfolio/internal/trial"
	"github.com/racesat/racesat/profiles"
	"github.com/racesat/racesat/solvers"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// world simulates one core, on which a profile's mean time on a file is a given function.
type world struct {
	options Options
	mean    func(file int, profile profiles.Profile) float64
	answer  func(profile profiles.Profile) string
	spent   time.Duration
	runs    int
	// stopAt, if not zero, is the run that is interrupted.
	stopAt int
}

func newWorld(t testing.TB, mean func(int, profiles.Profile) float64) *world {
	folder, catalog := t.TempDir(), new(profiles.Catalog)
	for file := range 12 {
		text := fmt.Sprintf("p cnf %d 1\n1 0\n", file+1)
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprintf("%02d.cnf", file)), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	knobs := []solvers.Parameter{
		{Name: "period", Kind: solvers.Integer, Max: 1e9, Default: "100"},
		{Name: "noise", Kind: solvers.Real, Min: -1, Max: 1, Default: "-1"},
		{Name: "style", Kind: solvers.Choice, Choices: []string{"plain", "odd", "even"}, Default: "plain"},
	}
	for name, table := range map[string][]solvers.Parameter{"knobs": knobs, "prover": nil, "outside": {{Name: "words", Kind: solvers.List, Default: "[]"}}} {
		algorithm := solvers.Algorithm{Name: name, Complete: name == "prover", Parameters: table, New: func(solvers.Settings) solvers.Solver { return nil }}
		if err := catalog.Register(algorithm); err != nil {
			t.Fatal(err)
		}
	}
	return &world{mean: mean, answer: func(profiles.Profile) string { return "SATISFIABLE" }, options: Options{
		Paths: []string{folder}, Out: filepath.Join(t.TempDir(), "set.toml"), Budget: 20 * time.Minute, Workers: 1,
		Catalog: catalog, Start: must(catalog.Solvers("knobs")), Solvers: []string{"knobs"},
	}}
}

func (w *world) tune(ctx context.Context) (Report, error) { return runOn(ctx, w.options, w.computer()) }

func (w *world) computer() computer {
	started := w.spent
	return computer{cores: 1, clock: func() time.Duration { return w.spent - started }, race: w.race}
}

func (w *world) race(_ context.Context, file input, options portfolio.Options, limit time.Duration) (trial.Outcome, error) {
	if w.runs+1 == w.stopAt {
		w.stopAt = 0
		return trial.Outcome{}, context.Canceled
	}
	outcome, source := trial.Outcome{Seconds: limit.Seconds()}, random.New(options.Seed^uint64(w.runs)<<32)
	for _, profile := range options.Profiles.Profiles {
		if !takesPart(profile, features.Of(file.problem)) {
			continue
		}
		luck := 0.5 - math.Log(1-source.Float())/2
		if seconds := luck * w.mean(file.problem.Boolean.Variables()-1, profile) / numberOf(cmp.Or(profile.Values["share"], "1")); seconds < outcome.Seconds {
			outcome = trial.Outcome{Seconds: seconds, Answer: w.answer(profile)}
		}
	}
	w.runs++
	w.spent += time.Duration(outcome.Seconds * float64(time.Second))
	return outcome, nil
}

func takesPart(profile profiles.Profile, measured map[string]float64) bool {
	value, chooses := measured[profile.Values["when-feature"]]
	return !chooses || value >= numberOf(profile.Values["when-from"]) && value < numberOf(cmp.Or(profile.Values["when-below"], "inf"))
}

func (w *world) startFrom(text string) {
	w.options.Start = must(w.options.Catalog.Read(strings.NewReader(text), "start"))
}

func (w *world) written() *profiles.Set {
	return must(w.options.Catalog.Read(strings.NewReader(string(must(os.ReadFile(w.options.Out)))), "out"))
}

func (w *world) journal() []record {
	folder := w.options.Out + folderSuffix
	journal := must(trial.Open[record](folder, must(os.ReadFile(filepath.Join(folder, "experiment.json")))))
	return must(journal.Runs, journal.Close())
}

// planted is fastest with a period of 3000, and 7 times as slow with the default.
func planted(_ int, profile profiles.Profile) float64 {
	if profile.Algorithm.Name != "knobs" {
		return 5
	}
	distance := math.Log((must(profile.Settings()).Real("period") + 1) / 3000)
	return 0.2 + 0.1*distance*distance
}
