package tune

import (
	"context"
	"errors"
	"maps"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/racesat/racesat/internal/base/random"
	"github.com/racesat/racesat/profiles"
)

func TestFindsAPlantedValueWithinTheBudget(t *testing.T) {
	for seed := range uint64(5) {
		w := newWorld(t, planted)
		w.options.Seed = seed
		report := must(w.tune(t.Context()))
		if found := w.written().Profiles[0]; !report.Helped || planted(0, found) > 0.3 || w.spent > w.options.Budget {
			t.Errorf("seed %d: %v after %v\n%s", seed, found.Values, w.spent, report)
		}
		for _, run := range w.journal() {
			aside := slices.ContainsFunc(report.KeptAside, func(path string) bool { return int(numberOf(filepath.Base(path)[:2])) == run.File })
			if aside != strings.HasSuffix(run.Stage, "kept-aside") {
				t.Fatalf("%+v, with %v kept aside", run, report.KeptAside)
			}
		}
	}
}

func TestPicksComplementaryProfiles(t *testing.T) {
	w := newWorld(t, func(file int, profile profiles.Profile) float64 {
		if profile.Values["style"] == []string{"even", "odd"}[file%2] {
			return 0.1
		}
		return 1
	})
	w.options.Workers = 2
	report, set := must(w.tune(t.Context())), w.written().Profiles
	if len(set) != 2 || !slices.Contains([]string{"evenodd", "oddeven"}, set[0].Values["style"]+set[1].Values["style"]) {
		t.Error(report)
	}
}

func TestKeepsTheStartingSetWhenNothingHelps(t *testing.T) {
	w := newWorld(t, func(int, profiles.Profile) float64 { return 0.5 })
	w.startFrom(`schedule = "paper"
		profile = [{name = "a \"b\" \\ # é", solver = "knobs", style = "odd", share-random = 0.5, max-workers = 3},
		{solver = "outside", share = 0.01, words = ["x", "y\n\"z"]}, {solver = "exact"}]`)
	report, written := must(w.tune(t.Context())), w.written()
	same := slices.EqualFunc(written.Profiles, w.options.Start.Profiles, func(a, b profiles.Profile) bool {
		return a.Name == b.Name && a.Algorithm.Name == b.Algorithm.Name && maps.Equal(a.Values, b.Values)
	})
	if report.Helped || !same || written.Schedule != profiles.Paper || !strings.Contains(report.String(), "did not clearly help") {
		t.Error(report.TOML)
	}
}

func TestAddsARefuterAndCarriesOutsidePrograms(t *testing.T) {
	w := newWorld(t, planted)
	w.startFrom(`profile = [{solver = "prover"}, {solver = "outside", words = ["x"]}]`)
	w.options.Solvers = []string{"knobs", "outside"}
	report := must(w.tune(t.Context()))
	set := w.written().Profiles
	if len(set) != 3 || describe(set[1]) != "prover share=0.05" || describe(set[2]) != `outside share=0 words=["x"]` || !strings.Contains(report.String(), "refute") {
		t.Error(report.TOML)
	}
	for _, run := range w.journal() {
		if strings.HasPrefix(run.Contender, "outside") && run.Contender != `outside words=["x"]` {
			t.Fatalf("sampled %s", run.Contender)
		}
	}
}

func TestCapsSlowCandidates(t *testing.T) {
	w := newWorld(t, func(_ int, profile profiles.Profile) float64 {
		if profile.Values["style"] != "" {
			return math.Inf(1)
		}
		return 0.05
	})
	report, cut, seconds := must(w.tune(t.Context())), 0.0, 0.0
	for _, run := range w.journal() {
		if run.Answer == "" && strings.Contains(run.Contender, "style") {
			cut, seconds = cut+1, seconds+run.Seconds
		}
	}
	if cut < 10 || seconds/cut > report.Timeout/16 {
		t.Errorf("%v hopeless runs took %v s, with a timeout of %v s", cut, seconds, report.Timeout)
	}
}

func TestSparesFilesThatNothingSolves(t *testing.T) {
	w := newWorld(t, func(file int, profile profiles.Profile) float64 {
		if file%6 < 2 {
			return math.Inf(1)
		}
		return planted(file, profile)
	})
	report, wasted := must(w.tune(t.Context())), 0.0
	for _, run := range w.journal() {
		if run.Stage == "search" && run.File%6 < 2 {
			wasted += run.Seconds
		}
	}
	if !report.Helped && report.HeldOut.TunedPAR2 >= report.HeldOut.StartPAR2 || wasted > w.options.Budget.Seconds()/6 || w.spent > w.options.Budget {
		t.Errorf("wasted %v s\n%s", wasted, report)
	}
	w = newWorld(t, func(int, profiles.Profile) float64 { return math.Inf(1) })
	report = must(w.tune(t.Context()))
	if report.Helped || w.spent > w.options.Budget/2 || !strings.Contains(report.String(), "No candidate solved") {
		t.Error(report)
	}
}

