package bench

import (
	"encoding/csv"
	"fmt"
	"io"
	"math/big"
	"path/filepath"
	"slices"
	"strings"

	"github.com/racesat/racesat/internal/text/input"
	"github.com/racesat/racesat/portfolio/bench/internal/study"
	"github.com/racesat/racesat/portfolio/internal/trial"
)

// addAnswers gives files their known answers. A row is for each file whose path ends with its name.
func addAnswers(path string, files []trial.File, warn func(string)) error {
	answers, err := readAnswers(path)
	if err != nil {
		return err
	}
	found := false
	for index, file := range files {
		name := filepath.ToSlash(file.Path)
		for more := true; more; _, name, more = strings.Cut(name, "/") {
			if answer, listed := answers[name]; listed {
				files[index].Answer, found = answer, true
				break
			}
		}
	}
	if !found {
		warn(path + " names none of the files")
	}
	return nil
}

func readAnswers(path string) (map[string]string, error) {
	text, err := trial.ReadText(path)
	if err != nil {
		return nil, err
	}
	rows := csv.NewReader(strings.NewReader(text))
	rows.FieldsPerRecord, rows.LazyQuotes = -1, true
	if separator := strings.IndexAny(text, "\t,;"); separator >= 0 {
		rows.Comma = rune(text[separator])
	}
	head, _ := rows.Read() // without one, the columns are missing
	column := func(name string) int {
		return slices.IndexFunc(head, func(cell string) bool { return strings.EqualFold(strings.TrimSpace(cell), name) })
	}
	file, answer := column("file"), column("answer")
	if min(file, answer) < 0 {
		return nil, fmt.Errorf("%s:1: the first line must name the columns file and answer, with tabs or commas between", path)
	}
	answers := map[string]string{}
	for {
		row, err := rows.Read()
		if err == io.EOF {
			return answers, nil
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		line, _ := rows.FieldPos(0)
		row = append(row, make([]string, len(head))...)
		name := filepath.ToSlash(filepath.Clean(strings.TrimSpace(row[file])))
		known, valid := spellAnswer(row[answer])
		if !valid {
			return nil, fmt.Errorf("%s:%d: %q is no answer; write SAT, UNSAT, VALID, INVALID, an optimum, or ? for none", path, line, row[answer])
		} else if earlier := answers[name]; earlier != "" && earlier != study.NotKnown && earlier != known {
			return nil, fmt.Errorf("%s:%d: %s has another answer above", path, line, name)
		}
		answers[name] = known
	}
}

// spellAnswer gives the spelling of a trial.Outcome.
func spellAnswer(text string) (answer string, valid bool) {
	text = strings.ToUpper(strings.TrimFunc(text, input.IsBlank))
	if optimum, isNumber := new(big.Rat).SetString(strings.TrimPrefix(text, "OPTIMUM FOUND ")); isNumber {
		return "OPTIMUM FOUND " + optimum.RatString(), true
	}
	switch text {
	case "":
		return "", true
	case "?", "UNKNOWN":
		return study.NotKnown, true
	case "SAT", "UNSAT":
		return text + "ISFIABLE", true
	}
	return text, slices.Contains([]string{"SATISFIABLE", "UNSATISFIABLE", "VALID", "INVALID"}, text)
}
