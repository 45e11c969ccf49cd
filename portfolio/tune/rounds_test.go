package tune

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/portfolio/internal/trial"
	"github.com/racesat/racesat/portfolio/tune/internal/table"
	"github.com/racesat/racesat/profiles"
	"github.com/racesat/racesat/solvers"
)

func TestALargerBudgetGoesOnFromTheWinners(t *testing.T) {
	w := newWorld(t, planted)
	first := must(w.tune(t.Context()))
	w.options.Budget += time.Second
	if _, err := w.tune(t.Context()); err == nil || !strings.Contains(err.Error(), "must rise by at least") {
		t.Errorf("got %v", err)
	}
	w.options.Budget, w.stopAt = 30*time.Minute, w.runs+50
	if _, err := w.tune(t.Context()); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	second := must(w.tune(t.Context()))
	runs := must(trial.ReadRuns[record](filepath.Join(w.options.Out+folderSuffix, "round-2")))
	if !second.Helped || second.Runs != w.runs || second.Runs <= first.Runs || w.spent > w.options.Budget || runs[0].Contender != first.Finalists[0] ||
		second.HeldOut.ratio() < first.HeldOut.ratio() || string(must(os.ReadFile(w.options.Out))) != second.TOML || len(w.written().Profiles) != 1 {
		t.Errorf("%s\nthen\n%s", first, second.TOML)
	}
	w.options.Budget = 20 * time.Minute
	if _, err := w.tune(t.Context()); err == nil || !strings.Contains(err.Error(), "only be raised") {
		t.Errorf("got %v", err)
	}
	w.options.Budget = time.Hour
	must(0, os.WriteFile(w.options.Out, []byte(second.TOML+"# mine\n"), 0o666))
	if _, err := w.tune(t.Context()); err == nil || !strings.Contains(err.Error(), "has been edited") {
		t.Errorf("got %v", err)
	}
}

func TestShardsHandOnTheirWinners(t *testing.T) {
	w := newWorld(t, planted)
	var winners []string
	for shard := range 2 {
		w.options.Shard, w.options.Shards = shard+1, 2
		winners = append(winners, must(w.tune(t.Context())).Finalists[0])
	}
	if _, err := os.Stat(w.options.Out); err == nil || winners[0] == winners[1] {
		t.Errorf("a set was written, or the shards searched alike: %v", winners)
	}
	w.options.Shard, w.options.Shards, w.options.Seed = 0, 0, 1
	if _, err := w.tune(t.Context()); err == nil || !strings.Contains(err.Error(), "another seed") {
		t.Errorf("got %v", err)
	}
	w.options.Seed = 0
	report := must(w.tune(t.Context()))
	for _, winner := range winners {
		if !report.Helped || !slices.ContainsFunc(w.journal()[:40], func(run record) bool { return run.Contender == winner }) {
			t.Errorf("%s did not enter\n%s", winner, report)
		}
	}
}

func TestTheAblationNamesWhatMattered(t *testing.T) {
	report := must(newWorld(t, planted).tune(t.Context()))
	for index, change := range report.Ablation {
		if matters := change.Parameter == "period"; matters != (index == 0) || matters != (change.Ratio > 3) {
			t.Error(report)
		}
	}
	if len(report.Ablation) == 0 {
		t.Error(report)
	}
}

func TestChoosesByInstanceOnlyWhereThatWins(t *testing.T) {
	for want, kindOf := range map[bool]func(file int) int{true: func(file int) int { return file / 6 }, false: func(int) int { return 0 }} {
		w := newWorld(t, func(file int, profile profiles.Profile) float64 {
			if profile.Values["style"] == []string{"even", "odd"}[kindOf(file)] {
				return 0.05
			}
			return 1
		})
		report, set := must(w.tune(t.Context())), w.written().Profiles
		if chooses := len(set) == 2 && set[0].Values["when-below"] != "" && set[1].Values["when-from"] != ""; chooses != want || !report.Helped {
			t.Error(report.TOML)
		}
	}
}

func TestSearchesAnOutsideProgramsFlags(t *testing.T) {
	w := newWorld(t, func(_ int, profile profiles.Profile) float64 {
		words := trial.CommandOf(profile)
		if luby := slices.Contains(words, "--restarts=Luby"); len(words) > 1 && luby != strings.HasPrefix(words[len(words)-1], "--unit=") || slices.Contains(words, "--phase=bad") && luby {
			t.Errorf("ran %v", words)
		} else if luby {
			return 0.1
		}
		return 1
	})
	w.startFrom(fmt.Sprintf(`profile = [{solver = "command", command = [%q]}]`, os.Args[0]))
	w.options.Solvers, w.options.ParametersPath = nil, filepath.Join(t.TempDir(), "flags.pcs")
	must(0, os.WriteFile(w.options.ParametersPath, []byte("phase {good, bad} [good]\nrestarts {none, Luby} [none]\nunit [1, 1000] [10]il\nunit | restarts in {Luby}\n{phase=bad, restarts=Luby}\n"), 0o666))
	report, set := must(w.tune(t.Context())), w.written().Profiles
	if !report.Helped || len(set) != 1 || !slices.Contains(trial.CommandOf(set[0]), "--restarts=Luby") || report.Ablation[0].Parameter != "restarts" {
		t.Error(report.TOML)
	}
}

func TestOnlyParametersWithAnEffectAreChanged(t *testing.T) {
	s, source := &space{tables: map[string]*table.Table{}}, random.New(1)
	for _, algorithm := range new(profiles.Catalog).Algorithms() {
		s.tables[algorithm.Name] = must(table.Of(algorithm))
		c := newCandidate(algorithm, nil)
		for range 300 {
			c = s.mutate(c, 1, &source)
			if _, err := c.Settings(); err != nil || algorithm.Name == "cdcl" && c.Values["mode"] == "focused" && c.Values["decay"] != "" {
				t.Fatalf("%s: %v", c.Name, err)
			}
		}
	}
}

// BenchmarkMethods reports how many times the best time each method's profile takes, on a simulated
// solver with 24 parameters of which 5 matter.
func BenchmarkMethods(b *testing.B) {
	var parameters []solvers.Parameter
	for index := range 24 {
		parameters = append(parameters, solvers.Parameter{Name: fmt.Sprint("p", index), Kind: solvers.Integer, Min: 1, Max: 1e5, Default: "100"})
	}
	slowness := func(_ int, profile profiles.Profile) (total float64) {
		for index, best := range []float64{500, 15, 2000, 30, 700} {
			total += math.Abs(math.Log(numberOf(cmp.Or(profile.Values[fmt.Sprint("p", index)], "100"))/best)) / 4
		}
		return math.Exp(total)
	}
	for name, m := range map[string]method{"racing": racing, "modelled": modelled} {
		b.Run(name, func(b *testing.B) {
			logarithms := 0.0
			for seed := range b.N {
				w := newWorld(b, func(file int, profile profiles.Profile) float64 { return 0.03 * slowness(file, profile) })
				must(0, w.options.Catalog.Register(solvers.Algorithm{Name: "many", Parameters: parameters, New: func(solvers.Settings) solvers.Solver { return nil }}))
				w.options.Start, w.options.Solvers, w.options.Seed = must(w.options.Catalog.Solvers("many")), []string{"many"}, uint64(seed)
				must(must(newTuning(b.Context(), w.options, w.computer())).play(b.Context(), round{folder: b.TempDir(), budget: 10 * time.Minute, method: m}))
				logarithms += math.Log(slowness(0, w.written().Profiles[0]))
			}
			b.ReportMetric(math.Exp(logarithms/float64(b.N)), "times-best")
		})
	}
}
