package store

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"github.com/racesat/racesat/portfolio/bench/internal/study"
	"github.com/racesat/racesat/portfolio/internal/trial"
)

// trust weighs outside programs' refutations and optima against all else that the Store knows. Its
// maps are by the hash of a file.
type trust struct {
	experiments    []study.Experiment
	known, checked map[string][]string
	least          map[string]*big.Int
	witnesses      map[claim][]witness // those that make it, and have never been wrong
	discredited    map[speaker]bool
}

type claim struct{ hash, answer string }

// A speaker is a program with its arguments, whatever its profile is called and however its path is spelt.
type speaker struct{ program, arguments string }

// A witness is a program's name and its hash. A rebuilt one keeps the first, and a link the second.
type witness struct{ name, program string }

func (t trust) isSeconded(e entry) bool {
	program := t.speakerOf(e).program
	return slices.ContainsFunc(t.witnesses[claim{e.id.file.hash, e.Answer}], func(other witness) bool {
		return other.name != e.Hearsay && other.program != program
	})
}

func (t trust) speakerOf(e entry) speaker {
	experiment := t.experiments[e.experiment]
	words := experiment.CommandOf(e.Run)
	return speaker{cmp.Or(experiment.Programs[e.Hearsay], e.Hearsay), strings.Join(words[min(1, len(words)):], " ")}
}

func (s *Store) trust() trust {
	t := trust{s.Experiments, map[string][]string{}, map[string][]string{}, map[string]*big.Int{}, map[claim][]witness{}, map[speaker]bool{}}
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
			if file.Answer == study.NotKnown {
				delete(t.known, file.Hash)
			} else if file.Answer != "" {
				t.known[file.Hash] = []string{file.Answer}
			}
		}
	}
	for _, e := range hearsay {
		if e.RefutesAnything || t.contradicts(e) {
			t.discredited[t.speakerOf(e)] = true
		}
	}
	for _, e := range hearsay {
		if made := (claim{e.id.file.hash, e.Answer}); !t.discredited[t.speakerOf(e)] {
			t.witnesses[made] = append(t.witnesses[made], witness{e.Hearsay, t.speakerOf(e).program})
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
	case t.discredited[t.speakerOf(e)]:
		return study.Discredited
	case slices.Contains(t.facts(e.id.file.hash), e.Answer) || t.isSeconded(e):
		return study.NoDoubt
	}
	return study.Unconfirmed
}

// objections lets the known answers disagree with a run, as a contender would.
func (t trust) objections(run study.Run, hash string) (runs []study.Run) {
	for _, known := range t.known[hash] {
		stated := trial.Outcome{Answer: known}
		if optimum, whole := new(big.Int).SetString(strings.TrimPrefix(known, "OPTIMUM FOUND "), 10); whole {
			stated.Improvements = &[]trial.Improvement{{Cost: optimum}}
		}
		isUnfinished := run.Answer == "" && run.BestCost() != nil // its model may beat what is known
		if isUnfinished && known != "SATISFIABLE" || run.Answer != "" && run.Answer != known && !refines(run.Answer, known) {
			runs = append(runs, study.Run{Key: study.Key{File: run.File, Contender: study.KnownAnswers}, Outcome: stated})
		}
	}
	return runs
}

// refines reports whether an answer says more than a known one, and fits it.
func refines(answer, known string) bool {
	value, isLimit := strings.CutPrefix(answer, "LIMIT ")
	return isLimit && known == "OPTIMUM FOUND "+value || known == "SATISFIABLE" && (isLimit || strings.HasPrefix(answer, "OPTIMUM"))
}
