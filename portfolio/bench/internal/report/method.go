package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/racesat/racesat/internal/report/sheet"
	"github.com/racesat/racesat/portfolio/bench/internal/study"
)

func summary(s study.Study) string {
	text := fmt.Sprintf("%s of %s with %s. A run has at most %g s", sheet.Counted(len(s.Runs), "run"), sheet.Counted(len(s.Contenders), "contender"), sheet.Counted(s.Seeds, "seed"), s.Timeout.Seconds())
	if s.MaxEvaluations > 0 {
		text += ", and " + sheet.Grouped(float64(s.MaxEvaluations)) + " evaluations for each incomplete solver"
	}
	if s.NoPreprocess {
		text += ", without preprocessing"
	}
	return text + ". Times are wall times, and include reading only for outside programs."
}

func contendersTable(s study.Study) *sheet.Table {
	t := sheet.NewTable(2, "contender", "solvers and values", "workers", "factor")
	listed := map[string]bool{}
	for _, contender := range s.Contenders {
		if listed[contender.Base] {
			continue
		}
		listed[contender.Base] = true
		values := map[string]string{"workers": strconv.Itoa(contender.Workers), "factor": strconv.Itoa(contender.Factor)}
		var words []string
		for _, profile := range contender.Profiles {
			if !slices.Contains(words, profile.Solver) {
				words = append(words, profile.Solver)
			}
		}
		if len(contender.Profiles) == 1 {
			maps.Copy(values, contender.Profiles[0].Values)
		}
		for name := range contender.Grid {
			values[name] = "varied"
		}
		for _, name := range slices.Sorted(maps.Keys(values)) {
			if name != "workers" && name != "factor" {
				words = append(words, name+"="+values[name])
			}
		}
		t.Add(contender.Base, strings.Join(words, ", "), values["workers"], values["factor"])
	}
	return t
}

// originsTable has each distinct origin once.
func originsTable(s study.Study) *sheet.Table {
	t, listed := sheet.NewTable(3, "command", "machine", "versions"), map[[3]string]bool{}
	for _, origin := range s.Origins {
		versions := "racesat " + cmp.Or(origin.Racesat, study.NotRecorded)
		for _, name := range slices.Sorted(maps.Keys(origin.Programs)) {
			versions += fmt.Sprintf(", %s %.12s", name, origin.Programs[name])
		}
		if row := [3]string{cmp.Or(origin.Command, study.NotRecorded), cmp.Or(origin.Machine, study.NotRecorded), versions}; !listed[row] {
			listed[row] = true
			t.Add(row[:]...)
		}
	}
	return t
}
