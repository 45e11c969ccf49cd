// Package store keeps the runs of a study, in one folder or several.
//
// A folder only grows. Each call that asks for something new adds a description of its experiment, and
// each run in the journal names its experiment, which says what its file and its contender were. A run
// is then known by the file's content, the contender with its limits, and the seed, wherever it was made.
// A folder of the first release is one with a single experiment, and so needs no migration.
package store

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/racesat/racesat/portfolio/bench/internal/study"
	"github.com/racesat/racesat/portfolio/internal/trial"
)

// Version is that of the folders' format.
const Version = 1

// Store is the runs of some folders and of their shards.
type Store struct {
	Experiments []study.Experiment
	entries     []entry
	standing    map[ID]int // the entry with the longest timeout
}

type entry struct {
	study.Run
	id         ID
	experiment int
}

// Read takes the folders as they are, even if they are in use. One that is missing has no runs.
func Read(folders ...string) (*Store, error) {
	s := &Store{standing: map[ID]int{}}
	for _, folder := range folders {
		for _, part := range append([]string{folder}, trial.ShardsIn(folder)...) {
			if err := s.read(part); err != nil {
				return nil, err
			}
		}
	}
	return s, nil
}

func (s *Store) read(folder string) error {
	// Runs come first, as a call under way writes its experiment before them.
	runs, err := trial.ReadRuns[study.Run](folder)
	if err != nil {
		return err
	}
	experiments, err := readExperiments(folder)
	if err != nil {
		return err
	}
	var keys []Keys
	for _, experiment := range experiments {
		keys = append(keys, KeysOf(experiment))
	}
	first := len(s.Experiments)
	s.Experiments = append(s.Experiments, experiments...)
	for line, run := range runs {
		number := max(run.Experiment, 1)
		if number > len(experiments) {
			return fmt.Errorf("%s has runs but no %s", folder, experimentName(number))
		}
		id, known := keys[number-1].Of(run.Key)
		if !known {
			return fmt.Errorf("%s:%d: its file or its contender is not in %s", filepath.Join(folder, "runs.jsonl"), line+1, experimentName(number))
		}
		if run.Hearsay == "" {
			run.Hearsay = experiments[number-1].HearsayOf(run)
		}
		s.add(run, id, first+number-1, folder)
	}
	return nil
}

func (s *Store) add(run study.Run, id ID, experiment int, folder string) {
	if run.Trace != "" {
		run.Trace = filepath.Join(folder, tracesFolder, filepath.Base(run.Trace))
	}
	s.entries = append(s.entries, entry{run, id, experiment})
	if earlier, found := s.standing[id]; !found || s.timeoutOf(s.entries[earlier]) < s.Experiments[experiment].Timeout {
		s.standing[id] = len(s.entries) - 1
	}
}

func (s *Store) timeoutOf(e entry) time.Duration { return s.Experiments[e.experiment].Timeout }

// Find is the run that tells how that would go with this timeout, if there is one.
func (s *Store) Find(id ID, timeout time.Duration) (run study.Run, found bool) {
	index, found := s.standing[id]
	if !found {
		return study.Run{}, false
	}
	e := s.entries[index]
	if s.isCutOff(e) && s.timeoutOf(e) < timeout {
		return study.Run{}, false
	}
	return e.Run, true
}

// isCutOff reports whether the run might have gone on to an answer.
func (s *Store) isCutOff(e entry) bool {
	return e.Answer == "" && e.Reason == "" && (e.Fault == "" || e.Seconds >= s.timeoutOf(e).Seconds())
}

// Kinds has the kind of each file that has a run, by its hash.
func (s *Store) Kinds() map[string]string {
	kinds := map[string]string{}
	for _, e := range s.entries {
		kinds[e.id.file.hash] = e.Kind
	}
	return kinds
}

func experimentName(number int) string {
	if number == 1 {
		return "experiment.json"
	}
	return fmt.Sprintf("experiment-%d.json", number)
}

func readExperiments(folder string) (experiments []study.Experiment, err error) {
	for {
		path := filepath.Join(folder, experimentName(len(experiments)+1))
		stored, err := os.ReadFile(path)
		if errors.Is(err, fs.ErrNotExist) {
			return experiments, nil
		} else if err != nil {
			return nil, err
		}
		var experiment study.Experiment
		switch err := json.Unmarshal(stored, &experiment); {
		case experiment.Version > Version:
			return nil, fmt.Errorf("%s is of version %d, which needs a later racesat", path, experiment.Version)
		case err != nil:
			return nil, fmt.Errorf("%s: %w", path, err)
		case len(experiment.Contenders) == 0 || experiment.Timeout <= 0:
			return nil, fmt.Errorf("%s holds another experiment than one of bench", folder)
		}
		experiments = append(experiments, experiment)
	}
}

// Writer adds one experiment's runs to a folder and to its Store.
type Writer struct {
	store           *Store
	journal         *trial.Journal[study.Run]
	folder          string
	number, inStore int
	keys            Keys
}

// Begin takes a folder for an experiment. A new folder is refused if it has one of the outputs.
func (s *Store) Begin(folder string, experiment study.Experiment, outputs ...string) (_ *Writer, err error) {
	encoded, err := json.MarshalIndent(experiment, "", " ")
	if err != nil {
		return nil, err
	}
	first, err := os.ReadFile(filepath.Join(folder, experimentName(1)))
	if err != nil {
		first = encoded // Open makes it, or says what is wrong
	}
	w := &Writer{store: s, folder: folder, inStore: len(s.Experiments), keys: KeysOf(experiment)}
	w.journal, err = trial.Open[study.Run](folder, first, outputs...)
	if err != nil {
		return nil, err
	}
	w.journal.Runs = nil
	earlier, err := readExperiments(folder)
	w.number = 1 + slices.IndexFunc(earlier, func(other study.Experiment) bool {
		text, _ := json.MarshalIndent(other, "", " ") // it came from JSON
		return bytes.Equal(text, encoded)
	})
	if err == nil && w.number == 0 {
		w.number = len(earlier) + 1
		err = trial.WriteFile(filepath.Join(folder, experimentName(w.number)), append(encoded, '\n'))
	}
	if err != nil {
		return nil, errors.Join(err, w.Close())
	}
	s.Experiments = append(s.Experiments, experiment)
	return w, nil
}

// Append needs the Store to itself.
func (w *Writer) Append(run study.Run) error {
	if w.number > 1 {
		run.Experiment = w.number
	}
	id, _ := w.keys.Of(run.Key)
	w.store.add(run, id, w.inStore, w.folder)
	return w.journal.Append(run)
}

// Close waits until the runs are on the disk, and lets go of the folder.
func (w *Writer) Close() error { return w.journal.Close() }
