package main

import (
	"embed"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/internal/files/problem"
	"github.com/racesat/racesat/internal/text/spelling"
	"github.com/racesat/racesat/profiles"
)

// The scripts know nothing of commands or flags, so they never go out of date. They
// call racesat with completeRequest and the words so far, and get a candidate a line.
// The flag library's own completion is not used: it runs the command if a word is "--".
//
//go:embed completion
var completionScripts embed.FS

const (
	completeRequest = "__complete"
	anyFile         = ":files" // the candidate that stands for the names of files
)

func shells() []string { return []string{"bash", "fish", "zsh"} }

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:               "completion",
		Usage:              "print a script that makes a shell complete commands, flags and names",
		ArgsUsage:          strings.Join(shells(), " | "),
		Description:        "Put the line for your shell in its start-up file.",
		CustomHelpTemplate: helpWith(`eval "$(racesat completion bash)"`, `eval "$(racesat completion zsh)"`, "racesat completion fish | source"),
		Action:             printCompletionScript,
	}
}

func printCompletionScript(flags *cli.Context) error {
	if flags.NArg() != 1 {
		return errors.New("completion takes one shell: " + strings.Join(shells(), ", "))
	}
	script, err := completionScripts.ReadFile("completion/racesat." + flags.Args().First())
	if err != nil {
		return spelling.Unknown("shell", flags.Args().First(), shells())
	}
	_, err = os.Stdout.Write(script)
	return err
}

func printCompletions(app *cli.App, words []string) error {
	_, err := fmt.Println(strings.Join(complete(app, words), "\n"))
	return err
}

// complete lists what the last word could become.
func complete(app *cli.App, words []string) []string {
	if len(words) == 0 {
		words = []string{""}
	}
	typed, before := words[len(words)-1], words[:len(words)-1]
	// Bash makes three words of --flag=value.
	if typed == "=" {
		typed = ""
	} else if len(before) > 0 && before[len(before)-1] == "=" {
		before = before[:len(before)-1]
	}
	command, rest := splitCommand(app, before)
	if len(rest) > 0 && isFlag(rest[len(rest)-1]) {
		if flag := flagNamed(command, strings.TrimLeft(rest[len(rest)-1], "-")); flag != nil && !isSwitch(flag) {
			return completeValue(nameOf(flag), "", typed)
		}
	}
	switch name, value, joined := strings.Cut(typed, "="); {
	case isFlag(typed) && joined:
		return completeValue(strings.TrimLeft(name, "-"), name+"=", value)
	case strings.HasPrefix(typed, "-"):
		return matching(flagNames(command), "", typed)
	case len(before) == 0:
		return matching(append(commandNames(app), anyFile), "", typed)
	}
	return matching(operandsOf(app, command), "", typed)
}

func operandsOf(app *cli.App, command *cli.Command) []string {
	switch command.Name {
	case "help":
		return commandNames(app)
	case "generate":
		return generatorNames()
	case "profiles":
		return append(profiles.Names(), algorithmNames()...)
	case "completion":
		return shells()
	case "worker", "hub":
		return nil
	}
	return []string{anyFile}
}

func completeValue(flag, prefix, typed string) []string {
	var values []string
	switch flag {
	case "solver":
		listed := strings.LastIndex(typed, ",") + 1
		values, prefix, typed = algorithmNames(), prefix+typed[:listed], typed[listed:]
	case "set", "grid":
		for _, name := range parameterNames(new(profiles.Catalog).Algorithms()) {
			values = append(values, name+"=")
		}
	case "profiles", "race":
		values = append(profiles.Names(), anyFile)
		if owner, _, inSet := strings.Cut(typed, "/"); inSet {
			values = append(values, profilesOf(owner)...)
		}
	case "format":
		values = problem.Formats()
	case "to":
		values = convertFormats()
	case "proof-format":
		values = proofFormats()
	case "models":
		values = []string{"all"}
	case "proof", "trace", "out", "store", "credentials", "tls-ca", "tls-cert", "tls-key":
		values = []string{anyFile}
	}
	return matching(values, prefix, typed)
}

// profilesOf lists a built-in set's profiles as SET/PROFILE.
func profilesOf(owner string) (names []string) {
	if set, err := profiles.Builtin(owner); err == nil {
		for _, profile := range set.Profiles {
			names = append(names, owner+"/"+profile.Name)
		}
	}
	return names
}

func matching(candidates []string, prefix, typed string) (matches []string) {
	for _, candidate := range slices.Sorted(slices.Values(candidates)) {
		if candidate == anyFile {
			matches = append(matches, anyFile)
		} else if strings.HasPrefix(candidate, typed) {
			matches = append(matches, prefix+candidate)
		}
	}
	return matches
}