func TestResumingChangesNothing(t *testing.T) {
	whole, broken := newWorld(t, planted), newWorld(t, planted)
	broken.options.Paths = whole.options.Paths
	want := must(whole.tune(t.Context()))
	for _, run := range []int{1, 7, want.Runs / 2, want.Runs - 3} {
		broken.stopAt = run
		if _, err := broken.tune(t.Context()); !errors.Is(err, context.Canceled) {
			t.Fatal(err)
		}
	}
	got := must(broken.tune(t.Context()))
	if got.TOML != want.TOML || broken.runs != whole.runs {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if err := os.Remove(broken.options.Out); err != nil {
		t.Fatal(err)
	}
	if again := must(broken.tune(t.Context())); !reflect.DeepEqual(again, got) || broken.runs != whole.runs || len(broken.written().Profiles) != 1 {
		t.Errorf("a finished folder gave\n%s", again)
	}
}

func TestDisagreementFailsAndKeepsFailing(t *testing.T) {
	w := newWorld(t, planted)
	w.answer = func(profile profiles.Profile) string {
		return map[bool]string{true: "SATISFIABLE", false: "UNSATISFIABLE"}[profile.Values["style"] == ""]
	}
	for range 2 {
		if _, err := w.tune(t.Context()); err == nil || !strings.Contains(err.Error(), "answers disagree") {
			t.Errorf("got %v", err)
		}
	}
	if _, err := os.Stat(w.options.Out); err == nil {
		t.Error("a set was written")
	}
}

// The folder was cut short in its search. It must never be made anew.
func TestVersionOneFolderOpens(t *testing.T) {
	w, folder := newWorld(t, planted), t.TempDir()
	if err := os.CopyFS(folder, os.DirFS("testdata/version-1")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(folder)
	w.options.Paths, w.options.Out, w.options.Budget = []string{"files"}, "set.toml", 10*time.Minute
	stored := w.journal()
	report := must(w.tune(t.Context()))
	if !report.Helped || report.Runs != len(stored)+w.runs || report.Seconds < stored[len(stored)-1].Elapsed+w.spent.Seconds()-0.001 {
		t.Errorf("%d stored and %d new runs\n%s", len(stored), w.runs, report)
	}
}

func TestSamplesOfEverySolverAreValidAndLoad(t *testing.T) {
	catalog, source := new(profiles.Catalog), random.New(1)
	for _, algorithm := range catalog.Algorithms() {
		c, seen := newCandidate(algorithm, nil), map[string]bool{}
		for range 300 {
			c = (&space{}).mutate(c, 1, &source)
			seen[c.Name] = true
			text := setText(&profiles.Set{Profiles: []profiles.Profile{c}}, []string{"one\ntwo\r\x00"})
			if read, err := catalog.Read(strings.NewReader(text), "sample"); err != nil || newCandidate(algorithm, read.Profiles[0].Values).Name != c.Name {
				t.Fatalf("%v\n%s", err, text)
			}
		}
		if (len(seen) == 1) != (isOutside(algorithm) || len(algorithm.Parameters) == 0) {
			t.Errorf("%s: %d different samples", algorithm.Name, len(seen))
		}
	}
}

// The folder was begun with the first default set, and before some solvers and
// parameters came. It must never be made anew.
func TestAFolderOfTheFirstEditionReplaysEveryRun(t *testing.T) {
	w, folder := newWorld(t, func(int, profiles.Profile) float64 { return 0.01 }), t.TempDir()
	if err := os.CopyFS(folder, os.DirFS("testdata/edition-0")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(folder)
	w.options = Options{Paths: []string{"problems"}, Out: "set.toml", Budget: 2 * time.Second, Workers: 1, NoPreprocess: true}
	stored := w.journal()
	if report := must(w.tune(t.Context())); report.Runs != len(stored)+w.runs {
		t.Errorf("%d runs, of %d stored and %d new ones", report.Runs, len(stored), w.runs)
	}
}

// A specialist is complete, but leaves a formula that is not of its kind.
func TestASpecialistIsNoRefuter(t *testing.T) {
	start := must(new(profiles.Catalog).Solvers("counting", "cdcl", "gauss")).Profiles
	set := (&space{start: start}).assemble([]candidate{newCandidate(start[2].Algorithm, nil)}, 1).set
	if len(set.Profiles) != 2 || describe(set.Profiles[1]) != "cdcl share=0.05" {
		t.Errorf("the set ends with %s", describe(set.Profiles[len(set.Profiles)-1]))
	}
}

func TestOptionsWithoutEffectGetWarnings(t *testing.T) {
	for want, change := range map[string]func(*Options){
		"the solver outside": func(o *Options) { o.Solvers = []string{"knobs", "outside"} },
		"StartPath":          func(o *Options) { o.Start, o.StartPath = nil, "mine.toml" },
	} {
		w, warnings := newWorld(t, planted), ""
		w.options.Warn, w.stopAt = func(message string) { warnings += message }, 1
		change(&w.options)
		if _, err := w.tune(t.Context()); !errors.Is(err, context.Canceled) || !strings.Contains(warnings, want) {
			t.Errorf("%s: %v, %q", want, err, warnings)
		}
	}
}

func TestAStrayReportIsNotTakenForTheResult(t *testing.T) {
	w := newWorld(t, planted)
	folder := w.options.Out + folderSuffix
	must(0, os.Mkdir(folder, 0o777))
	must(0, os.WriteFile(filepath.Join(folder, reportFile), []byte(`{"helped": true}`), 0o666))
	if _, err := w.tune(t.Context()); err == nil || !strings.Contains(err.Error(), reportFile) {
		t.Errorf("got %v", err)
	}
}
