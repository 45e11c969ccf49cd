package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/internal/text/spelling"
)

// ownName turns the name that Kissat, CaDiCaL or Gimsatul has for one of the command's flags into ours.
func ownName(command *cli.Command, name string) string {
	own := map[string]string{"q": "quiet", "n": "no-model", "threads": "workers", "time": "timeout", "t": "timeout"}[name]
	if flagNamed(command, own) == nil {
		return name
	}
	return own
}

// unknownFlag says what to use for another solver's flag, and else which flag is nearest.
func unknownFlag(command *cli.Command, word string) error {
	typed, _, _ := strings.Cut(word, "=")
	name := strings.TrimLeft(typed, "-")
	if hint := foreignHint(command, name); hint != "" {
		return fmt.Errorf("unknown flag %q; %s", typed, hint)
	}
	return spelling.Unknown("flag", "--"+name, flagNames(command))
}

func foreignHint(command *cli.Command, name string) string {
	if command.Name != "solve" {
		return ""
	}
	if len(name) > 1 && strings.Trim(name[1:], "0123456789") == "" {
		name = name[:1] // as in -O2
	}
	bare := strings.TrimPrefix(name, "no-")
	for _, advice := range foreignFlags() {
		if names := strings.Fields(advice.names); slices.Contains(names, name) || slices.Contains(names, bare) {
			return advice.hint
		}
	}
	isMeant := func(flag cli.Flag) bool { return spelling.IsSlip(name, nameOf(flag)) }
	isTechnique := func(stem string) bool { return strings.HasPrefix(bare, stem) }
	techniques := strings.Fields(foreignTechniques)
	if slices.Contains(techniques, bare) || slices.ContainsFunc(techniques, isTechnique) && !slices.ContainsFunc(command.Flags, isMeant) {
		return parameterHint
	}
	return ""
}

const parameterHint = "the search is tuned with --set NAME=VALUE, and 'racesat profiles cdcl' lists the names"

// foreignTechniques start the names of those solvers' several hundred search options.
const foreignTechniques = `ands arena backbone bigbig block bump check chrono compact condition congruence cover decay decompose
	deduplicate definition defrag eager elim ema equivalences extract factor fastel flush focused forcephase forward ifthenelse
	incremental inprocessing instantiate jump lucky mineffort minimize modein otfs phase preprocess probe promote radix randec
	reduce reluctant reorder rephase restart restore reverse score shrink shuffle simplify smallclauses stab substitute subsume
	sweep target terminate ternary tier trans tumble vivify walk warmup`

type foreignAdvice struct{ names, hint string }

func foreignFlags() []foreignAdvice {
	return []foreignAdvice{
		{"a ascii binary", "DRAT is binary, unless with --proof-format text, and LRAT text, unless with --proof-format lrat,binary"},
		{"witness", "use -n or --no-model to leave out the model"},
		{"partial", "a model always has every variable; -n leaves it out"},
		{"f force", "--relaxed accepts a file that looks cut short, and a proof replaces only a proof, so remove any other file first"},
		{"strict", "a file that looks cut short is refused already, and other flaws get a warning"},
		{"v verbose s statistics r resources report reportall reportsolve", "each solver's counters are printed unless with -q; --json has them too, and --trace FILE follows them over time"},
		{"c d conflicts decisions", "limit a run with --timeout, and add --deterministic to make it repeatable"},
		{"realtime", "--timeout is always wall time"},
		{"sat", "use --profiles sat"},
		{"unsat", "use --profiles unsat"},
		{"default", "that is --profiles default, which needs no flag"},
		{"plain basic", "use --solver cdcl --no-preprocess --set simplify-interval=0"},
		{"preprocess", "preprocessing is on, unless with --no-preprocess"},
		{"L", "local search is in the race already; --profiles sat has more of it"},
		{"O P", parameterHint},
		{"range full", "'racesat solve --help' lists the flags, and 'racesat profiles cdcl' the parameters"},
		{"V i id banner build compiler copyright", "use --version"},
		{"color colors", "the output has no colours, so leave it out"},
		{"w", "the answer goes to standard output, so use > FILE"},
		{"o e", "racesat does not write the simplified formula"},
	}
}
