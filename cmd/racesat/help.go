package main

import (
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/internal/text/spelling"
)

func helpCommand() *cli.Command {
	return &cli.Command{
		Name:               "help",
		Usage:              "list the commands, or show one's flags and examples",
		ArgsUsage:          "[COMMAND]",
		CustomHelpTemplate: helpWith("racesat help bench"),
		Action:             showHelp,
	}
}

func showHelp(flags *cli.Context) error {
	topic, whole := flags.Args().First(), flags.Lineage()[1]
	if !flags.Args().Present() {
		return cli.ShowAppHelp(whole)
	}
	if flags.App.Command(topic) == nil {
		return spelling.Unknown("command", topic, commandNames(flags.App))
	}
	return cli.ShowCommandHelp(whole, topic)
}

// helpWith is a command's help page with examples at its end. A test runs them.
func helpWith(examples ...string) string { return cli.CommandHelpTemplate + exampleSection(examples) }

// leadWith puts a few flags of a command's help page before the others.
func leadWith(page string, common ...string) string {
	sections := "COMMON OPTIONS:" + flagsTemplate(".VisibleFlags", "", common) + "\n\nMORE OPTIONS:" + flagsTemplate(".VisibleFlags", "not", common)
	return strings.Replace(page, `OPTIONS:{{template "visibleFlagTemplate" .}}`, sections, 1)
}

// flagsTemplate lists those of some flags that have one of the names, or with "not" the others.
func flagsTemplate(flags, negation string, names []string) string {
	return "{{range " + flags + "}}{{if " + negation + ` (eq (index .Names 0) "` + strings.Join(names, `" "`) + "\")}}\n   {{wrap .String 6}}{{end}}{{end}}"
}

// mainPage leads with the flags of solve, as that is the default command.
func mainPage(examples ...string) string {
	common := "COMMON OPTIONS:" + flagsTemplate(`(.Command "solve").VisibleFlags`, "", commonSolveFlags()) + "\n\nCOMMANDS:"
	return strings.Replace(cli.AppHelpTemplate, "COMMANDS:", common, 1) + exampleSection(examples)
}

func exampleSection(examples []string) string {
	return "\nEXAMPLES:\n   " + strings.Join(examples, "\n   ") + "\n"
}
