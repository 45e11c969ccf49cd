package store

import (
	"encoding/json"
	"unique"

	"github.com/racesat/racesat/portfolio/bench/internal/study"
)

// ID tells runs apart across experiments and folders.
type ID struct {
	file  fileID
	setup setupID
	seed  int
}

// fileID counts the earlier files of an experiment with the same content, so that each copy keeps its runs.
type fileID struct {
	hash string
	copy int
}

// setupID is a contender with the limits that it ran under, but for the timeout.
type setupID = unique.Handle[string]

// Keys turns one experiment's names into IDs.
type Keys struct {
	files  map[string]fileID
	setups map[string]setupID
}

// KeysOf is the Keys of an experiment.
func KeysOf(experiment study.Experiment) Keys {
	keys, copies := Keys{map[string]fileID{}, map[string]setupID{}}, map[string]int{}
	for _, file := range experiment.Files {
		keys.files[file.Path] = fileID{file.Hash, copies[file.Hash]}
		copies[file.Hash]++
	}
	for _, contender := range experiment.Contenders {
		text, _ := json.Marshal(struct { // strings and numbers always can be
			study.Contender
			study.Limits
		}{contender, experiment.Limits})
		keys.setups[contender.Name] = unique.Make(string(text))
	}
	return keys
}

// Of is a run's ID, if the experiment has its file and its contender.
func (k Keys) Of(key study.Key) (id ID, known bool) {
	file, hasFile := k.files[key.File]
	setup, hasSetup := k.setups[key.Contender]
	return ID{file, setup, key.Seed}, hasFile && hasSetup
}
