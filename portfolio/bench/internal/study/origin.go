package study

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Origin is where and how an experiment's runs were made. The first release recorded none.
type Origin struct {
	Racesat string `json:"racesat,omitempty"`
	Machine string `json:"machine,omitempty"`
	Command string `json:"command,omitempty"`
	// Programs has the hashes of the outside programs, by name.
	Programs map[string]string `json:"programs,omitempty"`
}

// NotRecorded stands for a part of an Origin that is empty.
const NotRecorded = "not recorded"

// Differences has a sentence for each thing that keeps the origins' times from being compared.
func Differences(origins []Origin) (sentences []string) {
	values := map[string][]string{}
	for _, origin := range origins {
		values["Machines"] = Including(values["Machines"], origin.Machine)
		values["Versions of racesat"] = Including(values["Versions of racesat"], origin.Racesat)
		for name, hash := range origin.Programs {
			values["Versions of the program "+name] = Including(values["Versions of the program "+name], hash)
		}
	}
	for _, subject := range slices.Sorted(maps.Keys(values)) {
		list := values[subject]
		if unknown := slices.Index(list, ""); unknown >= 0 {
			list[unknown] = NotRecorded
		}
		if len(list) > 1 {
			sentences = append(sentences, fmt.Sprintf("%s differ between the runs: %s.", subject, strings.Join(list, "; ")))
		}
	}
	return sentences
}
