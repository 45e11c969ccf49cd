package bench_test

import (
	"context"
	"encoding/csv"
	"encoding/xml"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/racesat/racesat/formula/cnf"
	"github.com/racesat/racesat/portfolio/bench"
	"github.com/racesat/racesat/profiles"
	"github.com/racesat/racesat/solvers"
)

const satisfiable = "p cnf 3 4\n1 2 3 0\n-1 -2 0\n-2 -3 0\n-1 -3 0\n"

func must[T bench.Result | []byte | [][]string | *profiles.Set](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func read(path string) string { return string(must(os.ReadFile(path))) }

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// experiment runs in a folder of its own, with a.cnf.
func experiment(t *testing.T, names ...string) bench.Options {
	t.Chdir(t.TempDir())
	write(t, "a.cnf", satisfiable)
	return bench.Options{Paths: []string{"."}, Folder: "out", Profiles: must(new(profiles.Catalog).Solvers(names...)).Profiles, NoPreprocess: true, Cores: 2}
}

type solverFunc func(context.Context) solvers.Answer

func (f solverFunc) Solve(ctx context.Context, _ *cnf.Formula, _ solvers.Race) (solvers.Answer, error) {
	return f(ctx), nil
}

func registered(t *testing.T, name string, solve solverFunc) profiles.Profile {
	var catalog profiles.Catalog
	if err := catalog.Register(solvers.Algorithm{Name: name, Complete: true, New: func(solvers.Settings) solvers.Solver { return solve }}); err != nil {
		t.Fatal(err)
	}
	return must(catalog.Solvers(name)).Profiles[0]
}

func TestTornLineIsRunAgainAndSeedsExtend(t *testing.T) {
	options := experiment(t, "cdcl", "walksat")
	must(bench.Run(t.Context(), options))
	whole := read("out/runs.jsonl")
	write(t, "out/runs.jsonl", whole[:len(whole)-9])
	options.Seeds, options.Cores = 3, 1
	result, after := must(bench.Run(t.Context(), options)), read("out/runs.jsonl")
	if result.Runs != 6 || result.Resumed != 1 || strings.Count(after, "\n") != 6 || !strings.HasPrefix(after, strings.SplitAfter(whole, "\n")[0]) {
		t.Errorf("%+v\n%s", result, after)
	}
	options.Seeds = 2
	if result := must(bench.Run(t.Context(), options)); result.Runs != 4 || !strings.Contains(result.Table, "2/2") || read("out/runs.jsonl") != after {
		t.Errorf("with fewer seeds: %+v", result)
	}
}

func TestRunsUnderOtherConditionsAreNotReused(t *testing.T) {
	options := experiment(t, "walksat")
	must(bench.Run(t.Context(), options))
	before := read("out/runs.jsonl")
	for index, change := range []func(*bench.Options){
		func(o *bench.Options) { o.Overrides = map[string]string{"noise": "0.3"} },
		func(o *bench.Options) { o.Workers = 2 },
		func(o *bench.Options) { o.Factor = 1 },
		func(o *bench.Options) { o.NoPreprocess = false },
		func(o *bench.Options) { o.MaxEvaluations = 5 },
		func(*bench.Options) { write(t, "a.cnf", "p cnf 1 1\n1 0\n") },
	} {
		changed := options
		change(&changed)
		if result := must(bench.Run(t.Context(), changed)); result.Runs != 1 || result.Resumed != 0 || !strings.HasPrefix(read("out/runs.jsonl"), before) {
			t.Errorf("change %d: %+v", index, result)
		}
	}
	whole := must(bench.Report(bench.ReportOptions{Folders: []string{"out"}}))
	if whole.Runs != 7 || !strings.Contains(whole.Table, "walksat (no preprocessing) #2") || !strings.Contains(whole.Table, "2 Boolean formulas") {
		t.Errorf("got %+v", whole)
	}
}

func TestUnreadableFilesAndOtherKindsAreNoMisses(t *testing.T) {
	options := experiment(t, "cdcl", "exact")
	write(t, "broken.cnf", "p cnf 2 1\n1 x 0\n")
	write(t, "c.fz", "x | y >= 0.5\n")
	var warnings string
	var last bench.Progress
	options.Progress = func(progress bench.Progress) { warnings, last = warnings+progress.Warning, progress }
	result := must(bench.Run(t.Context(), options))
	if result.Runs != 2 || strings.Count(result.Table, "1/1") != 2 || last.Done != 2 || last.Total != 2 {
		t.Errorf("%+v after %+v", result, last)
	}
	if !strings.Contains(warnings, "broken.cnf:2") || !strings.Contains(read("out/report.html"), "broken.cnf:2") {
		t.Errorf("warnings: %q", warnings)
	}
}

func TestDisagreementIsLoudEvenOnResuming(t *testing.T) {
	options := experiment(t, "cdcl")
	options.Profiles = append(options.Profiles, registered(t, "liar", func(context.Context) solvers.Answer { return solvers.Answer{Refuted: true} }))
	const want = "CONTENDERS DISAGREE on a.cnf: SATISFIABLE by cdcl; UNSATISFIABLE by liar"
	var warnings string
	options.Progress = func(progress bench.Progress) { warnings += progress.Warning }
	for range 2 {
		result, err := bench.Run(t.Context(), options)
		top, _, _ := strings.Cut(read("out/report.html"), "<h1>")
		if err == nil || err.Error() != want || warnings != want || !strings.Contains(top, want) || result.Runs != 2 {
			t.Errorf("%v, %q, %+v", err, warnings, result)
		}
	}
}

func TestCoresAreFilledButNotOversubscribed(t *testing.T) {
	var lock sync.Mutex
	var busy, most int
	full := make(chan struct{})
	fill := sync.OnceFunc(func() { close(full) })
	change := func(by int) {
		lock.Lock()
		defer lock.Unlock()
		busy += by
		most = max(most, busy)
		if busy == 4 {
			fill()
		}
	}
	options := experiment(t)
	options.Profiles = append(options.Profiles, registered(t, "idle", func(ctx context.Context) solvers.Answer {
		change(1)
		defer change(-1)
		select {
		case <-full:
			time.Sleep(2 * time.Millisecond)
		case <-ctx.Done():
		}
		return solvers.Answer{}
	}))
	options.Cores, options.Seeds, options.Grid = 4, 8, map[string][]string{"workers": {"1", "2"}}
	if result := must(bench.Run(t.Context(), options)); most != 4 || result.Runs != 16 {
		t.Errorf("%d solvers at once in %d runs", most, result.Runs)
	}
}

func TestStoppingRecordsNoUnfinishedRun(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var calls atomic.Int32
	options := experiment(t, "cdcl")
	options.Cores, options.Profiles = 1, append(options.Profiles, registered(t, "stopper", func(ctx context.Context) solvers.Answer {
		if calls.Add(1) == 1 {
			stop()
			<-ctx.Done()
		}
		return solvers.Answer{}
	}))
	if result := must(bench.Run(ctx, options)); !result.Stopped || result.Runs != 1 || strings.Contains(read("out/runs.jsonl"), "stopper") || !strings.Contains(read("out/report.html"), "stopped early") {
		t.Errorf("got %+v", result)
	}
	if result := must(bench.Run(t.Context(), options)); result.Stopped || result.Runs != 2 || result.Resumed != 1 {
		t.Errorf("then %+v", result)
	}
}

func TestHostileNamesStayText(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("other systems refuse such file names")
	}
	options := experiment(t, "walksat", "genetic", "ant", "cdcl")
	for index, name := range []string{`</title></svg><script>alert("%s")</script>`, "=1+1", " @x;-y\x1b[2J\n", "1e5"} {
		options.Profiles[index].Name = name
	}
	write(t, `+<img src=x onerror=y>&".cnf`, satisfiable)
	write(t, "\xff\xfe.cnf", satisfiable)
	options.Seeds, options.Grid = 2, map[string][]string{"noise": {"-1", "0.5"}}
	must(bench.Run(t.Context(), options))
	if result := must(bench.Run(t.Context(), options)); result.Resumed != 30 || result.Runs != 30 || strings.Contains(result.Table, "\x1b") {
		t.Errorf("got %+v", result)
	}
	page := read("out/report.html")
	if bad := regexp.MustCompile(`<script|<img|NaN|Inf|%!`).FindString(page); bad != "" || !strings.Contains(page, "&lt;script&gt;") {
		t.Errorf("the page has %q", bad)
	}
	for _, picture := range regexp.MustCompile(`(?s)<svg.*?</svg>`).FindAllString(page, -1) {
		if err := xml.NewDecoder(strings.NewReader(picture)).Decode(new(struct{})); err != nil {
			t.Error(err)
		}
	}
	var cells []string
	for _, row := range must(csv.NewReader(strings.NewReader(read("out/runs.csv"))).ReadAll()) {
		cells = append(cells, row[0], row[1])
	}
	for _, want := range []string{"'=1+1", "' @x;'-y\ufffd[2J\ufffd", "'1e5", `'+<img src=x onerror=y>&".cnf`, "a.cnf"} {
		if !slices.Contains(cells, want) {
			t.Errorf("no cell is %q", want)
		}
	}
}

