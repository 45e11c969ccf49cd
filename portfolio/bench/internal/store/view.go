package store

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/racesat/racesat/portfolio/bench/internal/study"
)

// A view picks some of the runs, and names them.
type view struct {
	study.Experiment
	paths map[fileID]string
	names map[setupID]string
}

// Asked is the study of one experiment, with the runs that the filter takes.
func (s *Store) Asked(experiment study.Experiment, takes func(study.Key) bool) study.Study {
	v, keys := view{experiment, map[fileID]string{}, map[setupID]string{}}, KeysOf(experiment)
	for path, id := range keys.files {
		v.paths[id] = path
	}
	for name, id := range keys.setups {
		v.names[id] = name
	}
	return s.study(v, takes)
}

// Whole is the study of all the runs. Without a timeout, it takes the longest that every miss has had.
func (s *Store) Whole(timeout time.Duration) (study.Study, error) {
	v := view{paths: map[fileID]string{}, names: map[setupID]string{}}
	s.nameFiles(&v)
	s.nameContenders(&v)
	longest := slices.MaxFunc(s.Experiments, func(a, b study.Experiment) int { return cmp.Compare(a.Timeout, b.Timeout) }).Timeout
	fair := longest
	for _, index := range s.standing {
		if e := s.entries[index]; s.isCutOff(e) {
			fair = min(fair, s.timeoutOf(e))
		}
	}
	if timeout > fair && fair < longest || timeout > longest {
		return study.Study{}, fmt.Errorf("some runs had only %v, so there is no report for a timeout of %v", fair, timeout)
	}
	v.Timeout = cmp.Or(timeout, fair)
	whole := s.study(v, func(study.Key) bool { return true })
	if timeout == 0 && fair < longest {
		whole.Notices = append(whole.Notices, fmt.Sprintf("Timeouts differ. Some misses had only %v, so that is taken for all runs, though others had up to %v.", fair, longest))
	}
	return whole, nil
}

// nameFiles gives a file its latest path, and tells apart two contents that had the same.
func (s *Store) nameFiles(v *view) {
	const shownDigits = 8
	taken := map[string]bool{}
	for _, experiment := range slices.Backward(s.Experiments) {
		keys := KeysOf(experiment)
		for _, file := range experiment.Files {
			id := keys.files[file.Path]
			if v.paths[id] != "" {
				continue
			}
			for taken[file.Path] {
				file.Path += fmt.Sprintf(" (%.*s)", shownDigits, file.Hash)
			}
			v.paths[id], taken[file.Path], v.Files = file.Path, true, append(v.Files, file)
		}
	}
}

// nameContenders puts the limits in the names, unless they are the same for all.
func (s *Store) nameContenders(v *view) {
	v.Limits = s.Experiments[0].Limits
	mixed := slices.ContainsFunc(s.Experiments, func(e study.Experiment) bool { return e.Limits != v.Limits })
	if mixed {
		v.Limits = study.Limits{}
	}
	uses := map[string]int{}
	for _, experiment := range s.Experiments {
		keys := KeysOf(experiment)
		for _, contender := range experiment.Contenders {
			id, suffix := keys.setups[contender.Name], ""
			if v.names[id] != "" {
				continue
			}
			if limits := experiment.Describe(); mixed && limits != "" {
				suffix = " (" + limits + ")"
			}
			for uses[contender.Name+suffix]++; uses[contender.Name+suffix] > 1; uses[contender.Name+suffix]++ {
				suffix += fmt.Sprintf(" #%d", uses[contender.Name+suffix])
			}
			contender.Name, contender.Base = contender.Name+suffix, contender.Base+suffix
			v.names[id], v.Contenders = contender.Name, append(v.Contenders, contender)
		}
	}
}

func (s *Store) study(v view, takes func(study.Key) bool) study.Study {
	result := study.Study{Experiment: v.Experiment}
	trust, used := s.trust(), make([]bool, len(s.Experiments))
	var claims []study.Run
	for index, e := range s.entries {
		run := e.Run
		run.File, run.Contender = v.paths[e.id.file], v.names[e.id.setup]
		if run.File == "" || run.Contender == "" {
			continue
		}
		// A wrong answer counts even on a seed that is not asked for now.
		claims = append(append(claims, run), trust.objections(run, e.id.file.hash)...)
		if _, tells := s.Find(e.id, v.Timeout); !tells || s.standing[e.id] != index || !takes(run.Key) {
			continue
		}
		if s.timeoutOf(e) > v.Timeout {
			run.Outcome = run.Until(v.Timeout)
		}
		run.Doubt, used[e.experiment], result.Seeds = trust.doubt(e), true, max(result.Seeds, run.Seed+1)
		result.Runs = append(result.Runs, run)
	}
	slices.SortFunc(result.Runs, func(a, b study.Run) int { return a.Compare(b.Key) })
	result.Disagreements = study.Disagreements(claims)
	for index, experiment := range s.Experiments {
		if used[index] {
			result.Origins = append(result.Origins, experiment.Origin)
		}
	}
	result.Notices = study.Differences(result.Origins)
	for _, name := range slices.Sorted(maps.Keys(v.Programs)) {
		if slices.ContainsFunc(result.Origins, func(earlier study.Origin) bool {
			return cmp.Or(earlier.Programs[name], v.Programs[name]) != v.Programs[name]
		}) {
			result.Notices = append(result.Notices, name+" has changed since some of its runs, which are not repeated; a new name for its profile makes them anew.")
		}
	}
	return result
}
