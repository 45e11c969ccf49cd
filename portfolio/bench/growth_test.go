package bench_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/racesat/racesat/portfolio/bench"
	"github.com/racesat/racesat/solvers"
)

func writeFiles(t *testing.T, folder string, count int) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		t.Fatal(err)
	}
	for index := range count {
		write(t, fmt.Sprintf("%s/%s%d.cnf", folder, folder, index), fmt.Sprintf("c %d\n%s", index, satisfiable))
	}
}

func TestAGrowingStudyRepeatsNoRun(t *testing.T) {
	var calls atomic.Int32
	options := experiment(t, "cdcl", "walksat")
	writeFiles(t, "first", 10)
	options.Paths = []string{"first"}
	expect := func(runs, resumed int) {
		t.Helper()
		if result := must(bench.Run(t.Context(), options)); result.Runs != runs || result.Resumed != resumed {
			t.Fatalf("got %+v, want %d runs with %d resumed", result, runs, resumed)
		}
	}
	expect(20, 0)
	writeFiles(t, "second", 15)
	if err := os.Rename("out", "moved"); err != nil {
		t.Fatal(err)
	}
	options.Paths, options.Folder = []string{"second"}, "moved"
	expect(30, 20)
	options.Timeout, options.Profiles = 5*time.Millisecond, append(options.Profiles, registered(t, "slow", func(ctx context.Context) solvers.Answer {
		calls.Add(1)
		<-ctx.Done()
		return solvers.Answer{}
	}))
	expect(45, 30)
	options.Timeout = 10 * time.Millisecond
	expect(45, 30)
	made := calls.Load()
	options.Timeout = 7 * time.Millisecond
	expect(45, 45)
	if lines := strings.Count(read("moved/runs.jsonl"), "\n"); lines != 60 || calls.Load() != made {
		t.Errorf("%d runs in all", lines)
	}
	if whole := must(bench.Report(bench.ReportOptions{Folders: []string{"moved"}})); whole.Runs != 45 || !strings.Contains(read("moved/report.html"), "at most 0.01 s") {
		t.Errorf("got %+v", whole)
	}
}

func TestShardsMergeToTheTablesOfOneRun(t *testing.T) {
	options := experiment(t, "cdcl", "walksat")
	writeFiles(t, "files", 5)
	options.Paths, options.Seeds, options.Shards = []string{"files"}, 3, 2
	for shard, runs := range map[int]int{1: 16, 2: 14} {
		options.Shard = shard
		if result := must(bench.Run(t.Context(), options)); result.Runs != runs || result.Resumed != 0 {
			t.Errorf("shard %d: %+v", shard, result)
		}
	}
	merged := must(bench.Report(bench.ReportOptions{Folders: []string{"out/shard-2-of-2", "out/shard-1-of-2"}, Out: "merged"}))
	write(t, "out/runs.csv", "mine")
	if _, err := bench.Report(bench.ReportOptions{Folders: []string{"out"}}); err == nil || os.Remove("out/runs.csv") != nil {
		t.Error("a file beside the shards was replaced")
	}
	must(bench.Report(bench.ReportOptions{Folders: []string{"out"}}))
	options.Shard, options.Shards = 0, 0
	whole := must(bench.Run(t.Context(), options))
	if whole.Resumed != 30 || whole.Table != merged.Table || read("out/runs.csv") != read("merged/runs.csv") {
		t.Errorf("%+v\n%+v", whole, merged)
	}
	const other = "out/shard-1-of-2/experiment.json"
	write(t, other, strings.Replace(read(other), `"machine": "`, `"machine": "another `, 1))
	if result := must(bench.Report(bench.ReportOptions{Folders: []string{"out"}})); !strings.Contains(result.Table, "Machines differ") {
		t.Errorf("got %+v", result)
	}
}

func TestAReportReplacesOnlyAReport(t *testing.T) {
	options := experiment(t, "cdcl")
	must(bench.Run(t.Context(), options))
	write(t, "report.html", "mine")
	write(t, "out/report-files/boolean-results-mine.csv", "mine")
	if _, err := bench.Report(bench.ReportOptions{Folders: []string{"out"}, Out: "."}); err == nil || read("report.html") != "mine" {
		t.Errorf("got %v", err)
	}
	must(bench.Report(bench.ReportOptions{Folders: []string{"out"}}))
	if read("out/report-files/boolean-results-mine.csv") != "mine" {
		t.Error("a file was replaced")
	}
}

// storedStudy writes a folder in which contender c takes seconds(c, file).
func storedStudy(t testing.TB, contenders, files int, seconds func(contender, file int) float64) string {
	var names, paths []string
	var runs strings.Builder
	for contender := range contenders {
		names = append(names, fmt.Sprintf(`{"name":"c_%d","base":"c_%[1]d","workers":1}`, contender))
	}
	for file := range files {
		path := fmt.Sprintf("family%d/%d.cnf", file%2, file)
		paths = append(paths, fmt.Sprintf(`{"path":%q,"hash":"%d"}`, path, file))
		for contender := range contenders {
			fmt.Fprintf(&runs, `{"file":%q,"contender":"c_%d","kind":"boolean","answer":%q,"seconds":%g}`+"\n",
				path, contender, []string{"SATISFIABLE", "UNSATISFIABLE"}[file%2], seconds(contender, file))
		}
	}
	folder := t.TempDir()
	described := fmt.Sprintf(`{"version":1,"timeout_nanoseconds":10000000000,"files":[%s],"contenders":[%s]}`, strings.Join(paths, ","), strings.Join(names, ","))
	if os.WriteFile(folder+"/experiment.json", []byte(described), 0o666) != nil || os.WriteFile(folder+"/runs.jsonl", []byte(runs.String()), 0o666) != nil {
		t.Fatal("the folder cannot be written")
	}
	return folder
}

// The best single contender is in no best pair, which a greedy choice would miss.
func TestTheTablesOfAKnownStudy(t *testing.T) {
	folder := storedStudy(t, 3, 4, func(contender, file int) float64 { return [][]float64{{3, 3}, {1, 11}, {9, 2}}[contender][file%2] })
	must(bench.Report(bench.ReportOptions{Folders: []string{folder}}))
	for name, want := range map[string]string{
		"portfolios.csv": "\"c_0\",1,4,3.00\n\"c_2; c_1\",2,4,1.50\n",
		"answers.csv":    "\"UNSATISFIABLE\",2,2,3.00,2,2.00,0,20.0\n",
		"families.csv":   "\"family0\",2,2,3.00,2,9.00,2,1.00\n",
		"files.csv":      "\"family1/1.cnf\",\"UNSATISFIABLE\",3.00,2.00,20.0\n",
		"results.tex":    `c\_1 & 4 & 2 & 10.5 & 2 & 0 & 1.00 \\`,
	} {
		if got := read(folder + "/report-files/boolean-" + name); !strings.Contains(got, want) {
			t.Errorf("%s lacks %q:\n%s", name, want, got)
		}
	}
}

func BenchmarkReportOf100000Runs(b *testing.B) {
	source := rand.New(rand.NewPCG(1, 2))
	folder := storedStudy(b, 10, 10_000, func(int, int) float64 { return source.ExpFloat64() * 4 })
	for b.Loop() {
		must(bench.Report(bench.ReportOptions{Folders: []string{folder}}))
	}
}