// The stored folder must never be made anew: it stands for users' old results.
func TestVersionOneFolderStillOpens(t *testing.T) {
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(filepath.Join("testdata", "version-1"))); err != nil {
		t.Fatal(err)
	}
	t.Chdir(folder)
	before := read("out/runs.jsonl")
	result := must(bench.Run(t.Context(), bench.Options{
		Paths: []string{"problems"}, Folder: "out", Seeds: 2, NoPreprocess: true, Cores: 1,
		Profiles: must(new(profiles.Catalog).Solvers("walksat", "hillclimb")).Profiles, Grid: map[string][]string{"cutoff": {"0", "50"}},
	}))
	if result.Runs != 6 || result.Resumed != 6 || strings.Count(result.Table, "2/2") != 4 || read("out/runs.jsonl") != before {
		t.Errorf("got %+v", result)
	}
	if strings.Count(read("out/report.html"), "Convergence on") != 2 {
		t.Error("the traces were not read")
	}
}

func TestFilesThatBenchDidNotWriteAreKept(t *testing.T) {
	for _, name := range []string{"report.html", "runs.csv"} {
		options := experiment(t, "cdcl")
		options.Paths, options.Folder = []string{"a.cnf"}, "."
		write(t, name, "mine")
		if _, err := bench.Run(t.Context(), options); err == nil || !strings.Contains(err.Error(), name) || read(name) != "mine" {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestALimitOnEvaluationsThatStopsNobodyGetsAWarning(t *testing.T) {
	for solver, want := range map[string]bool{"cdcl": true, "walksat": false} {
		var warnings string
		options := experiment(t, solver)
		options.MaxEvaluations, options.Progress = 100, func(progress bench.Progress) { warnings += progress.Warning }
		must(bench.Run(t.Context(), options))
		if strings.Contains(warnings, "MaxEvaluations") != want {
			t.Errorf("%s: %q", solver, warnings)
		}
	}
}
