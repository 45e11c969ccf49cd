//go:build unix

package main

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A use is a flag with a value, and the sign that it took effect. A flag without a
// sign is one whose effect a tiny run cannot show; other tests cover those.
type use struct {
	words         string
	comment, json string // patterns, in the c lines and in JSON
	absent        string // a pattern that the output loses
	file          string // that is written
}

func solveUses(solver, url string) map[string]use {
	return map[string]use{
		"workers":         {words: "3", comment: "workers 3", json: `"worker_count":3`},
		"timeout":         {words: "5m"},
		"memory":          {words: "2GiB"},
		"seed":            {words: "7", comment: "seed 7,", json: `"seed":7`},
		"deterministic":   {},
		"profiles":        {words: "../mine.toml", comment: "mine-", json: `"profile":"mine-`},
		"solver":          {words: solver, comment: ", " + solver + ` \(`, json: `"profile":"` + solver},
		"set":             {words: "mode=stable"},
		"factor":          {words: "2"},
		"no-preprocess":   {absent: "preprocessing left"},
		"max-evaluations": {words: "1000000"},
		"models":          {words: "2", comment: "models: 2", json: `"model_count":2`},
		"assume":          {words: "0"},
		"project":         {words: "1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31,32,33,34,35,36,37,38,39,40", absent: `[ ,-]41[ ,]-?42`},
		"proof":           {words: "proof.drat", file: "proof.drat"},
		"proof-format":    {words: "text"},
		"lrat":            {},
		"verify":          {},
		"trace":           {words: "trace.jsonl", file: "trace.jsonl"},
		"report":          {words: "race.html", file: "race.html"},
		"json":            {absent: "(?m)^[csv] "},
		"quiet":           {absent: "(?m)^c "},
		"no-model":        {absent: `(?m)^v |"model":[\[{]`},
		"format":          {words: map[string]string{"cdcl": "cnf", "exact": "fz"}[solver]},
		"relaxed":         {},
		"cluster":         {words: url, comment: "from worker", json: `"worker_count":0`},
		"cluster-wait":    {words: "1m"},
	}
}

func (u use) shows(output, folder string, pair []string) bool {
	sign := u.comment
	if slices.Contains(pair, "json") {
		sign = u.json
	} else if slices.Contains(pair, "quiet") {
		sign = ""
	}
	_, unwritten := os.Stat(filepath.Join(folder, u.file))
	return unwritten == nil && regexp.MustCompile(sign).MatchString(output) &&
		(u.absent == "" || !regexp.MustCompile(u.absent).MatchString(output))
}

func TestEveryPairOfFlagsWorksOrIsRefusedByName(t *testing.T) {
	t.Parallel()
	_, url := startHub(t, "127.0.0.1:0")
	startWorker(t, url)
	folder := t.TempDir()
	shell(t, folder, `racesat generate planted --variables 60 > cdcl; racesat generate fuzzy-planted --variables 12 --formulas 30 > exact
		printf '[[profile]]\nname = "mine-%s"\nsolver = "%s"\n' a cdcl b exact > mine.toml`)
	for _, solver := range []string{"cdcl", "exact"} {
		uses := solveUses(solver, url)
		names := slices.Sorted(maps.Keys(uses))
		for index, first := range names {
			for _, second := range names[:index] {
				tryPair(t, filepath.Join(folder, solver), uses, first, second)
			}
		}
	}
}

func tryPair(t *testing.T, path string, uses map[string]use, pair ...string) {
	command := exec.Command("racesat", path)
	command.Dir = path + "-" + strings.Join(pair, "-")
	if err := os.Mkdir(command.Dir, 0o777); err != nil {
		t.Fatal(err)
	}
	for _, name := range pair {
		command.Args = append(command.Args, strings.Fields("--"+name+" "+uses[name].words)...)
	}
	var messages strings.Builder
	command.Stderr = &messages
	output, err := command.Output()
	named := regexp.MustCompile(`--(` + strings.Join(pair, "|") + `)\b`).MatchString(messages.String())
	if status := exitCode(err); status != 10 {
		if status != 1 || !named || len(output) > 0 {
			t.Errorf("%v: exit status %d, %q, %q", command.Args[1:], status, output, messages.String())
		}
		return
	}
	for _, name := range pair {
		if !uses[name].shows(string(output), command.Dir, pair) {
			t.Errorf("%v: --%s had no effect on %q", command.Args[1:], name, output)
		}
	}
}

func TestThePairsCoverEveryFlag(t *testing.T) {
	// These need a server that asks for them, which the tests of the cluster have.
	secrets := []string{"token", "credentials", "tls-ca", "tls-cert", "tls-key"}
	for _, flag := range solveFlags() {
		if _, covered := solveUses("cdcl", "")[nameOf(flag)]; !covered && !slices.Contains(secrets, nameOf(flag)) {
			t.Errorf("solveUses lacks --%s", nameOf(flag))
		}
	}
}
