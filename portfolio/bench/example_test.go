package bench_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/racesat/racesat/portfolio/bench"
	"github.com/racesat/racesat/profiles"
)

func ExampleRun() {
	folder, err := os.MkdirTemp("", "bench")
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	path := filepath.Join(folder, "small.cnf")
	if err := os.WriteFile(path, []byte("p cnf 2 2\n1 2 0\n-1 -2 0\n"), 0o666); err != nil {
		panic(err)
	}
	set, err := new(profiles.Catalog).Solvers("cdcl", "walksat")
	if err != nil {
		panic(err)
	}
	options := bench.Options{Paths: []string{path}, Folder: filepath.Join(folder, "out"), Profiles: set.Profiles}

	// A second call with more seeds makes only the runs that the folder lacks.
	for _, options.Seeds = range []int{2, 3} {
		result, err := bench.Run(context.Background(), options)
		if err != nil {
			panic(err)
		}
		// result.Table has the times, and so has report.html in the folder.
		fmt.Println(result.Runs, "runs, of which", result.Resumed, "were there")
	}
	// Output:
	// 4 runs, of which 0 were there
	// 6 runs, of which 4 were there
}
