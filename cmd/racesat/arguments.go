package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/racesat/racesat/internal/spelling"
)

// arrange makes solve the default command and moves flags before operands, since
// the flag parser stops at the first operand.
func arrange(app *cli.App, arguments []string) ([]string, error) {
	command, rest := app.Command("solve"), arguments[1:]
	if len(rest) > 0 {
		if slices.Contains([]string{"help", "-h", "--help", "--version"}, rest[0]) {
			return arguments, nil
		}
		if named := app.Command(rest[0]); named != nil {
			command, rest = named, rest[1:]
		}
	}
	takesValue, known := map[string]bool{"help": false, "h": false}, []string{"--help"}
	for _, flag := range command.Flags {
		_, isSwitch := flag.(*cli.BoolFlag)
		name := flag.Names()[0]
		takesValue[name], known = !isSwitch, append(known, "--"+name)
	}
	arranged, operands := []string{arguments[0], command.Name}, []string{"--"}
	for ; len(rest) > 0 && rest[0] != "--"; rest = rest[1:] {
		if rest[0] == "-" || !strings.HasPrefix(rest[0], "-") {
			operands = append(operands, rest[0])
			continue
		}
		name, _, joined := strings.Cut(strings.TrimLeft(rest[0], "-"), "=")
		needsValue, valid := takesValue[name]
		switch arranged = append(arranged, rest[0]); {
		case !valid:
			return nil, spelling.Unknown("flag", "--"+name, known)
		case name == "help" || name == "h":
			return []string{arguments[0], "help", command.Name}, nil
		case needsValue && !joined && len(rest) == 1:
			return nil, fmt.Errorf("--%s needs a value", name)
		case needsValue && !joined:
			rest = rest[1:]
			arranged = append(arranged, rest[0])
		}
	}
	return slices.Concat(arranged, operands, rest[min(1, len(rest)):]), nil
}

// given is Context.IsSet without its regular expression for every flag, which shows in
// the time of a tiny run.
func given(flags *cli.Context, name string) bool {
	return slices.Contains(flags.LocalFlagNames(), name)
}

// repeated collects the values of a flag that may be given many times.
type repeated []string

func (r *repeated) String() string { return strings.Join(*r, " ") }

func (r *repeated) Set(value string) error {
	*r = append(*r, value)
	return nil
}

// parseTime reads a duration such as 5m, or a bare number of seconds.
func parseTime(text string) (time.Duration, error) {
	duration, err := time.ParseDuration(text)
	if seconds, notBare := strconv.ParseFloat(text, 64); notBare == nil && seconds > 0 {
		const century = 100 * 365 * 24 * time.Hour
		duration, err = max(1, time.Duration(min(seconds*float64(time.Second), float64(century)))), nil
	}
	if err != nil || duration <= 0 {
		return 0, fmt.Errorf("%q is not a time above zero, such as 30s, 5m or a number of seconds", text)
	}
	return duration, nil
}

// parseSize reads a number of bytes. KB, MB, GB and TB are powers of 1000; KiB
// and a bare K, and so on, are powers of 1024.
func parseSize(text string) (int64, error) {
	digits := strings.TrimRight(text, " BIKMGTbikmgt")
	unit := strings.ToLower(strings.TrimSpace(text[len(digits):]))
	factors := map[string]float64{"": 1, "b": 1}
	for index, prefix := range []string{"k", "m", "g", "t"} {
		binary := math.Pow(1024, float64(index+1))
		factors[prefix], factors[prefix+"i"], factors[prefix+"ib"], factors[prefix+"b"] = binary, binary, binary, math.Pow(1000, float64(index+1))
	}
	number, err := strconv.ParseFloat(digits, 64)
	if bytes := number * factors[unit]; err == nil && bytes >= 1<<20 && bytes < math.MaxInt64 {
		return int64(bytes), nil
	}
	return 0, fmt.Errorf("%q is not a size of at least 1MiB, such as 500MB or 4GiB", text)
}
