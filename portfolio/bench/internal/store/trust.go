package store

import (
	"math/big"
	"slices"
	"strings"

	"github.com/racesat/racesat/portfolio/bench/internal/study"
	"github.com/racesat/racesat/portfolio/internal/trial"
)

// trust weighs outside programs' refutations and optima against all else that the Store knows. Its
// maps are by the hash of a file.
type trust struct {
	known, checked map[string][]string
	least          map[string]*big.Int
	witnesses      map[claim][]string // the programs that make it, and have never been wrong
	discredited    map[setupID]bool
}

type claim struct{ hash, answer string }

func (s *Store) trust() trust {
	t := trust{map[string][]string{}, map[string][]string{}, map[string]*big.Int{}, map[claim][]string{}, map[setupID]bool{}}
	var hearsay []entry
	for _, e := range s.entries {
		hash := e.id.file.hash
		if cost := e.BestCost(); cost != nil && (t.least[hash] == nil || cost.Cmp(t.least[hash]) < 0) {
			t.least[hash] = cost
		}
		if e.Answer != "" && e.Hearsay != "" {
			hearsay = append(hearsay, e)
		} else if e.Answer != "" {
			t.checked[hash] = study.Including(t.checked[hash], e.Answer)
		}
	}
	// A later table corrects an earlier one.
	for _, experiment := range s.Experiments {
		for _, file := range experiment.Files {
			if file.Answer != "" {
				t.known[file.Hash] = []string{file.Answer}
			}
		}
	}
	for _, e := range hearsay {
		t.discredited[e.id.setup] = t.discredited[e.id.setup] || e.RefutesAnything || t.contradicts(e)
	}
	for _, e := range hearsay {
		if made := (claim{e.id.file.hash, e.Answer}); !t.discredited[e.id.setup] {
			t.witnesses[made] = study.Including(t.witnesses[made], e.Hearsay)
		}
	}
	return t
}

func (t trust) facts(hash string) []string { return slices.Concat(t.checked[hash], t.known[hash]) }

func (t trust) contradicts(e entry) bool {
	least, cost := t.least[e.id.file.hash], e.BestCost()
	return least != nil && (cost == nil || least.Cmp(cost) < 0) ||
		slices.ContainsFunc(t.facts(e.id.file.hash), func(fact string) bool { return fact != e.Answer && !refines(e.Answer, fact) })
}

func (t trust) doubt(e entry) study.Doubt {
	switch {
	case e.Answer == "" || e.Hearsay == "":
		return study.NoDoubt
	case t.discredited[e.id.setup]:
		return study.Discredited
	case slices.Contains(t.facts(e.id.file.hash), e.Answer) || len(t.witnesses[claim{e.id.file.hash, e.Answer}]) > 1:
		return study.NoDoubt
	}
	return study.Unconfirmed
}

// objections lets the known answers disagree with a run, as a contender would.
func (t trust) objections(run study.Run, hash string) (runs []study.Run) {
	for _, known := range t.known[hash] {
		if run.Answer != "" && run.Answer != known && !refines(run.Answer, known) {
			runs = append(runs, study.Run{Key: study.Key{File: run.File, Contender: study.KnownAnswers}, Outcome: trial.Outcome{Answer: known}})
		}
	}
	return runs
}

// refines reports whether an answer says more than a known one, and fits it.
func refines(answer, known string) bool {
	value, isLimit := strings.CutPrefix(answer, "LIMIT ")
	return isLimit && known == "OPTIMUM FOUND "+value || known == "SATISFIABLE" && (isLimit || strings.HasPrefix(answer, "OPTIMUM"))
}
