package main

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

const usableCores = "the cores that this process may use"

func switchFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

func textFlag(name, usage string) cli.Flag { return &cli.StringFlag{Name: name, Usage: usage} }

func repeatedFlag(name, usage string) cli.Flag {
	return &cli.GenericFlag{Name: name, Value: &repeated{}, Usage: usage + "; repeatable"}
}

func seedFlag() cli.Flag {
	return &cli.Uint64Flag{Name: "seed", Usage: "the random seed `N`"}
}

func memoryFlag(usage string) cli.Flag {
	return &cli.StringFlag{Name: "memory", Usage: usage, DefaultText: "most of what there is"}
}

// searchFlags steer a run in solve and bench alike.
func searchFlags() []cli.Flag {
	return []cli.Flag{
		repeatedFlag("set", "override a parameter, as `NAME=VALUE`"),
		&cli.IntFlag{Name: "factor", Usage: "split on `K` variables"},
		switchFlag("no-preprocess", "search the input as it is"),
		&cli.Int64Flag{Name: "max-evaluations", Usage: "stop an incomplete solver after `N` candidates", DefaultText: "no limit"},
	}
}

// repeated collects the values of a flag that may be given many times.
type repeated []string

func (r *repeated) String() string { return strings.Join(*r, " ") }

func (r *repeated) Set(value string) error {
	*r = append(*r, value)
	return nil
}

func isRepeated(flag cli.Flag) bool {
	_, is := flag.(*cli.GenericFlag)
	return is
}

func isSwitch(flag cli.Flag) bool {
	_, is := flag.(*cli.BoolFlag)
	return is
}

func nameOf(flag cli.Flag) string { return flag.Names()[0] }

// flagNamed returns nil if the command has no such flag.
func flagNamed(command *cli.Command, name string) cli.Flag {
	if index := slices.IndexFunc(command.Flags, func(flag cli.Flag) bool { return nameOf(flag) == name }); index >= 0 {
		return command.Flags[index]
	}
	return nil
}

// flagNames lists a command's flags as they are typed.
func flagNames(command *cli.Command) []string {
	names := []string{"--help"}
	for _, flag := range command.Flags {
		names = append(names, "--"+nameOf(flag))
	}
	return names
}
