package main

import (
	"flag"
	"fmt"
	"os"
	"testing"

	"github.com/racesat/racesat/profiles"
	"github.com/racesat/racesat/solvers"
)

var update = flag.Bool("update", false, "rewrite docs/parameters.md")

func TestParameterReferenceIsCurrent(t *testing.T) {
	const path = "../../docs/parameters.md"
	page := "# Parameters\n\nGenerated from the solvers' tables by `go test ./cmd/racesat -run Reference -update`.\n" +
		"Set them in a [profile](profiles.md), or with `--set NAME=VALUE`. A complete solver is one that may refute; it may\nstill give up.\n"
	section := func(title, introduction string, table []solvers.Parameter) {
		page += fmt.Sprintf("\n## %s\n\n%s\n\n| name | default | range | meaning |\n| --- | --- | --- | --- |\n", title, introduction)
		for _, parameter := range table {
			if parameter.When != "" {
				parameter.Help += "; only if `" + parameter.When + "`"
			}
			page += fmt.Sprintf("| `%s` | %s | %s | %s |\n", parameter.Name, parameter.Default, parameter.Range(), parameter.Help)
		}
	}
	section("Every profile", "Where and how much a profile runs.", profiles.Scheduling())
	for _, algorithm := range new(profiles.Catalog).Algorithms() {
		section(algorithm.Name, map[bool]string{true: "Complete, ", false: "Incomplete, "}[algorithm.Complete]+kindOf(algorithm)+": "+algorithm.Help+".", algorithm.Parameters)
	}
	if *update {
		if err := os.WriteFile(path, []byte(page), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if stored, err := os.ReadFile(path); err != nil || string(stored) != page {
		t.Errorf("%s is out of date (%v); run this test with -update", path, err)
	}
}
