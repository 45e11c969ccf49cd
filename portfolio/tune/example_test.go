package tune_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/racesat/racesat/portfolio/tune"
	"github.com/racesat/racesat/profiles"
)

func ExampleRun() {
	folder, err := os.MkdirTemp("", "tune")
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	for number := 2; number <= 7; number++ {
		text := fmt.Sprintf("p cnf %d 2\n1 %[1]d 0\n-1 -%[1]d 0\n", number)
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprint(number, ".cnf")), []byte(text), 0o666); err != nil {
			panic(err)
		}
	}
	out := filepath.Join(folder, "tuned.toml")

	// Real problems need a budget of minutes or hours.
	report, err := tune.Run(context.Background(), tune.Options{
		Paths: []string{folder}, Out: out, Budget: 300 * time.Millisecond, Workers: 1, Solvers: []string{"cdcl", "probsat"},
	})
	if err != nil {
		panic(err)
	}
	// The output is the tuned set if report.Helped, and otherwise the starting set.
	set, err := new(profiles.Catalog).Read(strings.NewReader(report.TOML), out)
	if err != nil {
		panic(err)
	}
	fmt.Println(len(report.KeptAside), "files were kept aside")
	fmt.Println("there is a set to race:", len(set.Profiles) > 0)
	// Output:
	// 2 files were kept aside
	// there is a set to race: true
}
